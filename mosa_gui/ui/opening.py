"""Open files in the window. A file that is refused leaves the run on screen as it was."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

from mosa_gui.runs.player import Player
from mosa_gui.setups.setup import Setup
from mosa_gui.setups.setup_files import open_files

if TYPE_CHECKING:
    from mosa_gui.ui.window import MainWindow


class Opener:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window

    def choose(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self._window, "Open a setup, or a problem's files")
        if names:
            self.open([Path(name) for name in names])

    def open(self, paths: Sequence[Path]) -> None:
        self._start(lambda: open_files(paths))

    def open_setup(self, setup: Setup) -> None:
        self._start(lambda: setup)

    def _start(self, read: Callable[[], Setup]) -> None:
        def start(player: Player) -> list[str]:
            player.start(read())
            return player.history.recipe.warnings()

        self._window.run.controller.pause()
        self._window.run.controller.worker.ask(start, self._opened)

    def _opened(self, warnings: list[str]) -> None:
        window = self._window
        window.show_page("Run")
        window.run.settings.forget_errors()
        if warnings:
            window.banner.tell(" ".join(warnings))
        else:
            window.banner.hide()
