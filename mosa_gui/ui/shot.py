"""Picture the whole window, without showing it on a screen."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from time import monotonic, sleep

from PySide6.QtCore import QBuffer

from mosa_gui.files.atomic import replacing
from mosa_gui.runs.history import History
from mosa_gui.ui.app import application
from mosa_gui.ui.kit.errand import Errand
from mosa_gui.ui.window import MainWindow

PATIENCE = 60  # seconds to wait for a reference set
QUIET = 0.4  # seconds for layouts and typesetting to catch up


@contextmanager
def posing(history: History, size: tuple[int, int], dark: bool) -> Iterator[MainWindow]:
    application()
    window = MainWindow(history, size, dark)
    try:
        window.show()
        window.run.space.map.setChecked(0 < history.run.move < history.run.moves)
        yield window
    finally:
        window.close()


def show_step(window: MainWindow, lesson: str, step: int) -> None:
    window.open_lesson(Path(lesson) if Path(lesson).is_file() else lesson)
    window.lessons.go_to_step(step)
    settle(window)


def settle(window: MainWindow) -> None:
    """Handle events until all background work has ended, and stayed so for a moment."""
    deadline, quiet_since = monotonic() + PATIENCE, monotonic()
    while monotonic() < min(deadline, quiet_since + QUIET):
        application().processEvents()
        if not window.settled or any(errand.busy for errand in window.findChildren(Errand)):
            quiet_since = monotonic()
        sleep(0.005)


def save_shot(window: MainWindow, out: Path) -> None:
    settle(window)
    buffer = QBuffer()
    window.grab().save(buffer, "PNG")
    with replacing(out, binary=True) as file:
        file.write(buffer.data().data())
