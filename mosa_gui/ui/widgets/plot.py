"""A pyqtgraph plot in the current theme, and the marks that go on it."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPixmap, QTextOption
from PySide6.QtWidgets import QSizePolicy

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.engine.problem import Objective
from mosa_gui.lessons.glossary import define
from mosa_gui.number_text import format_number
from mosa_gui.ui.widgets.theme import SOLID, SYMBOLS, theme, themes

pg.setConfigOptions(imageAxisOrder="row-major", antialias=True)

HOLLOW = ("current", "faint")


class Axis(pg.AxisItem):
    """With `logarithmic` set, values are powers of ten. pyqtgraph misplaces marks on its own."""

    logarithmic = False
    as_percent = False
    brief = False  # writes 20k for 20,000, where there is little room

    def set_logarithmic(self, logarithmic: bool) -> None:
        self.logarithmic, self.picture = logarithmic, None
        self.update()

    def wrap_title(self) -> None:
        """Break a title that is longer than its axis into lines, and make room for them."""
        if self.label is None or not self.labelText:
            return
        upright, before = self.orientation == "left", self.label.boundingRect().height()
        room = max(self.size().height() if upright else self.size().width(), theme().px(60))
        self.label.document().setDefaultTextOption(QTextOption(Qt.AlignmentFlag.AlignHCenter))
        self.label.setTextWidth(-1)
        if self.label.boundingRect().width() > room + theme().px(12):
            self.label.setTextWidth(room + theme().px(12))
        if self.label.boundingRect().height() != before:
            self._adjustSize()
        super().resizeEvent()

    def resizeEvent(self, event: object = None) -> None:
        super().resizeEvent(event)
        self.wrap_title()

    def _updateMaxTextSize(self, size: int) -> None:
        """Part the numbers from the title, and do not twitch as a decimal comes and goes."""
        size += theme().px(4) * bool(self.labelText)
        if not self.textWidth - theme().px(20) < size <= self.textWidth:
            super()._updateMaxTextSize(size)

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        """Label one level of round values, as many as have room."""
        room = theme().px(26 if self.orientation == "left" else 45 if self.brief else 75)
        least = abs(high - low) * min(room / max(size, 1.0), 0.5)
        if not 1e-300 < least < 1e307:
            return []
        step = round_step(least)
        return [(max(step, 1.0) if self.logarithmic and abs(high - low) > 1.5 else step, 0.0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.logarithmic:
            return [format_number(10.0 ** min(value, 308), 2) for value in values]
        if self.as_percent:
            return [format_number(round(100 * value, 8), 6) + "%" for value in values]
        if self.brief and spacing >= 1000:
            thousands = min(int(np.log10(max(map(abs, [*values, spacing])))) // 3, 4)
            unit = " kMGT"[thousands]
            return [f"{value / 1000**thousands:g}{unit}" if value else "0" for value in values]
        digits = 2 + max((int(np.log10(abs(v) / spacing + 1)) for v in values), default=0)
        return [
            format_number(round(value / spacing) * spacing, min(digits, 15)) for value in values
        ]


class Plot(pg.PlotWidget):
    """Create items once, update their data, and give them their pens in `restyle`."""

    def __init__(self, name: str, axes: bool = True) -> None:
        self.x_axis, self.y_axis = Axis("bottom"), Axis("left")
        self._message = ""
        self._items_stand_still = False
        self._picture_of_items: QPixmap | None = None
        super().__init__(
            axisItems={"bottom": self.x_axis, "left": self.y_axis},
            enableMenu=False,
            background=None,
        )
        self.box: pg.ViewBox = self.getViewBox()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAcceptDrops(False)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # skip what is behind
        self.plotItem.hideButtons()
        self.plotItem.layout.setContentsMargins(2, 6, 10, 0)
        self.box.setMouseEnabled(False, False)
        self.box.disableAutoRange()
        for side, axis in (("bottom", self.x_axis), ("left", self.y_axis)):
            axis.enableAutoSIPrefix(False)
            self.plotItem.showAxis(side, axes)
        self._marks: list[Mark] = []
        Plot.restyle(self)
        themes().changed.connect(self.restyle)

    def sizeHint(self) -> QSize:
        return QSize(theme().px(200), theme().px(100))

    def minimumSizeHint(self) -> QSize:
        return QSize(60, 40)

    def restyle(self) -> None:
        self.keep_picture_of_items(False)
        self.setBackground(theme().colour("card"))
        for axis in (self.x_axis, self.y_axis):
            axis.setPen(theme().pen("faint"))
            axis.setTextPen(theme().pen("muted"))
            axis.setStyle(tickFont=theme().font(0.88), tickLength=-4, tickTextOffset=4)
            axis.label.setFont(theme().font(0.95))
            if axis.labelText:
                axis.setLabel(axis.labelText, color=theme().colour("text").name())
                axis.wrap_title()
        line = QFontMetrics(theme().font(0.88)).height()
        self.x_axis.setStyle(autoExpandTextSpace=False, tickTextHeight=line)
        self.x_axis.setStyle(hideOverlappingLabels=10)  # the last number may use the margin
        self.x_axis.setHeight(None)  # fit it to the new text
        for mark in self._marks:
            mark.restyle()

    def refit(self) -> None:
        """Draw again whatever depends on the plot's size."""

    def name_axes(self, across: str, up: str) -> None:
        for axis, text in ((self.x_axis, across), (self.y_axis, up)):
            if html.escape(text) != axis.labelText:
                axis.setLabel(html.escape(text), color=theme().colour("text").name())
                axis.showLabel(bool(text))
                axis.wrap_title()
                self.plotItem.layout.setContentsMargins(3, 6, 10, 5)  # pyqtgraph crops the titles

    def definition_at(self, position: QPoint) -> str:
        for axis in (self.x_axis, self.y_axis):
            if axis.labelText and axis.label.sceneBoundingRect().contains(position):
                title = html.unescape(axis.labelText)
                meaning = define("objective") if "better" in title else ""
                return "\n".join(filter(None, (title, define(title) or meaning)))
        return ""

    def show_range(self, across: tuple[float, float], up: tuple[float, float]) -> None:
        if [list(across), list(up)] != self.box.viewRange():
            self.box.setRange(xRange=across, yRange=up, padding=0)
            self.box.updateMatrix()  # or pyqtgraph does it while painting, and so paints twice

    def say(self, message: str) -> None:
        """Write over the plot, for example to say why it is empty."""
        if message != self._message:
            self._message = message
            self.viewport().update()

    @property
    def message(self) -> str:
        return self._message

    def to_pixels(self, points: Matrix) -> Matrix:
        area, ((left, right), (low, high)) = self.box.sceneBoundingRect(), self.box.viewRange()
        with np.errstate(all="ignore"):
            pixels = np.subtract(points, [left, low], dtype=float)
            pixels /= [right - left, high - low]
            pixels *= [area.width(), -area.height()]
            pixels += [area.left(), area.bottom()]
        return pixels

    def place_under(self, position: QPointF) -> Vector | None:
        """Return the coordinates under the pointer, or None if it is outside the axes."""
        if not self.box.sceneBoundingRect().contains(position):
            return None
        area, ranges = self.box.sceneBoundingRect(), np.array(self.box.viewRange())
        across = (position.x() - area.left()) / area.width()
        up = (area.bottom() - position.y()) / area.height()
        return ranges[:, 0] + [across, up] * (ranges[:, 1] - ranges[:, 0])

    def paint_over(self, painter: QPainter) -> None:
        """Draw in pixels, on top of the items."""

    def paint_labels(self, painter: QPainter) -> None:
        """Draw in pixels, outside the axes."""

    def keep_picture_of_items(self, keep: bool) -> None:
        """Paint quicker, on the promise that the axes and items stay still until the next call."""
        self._items_stand_still, self._picture_of_items = keep, None

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._items_stand_still:
            super().paintEvent(event)
            return
        area, ratio = self.viewport().rect(), self.devicePixelRatioF()
        if self._picture_of_items is None or self._picture_of_items.size() != area.size() * ratio:
            self._picture_of_items = QPixmap(area.size() * ratio)
            self._picture_of_items.setDevicePixelRatio(ratio)
            self._picture_of_items.fill(theme().colour("card"))
            with QPainter(self._picture_of_items) as painter:
                painter.setRenderHints(self.renderHints())
                self.scene().prepareForPaint()
                self.scene().render(painter, QRectF(area), QRectF(area))
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._picture_of_items)
            self.drawForeground(painter, QRectF(area))

    def drawForeground(self, painter: QPainter, exposed: QRectF) -> None:
        painter.save()
        painter.setClipRect(self.box.sceneBoundingRect())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(theme().font(0.92))
        with np.errstate(all="ignore"):
            self.paint_over(painter)
        painter.restore()
        self.paint_labels(painter)
        if self._message:
            painter.setFont(theme().font())
            painter.setPen(theme().colour("muted"))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(
                self.box.sceneBoundingRect().adjusted(8, 0, -8, 0), flags, self._message
            )

    def line(self, meaning: str, width: float = 2.0, style: Qt.PenStyle = SOLID) -> "Line":
        return self._added(Line(meaning, width, style))

    def dots(self, meaning: str, size: float = 8.0, symbol: str | None = None) -> "Dots":
        return self._added(Dots(meaning, size, symbol))

    def picture(self, depth: float) -> "Picture":
        picture = Picture()
        picture.setZValue(depth)
        self.box.addItem(picture, ignoreBounds=True)
        return picture

    def _added(self, mark: Any) -> Any:
        mark.restyle()
        _skip_if_empty(mark, 0)
        self._marks.append(mark)
        self.box.addItem(mark, ignoreBounds=True)
        return mark


