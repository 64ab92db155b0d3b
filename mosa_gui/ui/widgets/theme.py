"""Colours, shapes and sizes. Each meaning has one colour and one shape everywhere.

The hues are Okabe and Ito's, which colour-blind viewers can tell apart. A widget that draws
with them connects `themes().changed` to a method of its own, and reads `theme()` again.
"""

from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QFont, QPen

DESIGNED_FOR = (1366, 768)  # the screen on which sizes are not scaled
TEXT_PIXELS = 13

# meaning: (on a light ground, on a dark one)
COLOURS = {
    "window": ("#eef1f5", "#14171c"),
    "card": ("#ffffff", "#1f242c"),
    "field": ("#f6f8fa", "#2a303a"),
    "border": ("#d3d9e1", "#39414d"),
    "text": ("#1a2029", "#eef1f5"),
    "muted": ("#566170", "#a4aebb"),
    "accent": ("#0b66b3", "#56b4e9"),
    "error": ("#b3400b", "#ff9364"),
    "current": ("#1a2029", "#ffffff"),
    "candidate": ("#d98c00", "#f5b731"),
    "accepted": ("#008a64", "#2fcf9f"),
    "rejected": ("#d55e00", "#ff8547"),
    "archive": ("#0072b2", "#56b4e9"),
    "reference": ("#566170", "#c2cad4"),
    "frozen": ("#8c4a2f", "#e0b08f"),  # the same run without heat
    "faint": ("#8d97a5", "#7f8a99"),
    "selected": ("#b5408a", "#ee8fc8"),
    "trail": ("#64748b", "#94a3b8"),
    "temperature": ("#c2410c", "#fb923c"),
    "improving": ("#008a64", "#2fcf9f"),
    "trade-off": ("#b87700", "#f5b731"),
    "worsening": ("#8a4fb8", "#c79bf0"),
    "series 0": ("#0072b2", "#56b4e9"),
    "series 1": ("#d55e00", "#ff8547"),
    "series 2": ("#008a64", "#2fcf9f"),
    "series 3": ("#b5408a", "#ee8fc8"),
    "series 4": ("#b87700", "#f5b731"),
    "series 5": ("#5b4fc4", "#a9a0ff"),
    "series 6": ("#566170", "#c2cad4"),
    # From the best value to the worst. They also fade evenly, so they can be read without hue.
    "grade 0": ("#3b0f70", "#fde725"),
    "grade 1": ("#34459c", "#a5db36"),
    "grade 2": ("#1f78a8", "#4ac16d"),
    "grade 3": ("#1f9e89", "#21a5a0"),
    "grade 4": ("#6cbb3c", "#3a7fc0"),
    "grade 5": ("#e0c000", "#6a55c8"),
}
GRADES = tuple(meaning for meaning in COLOURS if meaning.startswith("grade"))
SERIES = 7  # colours for things with no meaning of their own, such as the variants of a study

# By pyqtgraph's names. "current" and "faint" are drawn hollow.
SYMBOLS = {
    "current": "o",
    "candidate": "d",
    "archive": "s",
    "frozen": "t",
    "faint": "s",
    "selected": "star",
    "reference": "+",
}
SERIES_SYMBOLS = ("o", "s", "t1", "d", "t", "p", "star")
SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
SERIES_LINES = (SOLID, DASHED, DOTTED, Qt.PenStyle.DashDotLine)


def series(index: int) -> str:
    return f"series {index % SERIES}"


@dataclass(frozen=True)
class Theme:
    dark: bool = False
    scale: float = 1.0  # of text, marks and spacing
    projector: bool = False  # thick lines and high contrast
    pixel_ratio: float = 1.0  # the screen's pixels to one of ours, which pens must allow for
    in_figure: bool = False  # a figure is being exported, so paint no hint for the mouse

    def colour(self, meaning: str, opacity: float = 1.0) -> QColor:
        if self.projector:
            meaning = {"muted": "text", "border": "faint"}.get(meaning, meaning)
        colour = QColor(COLOURS[meaning][self.dark])
        colour.setAlphaF(opacity)
        return colour

    def pen(
        self, meaning: str, width: float = 1.0, style: Qt.PenStyle = SOLID, opacity: float = 1.0
    ) -> QPen:
        width *= self.scale * self.pixel_ratio * (1.5 if self.projector else 1.0)
        pen = QPen(self.colour(meaning, opacity), width, style)
        pen.setCosmetic(True)
        return pen

    def brush(self, meaning: str, opacity: float = 1.0) -> QBrush:
        return QBrush(self.colour(meaning, opacity))

    def px(self, size: float) -> int:
        """Scale a size in pixels, as designed for a 1366×768 screen."""
        return round(size * self.scale)

    def font(self, size: float = 1.0, bold: bool = False) -> QFont:
        font = QFont()
        font.setPixelSize(self.px(TEXT_PIXELS * size))
        font.setBold(bold)
        return font


class Themes(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.current = Theme()


@cache
def themes() -> Themes:
    return Themes()


def theme() -> Theme:
    return themes().current
