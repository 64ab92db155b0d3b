"""Arranges the views of a run, and joins them to its controller."""

from collections.abc import Mapping
from functools import cached_property
from time import monotonic
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent

from mosa_gui.errors import InputError
from mosa_gui.runs.history import Change, History
from mosa_gui.setups.user_code import NeedsApproval, approve
from mosa_gui.ui.dialogs.approval_dialog import asks_to_run
from mosa_gui.ui.model.controller import Controller
from mosa_gui.ui.model.page import OnError, Page, Parts
from mosa_gui.ui.model.quality import QualityModel
from mosa_gui.ui.model.scene import Scene
from mosa_gui.ui.model.view_state import ViewState
from mosa_gui.ui.pages.run.layout import RunLayout, plan_for
from mosa_gui.ui.pages.run.overlays import CurveOverlays
from mosa_gui.ui.pages.run.stepping import Stepping
from mosa_gui.ui.pages.run.story.panel import Moment, StoryPanel
from mosa_gui.ui.pages.run.touch_tuning import TouchTuning
from mosa_gui.ui.views.curves.acceptance import AcceptanceView
from mosa_gui.ui.views.curves.quality import QualityView
from mosa_gui.ui.views.curves.temperature import TemperatureView
from mosa_gui.ui.views.inspector.decisions import DecisionTable
from mosa_gui.ui.views.inspector.inspector import Inspector
from mosa_gui.ui.views.objective_space.card import SpaceCard
from mosa_gui.ui.views.playback.playback_bar import MoveNumber, PlaybackBar
from mosa_gui.ui.views.playback.timeline import Timeline
from mosa_gui.ui.views.settings.panel import IN_ORDER, SettingsPanel
from mosa_gui.ui.views.solutions.card import SolutionCard
from mosa_gui.ui.widgets.controls import Button, column, row
from mosa_gui.ui.widgets.theme import DESIGNED_FOR, themes

if TYPE_CHECKING:  # these are loaded when they are first used, to keep the start quick
    from mosa_gui.lessons.lesson import Step, StepSetup
    from mosa_gui.lessons.variables import RunState
    from mosa_gui.ui.pages.run.lesson_steps import LessonSteps
    from mosa_gui.ui.pages.run.tuning.panel import TuningPanel

TURNS = 12  # frames in which each of the smaller views is drawn once
SAMPLE_SECONDS = 1.5  # while moves rush by, the inspector holds one for long enough to read


