"""Shapes drawn in pixels, for views that paint themselves."""

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from mosa_gui.arrays import Integers, Matrix, Vector
from mosa_gui.ui.widgets.plot import HOLLOW
from mosa_gui.ui.widgets.theme import SOLID, SYMBOLS, theme, themes

Align = Qt.AlignmentFlag
MOST_OUTLINED = 120  # squares of a front. More than these merge into a band.


class Canvas(QWidget):
    """A view that paints itself in `paint`."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        themes().changed.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(theme().px(200), theme().px(100))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter, np.errstate(all="ignore"):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(theme().font(0.92))
            self.paint(painter)
            if self.hasFocus():
                painter.setPen(theme().pen("faint", 1, Qt.PenStyle.DashLine))
                painter.setBrush(QBrush())
                painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))

    def paint(self, painter: QPainter) -> None:
        raise NotImplementedError


def polygon(points: Matrix) -> QPolygonF:
    shape = pg.functions.create_qpolygonf(len(points))
    if len(points):
        pg.functions.ndarray_from_qpolygonf(shape)[:] = points
    return shape


def draw_segments(painter: QPainter, starts: Matrix, ends: Matrix, pen: QPen) -> None:
    """Separate lines are far quicker to draw than one wide path with joins."""
    painter.setPen(pen)
    painter.drawLines([QLineF(*line) for line in np.hstack([starts, ends]).tolist()])


def draw_dots(
    painter: QPainter,
    points: Matrix,
    meaning: str,
    size: float,
    opacity: float = 1.0,
    square: bool = False,
) -> None:
    pen = QPen(theme().colour(meaning, opacity), size * theme().scale)
    pen.setCapStyle(Qt.PenCapStyle.SquareCap if square else Qt.PenCapStyle.RoundCap)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not square)
    painter.setPen(pen)
    painter.drawPoints(polygon(points))
    painter.restore()


def draw_marks(
    painter: QPainter, points: Matrix, meaning: str, size: float, symbol: str = ""
) -> None:
    """Draw a few points in their meaning's own shape."""
    hollow = meaning in HOLLOW
    pen = theme().pen(meaning, 1.8) if hollow else theme().pen("card", 0.7)
    brush = QBrush() if hollow else theme().brush(meaning)
    symbol, size = symbol or SYMBOLS.get(meaning, "o"), theme().px(size)
    for x, y in np.reshape(points, (-1, 2)).tolist():
        painter.save()
        painter.translate(x, y)
        drawSymbol(painter, symbol, size, pen, brush)
        painter.restore()


def draw_front(painter: QPainter, points: Matrix, meaning: str, size: float) -> None:
    """Draw a sorted front as squares on a staircase. Leave out what other squares would hide."""
    size, area = theme().px(size), visible_area(painter)
    across = points[:, 0].clip(area.left() - 2 * size, area.right() + 2 * size)
    down = points[:, 1].clip(area.top() - 2 * size, area.bottom() + 2 * size)
    way = np.abs(across - across[:1]) + np.abs(down - down[:1])  # along the staircase
    shown = np.flatnonzero(np.diff((way * (1.5 / size)).astype(int), prepend=-1))
    points = np.column_stack([across[shown], down[shown]])
    steps = np.flatnonzero(np.diff(way[shown]) > size)
    starts, ends = points[steps], points[steps + 1]
    corners = np.column_stack([ends[:, 0], starts[:, 1]])
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, theme().in_figure)
    pen = theme().pen(meaning, 2)
    draw_segments(painter, np.vstack([starts, corners]), np.vstack([corners, ends]), pen)
    squares = [QRectF(x, y, size, size) for x, y in (points - size / 2).tolist()]
    painter.setBrush(theme().brush(meaning))
    if len(squares) > MOST_OUTLINED:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.drawRects(squares)
    else:
        painter.setPen(QPen(theme().colour("card", 0.6), 1))
        for square in squares:  # `drawRects` would draw every outline over every square
            painter.drawRect(square)
    painter.restore()


def draw_arrow(
    painter: QPainter,
    start: Vector,
    end: Vector,
    meaning: str,
    width: float,
    style: Qt.PenStyle = SOLID,
) -> None:
    length = float(np.hypot(*(end - start)))
    if not 2 < length < np.inf:
        return
    along = (end - start) / length
    tip = start + along * min(length, 1e4)  # Qt would dash all of a line that leaves the screen
    head = min(theme().px(4 + 2.6 * width), 0.7 * length)
    base, side = tip - head * along, 0.45 * head * np.array([-along[1], along[0]])
    painter.setPen(theme().pen(meaning, width, style))
    painter.drawLine(QPointF(*start), QPointF(*base))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme().brush(meaning))
    painter.drawPolygon(polygon(np.array([tip, base + side, base - side])))


def draw_text(
    painter: QPainter,
    at: Vector | tuple[float, float],
    text: str,
    meaning: str = "text",
    backed: bool = False,
) -> QRectF:
    """Centre a few words on a point, keep them inside the view, and return their place."""
    box = QRectF(painter.fontMetrics().boundingRect(text)).adjusted(-3, 0, 3, 0)
    box.moveCenter(QPointF(*at))
    area = visible_area(painter)
    box.moveLeft(max(area.left(), min(box.left(), area.right() - box.width())))
    box.moveTop(max(area.top(), min(box.top(), area.bottom() - box.height())))
    if backed:
        painter.fillRect(box, theme().colour("card", 0.85))
    painter.setPen(theme().colour(meaning))
    painter.drawText(box, Align.AlignCenter, text)
    return box


def visible_area(painter: QPainter) -> QRectF:
    return painter.clipBoundingRect() if painter.hasClipping() else QRectF(painter.window())


def one_per_cell(pixels: Matrix, cell: float) -> Integers:
    """Index, in order, one of the points in each square of the screen. The rest would be hidden."""
    cells = np.floor(np.fmin(np.fmax(pixels, -1e5), 1e5) / cell)  # these two also replace NaN
    keys = cells[:, 0] * 1_000_003 + cells[:, 1]
    firsts = np.flatnonzero(np.diff(keys, prepend=np.inf))  # along a front, few are left to sort
    return np.sort(firsts[np.unique(keys[firsts], return_index=True)[1]])


def nearest(pixels: Matrix, position: QPointF, reach: float = 14) -> int | None:
    """Index the point under the pointer, if there is one."""
    with np.errstate(all="ignore"):
        gaps = np.nan_to_num(np.hypot(*(pixels - [position.x(), position.y()]).T), nan=np.inf)
    return int(gaps.argmin()) if gaps.min(initial=np.inf) <= theme().px(reach) else None
