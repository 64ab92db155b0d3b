"""Drive the real window with seeded random actions, and stop at the first fault.

    python benchmarks/monkey.py --actions 50000

A fault is an exception other than a message for the user, a warning from Qt, or a hang.
"""

import argparse
import faulthandler
import math
import os
import random
import sys
import tempfile
import time
import traceback
import warnings
import weakref
from collections import Counter, defaultdict
from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, qInstallMessageHandler
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QMenu,
    QWidget,
)
from shiboken6 import isValid

from mosa_gui.cli.display import name_font_folder
from mosa_gui.errors import InputError
from mosa_gui.lessons.catalogue import assignment_file, lesson_files
from mosa_gui.paths import resource
from mosa_gui.problems.catalogue import PROBLEMS
from mosa_gui.runs.history import History
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.model.page import PageName
from mosa_gui.ui.shell.app import application
from mosa_gui.ui.shell.garbage import GarbageCollector
from mosa_gui.ui.shell.gif_export import GifExport
from mosa_gui.ui.shell.window import MainWindow
from mosa_gui.ui.widgets.figure_export import save_figure

TYPED = [
    "",
    "0",
    "1",
    "2",
    "3",
    "7",
    "40",
    "0.5",
    "0,9",
    "-1",
    "1e-300",
    "1e300",
    "x",
    "1, 2",
    "<b>",
]
HANG = 120  # seconds for one action
ODDS = {"click": 25, "choose": 14, "type": 10, "slide": 10, "drag": 12, "menu": 12, "play": 5}
ODDS |= {"seek": 7, "save": 1, "open": 2, "paste": 0.3, "export": 0.5, "resize": 1, "close": 0.3}
ODDS |= {"page": 2, "problem": 1.5, "lesson": 1, "turn_step": 3}
ODDS_IN_A_DIALOG = {"click": 4, "choose": 2, "type": 2, "drag": 1, "confirm": 2, "cancel": 1}
OFFSCREEN_NOISE = "This plugin does not support"


