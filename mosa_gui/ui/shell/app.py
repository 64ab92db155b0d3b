"""Start the application, and see that it ends cleanly whichever way it ends."""

import logging
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from mosa_gui.paths import log_file, resource
from mosa_gui.runs.history import History
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup_files import open_named
from mosa_gui.ui.model.preferences import Preferences
from mosa_gui.ui.shell.garbage import GarbageCollector
from mosa_gui.ui.shell.window import MainWindow

LIBRARIES_MS = 300  # background work, such as loading numba, waits until the window is up
SCREEN_SHARE = 0.9
SMALL_SCREEN = 1500  # pixels across, below which the window opens maximised


class Application(QApplication):
    """macOS does not name a file on the command line: Finder sends an event for each one."""

    files_given = Signal(object)  # the paths that were opened together

    def __init__(self) -> None:
        super().__init__(["mosa-gui"])
        self._files: list[Path] = []
        self._arguments = set(sys.orig_argv)  # macOS sends these too, once, at the start

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return super().event(event)
        if event.file() in self._arguments:
            self._arguments.remove(event.file())
        elif event.file():
            self._files.append(Path(event.file()))
            QTimer.singleShot(0, self, self._hand_over)
        return True

    def _hand_over(self) -> None:
        files, self._files = self._files, []
        if files:
            self.files_given.emit(files)


def application() -> QApplication:
    sys.setswitchinterval(0.0005)  # each call from Qt waits this long for a busy thread's GIL
    app = QApplication.instance() or Application()
    assert isinstance(app, QApplication)
    return app


def _log_to_file() -> None:
    handlers: list[logging.Handler] = [logging.StreamHandler()]
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handlers.append(
            RotatingFileHandler(log_file(), maxBytes=10**6, backupCount=1, encoding="utf-8")
        )
    logging.basicConfig(format="%(asctime)s %(message)s", handlers=handlers)


def open_window(files: Sequence[Path]) -> None:
    app = application()
    app.setWindowIcon(QIcon(str(resource("style", "icon.svg"))))
    screen = app.primaryScreen().availableSize()
    small = screen.width() < SMALL_SCREEN
    size = screen if small else screen * SCREEN_SHARE
    window = MainWindow(
        History(resolve(open_named("opening"))), (size.width(), size.height()), Preferences().dark()
    )
    dragged = window.run.arrangement.dragged
    try:
        _log_to_file()
        sys.excepthook = lambda kind, error, trace: window.services.report(error)
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, lambda *_: QTimer.singleShot(0, window.close_without_asking))
        GarbageCollector(window)
        remembered = window.services.preferences.restore_layout(window, dragged)
        window.setWindowState(window.windowState() & ~Qt.WindowState.WindowFullScreen)
        window.theme_chooser.apply()
        window.showMaximized() if small and not remembered else window.show()
        window.autosave.start()
        if isinstance(app, Application):
            app.files_given.connect(window.opener.open)
        if files:
            window.opener.open(files)
        window.run.postpone_background_work(LIBRARIES_MS)
        QTimer.singleShot(LIBRARIES_MS, window, window.run.controller.warm_up)
        app.exec()
        window.services.preferences.keep_layout(window, dragged)
    finally:
        sys.excepthook = sys.__excepthook__
        window.stop()
