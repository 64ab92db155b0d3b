"""The switch for live preview, and a stopwatch from an edit to its picture."""

from time import perf_counter

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from mosa_gui.setups.parameters import MAX_MOVES
from mosa_gui.ui.kit.controls import column, described, label
from mosa_gui.ui.run.page import RunPage

OFF = "Turn it on, then drag a slider in Setup: the whole run follows your hand."
ON = "Drag any slider in Setup."


class PreviewSwitch(QWidget):
    timed = Signal(float)  # seconds

    def __init__(self, page: RunPage) -> None:
        super().__init__()
        self._controller = page.controller
        self.switch = described(
            QCheckBox("Live preview"), "Live preview", "Run to the end after every change of setup"
        )
        self.status = label(OFF, "hint", wrap=True)
        self.setLayout(column(self.switch, self.status, gap=1))
        self._edited: float | None = None
        self._at_edit = page.controller.snapshot.first
        # A timer of no length fires once the paint events that a frame has queued are done.
        self._painted = QTimer(self, interval=0, singleShot=True)
        self._painted.timeout.connect(self._report)
        self.switch.toggled.connect(self._turn)
        page.settings.edited.connect(self._start_watch)
        page.controller.changed.connect(self._watch)

    def _turn(self, on: bool) -> None:
        self._controller.previewing, self._edited = on, None
        self.status.setText(ON if on else OFF)
        if on:
            self._controller.seek(MAX_MOVES)

    def _start_watch(self) -> None:
        if self.switch.isChecked():
            self._edited, self._at_edit = perf_counter(), self._controller.snapshot.first

    def _watch(self) -> None:
        if self._edited is not None and self._controller.settled:
            self._painted.start()

    def _report(self) -> None:
        if self._edited is None or not self._controller.settled:
            return
        run, seconds = self._controller.snapshot, perf_counter() - self._edited
        self._edited = None
        if run.move == run.moves and run.first is not self._at_edit:
            time = f"{1000 * seconds:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"
            slow = "" if run.compiled else " It is not compiled, so fewer moves will be smoother."
            self.status.setText(f"{run.moves:,} moves, run and drawn in {time}.{slow}")
            self.timed.emit(seconds)
