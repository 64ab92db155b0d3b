"""Apply a theme to the whole application.

A widget picks a look by its `role` property: see the selectors below.
"""

import re
import sys

from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import QApplication

from mosa_gui.paths import resource
from mosa_gui.ui.widgets.theme import COLOURS, Theme, themes

Role = QPalette.ColorRole
# With no screen on Windows, as for `mosa-gui shot`, Qt would take the first font in the alphabet.
OFFSCREEN_FONTS = ["Segoe UI", "DejaVu Sans"]

PALETTE = {
    "window": (Role.Window,),
    "card": (Role.Base, Role.ToolTipBase, Role.HighlightedText),
    "field": (Role.Button, Role.AlternateBase),
    "text": (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText),
    "muted": (Role.PlaceholderText,),
    "accent": (Role.Highlight, Role.Link, Role.Accent),
    "border": (Role.Mid, Role.Dark),
}


def apply_theme(theme: Theme) -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    if theme == themes().current and app.styleSheet():
        return
    themes().current = theme
    if sys.platform == "win32" and app.platformName() == "offscreen":
        QFont.insertSubstitutions(app.font().family(), OFFSCREEN_FONTS)
    if not app.styleSheet() and app.style().name() != "fusion":
        app.setStyle("Fusion")
    if (sheet := _sheet(theme)) != app.styleSheet():
        app.setStyleSheet("")  # Qt takes four times as long to go from one sheet to another
        app.setPalette(_palette(theme))
        app.setFont(theme.font())
        app.setStyleSheet(sheet)
    themes().changed.emit()


def _palette(theme: Theme) -> QPalette:
    palette = QPalette(theme.colour("field"), theme.colour("window"))
    for meaning, roles in PALETTE.items():
        for role in roles:
            palette.setColor(role, theme.colour(meaning))
    for role in PALETTE["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, theme.colour("faint"))
    return palette


def _sheet(theme: Theme) -> str:
    """Fill in the style sheet's `$meaning` colours, and scale its sizes."""
    sheet = resource("style", "window.qss").read_text(encoding="utf-8")
    sheet = re.sub(r"(\d+)px", lambda size: f"{max(1, theme.px(int(size[1])))}px", sheet)
    sheet = sheet.replace("$icons", resource("style").as_posix())
    names = "|".join(map(re.escape, COLOURS))
    return re.sub(rf"\$({names})", lambda name: theme.colour(name[1]).name(), sheet)
