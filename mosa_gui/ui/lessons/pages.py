"""What lessons know about each page: how to set it, read it, point at it and capture it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QWidget

from mosa_gui.analysis.chain_choices import FIELDS, ChainChoices
from mosa_gui.analysis.deciding.decision import Decision
from mosa_gui.analysis.lessons.lesson import END, Staging, Step
from mosa_gui.analysis.lessons.readings import ChainState, RunState, State, StudyState
from mosa_gui.errors import InputError
from mosa_gui.runs.player import Player
from mosa_gui.setups.setup_files import self_contained
from mosa_gui.ui.lessons.dressing import Dressing

if TYPE_CHECKING:
    from mosa_gui.ui.window import MainWindow

Failed = Callable[[Exception], object]


class Adapter:
    name = ""
    controls: tuple[str, ...] = ()  # the parts that are pointed at only while there is a task

    def __init__(self, window: "MainWindow") -> None:
        self.window = window

    @property
    def page(self) -> Any:
        return self.window.page(self.name)

    @property
    def loading(self) -> bool:
        return False

    def load(self, staging: Staging, failed: Failed) -> None:
        raise NotImplementedError

    def state(self) -> State | None:
        """Return what the page shows, or None while that is on its way."""
        raise NotImplementedError

    def parts(self) -> dict[str, list[QWidget]]:
        raise NotImplementedError

    def spares(self, step: Step) -> list[QWidget]:
        """List what the step can do without, where the panel leaves the page too narrow."""
        return []

    def capture(self) -> Staging:
        raise NotImplementedError


class _OfARun(Adapter):
    """The Run and Decide pages show the same run."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._awaited: Staging | None = None  # a step's, until its run is on screen
        self._request = object()
        self._started = self._refused = False

    def load(self, staging: Staging, failed: Failed) -> None:
        def start(player: Player) -> None:
            player.start(staging.setup)
            moves = player.history.run.moves
            if staging.at > moves:
                raise InputError(f"at is {staging.at:,}, but the run has only {moves:,} moves.")
            player.history.ghost = None  # the last step's front would only puzzle
            player.go_to(moves if staging.at == END else staging.at)

        def ended(error: Exception | None) -> None:
            if request is self._request:
                self._started, self._refused = True, error is not None
                if error is not None:
                    failed(error)

        request = self._request = object()
        self._awaited, self._started = staging, False
        self.window.run.settings.forget_errors()
        self.window.run.controller.pause()
        self.window.run.controller.worker.ask(start, lambda _: ended(None), ended)

    @property
    def loading(self) -> bool:
        return self._awaited is not None and not (self._started and self._refused)

    def state(self) -> State | None:
        if not self._started or self._refused or not self._at_rest():
            return None
        if self._awaited is not None:
            staging, self._awaited = self._awaited, None
            self._arrive(staging)
        return self._read()

    def _at_rest(self) -> bool:
        raise NotImplementedError

    def _arrive(self, staging: Staging) -> None:
        raise NotImplementedError

    def _read(self) -> State:
        raise NotImplementedError

    def capture(self) -> Staging:
        snapshot = self.window.run.controller.snapshot
        if any(change.index < snapshot.move for change in snapshot.changes):
            raise InputError(
                "This run was changed on the way, and a step holds one setup. Undo the change, "
                "or press Reset to start again with the new settings."
            )
        setup = self_contained(snapshot.recipe.setup, snapshot.problem)
        return Staging(self.name, setup, END if snapshot.move == snapshot.moves else snapshot.move)


