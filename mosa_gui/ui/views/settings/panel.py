"""The panel of settings beside a run."""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QScrollArea, QWidget

from mosa_gui.runs.snapshot import Snapshot
from mosa_gui.setups.parameter_types import Parameter, number
from mosa_gui.setups.parameters import PARAMETERS
from mosa_gui.setups.resolve import ResolvedSetup
from mosa_gui.setups.setup import is_under
from mosa_gui.ui.model.view_state import ViewModel, ViewState
from mosa_gui.ui.views.settings.fields import ChoiceField, Field, NumberField, field_for
from mosa_gui.ui.views.settings.method_field import MethodField
from mosa_gui.ui.views.settings.preview import SchedulePreview
from mosa_gui.ui.views.settings.sliders import HOLD, TEMPERATURES, temperature_span
from mosa_gui.ui.widgets.card import Card
from mosa_gui.ui.widgets.controls import STRETCH, column, holding, toggle
from mosa_gui.ui.widgets.theme import theme, themes

HEADINGS = ("problem", "method", "rule", "schedule", "moves", "neighbourhood", "archive.policy")
MAIN = ("problem", "method", "rule", "schedule")
ALWAYS = (*MAIN, "moves", "seed")  # under More
WHEN_IN_USE = (
    *("problem.cities", "problem.items", "problem.variables", "problem.objectives"),
    *("problem.jobs", "problem.machines", "problem.facilities", "problem.goals"),
    *("problem.instance", "problem.start", "problem.route"),
    *("problem.capacity", "chains", "weights.policy", "weights.values"),
    *("rule.alpha", "rule.angle", "rule.as_printed"),
    *("schedule.start", "schedule.end", "schedule.power", "schedule.period", "schedule.amplitude"),
    HOLD,
)
FOR_SEVERAL_OBJECTIVES = ("weights", "archive", "rule.alpha", "rule.angle")
HOLDING = Parameter(
    HOLD, "T now", number(0), None, "Hold the temperature at this value, from the move on screen."
)
_KEYS = list(PARAMETERS)
IN_ORDER = (*_KEYS[: _KEYS.index("moves")], HOLD, *_KEYS[_KEYS.index("moves") :])


class BuiltOnDemand(dict[str, Field]):
    """Most fields are never shown, and even a hidden one makes every change of theme slower."""

    def __init__(self, build: Callable[[str], Field]) -> None:
        super().__init__()
        self._build = build

    def __missing__(self, key: str) -> Field:
        self[key] = self._build(key)
        return self[key]


