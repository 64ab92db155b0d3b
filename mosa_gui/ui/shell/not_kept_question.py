"""What the window asks when it is told to quit, and cannot keep the work on screen."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from mosa_gui.errors import InputError

ADVICE = (
    "If you quit now, you may lose whatever you have not saved yourself. You can stay, and make "
    "room or save your work somewhere else."
)


class NotKeptQuestion(QMessageBox):
    def __init__(self, parent: QWidget, cause: InputError) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Quit")
        self.setIcon(QMessageBox.Icon.Warning)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText("Your work could not be kept for next time.")
        self.setInformativeText(f"{ADVICE}\n\n{cause}")
        roles = QMessageBox.ButtonRole
        self.save = self.addButton("Save the run…", roles.ActionRole)
        self.quit = self.addButton("Quit anyway", roles.DestructiveRole)
        self.setDefaultButton(self.addButton("Stay", roles.RejectRole))
