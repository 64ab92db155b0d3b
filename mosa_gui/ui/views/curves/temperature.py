"""The planned temperatures, and where the run stands on them."""

import numpy as np

from mosa_gui.arrays import Matrix, Vector, stairs
from mosa_gui.engine.levels import first_move_of, level_of
from mosa_gui.engine.state import LoopSettings
from mosa_gui.number_text import format_number
from mosa_gui.runs.snapshot import Snapshot
from mosa_gui.ui.views.curves.large_number import LargeNumber
from mosa_gui.ui.views.curves.schedule_plot import SchedulePlot
from mosa_gui.ui.widgets.card import Card
from mosa_gui.ui.widgets.controls import described, toggle
from mosa_gui.ui.widgets.plot import padded
from mosa_gui.ui.widgets.theme import DOTTED, theme

MOST_LEVELS = 1000  # drawn
HEADROOM = 0.8  # powers of ten above and below a curve that can be dragged
ROOM_FOR_WORDS = 250  # the width from which the switch of the axis is spelled out
INVITATION = "Drag an end, or draw a curve."
SHORT = "A short run. Play makes the whole one."


def staircase(settings: LoopSettings, start: int = 0, stop: int | None = None) -> Matrix:
    """Return the corners of a schedule's curve between two moves, as rows of (move, T)."""
    stop, levels = settings.moves if stop is None else stop, len(settings.temperatures)
    spread = np.linspace(0, levels - 1, MOST_LEVELS).astype(int).tolist()
    drawn = sorted({*spread, *range(min(levels, 50))})
    firsts = (first_move_of(level, settings.moves, levels) for level in drawn)
    moves = [start, *(first for first in firsts if start < first < stop)]
    temperatures = settings.temperatures[[level_of(move, settings) for move in moves]]
    return stairs(np.column_stack([[*moves, stop], [*temperatures, temperatures[-1]]]))[:-1]


def planned(snapshot: Snapshot) -> Matrix:
    """Join the schedules of the first setup and of each change."""
    starts = [0, *(change.index for change in snapshot.changes), snapshot.moves]
    resolved_setups = [snapshot.first, *(change.resolved for change in snapshot.changes)]
    stretches = zip(resolved_setups, starts, starts[1:], strict=False)
    return np.vstack([staircase(r.algorithm.settings, a, b) for r, a, b in stretches if b > a])


class TemperatureView(Card):
    def __init__(self) -> None:
        super().__init__("Temperature")
        tip = "Space the temperatures by powers of ten, or else evenly"
        self.log = described(toggle("10ⁿ", tip, on=True), "Powers of ten", f"Powers of ten. {tip}")
        self.log.toggled.connect(self._redraw)
        self.add_tools(self.log)
        self.reading = LargeNumber("Temperature now", "temperature", "0.000", self)
        self.plot = SchedulePlot()
        self.plot.x_axis.brief = True
        self.plot.released.connect(self._redraw)
        self.planned = self.plot.line("temperature", 2, DOTTED)
        self.past = self.plot.line("temperature", 3)
        self.now = self.plot.dots("temperature", 11)
        self.add(self.reading)
        self.caption = self.add_caption(self.plot)
        self.caption.setProperty("role", "hint")
        self._editable = False
        self._snapshot: Snapshot | None = None
        self._drawn_for: object = None
        self._framed_for: object = None
        self._curve = np.zeros((0, 2))

    def resizeEvent(self, event: object) -> None:
        roomy = self.width() >= theme().px(ROOM_FOR_WORDS)
        self.log.setText("Powers of ten" if roomy else "10ⁿ")

    def set_editable(self, editable: bool) -> None:
        if editable != self._editable:
            self._editable = editable
            self._redraw()

    def _redraw(self) -> None:
        self._drawn_for = None
        if self._snapshot is not None:
            self.draw(self._snapshot)

    def draw(self, snapshot: Snapshot) -> None:
        self._snapshot, resolved = snapshot, snapshot.resolved
        unused = resolved.unused.get("schedule", "")
        editable = self._editable and not unused
        if self._drawn_for != (key := (snapshot.first, snapshot.changes, resolved)):
            self._drawn_for = key
            self._draw_plan(snapshot, editable)
            self.plot.offer(resolved if editable else None)
        now = [snapshot.move, self.plot.height_of(np.array([snapshot.temperature]))[0]]
        self.past.put(np.vstack([self._curve[self._curve[:, 0] < snapshot.move], now]))
        self.now.put(now)
        settings = resolved.algorithm.settings
        level = level_of(max(snapshot.move - 1, 0), settings)
        number = format_number(snapshot.temperature, 2)
        self.reading.say(number, "T now", f"level {level + 1:,}")
        self.caption.say(unused or (SHORT if snapshot.first.is_short else INVITATION) * editable)
        self.caption.setProperty("screen_only", not unused)  # left out of exported figures
        self.caption.setVisible(bool(self.caption.full_text))

    def _draw_plan(self, snapshot: Snapshot, editable: bool) -> None:
        """The axes hold still under a hand that is dragging."""
        curve, plot = planned(snapshot), self.plot
        if plot.gesture is None:
            warm = curve[curve[:, 1] > 0, 1]
            plot.y_axis.set_logarithmic(self.log.isChecked() and len(warm) > 0)
            plot.floor = warm.min(initial=1e300) / 10
        curve[:, 1] = heights = plot.height_of(curve[:, 1])
        self._curve, plot.moves = curve, snapshot.moves
        self.planned.put(curve)
        low, high = plot.box.viewRange()[1] if plot.gesture else self._frame(heights, editable)
        plot.show_range(padded(0, snapshot.moves, 0.06), (low, high))

    def _frame(self, heights: Vector, editable: bool) -> tuple[float, float]:
        """Leave room to drag into, and keep the last frame for as long as the curve suits it."""
        low, high, logarithmic = heights.min(), heights.max(), self.plot.y_axis.logarithmic
        if not logarithmic:
            wanted = padded(0.0, (high or 1.0) * (1.3 if editable else 1.0), 0.08)
        else:
            wanted = padded(low - HEADROOM * editable, high + HEADROOM * editable, 0.08)
        bottom, top = self.plot.box.viewRange()[1]
        margin = 0.06 * (top - bottom)
        suits = bottom + margin <= low and high <= top - margin < bottom + 2 * np.ptp(wanted)
        same, self._framed_for = self._framed_for == logarithmic, logarithmic
        return (bottom, top) if editable and same and suits else wanted
