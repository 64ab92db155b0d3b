"""Any view as a figure for a slide or a report: as it is on screen, without its buttons."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QRectF, QSizeF
from PySide6.QtGui import (
    QGuiApplication,
    QImage,
    QImageWriter,
    QPageSize,
    QPaintDevice,
    QPainter,
    QPdfWriter,
    QRegion,
)
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QWidget

from mosa_gui.errors import InputError
from mosa_gui.files.atomic import replacing
from mosa_gui.ui.kit.card import Card
from mosa_gui.ui.kit.drawing import Canvas
from mosa_gui.ui.kit.style import apply_theme
from mosa_gui.ui.kit.theme import theme
from mosa_gui.ui.work.plain_svg import plain_svg

KINDS = ("PNG picture (*.png)", "SVG drawing (*.svg)", "PDF (*.pdf)")
PNG_WIDTH = 2000  # pixels, at least
DOTS_PER_INCH = 96


def figures_in(page: QWidget) -> list[QWidget]:
    """List the cards on screen, and any plots that stand outside one."""
    views = [view for kind in (Card, pg.PlotWidget, Canvas) for view in page.findChildren(kind)]
    figures = (figure_around(view) for view in views if view.isVisible())
    return list(dict.fromkeys(figure for figure in figures if figure is not None))


def figure_around(widget: QWidget | None) -> QWidget | None:
    plot = None
    while widget is not None and not isinstance(widget, Card):
        plot = widget if isinstance(widget, pg.PlotWidget | Canvas) else plot
        widget = widget.parentWidget()
    return widget or plot


def save_figure(view: QWidget, path: Path) -> None:
    writers = {".png": _write_png, ".svg": _write_svg, ".pdf": _write_pdf}
    if path.suffix.casefold() not in writers:
        raise InputError(f"Cannot write {path}: a figure's name must end in .png, .svg or .pdf.")
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writers[path.suffix.casefold()](view, buffer)
    with replacing(path, binary=True) as file:
        file.write(buffer.data().data())


def copy_figure(view: QWidget) -> None:
    QGuiApplication.clipboard().setImage(_picture(view))


def _picture(view: QWidget) -> QImage:
    ratio = max(2, -(-PNG_WIDTH // view.width()))
    picture = QImage(view.size() * ratio, QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(ratio)
    _paint(view, picture)
    picture.setDevicePixelRatio(1)
    return picture


def _write_png(view: QWidget, buffer: QBuffer) -> None:
    QImageWriter(buffer, b"png").write(_picture(view))


def _write_svg(view: QWidget, buffer: QBuffer) -> None:
    """Only the plots' layer is clipped, since Qt misplaces the clipping of other widgets."""
    layers, versions = [], QSvgGenerator.SvgVersion
    for paint, version in ((_paint_frame, versions.SvgTiny12), (_paint_plots, versions.Svg11)):
        svg, drawn = QSvgGenerator(version), QBuffer()
        svg.setOutputDevice(drawn)
        svg.setResolution(DOTS_PER_INCH)
        svg.setSize(view.size())
        svg.setViewBox(view.rect())
        svg.setTitle(view.accessibleName())
        svg.setDescription("Drawn by mosa-gui")
        with _at_pixel_ratio(1), QPainter(svg) as painter:
            paint(view, painter)
        layers.append(bytes(drawn.data().data()))
    buffer.write(plain_svg(*layers))


def _write_pdf(view: QWidget, buffer: QBuffer) -> None:
    pdf = QPdfWriter(buffer)
    pdf.setResolution(DOTS_PER_INCH)
    inches = QSizeF(view.size()) / DOTS_PER_INCH
    pdf.setPageSize(
        QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    pdf.setPageMargins(QMarginsF())
    pdf.setCreator("mosa-gui")
    _paint(view, pdf)


def _paint(view: QWidget, device: QPaintDevice) -> None:
    with _at_pixel_ratio(device.devicePixelRatioF()), QPainter(device) as painter:
        _paint_frame(view, painter)
        _paint_plots(view, painter)


@contextmanager
def _at_pixel_ratio(ratio: float) -> Iterator[None]:
    on_screen = theme()
    apply_theme(replace(on_screen, pixel_ratio=ratio))
    try:
        yield
    finally:
        apply_theme(on_screen)


def _plots_in(view: QWidget) -> list[pg.PlotWidget]:
    found = [view] if isinstance(view, pg.PlotWidget) else view.findChildren(pg.PlotWidget)
    return [plot for plot in found if plot.isVisible()]


def _paint_frame(view: QWidget, painter: QPainter) -> None:
    painter.fillRect(view.rect().adjusted(0, 0, 2, 2), theme().colour("card"))
    inside = view.rect().adjusted(3, 3, -3, -3) if isinstance(view, Card) else view.rect()
    with _masked([*_plots_in(view), *_tools_of(view)]):
        view.render(painter, inside.topLeft(), QRegion(inside), QWidget.RenderFlag.DrawChildren)


def _paint_plots(view: QWidget, painter: QPainter) -> None:
    for plot in _plots_in(view):
        _paint_plot(plot, painter, plot.viewport().mapTo(view, QPoint()))


def _paint_plot(plot: pg.PlotWidget, painter: QPainter, corner: QPoint) -> None:
    items = [item for item in plot.scene().items() if hasattr(item, "setExportMode")]
    for item in items:  # so that dots are shapes, and not copies of a small picture
        item.setExportMode(True, {"antialias": True})
    painter.save()
    painter.translate(corner)
    plot.render(painter, QRectF(plot.viewport().rect()), plot.viewport().rect())
    painter.restore()
    for item in items:
        item.setExportMode(False)


def _tools_of(view: QWidget) -> list[QWidget]:
    if not isinstance(view, Card):
        return []
    marked = [part for part in view.findChildren(QWidget) if part.property("screen_only")]
    return [*marked, *(part for part in view.findChildren(QWidget) if view.is_tool(part))]


@contextmanager
def _masked(widgets: list[QWidget]) -> Iterator[None]:
    """Hiding them would move their neighbours. The focus frame goes too."""
    focus = QApplication.focusWidget()
    if focus is not None:
        focus.clearFocus()
    for widget in widgets:
        widget.setMask(QRegion(-1, -1, 1, 1))
    try:
        yield
    finally:
        for widget in widgets:
            widget.clearMask()
        if focus is not None:
            focus.setFocus()