class Monkey:
    def __init__(self, seed: int, folder: Path) -> None:
        self.random, self.folder = random.Random(seed), folder
        self.faults: list[str] = []
        self.done: Counter[str] = Counter()
        self.reached: defaultdict[str, set[str]] = defaultdict(set)
        self.latest: list[str] = []
        self.closed: list[weakref.ref[MainWindow]] = []
        self.window = self._open_window()
        # A dialog stops the monkey until it is answered, so a timer acts in each one.
        self._answerer = QTimer(interval=15, singleShot=True)
        self._answerer.timeout.connect(self._answer)
        self._answerer.start()

    def _open_window(self) -> MainWindow:
        window = MainWindow(History(resolve(Setup({"moves": 3000}))), (1366, 768))
        report = window.services.report

        def noting(error: BaseException) -> None:
            self.note(error)
            report(error)

        window.services.report = noting
        window.run.failed.connect(self.note)
        window.show()
        window.run.controller.warm_up()
        return window

    def note(self, error: BaseException) -> None:
        if not isinstance(error, InputError):
            self.faults.append("".join(traceback.format_exception(error)))

    @property
    def _in_front(self) -> QWidget:
        return QApplication.activeModalWidget() or self.window

    def _answer(self) -> None:
        self._answerer.start()  # first, since an answer may open another dialog
        if popup := QApplication.activePopupWidget():
            popup.close()
            if isinstance(popup, QMenu) and popup.actions():
                self.random.choice(popup.actions()).trigger()
        elif isinstance(dialog := self._in_front, QFileDialog):
            self._name_a_file(dialog)
        elif dialog is not self.window:
            self._do_one_of(ODDS_IN_A_DIALOG)

    def _name_a_file(self, dialog: QFileDialog) -> None:
        """Stay in the monkey's own folder."""
        if dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave:
            dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(self.folder / "b"))
            dialog.accept()
        dialog.close()

    def confirm(self) -> None:
        """Press the main button, which a random click would seldom find."""
        for button in self._in_front.findChildren(QAbstractButton):
            if button.isVisible() and button.property("role") == "primary":
                button.click()
                return

    def cancel(self) -> None:
        self._in_front.close()

    def _any(self, kind: type) -> QWidget | None:
        widgets = [w for w in self._in_front.findChildren(kind) if w.isVisible() and w.isEnabled()]
        if widgets:
            widget = self.random.choice(widgets)
            self.latest.append(f"  on {widget.accessibleName() or type(widget).__name__}")
            return widget
        return None

    def _point_in(self, widget: QWidget) -> QPoint:
        return QPoint(*(self.random.randrange(max(side, 1)) for side in widget.size().toTuple()))

    def click(self) -> None:
        if button := self._any(QAbstractButton):
            button.click()

    def choose(self) -> None:
        if (choice := self._any(QComboBox)) and choice.count():
            choice.setCurrentIndex(self.random.randrange(choice.count()))
            self.latest.append(f"  {choice.currentText()}")
            choice.activated.emit(choice.currentIndex())

    def type(self) -> None:
        if line := self._any(QLineEdit):
            self.latest.append(f"  {(text := self.random.choice(TYPED))!r}")
            line.selectAll()
            QTest.keyClick(line, Qt.Key.Key_Delete)
            QTest.keyClicks(line, text)
            QTest.keyClick(line, Qt.Key.Key_Return)

    def slide(self) -> None:
        if slider := self._any(QAbstractSlider):
            key = self.random.choice(
                [Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown]
            )
            QTest.keyClick(slider, key)

    def drag(self) -> None:
        if widget := self._in_front.childAt(self._point_in(self._in_front)):
            self.latest.append(f"  on {type(widget).__name__} in {type(widget.parent()).__name__}")
            start = self._point_in(widget)
            end = self.random.choice([start, self._point_in(widget)])
            QTest.mousePress(widget, Qt.MouseButton.LeftButton, pos=start)
            if isValid(widget):
                QTest.mouseMove(widget, end)
                QTest.mouseRelease(widget, Qt.MouseButton.LeftButton, pos=end)

    def menu(self) -> None:
        name, action = self.random.choice(list(self.window.menus.actions_named.items()))
        self.latest.append(f"  {name}")
        if name != "Quit":
            action.trigger()

    def play(self) -> None:
        self.window.show_page("Run")
        self.window.run.toggle_play()

    def page(self) -> None:
        self.window.show_page(self.random.choice(list(PageName)))

    def problem(self) -> None:
        self.latest.append(f"  {(name := self.random.choice(list(PROBLEMS)))}")
        self.window.run.controller.edit({"problem": name, "moves": 3000})

    def lesson(self) -> None:
        lesson = self.random.choice([*lesson_files().values(), assignment_file()])
        self.latest.append(f"  {lesson.name}")
        self.reached["lessons"].add(lesson.stem)
        self.window.open_lesson(lesson)

    def turn_step(self) -> None:
        key = self.random.choice([Qt.Key.Key_PageDown] * 3 + [Qt.Key.Key_PageUp])
        QTest.keyClick(self.window, key)

    def seek(self) -> None:
        controller = self.window.run.controller
        controller.seek(self.random.randint(0, controller.snapshot.moves))

    def save(self) -> None:
        saver = self.window.saver
        name, save = self.random.choice(
            [("a.mosa", saver.save_run), ("a.toml", saver.save_setup), ("a.csv", saver.save_front)]
        )
        save(self.folder / name)

    def open(self) -> None:
        files = [
            *resource("examples").rglob("*.*"),
            *resource("experiments").iterdir(),
            *self.folder.iterdir(),
        ]
        self.latest.append(f"  {(file := self.random.choice(sorted(files))).name}")
        self.window.opener.open([file])

    def paste(self) -> None:
        table = self.random.choice(sorted(resource("examples").glob("*.csv")))
        self.latest.append(f"  {table.name}")
        QApplication.clipboard().setText(table.read_text(encoding="utf-8").replace(",", "\t"))
        self.window.opener.paste()

    def export(self) -> None:
        if self.random.random() < 0.2:
            GifExport(self.window.services, self.window.run, self.folder / "a.gif")
        elif views := self.window.exporter.views():
            save_figure(
                self.random.choice(views),
                self.folder / f"a.{self.random.choice(['png', 'svg', 'pdf'])}",
            )

    def resize(self) -> None:
        self.window.resize(self.random.randint(900, 1920), self.random.randint(560, 1080))

    def close(self) -> None:
        if not self.window.close():  # Qt ignores this while a modal dialog is open
            return
        self.closed.append(weakref.ref(self.window))
        self.window.deleteLater()
        self.window = self._open_window()

    def _do_one_of(self, odds: dict[str, float]) -> None:
        (name,) = self.random.choices(list(odds), list(odds.values()))
        self.latest = [*self.latest[-40:], name]
        self.done[name] += 1
        self._note_reach()
        if self.done.total() % 1000 == 0:
            print(f"{self.done.total():,} actions, {megabytes('VmRSS'):.0f} MB", file=sys.stderr)
        try:
            getattr(self, name)()
        except Exception as error:
            self.note(error)

    def _note_reach(self) -> None:
        resolved = self.window.run.controller.snapshot.resolved
        name = resolved.values["problem"]
        self.reached["pages"].add(self.window.pages.current_name)
        self.reached["problem classes"].add(type(resolved.problem).__name__)
        self.reached["built-in problems"] |= {name} & PROBLEMS.keys()
        self.reached["windows"].add(type(QApplication.activeWindow() or self._in_front).__name__)

    def act(self) -> None:
        if self._in_front is self.window:
            self._do_one_of(ODDS)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        QApplication.processEvents()
        time.sleep(self.random.choice([0, 0, 0.002, 0.03]))
        QApplication.processEvents()


