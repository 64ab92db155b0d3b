"""Shade the area that Quality measures, for two objectives."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPainterPath

from mosa_gui.arrays import Matrix, Vector, stairs
from mosa_gui.engine.problem import ReferenceFront
from mosa_gui.quality.indicators import CORNER, ReferenceSet, non_dominated
from mosa_gui.ui.views.objective_space.aim_marks import Project
from mosa_gui.ui.widgets.drawing import draw_marks, draw_text, one_per_cell, polygon
from mosa_gui.ui.widgets.legend import LegendEntry
from mosa_gui.ui.widgets.theme import theme

OPACITY = 0.22
ABOUT = (
    "Quality is the area that the archive dominates, as a share of what the reference front "
    "dominates. Both end at a corner a little beyond that front's worst values."
)
ENTRIES = [
    LegendEntry("area dominated", "archive", "s", OPACITY + 0.1, ABOUT),
    LegendEntry("area missed", "candidate", "s", OPACITY + 0.2, ABOUT),
]


def has_area(reference: ReferenceFront | None) -> bool:
    """Tell whether Quality is an area against this front."""
    return reference is not None and reference.points.shape[1] == 2 and len(reference.points) > 1


def corner_of(reference: ReferenceFront | None) -> Vector | None:
    if reference is None or not has_area(reference):
        return None
    return ReferenceSet(reference.points).unscaled(CORNER)


def dominated_outline(front: Matrix, corner: Vector) -> Matrix:
    """Return the polygon between a front and the corner. Points beyond the corner add nothing."""
    inside = front[(front < corner).all(axis=1)]
    if len(inside) == 0:
        return inside
    inside = inside[inside[:, 0].argsort()]
    edge = stairs(np.vstack([[inside[0, 0], corner[1]], inside, [corner[0], inside[-1, 1]]]))
    return np.vstack([edge, corner])


def draw_area(
    painter: QPainter, front: Matrix, reference: Matrix, corner: Vector, project: Project
) -> None:
    def thinned(points: Matrix) -> Matrix:
        points = points[points[:, 0].argsort()]
        return points[one_per_cell(project(points), 2)]

    def path(*fronts: Matrix) -> QPainterPath:
        """Enclose what an odd number of the fronts dominate."""
        shape = QPainterPath()
        for points in fronts:
            outline = project(dominated_outline(points, corner))
            shape.addPolygon(polygon(np.clip(outline, -1e4, 1e4)))
        return shape

    # Qt can subtract one path from another, but is very slow where two staircases keep crossing.
    own = thinned(front)
    both = non_dominated(np.vstack([own, thinned(reference)]))
    painter.save()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.fillPath(path(own), theme().brush("archive", OPACITY))
    painter.fillPath(path(both, own), theme().brush("candidate", 0.35))
    painter.restore()
    at = project(corner)
    if np.abs(at).max() < 1e4:
        draw_marks(painter, at, "muted", 7, "o")
        draw_text(painter, at - [theme().px(22), theme().px(11)], "corner", "muted")
