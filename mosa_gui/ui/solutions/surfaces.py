"""Problems small enough to draw whole: a curve, a plane of two variables, and a graph."""

from collections.abc import Callable

import numpy as np
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent
from PySide6.QtCore import Signal
from PySide6.QtGui import QPainter

from mosa_gui.analysis.studies.progress import Cancelled
from mosa_gui.arrays import Matrix, Vector
from mosa_gui.problems.continuous import Continuous
from mosa_gui.problems.graphs import Graph
from mosa_gui.ui.kit.drawing import (
    draw_arrow,
    draw_dots,
    draw_marks,
    draw_segments,
    draw_text,
    nearest,
    one_per_cell,
)
from mosa_gui.ui.kit.errand import Errand
from mosa_gui.ui.kit.key import Entry
from mosa_gui.ui.kit.plot import Plot, padded
from mosa_gui.ui.kit.theme import DASHED, SOLID, theme
from mosa_gui.ui.solutions.subject import Subject
from mosa_gui.ui.space.framing import around, with_margins

CURVE_POINTS = 400
GRID_SIDE = 150


class Surface(Plot):
    """Draws the archive, the chains and the move wherever `places` puts their solutions."""

    picked = Signal(object)  # an archive member's point, or None

    def __init__(self, name: str, axes: bool = True) -> None:
        super().__init__(name, axes)
        self.subject: Subject | None = None
        self.entries: list[Entry] = []
        self.background: list[Entry] = []
        self.survey = Errand(self)  # samples the problem, whose objectives may be slow
        self.scene().sigMouseClicked.connect(self._clicked)

    def places(self, solutions: Matrix, points: Matrix) -> Matrix:
        raise NotImplementedError

    def draw(self, subject: Subject) -> None:
        self.subject = subject
        self.entries = [
            Entry("archive", "archive"),
            Entry(subject.meaning, subject.meaning),
            *[Entry("candidate", "candidate")] * (subject.proposal is not None),
            *self.background,
        ]
        self.viewport().update()

    def _members(self) -> Matrix:
        snapshot = None if self.subject is None else self.subject.snapshot
        if snapshot is None or snapshot.front_solutions is None:
            return np.zeros((0, 2))
        return self.to_pixels(self.places(snapshot.front_solutions, snapshot.front))

    def paint_over(self, painter: QPainter) -> None:
        subject = self.subject
        if subject is None or (snapshot := subject.snapshot) is None:
            return

        def pixels(solutions: Matrix, points: Matrix) -> Matrix:
            places = self.places(np.atleast_2d(solutions), np.atleast_2d(points))
            return np.clip(np.nan_to_num(self.to_pixels(places), nan=1e4), -1e4, 1e4)

        members = self._members()
        draw_dots(
            painter,
            members[one_per_cell(members, 2)],
            "archive",
            4 if len(members) > 50 else 8,
            square=True,
        )
        if snapshot.chain_solutions is not None:
            draw_marks(
                painter,
                pixels(snapshot.chain_solutions, snapshot.points),
                "current",
                13 if len(snapshot.points) < 60 else 7,
            )
        if subject.meaning == "selected":
            draw_marks(painter, pixels(subject.solution, subject.point), "selected", 20)
        elif subject.proposal is not None and snapshot.latest is not None:
            start = pixels(subject.solution, snapshot.latest.current)[0]
            end = pixels(subject.proposal, snapshot.latest.candidate)[0]
            draw_arrow(
                painter,
                start,
                end,
                subject.fate,
                2.4,
                DASHED if subject.fate == "rejected" else SOLID,
            )
            draw_marks(painter, end, "candidate", 11)

    def _clicked(self, click: MouseClickEvent) -> None:
        if self.subject is not None and self.subject.snapshot is not None:
            row = nearest(self._members(), click.scenePos())
            self.picked.emit(None if row is None else self.subject.snapshot.front[row])


def _sampled(
    problem: Continuous,
    solutions: Matrix,
    read: Callable[[Vector, float], float],
    cancelled: Cancelled,
) -> Vector:
    with np.errstate(all="ignore"):
        return np.array([0.0 if cancelled() else read(*problem.measure(x)) for x in solutions])


class CurveView(Surface):
    """One objective of one variable."""

    def __init__(self, problem: Continuous) -> None:
        super().__init__("The objective's curve, with the current point on it")
        self._sign = problem.signs[0]
        self.curve = self.line("reference", 2)
        self._across = np.linspace(problem.bounds[0, 0], problem.bounds[1, 0], CURVE_POINTS)
        self.name_axes(problem.variables[0], problem.objectives[0].name)
        self.survey.done.connect(self._take_curve)
        solutions = self._across[:, None]
        self.survey.start(
            lambda cancelled: _sampled(problem, solutions, lambda f, _: f[0], cancelled)
        )

    def _take_curve(self, values: Vector) -> None:
        curve = np.column_stack([self._across, np.clip(self._sign * values, -1e300, 1e300)])
        self.curve.put(curve)
        self.show_range(*with_margins(around(curve)).tolist())

    def places(self, solutions: Matrix, points: Matrix) -> Matrix:
        return np.column_stack([solutions[:, 0], self._sign * points[:, 0]])


class DecisionSpace(Surface):
    """Two variables, with the feasible region."""

    def __init__(self, problem: Continuous) -> None:
        super().__init__("Decision space")
        self.bounds = problem.bounds.T
        self.feasible = np.zeros((0, 0))
        self._region = self.picture(-10)
        self.background = [Entry("feasible", "trail", "s", 0.3)]
        self.name_axes(*problem.variables)
        self.show_range(*(padded(low, high, 0.04) for low, high in self.bounds))
        side = GRID_SIDE if problem.constrained else 1
        middles = [low + (np.arange(side) + 0.5) * (high - low) / side for low, high in self.bounds]
        grid = np.stack(np.meshgrid(*middles), axis=-1).reshape(-1, 2)
        self.survey.done.connect(self._take_region)
        self.survey.start(
            lambda cancelled: _sampled(problem, grid, lambda _, v: v == 0, cancelled).reshape(
                side, side
            )
        )

    def _take_region(self, feasible: Matrix) -> None:
        self.feasible = feasible
        self.restyle()

    def restyle(self) -> None:
        super().restyle()
        if self.feasible.size:
            self._region.put("trail", 0.25 * self.feasible, self.bounds)

    def places(self, solutions: Matrix, points: Matrix) -> Matrix:
        return solutions


class GraphView(Surface):
    def __init__(self, problem: Graph) -> None:
        super().__init__("The graph of solutions", axes=False)
        self.problem = problem
        self.show_range(*with_margins(around(problem.points), 0.12).tolist())

    def places(self, solutions: Matrix, points: Matrix) -> Matrix:
        return points

    def paint_over(self, painter: QPainter) -> None:
        nodes, links = self.to_pixels(self.problem.points), np.reshape(self.problem.links, (-1, 2))
        draw_segments(painter, nodes[links[:, 0]], nodes[links[:, 1]], theme().pen("ghost", 1.2))
        draw_dots(painter, nodes, "ghost", 7)
        super().paint_over(painter)
        for number, node in enumerate(nodes, 1):
            draw_text(painter, node + np.array([1, -1]) * theme().px(11), str(number))