def megabytes(name: str) -> float:
    """Read a figure of this process's memory. Only Linux gives it."""
    if sys.platform != "linux":
        return math.nan
    status = Path("/proc/self/status").read_text()
    return int(status.partition(f"{name}:")[2].split()[0]) * 1024 / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actions", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    name_font_folder()
    with tempfile.TemporaryDirectory() as data, tempfile.TemporaryDirectory() as folder:
        os.environ["MOSA_DATA"] = data
        GarbageCollector(application())
        monkey, began = Monkey(args.seed, Path(folder)), time.monotonic()
        sys.excepthook = lambda kind, error, trace: monkey.note(error)
        warnings.simplefilter("error", RuntimeWarning)
        qInstallMessageHandler(
            lambda kind, place, text: (
                text.startswith(OFFSCREEN_NOISE) or monkey.faults.append(f"Qt: {text}")
            )
        )
        faulthandler.enable()
        while monkey.done.total() < args.actions and not monkey.faults:
            faulthandler.dump_traceback_later(HANG, exit=True)
            monkey.act()
        if not monkey.window.close():  # a modal dialog is still open
            monkey.window.stop()
        faulthandler.cancel_dump_traceback_later()
    if monkey.faults:
        print("The last actions:", *monkey.latest, *dict.fromkeys(monkey.faults), sep="\n")
    print(
        f"{monkey.done.total():,} actions in {time.monotonic() - began:.0f} s: {dict(monkey.done)}"
    )
    for kind, names in monkey.reached.items():
        print(f"Reached {len(names)} {kind}: {', '.join(sorted(names))}")
    left = sum(window() is not None for window in monkey.closed)
    print(f"{left} of {len(monkey.closed)} closed windows are still in memory.")
    print(f"The process peaked at {megabytes('VmHWM'):.0f} MB.")
    return int(bool(monkey.faults))


if __name__ == "__main__":
    sys.exit(main())