class SettingsPanel(Card):
    """It shows the setup in force. A refused value stays in its field, beside the reason."""

    edited = Signal(object)  # a mapping of keys to values
    slider_pressed = Signal()
    slider_released = Signal()

    def __init__(self, view: ViewModel) -> None:
        super().__init__("Setup")
        self._view = view
        self.more = toggle("More", "Show the sizes, temperatures, number of moves and seed")
        self.everything = toggle("All", "Show every setting, with those that have no effect here")
        self.everything.toggled.connect(self._refresh)
        self.add_tools(self.everything, self.more)
        view.bind(self.more, "more")
        view.changed.connect(self._follow_state)
        self.fields = BuiltOnDemand(self._add_field)
        self.preview = SchedulePreview()
        self._resolved: ResolvedSetup | None = None
        self._refused: dict[str, Any] = {}
        self._retried: set[str] = set()
        self._under_way, self._temperature = False, 0.0
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._form = column(self.preview, STRETCH, gap=3)
        self._scroll.setWidget(holding(self._form))
        self.add(self._scroll, 1)
        self._restyle()
        themes().changed.connect(self._restyle)

    def _restyle(self) -> None:
        self.setMinimumWidth(theme().px(236))

    def sizeHint(self) -> QSize:
        """Ask for the height of the settings that are shown."""
        form = self._scroll.widget()
        assert form is not None
        needed = max(form.heightForWidth(self._scroll.width()), form.sizeHint().height())
        return QSize(self.minimumWidth(), needed + self.header.sizeHint().height() + theme().px(20))

    def _add_field(self, key: str) -> Field:
        field = _field_for(key)
        field.edited.connect(self._edit)
        field.abandoned.connect(self.forget_errors)
        if isinstance(field, NumberField):
            field.slider.sliderPressed.connect(self.slider_pressed)
            field.slider.sliderReleased.connect(self.slider_released)
        if key in HEADINGS[1:]:
            field.setContentsMargins(0, 9, 0, 0)
        field.hide()
        built = {**self.fields, key: field}
        keys = [one for one in IN_ORDER if one in built]
        below_preview = IN_ORDER.index(key) > IN_ORDER.index("schedule")
        self._form.insertWidget(keys.index(key) + below_preview, field)
        controls = [control for one in keys for control in built[one].controls]
        for first, second in pairwise([self.more, *controls]):
            QWidget.setTabOrder(first, second)
        return field

    def shows(self, key: str) -> bool:
        return key in self.fields and self.fields[key].isVisibleTo(self)

    def _edit(self, key: str, value: Any) -> None:
        if key == HOLD:
            self.edited.emit(
                {"schedule": None if value is None else "constant", "schedule.start": value}
            )
            return
        self._refused.pop(key, None)
        self._retried.discard(key)
        self.edited.emit({key: value})

    def accept(self, choices: Mapping[str, Any]) -> None:
        """Note that an edit went through, and try again any that it may have made right."""
        waiting = {key: value for key, value in self._refused.items() if key not in choices}
        self._refused = {}
        for field in self.fields.values():
            field.error = ""
        self._refresh()
        if not {"problem", "method"} & choices.keys():
            self._retried = set(waiting)
            for key, value in waiting.items():
                self.edited.emit({key: value})

    def refuse(self, choices: Mapping[str, Any], message: str) -> None:
        key = HOLD if len(choices) > 1 else next(iter(choices))
        if key in self._retried:  # the user has moved on, so it goes without another word
            self._retried.discard(key)
            return
        if key != HOLD:
            self._refused[key] = choices[key]
        self.fields[key].error = _with_labels(message)
        self._refresh()
        self._scroll.ensureWidgetVisible(self.fields[key], 0, theme().px(60))

    def forget_errors(self) -> None:
        self._refused = {}
        self.accept({})

    def _follow_state(self, before: ViewState) -> None:
        if self._view.state.differs(before, "more", "step"):
            self._refresh()

    def draw(self, snapshot: Snapshot, too_fast: bool) -> None:
        under_way = 0 < snapshot.move < snapshot.moves and not too_fast
        if not too_fast:
            self._temperature = snapshot.temperature
        if (snapshot.resolved, under_way) != (self._resolved, self._under_way):
            self._resolved, self._under_way = snapshot.resolved, under_way
            self._refresh()
        if not too_fast and HOLD in self.fields:
            self.fields[HOLD].show_value(self._temperature, False)

    def _refresh(self) -> None:
        if (resolved := self._resolved) is None:
            return
        self.preview.show_plan(resolved.algorithm.settings)
        self.everything.setVisible(self._view.state.more)
        last_reason = ""
        for key in IN_ORDER:
            unused = resolved.unused.get("schedule" if key == HOLD else key, "")
            if key == HOLD and not unused and not self._under_way:
                unused = "Pause during a run to set it."
            visible = self._is_shown(key, resolved, bool(unused))
            if not visible and key not in self.fields:
                continue
            field = self.fields[key]
            visible = visible or bool(field.error)
            if visible:
                self._fit(field, resolved)
                value = None if key == HOLD else resolved.values.get(key)
                if key == "moves" and resolved.is_short:
                    value = resolved.setup[key]
                if key == HOLD and not unused:
                    value = self._temperature
                field.show_value(value, key in resolved.setup)
                field.show_state(unused, say_why=unused != last_reason)
                last_reason = unused
            field.setVisible(visible)
        # Without More, the temperature's own plot is right below.
        detailed = self._view.state.more or self._view.state.step is not None
        scheduled = self.shows("schedule") and "schedule" not in resolved.unused
        self.preview.setVisible(detailed and scheduled)

    def _fit(self, field: Field, resolved: ResolvedSetup) -> None:
        """Offer what suits this problem."""
        key = field.parameter.key
        if isinstance(field, MethodField):
            field.fit_to(len(resolved.problem.objectives))
        elif isinstance(field, ChoiceField) and key == "neighbourhood":
            field.allow_only(resolved.problem.neighbourhoods)
        elif isinstance(field, NumberField) and key in TEMPERATURES and not self._is_sliding():
            field.span = temperature_span(resolved)

    def _is_sliding(self) -> bool:
        """The user has hold of a temperature, so the sliders must keep their scale."""
        fields = [self.fields.get(key) for key in TEMPERATURES]
        sliders = [field.slider for field in fields if isinstance(field, NumberField)]
        return any(slider.isSliderDown() or slider.hasFocus() for slider in sliders)

    def _is_shown(self, key: str, resolved: ResolvedSetup, unused: bool) -> bool:
        state = self._view.state
        if not state.more:
            return key in (MAIN if state.step is None else state.step.settings)
        if self.everything.isChecked():
            return not (unused and is_under(key, "problem"))
        if len(resolved.problem.objectives) == 1 and is_under(key, *FOR_SEVERAL_OBJECTIVES):
            return False
        return key in ALWAYS or (not unused and (key in WHEN_IN_USE or key in resolved.setup))


def _field_for(key: str) -> Field:
    parameter = HOLDING if key == HOLD else PARAMETERS[key]
    if parameter.key in ("method", "rule"):
        return MethodField(parameter)
    return field_for(parameter, parameter.key in HEADINGS)


def _with_labels(message: str) -> str:
    """Call settings what the form calls them."""

    def labelled(key: re.Match[str]) -> str:
        return PARAMETERS[key[0]].label if key[0] in PARAMETERS else key[0]

    return re.sub(r"^[a-z_.]+(?= )|\b[a-z]+\.[a-z_]+", labelled, message)
