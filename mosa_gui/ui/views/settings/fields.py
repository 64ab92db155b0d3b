"""One row of a form: a label, a control, and a line for its summary or a fault."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSizePolicy, QWidget

from mosa_gui.files.detect import is_python_name
from mosa_gui.setups.example_problems import EXAMPLES, example_in, example_source
from mosa_gui.setups.parameter_types import SWITCH, Parameter, listed
from mosa_gui.setups.plain_names import meaning_in, name_in, plain_name
from mosa_gui.setups.setup import parse_count, parse_value
from mosa_gui.setups.user_code import approve
from mosa_gui.ui.views.settings.sliders import POSITIONS, SPANS, TEMPERATURES, Slider, Span
from mosa_gui.ui.widgets.controls import STRETCH, column, described, label, row, set_role, tooltip
from mosa_gui.ui.widgets.named_choice import NamedChoice
from mosa_gui.ui.widgets.theme import theme, themes

SHORT_NAME = 11  # characters, which fit beside a label


class Field(QWidget):
    edited = Signal(str, object)  # the key and its value, or None to take the choice back
    abandoned = Signal()

    def __init__(self, parameter: Parameter, heading: bool, *controls: QWidget) -> None:
        super().__init__()
        self.parameter, self.controls = parameter, controls
        self.label, self.line = label(parameter.label, "title" if heading else ""), label(wrap=True)
        self.label.setBuddy(controls[0])
        self.error = ""
        self._heading = heading
        # A slider, and a list of long names or one under a heading, need the whole width.
        names = [name_in(parameter.values.choices, key) for key in parameter.values.choices]
        beside = 0 if any(heading or len(name) > SHORT_NAME for name in names) else 1
        top = row(self.label, *controls[:beside], gap=4) if beside else row(self.label, STRETCH)
        self.setLayout(column(top, *controls[beside:], self.line, gap=2))
        self._restyle()
        themes().changed.connect(self._restyle)

    def _restyle(self) -> None:
        self.label.setMinimumWidth(theme().px(90))

    def show_value(self, value: Any, chosen: bool) -> None:
        """A value that the user has not `chosen` comes from the method, or from calibration."""
        raise NotImplementedError

    def summary(self) -> str:
        return ""

    def show_state(self, unused: str, say_why: bool = True) -> None:
        about = f"{self.parameter.help}\n{unused or self.parameter.key}"
        self.setToolTip(tooltip(about))
        for control in self.controls:
            described(control, self.parameter.label, about).setEnabled(not unused)
        self.label.setEnabled(not unused)
        words = self.error or (unused * say_why if unused else self.summary() * self._heading)
        self.line.setText(words)
        set_role(self.line, "error" if self.error else "hint")
        set_role(self.controls[0], "wrong" if self.error else "")
        self.line.setVisible(bool(words))


class ChoiceField(Field):
    def __init__(self, parameter: Parameter, heading: bool) -> None:
        self.names = parameter.values.choices
        self.choice = NamedChoice(parameter.label, parameter.help, self.names)
        self.choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        super().__init__(parameter, heading, self.choice)
        self.choice.activated.connect(self._chosen)
        self._listed = len(self.names)

    def _chosen(self, place: int) -> None:
        if place < len(self.names):
            self.edited.emit(self.parameter.key, self.choice.key)

    def allow_only(self, names: tuple[str, ...]) -> None:
        for place, name in enumerate(self.names):
            self.choice.view().setRowHidden(place, name not in names)  # type: ignore[attr-defined]
            self.choice.model().item(place).setEnabled(name in names)  # type: ignore[attr-defined]

    def show_value(self, value: Any, chosen: bool) -> None:
        """What comes from files is offered after the built-in names, while it is in use."""
        self.choice.removeItem(self._listed)
        if value is None:  # the setting does not apply to this run
            self.choice.setCurrentIndex(-1)
        elif isinstance(value, str):
            self.choice.choose(value)
        else:
            self.choice.addItem(plain_name(self.parameter.key, value))
            self.choice.setCurrentIndex(self._listed)

    def summary(self) -> str:
        name = self.choice.currentText()
        return name and (meaning_in(self.names, self.choice.key) or f"Your own, from {name}.")


class ProblemField(ChoiceField):
    """The built-in problems, and then the example files."""

    def __init__(self, parameter: Parameter, heading: bool) -> None:
        super().__init__(parameter, heading)
        self.choice.insertSeparator(self._listed)
        for place, (file, example) in enumerate(EXAMPLES.items(), self._listed + 1):
            self.choice.addItem(example.name, file)
            tip = tooltip(f"{example.summary}\nThe example file {file}")
            self.choice.setItemData(place, tip, Qt.ItemDataRole.ToolTipRole)
        self._listed = self.choice.count()
        self.choice.setMaxVisibleItems(self._listed + 1)

    def _chosen(self, place: int) -> None:
        if self.choice.key in EXAMPLES:
            source = example_source(self.choice.key)
            if is_python_name(source.name):
                approve(source)  # it comes with the app, and was asked for
            self.edited.emit(self.parameter.key, (source,))
        else:
            super()._chosen(place)

    def show_value(self, value: Any, chosen: bool) -> None:
        super().show_value(example_in(value) or value, chosen)

    def summary(self) -> str:
        example = EXAMPLES.get(self.choice.key)
        return example.summary if example else super().summary()


class SwitchField(Field):
    def __init__(self, parameter: Parameter, heading: bool) -> None:
        self.box = QCheckBox()
        self.box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        super().__init__(parameter, heading, self.box)
        self.box.clicked.connect(self._clicked)

    def _clicked(self, on: bool) -> None:
        self.edited.emit(self.parameter.key, on)

    def show_value(self, value: Any, chosen: bool) -> None:
        self.box.setChecked(bool(value))


class TextField(Field):
    """An automatic value shows in grey. Typing replaces it, and clearing brings it back."""

    def __init__(self, parameter: Parameter, heading: bool, *more: QWidget) -> None:
        self.text = QLineEdit()
        super().__init__(parameter, heading, self.text, *more)
        self.text.editingFinished.connect(self._typed)
        self.text.returnPressed.connect(self.setFocus)  # the arrows and letters steer the run again
        self.text.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Esc leaves the field, and drops what was typed."""
        if not (isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape):
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            self.text.setModified(False)
            self.setFocus()
            self.abandoned.emit()
        return True

    def _typed(self) -> None:
        if self.text.isModified():
            self.text.setModified(False)
            self.edited.emit(self.parameter.key, self._read(self.text.text().strip()))

    def _read(self, text: str) -> Any:
        if not text:
            return None
        values = self.parameter.values
        if values.bare is int:
            return parse_count(text)
        usually_one = values.bare is float or values.tidy is listed
        if usually_one or ";" in text:  # so a comma is a decimal comma
            text = text.replace(",", ".").replace(";", ",")
        return parse_value(text)

    def show_value(self, value: Any, chosen: bool) -> None:
        if not self.error and not self.text.isModified():
            if (
                isinstance(value, tuple)
                and len(value) == 1
                and self.parameter.values.tidy is listed
            ):
                value = value[0]
            words = _written(value, 15 if chosen else 3)
            self.text.setPlaceholderText("automatic" if chosen or not words else words)
            if self.text.text() != words * chosen:
                self.text.setText(words * chosen)
                self.text.setCursorPosition(0)


