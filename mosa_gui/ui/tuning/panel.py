"""The tuning panel, which arranges the preview, the diagnoses, the pins and the way to sweeps."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QScrollArea

from mosa_gui.analysis.quality import Gauge
from mosa_gui.analysis.tuning.diagnoses import Diagnosis
from mosa_gui.analysis.tuning.pins import Pin
from mosa_gui.analysis.tuning.race import Standing
from mosa_gui.analysis.tuning.sweeps import Findings
from mosa_gui.setups.parameters import MAX_MOVES
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.kit.card import Card
from mosa_gui.ui.kit.controls import STRETCH, Button, column, holding, label, row
from mosa_gui.ui.run.page import RunPage
from mosa_gui.ui.tuning.advice import Advice
from mosa_gui.ui.tuning.pinboard import Pinboard
from mosa_gui.ui.tuning.preview import PreviewSwitch
from mosa_gui.ui.tuning.sweep_window import SweepWindow


class TuningPanel(Card):
    """Lessons can read `diagnoses`, `pins`, `standing` and `findings`, and listen to `changed`."""

    changed = Signal()

    def __init__(self, page: RunPage) -> None:
        super().__init__("Tuning")
        self._page = page
        self.preview, self.advice = PreviewSwitch(page), Advice(self.finish)
        self.pinboard = Pinboard(page)
        self.sweeps: SweepWindow | None = None  # built when it is first opened
        self.sweep_button = Button(
            "Sweep…", "Open the window of sweeps", self.open_sweeps, "chart-bell-curve"
        )
        self._arrange()
        page.controller.changed.connect(self._draw)
        page.quality.found_reference.connect(self._draw)
        page.quality.line.sigPlotChanged.connect(self._show_quality)
        self.advice.failed.connect(page.failed)
        for part in (self.advice, self.pinboard):
            part.chosen.connect(self.load)
            part.changed.connect(self.changed)

    def _arrange(self) -> None:
        sweep = column(
            row(label("Sweep", "title"), STRETCH, self.sweep_button),
            label("Try many values of one or two settings, over several seeds.", "hint", True),
            gap=3,
        )
        parts = column(self.preview, self.pinboard, self.advice, STRETCH, sweep, gap=16)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(holding(parts))
        self.add(scroll, 1)

    @property
    def diagnoses(self) -> tuple[Diagnosis, ...]:
        return self.advice.diagnoses

    @property
    def pins(self) -> tuple[Pin, ...]:
        return self.pinboard.pins

    @property
    def standing(self) -> Standing | None:
        return self.pinboard.racing.standing

    @property
    def findings(self) -> Findings | None:
        return None if self.sweeps is None else self.sweeps.findings

    @property
    def settled(self) -> bool:
        """No run, diagnosis, race or sweep is under way."""
        sweeping = self.sweeps is not None and not self.sweeps.settled
        parts = self._page, self.preview, self.advice, self.pinboard
        return all(part.settled for part in parts) and not sweeping

    @property
    def _gauge(self) -> Gauge | None:
        meter = self._page.quality.meter
        return None if meter is None else meter.gauge

    def finish(self) -> None:
        self._page.controller.seek(MAX_MOVES)

    def load(self, setup: Setup) -> None:
        """Put a setup on the page, and run it to the end."""
        self.pinboard.racing.clear()
        self._page.settings.forget_errors()
        self._page.controller.start(setup)
        self.finish()

    def open_sweeps(self) -> SweepWindow:
        if self.sweeps is None:
            self.sweeps = SweepWindow(self)
            corner = self.mapToGlobal(self.rect().topRight())  # clear of most of the front
            self.sweeps.move(corner.x() - self.sweeps.width(), corner.y())
            self.sweeps.chosen.connect(self.load)
            self.sweeps.changed.connect(self.changed)
        self.sweeps.follow(self._page.controller.snapshot.recipe, self._gauge)
        self.sweeps.show()
        self.sweeps.raise_()
        self.sweeps.activateWindow()
        return self.sweeps

    def _draw(self) -> None:
        controller = self._page.controller
        if self.sweeps is not None and self.sweeps.isVisible():
            self.sweeps.follow(controller.snapshot.recipe, self._gauge)
        if self.isVisible():
            self.pinboard.draw(self._gauge)
            self.advice.draw(controller.snapshot, self._gauge, not self.pinboard.racing.running)

    def _show_quality(self) -> None:
        if self.isVisible():
            self.pinboard.show_own_quality()

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()
        self.pinboard.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # as it is when the window is minimised
            self.preview.switch.setChecked(False)
            self.advice.rest()
            self.pinboard.racing.clear()
            self.pinboard.traces.put([])

    def stop(self) -> None:
        self.advice.stop()
        self.pinboard.stop()
        if self.sweeps is not None:
            self.sweeps.stop()