class _FillsTheView:
    """A plot is always painted whole, so pyqtgraph need not measure a mark at every frame."""

    def boundingRect(self: Any) -> QRectF:
        box = self.getViewBox()
        return box.viewRect() if isinstance(box, pg.ViewBox) else QRectF()


class Line(_FillsTheView, pg.PlotCurveItem):
    def __init__(self, meaning: str, width: float, style: Qt.PenStyle) -> None:
        super().__init__()
        self.meaning, self.width, self.style, self.opacity_of_pen = meaning, width, style, 1.0

    def restyle(self) -> None:
        self.setPen(theme().pen(self.meaning, self.width, self.style, self.opacity_of_pen))

    def apply(self, meaning: str, style: Qt.PenStyle = SOLID) -> None:
        if (meaning, style) != (self.meaning, self.style):
            self.meaning, self.style = meaning, style
            self.restyle()

    def put(self, points: Any, connect: str = "finite") -> None:
        """Show rows of (x, y). A row of NaN breaks the line; `connect="pairs"` draws segments."""
        points = np.asarray(points, float).reshape(-1, 2)
        if len(points) or len(self.xData if self.xData is not None else ()):
            self.setData(points[:, 0], points[:, 1], connect=connect)
            _skip_if_empty(self, len(points))


class Dots(_FillsTheView, pg.ScatterPlotItem):
    def __init__(self, meaning: str, size: float, symbol: str | None) -> None:
        super().__init__(symbol=symbol or SYMBOLS.get(meaning, "o"))
        self.meaning, self.dot_size = meaning, size
        self.shown = np.zeros((0, 2))

    def restyle(self) -> None:
        hollow = self.meaning in HOLLOW
        self.setPen(theme().pen(self.meaning, 1.8) if hollow else theme().pen("card", 0.5))
        self.setBrush(pg.mkBrush(None) if hollow else theme().brush(self.meaning))
        self.setSize(theme().px(self.dot_size))

    def put(self, points: Any) -> None:
        """Show rows of (x, y)."""
        points = np.asarray(points, float).reshape(-1, 2)
        points = points[np.isfinite(points).all(axis=1)]
        if not np.array_equal(points, self.shown):
            self.shown = points
            self.setData(x=points[:, 0], y=points[:, 1])
            _skip_if_empty(self, len(points))


