"""The acceptance map, as a layer of a plot: shading, contours and the names of the cases."""

from typing import Any

import numpy as np
from PySide6.QtGui import QPainter

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.engine.move_kinds import CASES
from mosa_gui.engine.problem import Problem
from mosa_gui.explain.acceptance_map import AcceptanceMap
from mosa_gui.lessons.glossary import define
from mosa_gui.ui.widgets.drawing import draw_text
from mosa_gui.ui.widgets.legend import LegendEntry
from mosa_gui.ui.widgets.plot import Plot
from mosa_gui.ui.widgets.theme import DASHED, DOTTED, SOLID, theme

OPACITY = 0.36  # at p = 1
# Just off the round values, where some rules have a plateau.
CONTOURS = (("p = 1", 0.9995, SOLID), ("0.5", 0.5001, DASHED), ("0.05", 0.0501, DOTTED))
BISECTIONS = 4
CELLS = {True: 40_000, False: 1500}  # by whether the rule is compiled


def entries(problem: Problem) -> list[LegendEntry]:
    words = "greener: likelier to pass" + ", if feasible" * problem.constrained
    on_line = "A candidate on this line would be accepted with probability {:.2g}."
    contours = (
        LegendEntry(text, "accepted", style, about=on_line.format(chance))
        for text, chance, style in CONTOURS
    )
    return [LegendEntry(words, "accepted", "s", OPACITY + 0.1, define("shading")), *contours]


class AcceptanceMapLayer:
    def __init__(self, plot: Plot) -> None:
        self._plot = plot
        self._picture = plot.picture(-20)
        self._contours = [plot.line("accepted", 1.2, style) for _, _, style in CONTOURS]
        self.map: AcceptanceMap | None = None
        self.probabilities = np.zeros((0, 0))
        self._drawn_for: object = None
        self._names: list[tuple[str, Vector]] = []

    def put(
        self, map_: AcceptanceMap | None, frame: Matrix, compiled: bool, too_fast: bool
    ) -> None:
        asked = (map_ and map_.latest, map_ and map_.axes, frame.tolist(), theme())
        if asked == self._drawn_for:
            return
        self.map, self._names, self._drawn_for = map_, [], asked
        if map_ is None:
            self._picture.hide()
            for line in self._contours:
                line.put([])
            return
        side = round((CELLS[compiled] / (4 if too_fast else 1)) ** 0.5)
        across, up = (_middles(low, high, side) for low, high in frame)
        if len(map_.axes) == 1:  # the plot's other axis is time
            across = frame[0]
            self.probabilities = map_.probabilities(up[:, None])[:, None].repeat(2, axis=1)
        else:
            self.probabilities = map_.grid(across, up)
        self._picture.smooth = not too_fast
        self._picture.put("accepted", OPACITY * self.probabilities, frame)
        import contourpy  # here, to keep the launch quick

        tracer = contourpy.contour_generator(
            across, up, self.probabilities, line_type="ChunkCombinedNan"
        )
        for line, (_, level, _) in zip(self._contours, CONTOURS, strict=True):
            points = tracer.lines(level)[0][0]
            line.put([] if points is None else _sharpened(points, map_, level, (across, up)))
        if map_.evaluator.rule.cases and len(map_.axes) == 2 and not too_fast:
            self._name_regions(map_, frame)

    def _name_regions(self, map_: AcceptanceMap, frame: Matrix) -> None:
        """Put each case's name at the place in its region that lies farthest from any other."""
        side = 16
        cells = np.stack(np.meshgrid(np.arange(side), np.arange(side)), axis=-1).reshape(-1, 2)
        places = frame[:, 0] + (cells + 0.5) / side * np.ptp(frame, axis=1)
        cases = np.array(map_.cases(places))
        to_edge = np.minimum(cells + 1, side - cells).min(axis=1)
        for case in np.unique(cases):
            inside = cases == case
            gaps = np.linalg.norm(cells[inside, None] - cells[~inside], axis=2)
            room = np.minimum(gaps.min(axis=1, initial=side), to_edge[inside])
            self._names.append((CASES[case].name, places[inside][room.argmax()]))

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self._names]

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.setFont(theme().font(1.05, bold=True))
        for name, place in self._names:
            draw_text(painter, self._plot.to_pixels(place), name, "accepted", backed=True)
        painter.restore()


def _sharpened(
    contour: Matrix, map_: AcceptanceMap, level: float, grid: tuple[Vector, Vector]
) -> Matrix:
    """Bisect each cell's edge for the crossing. Interpolating leaves steps at a rule's kinks."""
    real = np.isfinite(contour[:, 0])
    first, step = (
        np.array(pair) for pair in zip(*((g[0], g[1] - g[0]) for g in grid), strict=True)
    )
    cells = ((contour[real] - first) / step).round(6)
    one, other = first + np.floor(cells) * step, first + np.ceil(cells) * step

    def above(places: Matrix) -> Any:
        return (map_.probabilities(places[:, -len(map_.axes) :]) > level)[:, None]

    side = above(one)
    for _ in range(BISECTIONS):
        middle = (one + other) / 2
        same = above(middle) == side
        one, other = np.where(same, middle, one), np.where(same, other, middle)
    contour[real] = (one + other) / 2
    return contour


def _middles(low: float, high: float, cells: int) -> Vector:
    return low + (np.arange(cells) + 0.5) * ((high - low) / cells)
