"""Choose the theme: light or dark as the system is, and sized to the window."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from mosa_gui.ui.widgets.stylesheet import apply_theme
from mosa_gui.ui.widgets.theme import DESIGNED_FOR, Theme

TEXT_STEP = 1.1
SETTLE_MS = 200  # restyling waits until a resize has ended


class ThemeChooser(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.dark: bool | None = None  # None follows the system
        self.projector = False
        self.text_steps = 0
        self._window = window
        self._settle = QTimer(self, interval=SETTLE_MS, singleShot=True)
        self._settle.timeout.connect(self.apply)
        window.installEventFilter(self)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self.apply)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.DevicePixelRatioChange):
            self._settle.start()
        return False

    def apply(self) -> None:
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = system_dark if self.dark is None else self.dark
        apply_theme(Theme(dark, self._scale(), self.projector, self._window.devicePixelRatioF()))

    def _scale(self) -> float:
        """A larger window gets larger text, and some more room as well."""
        width, height = self._window.width(), self._window.height()
        roomy = min(width / DESIGNED_FOR[0], height / DESIGNED_FOR[1])
        scale = max(1.15, roomy * 1.25) if self.projector else max(1.0, roomy**0.66, roomy * 0.85)
        return round(20 * scale * TEXT_STEP**self.text_steps) / 20

    def resize_text(self, steps: int) -> None:
        """Make text so many steps larger, or with 0 give it its usual size."""
        self.text_steps = min(max(self.text_steps + steps, -3), 7) if steps else 0
        self.apply()
