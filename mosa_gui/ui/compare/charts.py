"""A study's box plots, convergence curves and median fronts."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QWidget

from mosa_gui.analysis.indicators import INDICATORS
from mosa_gui.analysis.studies.outcome import sparse
from mosa_gui.analysis.studies.results import Contest
from mosa_gui.analysis.studies.statistics import Box, box_of
from mosa_gui.analysis.studies.tables import BOX_NOTE
from mosa_gui.arrays import Matrix, stairs
from mosa_gui.figures import figure
from mosa_gui.ui.kit.controls import column, label, tooltip
from mosa_gui.ui.kit.key import Entry, Key
from mosa_gui.ui.kit.plot import Dots, Line, Plot, axis_title, padded
from mosa_gui.ui.kit.theme import SERIES_LINES, SERIES_SYMBOLS, series, theme, themes

HALF_BOX = 0.28  # of the height of a variant's row


class Chart(QWidget):
    """A plot with its legend and note. It is drawn afresh for each study, theme and indicator."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.plot, self.key, self.note = Plot(name), Key(), label("", "hint", wrap=True)
        self.plot.plotItem.layout.setContentsMargins(4, 6, 10, 6)
        self.items: list[Any] = []
        self._shown: tuple[Contest, str] | None = None
        self.setLayout(column(self.key, self.plot, self.note, gap=2, margin=4))
        themes().changed.connect(self._redraw)

    def put(self, contest: Contest, indicator: str) -> None:
        self._shown = contest, indicator
        self._redraw()

    def _redraw(self) -> None:
        while self.items:
            self.plot.box.removeItem(self.items.pop())
        if self._shown is not None:
            self.plot.say("")
            self.draw(*self._shown)

    def draw(self, contest: Contest, indicator: str) -> None:
        raise NotImplementedError

    def _add(self, item: Any) -> Any:
        self.items.append(item)
        self.plot.box.addItem(item, ignoreBounds=True)
        return item

    def _mark(self, mark: Line | Dots, points: Any) -> Any:
        mark.restyle()
        mark.put(points)
        return self._add(mark)

    def _fit(self, points: Matrix) -> None:
        if len(points):
            across, up = (padded(side.min(), side.max(), 0.04) for side in points.T)
            self.plot.show_range(across, up)


def _style(index: int) -> Qt.PenStyle:
    return SERIES_LINES[index % len(SERIES_LINES)]


def _entries(contest: Contest) -> list[Entry]:
    return [Entry(name, series(index), _style(index)) for index, name in enumerate(contest.runs)]


class Boxes(Chart):
    picked = Signal(object)  # a run's Slot

    def __init__(self) -> None:
        super().__init__("Box plots of the indicator, by variant")
        self.note.setText(f"{BOX_NOTE} Click a run to open it.")
        self.plot.box.invertY()
        self.dots: dict[str, Dots] = {}

    def draw(self, contest: Contest, indicator: str) -> None:
        self.dots = {}
        every = [value for name in contest.runs for value in contest.values(name, indicator)]
        for index, variant in enumerate(contest.runs):
            if values := contest.values(variant, indicator):
                self._mark(Line(series(index), 2, _style(0)), _outline(box_of(values), index))
                self.dots[variant] = self._runs(contest, variant, index, indicator)
        font, room = theme().font(1.1), theme().px(170)
        metrics = QFontMetrics(font)
        names = [metrics.elidedText(n, Qt.TextElideMode.ElideMiddle, room) for n in contest.runs]
        self.plot.y_axis.setStyle(tickFont=font)
        self.plot.y_axis.setTextPen(theme().pen("text"))
        self.plot.y_axis.setTicks([list(enumerate(names))])
        self.plot.y_axis.setWidth(max(map(metrics.horizontalAdvance, names)) + theme().px(16))
        self.plot.name_axes(f"{indicator}: {INDICATORS[indicator]}", "")
        across = padded(min(every, default=0), max(every, default=1), 0.04)
        self.plot.show_range(across, (-0.55, len(names) - 0.45))
        self.plot.say("" if every else f"No run has a value of {indicator}.")

    def _runs(self, contest: Contest, variant: str, index: int, indicator: str) -> Dots:
        runs = [run for run in contest.runs[variant] if run.indicators[indicator] is not None]
        heights = index + np.linspace(-HALF_BOX, HALF_BOX, len(runs) + 2)[1:-1]
        values = contest.values(variant, indicator)
        dots = Dots(series(index), 10, SERIES_SYMBOLS[index % len(SERIES_SYMBOLS)])
        self._mark(dots, np.column_stack([values, heights]))
        dots.setPointData(_objects([run.slot for run in runs]))
        dots.opts.update(hoverable=True, hoverSize=theme().px(15), tip=_tip)
        dots.sigClicked.connect(self._clicked)
        return dots

    def _clicked(self, dots: Dots, points: Any) -> None:
        self.picked.emit(points[0].data())


def _objects(slots: list[Any]) -> np.ndarray:
    """NumPy would take tuples for the rows of a table."""
    return np.fromiter(slots, object, len(slots))


def _tip(x: float, y: float, data: Any) -> str:
    return tooltip(f"{data.variant}, seed {data.seed}: {figure(x)}")


def _outline(box: Box, middle: float) -> list[tuple[float, float]]:
    low, first, median, third, high = box
    top, bottom, gap = middle - HALF_BOX, middle + HALF_BOX, (np.nan, np.nan)
    return [
        (first, top), (third, top), (third, bottom), (first, bottom), (first, top), gap,
        (median, top), (median, bottom), gap,
        (low, middle), (first, middle), gap,
        (third, middle), (high, middle),
    ]  # fmt: skip


class Convergence(Chart):
    def __init__(self) -> None:
        super().__init__("Convergence curves, by variant")
        self.plot.name_axes("Moves", "hypervolume_ratio")

    def draw(self, contest: Contest, indicator: str) -> None:
        seen = []
        for index, variant in enumerate(contest.runs):
            moves, mean, margin = contest.convergence(variant).T
            if len(moves):
                edges = [pg.PlotCurveItem(moves, mean + side * margin) for side in (-1, 1)]
                self._add(pg.FillBetweenItem(*edges, brush=theme().brush(series(index), 0.18)))
                self._mark(Line(series(index), 2.5, _style(index)), np.column_stack([moves, mean]))
                seen += [np.column_stack(edge.getData()) for edge in edges]
        self._fit(np.vstack([(0, 0), (contest.moves, 1), *seen]))
        self.key.put(_entries(contest))
        self.note.setText(contest.convergence_note)
        self.plot.say("" if seen else "No run found a feasible solution.")


class Fronts(Chart):
    def __init__(self) -> None:
        super().__init__("Median attainment fronts, by variant")

    def draw(self, contest: Contest, indicator: str) -> None:
        if not contest.attainment:
            self.plot.say("With one objective there is no front. See the box plots.")
            self.plot.name_axes("", "")
            self.key.put([])
            self.note.clear()
            return
        reference = sparse(contest.reference)[:, :2]
        self._mark(Dots("reference", 8, None), reference)
        for index, corners in enumerate(contest.attainment.values()):
            self._mark(Line(series(index), 2, _style(index)), stairs(sparse(corners, 2000)))
            if len(corners) == 1:  # one corner makes no line
                self._mark(Dots(series(index), 10, "o"), corners)
        self._fit(np.vstack([reference, *contest.attainment.values()]))
        self.plot.name_axes(*map(axis_title, contest.objectives[:2]))
        self.key.put([*_entries(contest), Entry("reference set", "reference")])
        self.note.setText(contest.attainment_note)
