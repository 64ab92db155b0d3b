"""Tuning by touch: a dragged curve, city or slider changes the setup, and a run answers at once."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QObject

from mosa_gui.errors import InputError
from mosa_gui.files.city_edits import KEY, Edit, with_edit
from mosa_gui.setups.setup import is_under
from mosa_gui.ui.model.controller import Controller
from mosa_gui.ui.views.curves.temperature import TemperatureView
from mosa_gui.ui.views.settings.panel import SettingsPanel
from mosa_gui.ui.views.solutions.card import SolutionCard


class TouchTuning(QObject):
    """A lesson's step keeps its cities, and its curve unless it offers a schedule's setting."""

    def __init__(
        self,
        controller: Controller,
        temperature: TemperatureView,
        solution: SolutionCard,
        settings: SettingsPanel,
    ) -> None:
        super().__init__(controller)
        self._controller, self._temperature, self._solution = controller, temperature, solution
        self._slide: object | None = None  # stands for a slider's drag that runs are answering
        settings.slider_pressed.connect(self._begin_slide)
        settings.slider_released.connect(self._end_slide)
        settings.edited.connect(self._edit)
        temperature.plot.tuned.connect(self._tune)
        solution.city_edited.connect(self._edit_city)
        solution.refused.connect(self._refuse)
        controller.view.changed.connect(self._offer)
        self._offer()

    def _offer(self) -> None:
        step = self._controller.view.state.step
        schedule = step is None or any(is_under(key, "schedule") for key in step.settings)
        self._temperature.set_editable(schedule)
        self._solution.offer_edits(step is None)

    def _begin_slide(self) -> None:
        """In the middle of a run, a slider changes that run from the move on screen."""
        controller, run = self._controller, self._controller.snapshot
        between_runs = run.move in (0, run.moves) or run.first.is_short
        self._slide = object() if between_runs and controller.view.state.step is None else None

    def _end_slide(self) -> None:
        self._slide = None

    def _edit(self, choices: Mapping[str, Any]) -> None:
        if self._slide is None:
            self._controller.edit(choices)
        else:
            refuse = partial(self._controller.edit_refused.emit, choices)
            self._controller.tune(lambda _: choices, self._slide, refuse)

    def _tune(self, choices: Mapping[str, Any], gesture: object) -> None:
        self._controller.tune(lambda _: choices, gesture)

    def _edit_city(self, edit: Edit) -> None:
        self._controller.tune(lambda setup: {KEY: with_edit(setup.get(KEY), edit)}, object())

    def _refuse(self, reason: str) -> None:
        self._controller.failed.emit(InputError(reason))