class Picture(pg.ImageItem):
    """One colour, at an opacity that varies from cell to cell."""

    smooth = False  # blend neighbouring cells

    def paint(self, painter: QPainter, *options: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, self.smooth)
        super().paint(painter, *options)

    def put(self, meaning: str, opacities: Matrix, area: Matrix) -> None:
        """`area` has the ranges of x and y as its rows. The first row of cells is the lowest."""
        colours = np.empty((*opacities.shape, 4), np.uint8)
        colour = theme().colour(meaning)
        colours[:] = colour.red(), colour.green(), colour.blue(), 0
        colours[..., 3] = 255 * opacities
        self.setImage(colours, autoLevels=False, levels=None)
        self.setRect(QRectF(*area[:, 0], *(area[:, 1] - area[:, 0])))
        self.show()


Mark = Line | Dots


def _skip_if_empty(mark: Mark, points: int) -> None:
    """pyqtgraph takes nearly as long to paint no points as to paint a few."""
    mark.setFlag(mark.GraphicsItemFlag.ItemHasNoContents, points == 0)


def padded(low: float, high: float, share: float) -> tuple[float, float]:
    """Widen a range at both ends. One of no width gets some, and none passes what Qt can draw."""
    low, high = (min(max(float(end), -1e300), 1e300) for end in (low, high))
    margin = (high - low) * share
    if high - low <= 1e-12 * abs(high) + 1e-150:
        margin = abs(high) / 10 if abs(high) > 1e-150 else 1.0
    return low - margin, high + margin


def round_step(least: float) -> float:
    decade = 10.0 ** np.floor(np.log10(least))
    return next(decade * m for m in (1, 2, 5, 10) if decade * m >= least * 0.999)


def round_values(low: float, high: float, most: float) -> Vector:
    step = round_step((high - low) / most)
    return np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step


def axis_title(objective: Objective) -> str:
    """Name an objective, and say which way is better. On a turned axis the arrow turns too."""
    return f"{objective.name} ({'better →' if objective.maximise else '← better'})"
