"""Arranges the views of a run, and joins them to its controller."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from time import monotonic
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from mosa_gui.errors import InputError
from mosa_gui.runs.history import Change, History
from mosa_gui.setups.user_code import NeedsApproval, approve
from mosa_gui.ui.consent import asks_to_run
from mosa_gui.ui.inspector.decisions import DecisionTable
from mosa_gui.ui.inspector.inspector import Inspector
from mosa_gui.ui.kit.controls import Button, column, row, splitter
from mosa_gui.ui.kit.theme import theme, themes
from mosa_gui.ui.run.acceptance import AcceptanceView
from mosa_gui.ui.run.controller import Controller
from mosa_gui.ui.run.quality import QualityView
from mosa_gui.ui.run.scene import Scene
from mosa_gui.ui.run.temperature import TemperatureView
from mosa_gui.ui.run.timeline import Timeline
from mosa_gui.ui.run.transport import MoveNumber, Transport
from mosa_gui.ui.settings.panel import SettingsPanel
from mosa_gui.ui.solutions.card import SolutionCard
from mosa_gui.ui.space.card import SpaceCard

ACROSS, DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
NARROW = (1200, 990)  # pixels; below each, some views make way for the setup
SAMPLE_SECONDS = 1.5  # while moves rush by, the inspector holds one for long enough to read


class RunPage(QWidget):
    failed = Signal(object)  # an exception, for the window's banner

    def __init__(self, history: History) -> None:
        super().__init__()
        self.controller = Controller(history, self)
        self.transport, self.settings = Transport(self.controller), SettingsPanel()
        self.space = SpaceCard()
        self.temperature, self.acceptance, self.quality = (
            TemperatureView(),
            AcceptanceView(),
            QualityView(),
        )
        self.table, self.inspector, self.solution = DecisionTable(), Inspector(), SolutionCard()
        self.move_number, self.timeline = MoveNumber(), Timeline()
        self.undo_button = Button("", "Take back the last change (Ctrl+Z)", self.undo, "undo")
        self._turn, self._sampled, self._objectives = 0, 0.0, 2
        self.tuning: Any = None  # built when it is first shown
        self.views: dict[str, QWidget] = {
            "setup": self.settings,
            "space": self.space,
            "temperature": self.temperature,
            "acceptance": self.acceptance,
            "quality": self.quality,
            "decision": self.inspector,
            "solution": self.solution,
        }
        self.take_edit: Callable[[Mapping[str, Any]], None] = self.edit  # live preview paces them
        self._narrowness = 0
        self.put_away: set[str] = set()  # the views that the user has hidden
        self._only: Collection[str] | None = None
        self._arrange()
        self._show_views()
        self._connect()
        self.draw(self.controller.scene)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def _arrange(self) -> None:
        self.curves = splitter(
            ACROSS, {self.temperature: 29, self.acceptance: 42, self.quality: 29}
        )
        self.middle = splitter(DOWN, {self.space: 70, self.curves: 30, self.table: 30})
        self.side = splitter(DOWN, {self.inspector: 62, self.solution: 38})
        self.columns = splitter(ACROSS, {self.settings: 18, self.middle: 53, self.side: 29})
        layout = column(
            self.transport,
            self.columns,
            row(self.move_number, self.timeline, self.undo_button),
            gap=5,
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def _connect(self) -> None:
        controller, transport = self.controller, self.transport
        themes().changed.connect(self._fit)
        controller.changed.connect(self.draw)
        controller.stepped.connect(self._look_closely)
        for failed in (controller.failed, self.quality.failed):
            failed.connect(self.failed)
        for seek in (self.timeline.seek, self.move_number.seek, self.table.seek):
            seek.connect(controller.seek)
        for picked in (self.space.picked, self.solution.picked):
            picked.connect(controller.select)
        for tool in (self.space.map, self.space.zooms["Move"]):
            tool.clicked.connect(controller.look_closely)
        self.move_number.refused.connect(self._refuse)
        self.settings.edited.connect(self._edited)
        self.quality.found_reference.connect(self.space.show_reference)
        self.inspector.force.connect(controller.force)
        self.inspector.guessed.connect(controller.reveal)
        self.inspector.rule_chosen.connect(self._choose_rule)
        transport.slow.toggled.connect(self._set_modes)
        transport.predict.toggled.connect(self._set_modes)
        for switch in (transport.setup, transport.table, transport.tune):
            switch.toggled.connect(self._show_views)

    def draw(self, scene: Scene) -> None:
        """While moves rush by, the smaller views take turns, so that the large one stays smooth."""
        snapshot = scene.snapshot
        self._turn += 1
        for each_frame in (self.transport, self.move_number, self.space):
            each_frame.draw(scene)
        self.timeline.draw(snapshot)
        self.settings.draw(snapshot, scene.hurried)
        self.quality.draw(snapshot, scene.hurried)
        if not scene.hurried or self._turn % 2:
            self.solution.draw(scene)
        if not scene.hurried or monotonic() > self._sampled + SAMPLE_SECONDS:
            self._sampled = monotonic()
            self.inspector.draw(snapshot)
        smaller = (self.temperature.draw, self.acceptance.draw, self.table.draw)
        for place, draw in enumerate(smaller):
            if not scene.hurried or self._turn % 6 == 2 * place:
                draw(snapshot)
        self.undo_button.setVisible(snapshot.can_undo or self.controller.can_go_back)
        self.undo_button.setText(_undo_words(snapshot.changes))
        if self._objectives != (count := len(snapshot.problem.objectives)):
            if (count > 2) != (self._objectives > 2):
                self._share_side(count)
            self._objectives = count

    def _share_side(self, objectives: int) -> None:
        """More objectives make a longer working."""
        share = 7400 if objectives > 2 else 6200
        self.side.setSizes([*[10_000] * (self.side.count() - 2), share, 10_000 - share])

    @property
    def settled(self) -> bool:
        return self.controller.settled and self.quality.settled

    def _edited(self, choices: Mapping[str, Any]) -> None:
        self.take_edit(choices)

    def edit(self, choices: Mapping[str, Any]) -> None:
        self.controller.edit(
            choices,
            then=lambda _: self.settings.accept(choices),
            otherwise=partial(self._refused, choices),
        )

    def _refused(self, choices: Mapping[str, Any], error: Exception) -> None:
        if isinstance(error, NeedsApproval):
            if asks_to_run(self, error.source):
                approve(error.source)
                self.edit(choices)
        elif isinstance(error, InputError):
            self.settings.refuse(choices, str(error))
        else:
            self.failed.emit(error)

    def _refuse(self, message: str) -> None:
        self.failed.emit(InputError(message))

    def _choose_rule(self, name: str) -> None:
        self.controller.pause()
        self.edit({"rule": name})

    def _look_closely(self) -> None:
        if not self.space.map_chosen:
            self.space.map.setChecked(True)

    def _set_modes(self) -> None:
        slow, predicting = self.transport.slow.isChecked(), self.transport.predict.isChecked()
        self.inspector.set_slow(slow)
        self.inspector.set_predicting(predicting)
        self.controller.set_modes(slow, predicting)

    def show_only(self, views: Collection[str] | None) -> None:
        """Show just these of `views`, as a lesson does, or with None all of them."""
        self._only = views
        self.space.inviting = views is None
        self.space.redraw()
        self._show_views()

    def show_view(self, name: str, shown: bool) -> None:
        (self.put_away.discard if shown else self.put_away.add)(name)
        self._show_views()

    def _show_views(self) -> None:
        """The table takes the place of the curves, and tuning that of the single move."""
        listing, tuning = self.transport.table.isChecked(), self.transport.tune.isChecked()
        if tuning and self.tuning is None:
            from mosa_gui.ui.tuning.panel import TuningPanel

            self.tuning = TuningPanel(self)
            self.side.insertWidget(0, self.tuning)
        shown = set(self.views.keys() - self.put_away if self._only is None else self._only)
        shown -= {"temperature", "acceptance", "quality"} if listing else set()
        shown -= {"decision", "solution"} if tuning else set()
        shown -= {"setup"} if self._only is None and not self.transport.setup.isChecked() else set()
        if self._only is None and "setup" in shown:  # on a narrow screen, the setup needs room
            shown -= {"quality"} if self._narrowness > 0 else set()
            shown -= {"decision", "solution"} if self._narrowness > 1 else set()
        for name, view in self.views.items():
            view.setHidden(name not in shown)
        self.table.setHidden(not listing)
        if self.tuning is not None:
            self.tuning.setHidden(not tuning)
        for group in (self.curves, self.middle, self.side):
            group.setHidden(
                all(part.isHidden() for part in map(group.widget, range(group.count())) if part)
            )

    def resizeEvent(self, event: object) -> None:
        self._fit()

    def _fit(self) -> None:
        narrowness = sum(self.width() < theme().px(width) for width in NARROW)
        if narrowness != self._narrowness:
            self._narrowness = narrowness
            self._show_views()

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
        if self.tuning is not None:
            self.tuning.stop()


def _undo_words(changes: tuple[Change, ...]) -> str:
    label = changes[-1].label.replace("&", "&&") if changes else "back to the last run"
    return f"Undo: {label if len(label) < 40 else label[:38] + '…'}"