class NumberField(TextField):
    def __init__(self, parameter: Parameter, heading: bool) -> None:
        self.slider = Slider()
        self.span = SPANS.get(parameter.key, Span(0.001, 100, logarithmic=True))
        self._value: float | None = None
        self._position = 0
        super().__init__(parameter, heading, self.slider)
        self.slider.valueChanged.connect(self._dragged)

    def _dragged(self, position: int) -> None:
        value = self.span.value_at(position)
        onward = 1 if position > self._position else -1
        # A key press must reach the next value, however far along the slider that lies.
        while value == self._value and not self.slider.isSliderDown() and 0 < position < POSITIONS:
            position += onward
            value = self.span.value_at(position)
        self._place(position)
        if value != self._value:
            self.error, self._value = "", value
            self.edited.emit(self.parameter.key, value)

    def show_value(self, value: Any, chosen: bool) -> None:
        super().show_value(value, chosen)
        if value is not None and not self.slider.isSliderDown():
            self._value = value
            if self.span.value_at(self.slider.value()) != value:
                self._place(self.span.position_of(value))

    def _place(self, position: int) -> None:
        self._position = position
        with QSignalBlocker(self.slider):
            self.slider.setValue(position)


def field_for(parameter: Parameter, heading: bool = False) -> Field:
    if parameter.key == "problem":
        return ProblemField(parameter, heading)
    if parameter.values.choices:
        return ChoiceField(parameter, heading)
    if parameter.values is SWITCH:
        return SwitchField(parameter, heading)
    draggable = parameter.key in SPANS or parameter.key in TEMPERATURES
    return (NumberField if draggable else TextField)(parameter, heading)


def _written(value: Any, digits: int, inner: bool = False) -> str:
    """Write a value so that typing it in gives it back."""
    if isinstance(value, tuple):
        parts = ", ".join(_written(part, digits + 2, True) for part in value)
        return f"[{parts}]" if inner or len(value) == 1 else parts
    if isinstance(value, float):
        if 0 < abs(value) < 0.001:
            mantissa, exponent = f"{value:.{min(digits, 15) - 1}e}".split("e")
            return f"{float(mantissa):.15g}e{int(exponent)}"
        near_one = 0 < abs(value - 1) < 0.1
        return f"{value:.{min(digits + 2 * near_one, 15)}g}"
    if isinstance(value, int) and not inner:
        return f"{value:,}"
    return "" if value is None else str(value)