class RunPage(Page):
    task_controls = ("play", "step", "next")
    failed = Signal(object)  # an exception, for the window's banner

    def __init__(self, history: History) -> None:
        super().__init__()
        self.resize(*DESIGNED_FOR)  # or the views are first arranged for a narrow window
        self.controller = Controller(history, self)
        self.view, self.quality_model = self.controller.view, QualityModel(self)
        self.playback, self.settings = PlaybackBar(self.controller), SettingsPanel(self.view)
        self.space = SpaceCard(self.view)
        self.temperature, self.acceptance, self.quality = (
            TemperatureView(),
            AcceptanceView(),
            QualityView(self.quality_model),
        )
        self.table, self.inspector, self.solution = DecisionTable(), Inspector(), SolutionCard()
        self.move_number, self.timeline = MoveNumber(), Timeline()
        self.undo_button = Button("", "Take back the last change (Ctrl+Z)", self.undo, "undo")
        self._turn, self._sampled = 0, 0.0
        self._drawn: Scene | None = None
        self.tuning: TuningPanel | None = None  # built when it is first shown
        self.overlays = CurveOverlays(self.view, self.temperature, self.quality)
        self.story = StoryPanel(self.controller, self.quality_model, self.inspector)
        views = {
            "setup": self.settings,
            "space": self.space,
            "temperature": self.temperature,
            "acceptance": self.acceptance,
            "quality": self.quality,
            "story": self.story,
            "solution": self.solution,
        }
        self.arrangement = RunLayout(views, self.table)
        self._arrange()
        self._show_views()
        self._connect()
        self.draw(self.controller.scene)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def _arrange(self) -> None:
        layout = column(
            self.playback,
            self.arrangement.columns,
            row(self.move_number, self.timeline, self.undo_button),
            gap=5,
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def _connect(self) -> None:
        controller = self.controller
        themes().changed.connect(self._show_views)
        controller.changed.connect(self.draw)
        Stepping(controller, self.inspector)
        for failed in (controller.failed, self.quality_model.failed, self.story.assessor.failed):
            failed.connect(self.failed)
        for seek in (self.timeline.seek, self.move_number.seek, self.table.seek):
            seek.connect(controller.seek)
        for picked in (self.space.picked, self.solution.picked):
            picked.connect(controller.select)
        for tool in (self.space.map, self.space.zooms["Move"]):
            tool.clicked.connect(controller.look_closely)
        self.move_number.refused.connect(self._refuse)
        TouchTuning(controller, self.temperature, self.solution, self.settings)
        controller.edit_accepted.connect(self.settings.accept)
        controller.edit_refused.connect(self._refused)
        controller.run_replaced.connect(self.settings.forget_errors)
        self.quality_model.found_reference.connect(self.space.show_reference)
        self.view.changed.connect(self._follow_state)

    def draw(self, scene: Scene) -> None:
        """While moves rush by, the smaller views take turns, so that the large one stays smooth."""
        snapshot, before, self._drawn = scene.snapshot, self._drawn, scene
        rushing = before is not None and scene.rushes_on_from(before)
        self._turn += 1

        def is_due(place: int, turns: int = TURNS) -> bool:
            return not rushing or self._turn % turns == place

        self.space.draw(scene)
        self.settings.draw(snapshot, scene.too_fast)
        self.quality_model.follow(snapshot, scene.too_fast)
        if is_due(0, 4):
            self.solution.draw(scene)
        if is_due(2, 4):
            self.move_number.draw(scene)
            self.timeline.draw(snapshot)
        if is_due(1):
            self.playback.draw(scene)
        sample_due = (
            self.story.moment is Moment.PAUSED and monotonic() > self._sampled + SAMPLE_SECONDS
        )
        if not scene.too_fast or sample_due:
            self._sampled = monotonic()
            self.inspector.draw(snapshot)
        if is_due(5):
            self.story.draw(scene)
        for place, view in ((3, self.temperature), (7, self.acceptance), (11, self.table)):
            if is_due(place):
                view.draw(snapshot)
        self.undo_button.setVisible(snapshot.can_undo or self.controller.can_go_back)
        self.undo_button.setText(_undo_words(snapshot.changes))
        self._show_views()

    @property
    def is_idle(self) -> bool:
        parts = self.controller, self.controller.preview, self.quality_model, self.story.assessor
        return all(part.is_idle for part in parts)

    def _refused(self, choices: Mapping[str, Any], error: Exception) -> None:
        if isinstance(error, NeedsApproval):
            if asks_to_run(self, error.source):
                approve(error.source)
                self.controller.edit(choices)
        elif isinstance(error, InputError):
            self.settings.refuse(choices, str(error))
        else:
            self.failed.emit(error)

    def _refuse(self, message: str) -> None:
        self.failed.emit(InputError(message))

    def _follow_state(self, before: ViewState) -> None:
        state = self.view.state
        self.quality_model.use_format_1_scale(state.format_1_quality)
        self.solution.show_beside(state.beside)
        self._show_views()
        if state.step != before.step:
            self.arrangement.share_room()
        if state.differs(before, "step", "tune", "hidden", "predict"):
            self.story.redraw()

    def show_view(self, name: str, shown: bool) -> None:
        hidden = self.view.state.hidden
        self.view.change(hidden=hidden - {name} if shown else hidden | {name})

    def _show_views(self) -> None:
        if self.view.state.tune and self.tuning is None:
            from mosa_gui.ui.pages.run.tuning.panel import TuningPanel

            self.tuning = TuningPanel(self.controller, self.quality_model)
            self.tuning.failed.connect(self.failed)
            self.arrangement.add_tuning(self.tuning)
        objectives = len(self.controller.snapshot.problem.objectives)
        self.arrangement.arrange(plan_for(self.view.state, objectives, self.width()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_views()
        if not event.oldSize().isValid():
            self.arrangement.share_room()

    def postpone_background_work(self, milliseconds: int) -> None:
        self.quality_model.postpone(milliseconds)
        self.story.assessor.postpone(milliseconds)

    def toggle_play(self) -> None:
        self.controller.toggle_play()

    def overrule(self) -> None:
        """Decide the move on screen again, with the opposite verdict."""
        latest = self.controller.snapshot.latest
        self.controller.force(latest is None or not latest.record["accepted"])

    def undo(self) -> None:
        self.controller.undo()

    def stop(self) -> None:
        self.controller.stop()
        self.story.assessor.stop()
        if self.tuning is not None:
            self.tuning.stop()

    @cached_property
    def _steps(self) -> "LessonSteps":
        from mosa_gui.ui.pages.run.lesson_steps import LessonSteps

        return LessonSteps(self.controller)

    def apply_step(self, step_setup: "StepSetup", on_error: OnError) -> None:
        self._steps.apply(step_setup, on_error)

    @property
    def is_loading_step(self) -> bool:
        return self._steps.is_loading

    def fit_step(self, step: "Step", predicting: bool) -> None:
        self._steps.resume(step)
        # Trying another rule would give a prediction away.
        tools = {*step.step_setup.show, *step.step_setup.on} - ({"rules"} if predicting else set())
        self.inspector.offer_tools(tools)
        super().fit_step(step, predicting)

    def leave_step(self) -> None:
        super().leave_step()
        self._steps.leave()
        self.inspector.offer_tools(None)

    def read_state(self) -> "RunState | None":
        from mosa_gui.lessons.variables import RunState

        tuning = self.tuning if self.view.state.tune else None
        controller = self.controller
        if not (self._steps.run.has_started and controller.is_idle and controller.preview.is_idle):
            return None
        if step_setup := self._steps.run.take_arrived():
            self._steps.arrive(step_setup)
            self.space.zoom_to(step_setup.zoom)
            self.arrangement.share_room()
        if (tuning or self._steps.needs_quality) and not (tuning or self).is_idle:
            return None
        scene, faults = controller.scene, None
        if tuning is not None and scene.snapshot.move == scene.snapshot.moves:
            faults = tuple(diagnosis.name for diagnosis in tuning.diagnoses)
        picked = scene.selected.point if scene.selected else None
        return RunState(scene.snapshot, self.quality_model.scorer, picked, faults)

    def parts(self) -> Parts:
        single = {**self.settings.fields, **self.arrangement.views, "timeline": self.timeline}
        single |= {
            "decision": self.inspector,
            "play": self.playback.play,
            "step": self.playback.step,
        }
        parts: Parts = {key: [] for key in IN_ORDER}  # a field that was never shown is not built
        parts |= {name: [widget] for name, widget in single.items()} | self.playback.tools
        parts["rules"] = [self.inspector.others]
        if self.controller.snapshot.move == self.controller.snapshot.moves:
            parts["play"] = []  # it says Replay, until the student has changed a setting
        if self.view.state.tune and self.tuning is not None:
            parts["tune"] = [self.tuning]
        if self.view.state.table:
            parts["table"] = [self.table]
        return parts

    def capture(self) -> "StepSetup":
        plan, settings = self.arrangement.plan, self.settings
        views = sorted(plan.shown, key=lambda name: (name != plan.large, name))
        keys = [key for key in IN_ORDER if settings.isVisible() and settings.shows(key)]
        return self._steps.capture(views, keys)


def _undo_words(changes: tuple[Change, ...]) -> str:
    label = changes[-1].label.replace("&", "&&") if changes else "back to the last run"
    return f"Undo: {label if len(label) < 40 else label[:38] + '…'}"
