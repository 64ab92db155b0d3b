"""One solution, drawn as the Run page draws it."""

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from mosa_gui.analysis.deciding.options import Options
from mosa_gui.engine.problem import Problem
from mosa_gui.problems.graphs import Graph
from mosa_gui.ui.kit.controls import column
from mosa_gui.ui.kit.drawing import draw_marks
from mosa_gui.ui.solutions.card import View, view_for
from mosa_gui.ui.solutions.subject import Subject
from mosa_gui.ui.solutions.surfaces import GraphView


class _Node(GraphView):
    """The Run page's graph marks a solution only as part of a run."""

    def paint_over(self, painter: QPainter) -> None:
        super().paint_over(painter)
        if self.subject is not None:
            draw_marks(painter, self.to_pixels(self.subject.point), self.subject.meaning, 20)


class Portrait(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.view: View | None = None
        self._problem: Problem | None = None
        self._place = column()
        self.setLayout(self._place)

    def draw(self, options: Options, row: int | None, chosen: bool = True) -> None:
        problem = options.problem
        if self.view is None or problem is not self._problem:
            if self.view is not None:
                self.view.hide()
                self.view.deleteLater()
            self.view = _Node(problem) if isinstance(problem, Graph) else view_for(problem, False)
            self._problem = problem
            self._place.addWidget(self.view)
        self.view.setVisible(row is not None)
        if row is not None:
            meaning = "selected" if chosen else "current"
            self.view.draw(Subject(options.solutions[row], options.points[row], meaning))
