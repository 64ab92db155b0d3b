import threading

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt, QThread
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mosa_gui.runs.history import History
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.shell.window import MainWindow
from mosa_gui.ui.widgets.stylesheet import apply_theme
from mosa_gui.ui.widgets.theme import Theme


@pytest.fixture(autouse=True)
def themed_and_leak_free(qapp, monkeypatch):
    """Start from the light theme, and fail a test that leaves a thread running."""
    apply_theme(Theme())
    before, started = set(threading.enumerate()), []
    start = QThread.start

    def noting(thread, *arguments):
        started.append(thread)
        start(thread, *arguments)

    monkeypatch.setattr(QThread, "start", noting)
    yield
    assert [thread for thread in started if _is_running(thread)] == []
    ours = [t for t in threading.enumerate() if not isinstance(t, threading._DummyThread)]
    assert set(ours) - before == set()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _is_running(thread):
    try:
        return thread.isRunning()
    except RuntimeError:  # Qt has deleted it, which it survives only for a finished thread
        return False


class Driver:
    """Works a real window as a user would, and waits for the engine after each action."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.page = qtbot, window, window.run
        self.errors = []
        window.run.failed.connect(self.errors.append)

    @property
    def snapshot(self):
        return self.page.controller.scene.snapshot

    def wait(self, condition=None):
        self.qtbot.waitUntil(condition or (lambda: self.page.controller.is_idle), timeout=60_000)
        QApplication.processEvents()

    def press(self, *keys, wait=True):
        for key in keys:
            self.window.activateWindow()
            self.wait(self.window.isActiveWindow)
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(key))
            if wait:
                self.wait()

    def click(self, widget, at=None):
        position = QPoint(*map(round, at)) if at is not None else widget.rect().center()
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=position)
        self.wait()

    def type_in(self, line, text):
        line.setFocus()
        line.selectAll()
        QTest.keyClick(line, Qt.Key.Key_Delete)
        QTest.keyClicks(line, text)
        QTest.keyClick(line, Qt.Key.Key_Return)
        self.page.setFocus()
        self.wait()

    def pick(self, choice, name):
        row = max(choice.findData(name), choice.findText(name))
        choice.showPopup()
        choice.view().setCurrentIndex(choice.model().index(row, 0))
        QTest.keyClick(choice.view(), Qt.Key.Key_Return)
        assert name in (choice.currentText(), choice.currentData())
        self.wait()

    def set(self, key, value):
        field = self.page.settings.fields[key]
        for switch in (self.page.settings.more, self.page.settings.everything):
            if not field.isVisible() and not switch.isChecked():
                self.click(switch)
        if hasattr(field, "choice"):
            self.pick(field.choice, value)
        else:
            self.type_in(field.text, str(value))

    def go_to(self, move):
        self.type_in(self.page.move_number.field, str(move))


@pytest.fixture
def open_window(qtbot):
    """Return a function that opens the main window on some settings, and gives its Driver."""
    windows = []

    def opened(choices=None, at=0, size=(1366, 768), speed=2500):
        history = History(resolve(Setup({"moves": 2000} | (choices or {}))))
        history.seek(at)
        windows.append(MainWindow(history, size, dark=False))
        if speed:  # or every run would play for 20 seconds
            windows[-1].run.controller.choose_speed(speed)
        windows[-1].show()
        qtbot.waitExposed(windows[-1])
        QApplication.processEvents()
        return Driver(qtbot, windows[-1])

    yield opened
    for window in windows:
        window.close_without_asking()
        window.deleteLater()
