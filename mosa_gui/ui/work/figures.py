"""Any view as a figure for a slide or a report: as it is on screen, without its buttons."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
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
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QWidget

from mosa_gui.errors import InputError
from mosa_gui.files.atomic import replacing
from mosa_gui.ui.kit.card import Card
from mosa_gui.ui.kit.drawing import Canvas
from mosa_gui.ui.kit.theme import theme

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
    svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the first that can clip
    svg.setOutputDevice(buffer)
    svg.setResolution(DOTS_PER_INCH)
    svg.setSize(view.size())
    svg.setViewBox(view.rect())
    svg.setTitle(view.accessibleName())
    svg.setDescription("Drawn by mosa-gui")
    _paint(view, svg)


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
    with _posed(view), QPainter(device) as painter:
        painter.fillRect(view.rect().adjusted(0, 0, 2, 2), theme().colour("card"))
        inside = QRegion(
            view.rect().adjusted(3, 3, -3, -3) if isinstance(view, Card) else view.rect()
        )
        view.render(
            painter, inside.boundingRect().topLeft(), inside, QWidget.RenderFlag.DrawChildren
        )


@contextmanager
def _posed(view: QWidget) -> Iterator[None]:
    """Hide the tools, and have dots drawn as shapes and not as copies of a small picture."""
    tools = [
        tool
        for kind in (QAbstractButton, QComboBox, QLabel)
        for tool in view.findChildren(kind)
        if isinstance(view, Card) and view.is_tool(tool) and tool.isVisible()
    ]
    plots = [view] if isinstance(view, pg.PlotWidget) else view.findChildren(pg.PlotWidget)
    items = [
        item for plot in plots for item in plot.scene().items() if hasattr(item, "setExportMode")
    ]
    focus = QApplication.focusWidget()
    if focus is not None:
        focus.clearFocus()
    for item in items:
        item.setExportMode(True, {"antialias": True})
    for tool in tools:
        tool.setMask(QRegion(-1, -1, 1, 1))  # hiding it would move its neighbours
    try:
        yield
    finally:
        for tool in tools:
            tool.clearMask()
        for item in items:
            item.setExportMode(False)
        if focus is not None:
            focus.setFocus()