class RunAdapter(_OfARun):
    name = "Run"
    controls = ("play", "step", "next")

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.dressing = Dressing(window.run)

    def forget_last_run(self) -> None:
        """Or Undo would offer another step's run, under this step's words."""

        def forget(player: Player) -> None:
            player.previous = None

        self.window.run.controller.worker.ask(forget)

    def _at_rest(self) -> bool:
        page = self.page
        return bool(page.tuning.settled if page.transport.tune.isChecked() else page.settled)

    def _arrive(self, staging: Staging) -> None:
        self.dressing.fit_to_run(staging)

    def _read(self) -> State:
        page = self.page
        scene, meter, faults = page.controller.scene, page.quality.meter, None
        if page.transport.tune.isChecked() and scene.snapshot.move == scene.snapshot.moves:
            faults = tuple(diagnosis.name for diagnosis in page.tuning.diagnoses)
        picked = scene.selected and scene.selected.point
        return RunState(scene.snapshot, meter and meter.gauge, picked, faults)

    def parts(self) -> dict[str, list[QWidget]]:
        page = self.page
        single = page.settings.fields | page.panes.views | {"timeline": page.timeline}
        single |= {"play": page.transport.play, "step": page.transport.step}
        parts = {name: [widget] for name, widget in single.items()} | self.dressing.tools
        if page.controller.snapshot.move == page.controller.snapshot.moves:
            parts["play"] = []  # it says Replay, until the student has changed a setting
        if page.transport.tune.isChecked():
            parts["tune"] = [page.tuning]
        if page.transport.table.isChecked():
            parts["table"] = [page.table]
        return parts

    def spares(self, step: Step) -> list[QWidget]:
        return [] if self.page.panes.side.isHidden() else [self.page.space.title]

    def capture(self) -> Staging:
        return self.dressing.captured(super().capture())


class DecideAdapter(_OfARun):
    name = "Decide"

    def _at_rest(self) -> bool:
        return bool(self.page.ready)

    def _arrive(self, staging: Staging) -> None:
        """Start from the run's own archive. Back still leads to the student's earlier work."""
        desk = self.page.desk
        if not desk.decision.untouched:
            desk.apply(Decision.about(desk.decision.options.of_the_run()))
        self.page.bench.tabs.setCurrentIndex(0)

    def _read(self) -> State:
        return self.page.desk.decision

    def parts(self) -> dict[str, list[QWidget]]:
        bench = self.page.bench
        return {
            "narrow": [bench.preferences.narrow],
            "weigh": [bench.preferences.weigh],
            "front": [bench.front],
            "choice": [bench.choice],
            "shortlist": [bench.tabs],
        }

    def spares(self, step: Step) -> list[QWidget]:
        bench, choosing = self.page.bench, "choice" in step.watch
        if {"narrow", "weigh"} & set(step.watch):
            return [] if choosing else [bench.choice]
        return [bench.preferences] if choosing or not step.task else []


class ChainAdapter(Adapter):
    name = "Chain"
    controls = ("play", "temperature", "weights", "rules")

    def load(self, staging: Staging, failed: Failed) -> None:
        page = self.page
        page.walk.pause()
        page.editor.restore()
        page.configure(_settings(ChainChoices().changed(staging.chain)))
        page.tabs.setCurrentWidget(page.bars)
        if page.walk.visits is not None:
            page.walk.again.click()

    def state(self) -> State | None:
        page = self.page
        return ChainState(page.choices, page.chains[page.choices.rule], page.walk.visits)

    def parts(self) -> dict[str, list[QWidget]]:
        page, dials = self.page, self.page.dials
        return {
            "graph": [page.graph_card],
            "bars": [page.bars],
            "memory": [page.meaning],
            "temperature": [dials.temperature],
            "weights": dials.weights,
            "rules": list(dials.switches.values()),
            "play": [page.walk.play],
        }

    def spares(self, step: Step) -> list[QWidget]:
        dials = self.page.dials
        idle = [dial for dial in (dials.alpha, dials.angle) if not dial.isEnabled()]
        return [*idle, dials.others, *self.page.graph_card.tools.values()]

    def capture(self) -> Staging:
        return Staging(self.name, chain=_settings(self.page.choices))


def _settings(choices: ChainChoices) -> dict[str, Any]:
    return {key: getattr(choices, field) for key, field in FIELDS.items()}


class CompareAdapter(Adapter):
    name = "Compare"
    controls = ("play", "runs", "indicator")

    def load(self, staging: Staging, failed: Failed) -> None:
        self.page.load(staging.study)

    def state(self) -> State | None:
        page = self.page
        ready = not page.running and page.results is not None and page.verdict is not None
        return StudyState(page.results, page.verdict) if ready else None

    def parts(self) -> dict[str, list[QWidget]]:
        page = self.page
        return {
            "play": [page.runner],
            "runs": [page.builder.runs],
            "indicator": [page.view.indicator],
            "results": [page.view],
        }

    def capture(self) -> Staging:
        return Staging(self.name, study=self.page.builder.experiment())
