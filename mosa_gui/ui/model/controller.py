"""Stands between the engine's thread and the views: it sends intents, and says what to draw."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import replace
from time import perf_counter, thread_time
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from mosa_gui.arrays import Vector
from mosa_gui.engine.jit import compiler
from mosa_gui.engine.jit.kernel import Backend
from mosa_gui.explain.questions import question_after, wants_accepted
from mosa_gui.progress import Cancelled
from mosa_gui.runs.background_compile import compile_first, fastest
from mosa_gui.runs.events import Event
from mosa_gui.runs.history import History
from mosa_gui.runs.phases import at_phase
from mosa_gui.runs.player import FOLLOWABLE, Player
from mosa_gui.runs.snapshot import Phase, Snapshot
from mosa_gui.setups.parameters import MAX_MOVES
from mosa_gui.setups.resolve import ResolvedSetup
from mosa_gui.setups.setup import Setup
from mosa_gui.tuning.background_run import finish_quickly
from mosa_gui.ui.model.live_preview import Choices, LivePreview
from mosa_gui.ui.model.scene import Member, Scene
from mosa_gui.ui.model.view_state import ViewModel, ViewState
from mosa_gui.ui.model.worker import Frame, Worker
from mosa_gui.ui.widgets.background_job import BackgroundJob

T = TypeVar("T")
FRAME_MS = 28  # between looks for a frame, unless frames are light enough to draw as they come
LIGHT_FRAME = 0.013  # seconds of drawing
BUSY_AFTER = 0.6  # seconds
PHASE_MS = 1100
WATCHING_SECONDS = 20  # that a run lasts, until the user chooses a speed


class Controller(QObject):
    """In slow mode and predict mode it makes one move at a time, and reveals it by phases."""

    changed = Signal(object)  # a Scene
    failed = Signal(object)  # an exception
    edit_accepted = Signal(object)  # the settings of an edit
    edit_refused = Signal(object, object)  # those, and the exception
    run_replaced = Signal()  # another run has been asked for
    stepped = Signal()  # the user is looking at single moves

    def __init__(self, history: History, parent: QObject) -> None:
        super().__init__(parent)
        self.view = ViewModel(self)
        self.view.changed.connect(self._follow_view)
        self.preview = LivePreview(self._send_previews, lambda: self.is_idle, self)
        self._previewing = False
        self.waiting = False  # for a command that is taking long
        self.is_compiling = False  # loading machine code that is already made is too quick to count
        self.lesson_setup: Setup | None = None  # that a lesson left, until something is opened
        self._speed_chosen = False
        player = Player(history)
        self._worker = Worker(player, self)
        self._worker.failed.connect(self.failed)
        frame = self._worker.take_frame()
        assert frame is not None
        self._frame: Frame = frame
        self._phase, self._hide_next = Phase.ARCHIVE, 0
        self._stepping = False
        self._questions = 0  # that predict mode has asked
        self._selected: tuple[ResolvedSetup, Member] | None = None  # with the start of its run
        self._pace: deque[tuple[float, int]] = deque(maxlen=30)
        self._frames = QTimer(self, interval=FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._frames.timeout.connect(self.poll)
        self._worker.published.connect(self._poll_at_once)
        self._work_so_far = deque([thread_time()], maxlen=8)  # at each of the latest frames
        self._phases = QTimer(self, interval=PHASE_MS)
        self._phases.timeout.connect(self._reveal_or_move)
        self._compiler, self._must_compile = BackgroundJob(self), False
        self._compiler.done.connect(self.use)
        self._compiler.failed.connect(self.failed)
        player.rate = self.view.state.speed
        self._fit_speed()
        self.scene = self._scene()
        compile_first(self.snapshot.resolved.algorithm.entries)
        self._worker.start()
        self._frames.start()

    def warm_up(self) -> None:
        """Switch to the compiled engine when it is ready. Until then the run is interpreted."""
        self._compiler.start(self._get_fast_engine)

    def _get_fast_engine(self, cancelled: Cancelled) -> Backend:
        self._must_compile = compiler.is_available() and not compiler.compiled().is_ready()
        return fastest(cancelled, meanwhile=self.use)

    def use(self, backend: Backend) -> None:
        self._worker.submit(lambda player: player.use(backend))

    def stop(self) -> None:
        self._frames.stop()
        self._phases.stop()
        self._worker.stop()
        self._compiler.stop()

    @property
    def snapshot(self) -> Snapshot:
        """The whole truth about the move on screen, whatever its phase."""
        return self._frame.snapshot

    @property
    def playing(self) -> bool:
        return self._frame.playing or self._phases.isActive()

    @property
    def can_go_back(self) -> bool:
        """This run has just taken the place of another, which Undo would bring back."""
        return self._frame.replaced

    @property
    def is_idle(self) -> bool:
        """Every command has been carried out, and the result is on screen."""
        return self._frame.resting and self._frame.commands == self._worker.sent

    def _poll_at_once(self) -> None:
        """Drawing then overlaps the engine's next slice, for which it needs no GIL."""
        work = self._work_so_far
        work.append(thread_time())
        if self._frames.isActive() and work[-1] - work[0] < LIGHT_FRAME * (len(work) - 1):
            self._frames.start()
            self.poll()

    def poll(self) -> None:
        frame = self._worker.take_frame()
        waiting = self._worker.busy_for > BUSY_AFTER
        compiling = self._compiler.busy and self._must_compile
        if (waiting, compiling) != (self.waiting, self.is_compiling):
            self.waiting, self.is_compiling = waiting, compiling
            self._announce()
        if frame is None:
            return
        old, self._frame = self._frame.snapshot, frame
        if frame.snapshot.problem is not old.problem:
            self.view.change(overlays=(), imported=None, frozen=None)
        if frame.snapshot.first is not old.first:
            compile_first(frame.snapshot.resolved.algorithm.entries)
            self._fit_speed()
        if self._hide_next and frame.commands >= self._hide_next and frame.resting:
            self._phase = Phase.ARCHIVE if frame.snapshot.latest is None else Phase.PROPOSE
            self._hide_next = 0
        elif self._hide_next:
            return
        elif (frame.snapshot.move, frame.snapshot.first) != (old.move, old.first):
            self._phase = Phase.ARCHIVE
        if not frame.playing:
            self._pace.clear()
        self._pace.append((perf_counter(), frame.snapshot.move))
        self._announce()

    def _announce(self) -> None:
        self.scene = self._scene()
        self.changed.emit(self.scene)
        self.preview.note_frame()

    def _scene(self) -> Scene:
        frame, pace = self._frame, 0.0
        if frame.playing and len(self._pace) > 1:
            (then, earlier), (now, later) = self._pace[0], self._pace[-1]
            pace = max(0, later - earlier) / (now - then)
        too_fast = not frame.resting and (self.view.state.speed > FOLLOWABLE or not frame.playing)
        verdict_hidden = self.view.state.predict and self._phase < Phase.COMPARE
        finished = frame.snapshot.move == frame.snapshot.moves and not self._stepping
        snapshot = at_phase(frame.snapshot, self._phase)
        # A member can arrive before the first frame of its run, or after the last.
        run, member = self._selected or (None, None)
        selected = member if run is snapshot.first else None
        # A lesson's text speaks of where the chain stands.
        result = _only_result(snapshot) if finished and self.view.state.step is None else None
        return Scene(
            snapshot, self.playing, too_fast, pace, selected, verdict_hidden, finished, result
        )

    def toggle_play(self) -> None:
        if self.playing or not self._frame.resting:
            self.pause()
        elif self.view.state.predict:
            self.step()
        elif self.view.state.slow:
            self._phases.start()
            self._reveal_or_move()
        else:
            self._frame, self._stepping = replace(self._frame, playing=True), False
            self._worker.submit(Player.play)

    def pause(self) -> None:
        self._phases.stop()
        self._frame = replace(self._frame, playing=False, resting=True)
        self._worker.submit(Player.pause)

    def step(self) -> None:
        self._phases.stop()
        self._reveal_or_move()

    def step_line(self) -> None:
        """Show one more phase of this move, or the first of the next."""
        self._phases.stop()
        self._reveal_or_move(by_line=True)

    def _reveal_or_move(self, by_line: bool = False) -> None:
        self.stepped.emit()
        state = self.view.state
        if self._hide_next:
            return
        if self._phase < Phase.ARCHIVE:
            self.reveal(Phase(self._phase + 1) if by_line or state.slow else Phase.ARCHIVE)
        elif state.predict and state.step is None:  # a lesson's text counts on single moves
            self.next_question()
        elif self.snapshot.move < self.snapshot.moves or not self.is_idle:
            self._move(lambda player: player.step(1))
            self._hide_next = self._worker.sent if by_line else self._hide_next
        else:
            self.pause()

    def next_question(self) -> None:
        """Go to a move that makes a fair question. From the end of the run, start again."""
        if self._hide_next:
            return
        accepted = wants_accepted(self.snapshot.resolved.values["seed"], self._questions)
        self._questions += 1

        def find(player: Player) -> None:
            if player.history.run.move == player.history.run.moves:
                player.history.seek(0)
            player.run_until(question_after(player.history.run.move, accepted))

        self._phases.stop()
        self.stepped.emit()
        self._move(find)

    def look_closely(self) -> None:
        """Show the latest move even at the end of a run."""
        self._stepping = True
        self._announce()

    def reveal(self, phase: Phase = Phase.ARCHIVE) -> None:
        self._phase = Phase.ARCHIVE if self.snapshot.latest is None else phase
        self._announce()

    def back(self) -> None:
        self._phases.stop()
        self.stepped.emit()
        by_line = self.view.state.slow or self._phase < Phase.ARCHIVE
        if by_line and self._phase > Phase.PROPOSE and self.snapshot.move > 0:
            self.reveal(Phase(self._phase - 1))
        else:
            self._move(lambda player: player.step(-1), hidden=False)

    def run_until(self, event: Event) -> None:
        self._phases.stop()
        self.stepped.emit()
        self._move(lambda player: player.run_until(event))

    def seek(self, move: int) -> None:
        self._phases.stop()
        self._move(lambda player: player.go_to(move), hidden=False, replace_key="seek")

    def _move(
        self, action: Callable[[Player], None], hidden: bool = True, replace_key: str = ""
    ) -> None:
        self._selected, self._stepping = None, not replace_key
        self._worker.submit(action, replace_key=replace_key)
        self._hide_next = (
            self._worker.sent if hidden and (self.view.state.slow or self.view.state.predict) else 0
        )

    def reset(self) -> None:
        self._phases.stop()
        self._move(Player.reset, hidden=False)

    def finish(self) -> None:
        self.seek(MAX_MOVES)

    def choose_speed(self, moves_a_second: float) -> None:
        """The speed then stays for later runs. One chosen in a lesson ends with the step."""
        self._speed_chosen |= self.view.state.step is None
        self.view.change(speed=moves_a_second)

    def _fit_speed(self) -> None:
        if not (self._speed_chosen or self.view.state.step or self.snapshot.first.is_short):
            speed = float(f"{self.snapshot.moves / WATCHING_SECONDS:.2g}")
            self.view.change(speed=max(1, round(speed)))

    def _follow_view(self, before: ViewState) -> None:
        if before.step is not None:
            self._fit_speed()
        state = self.view.state
        if state.speed != before.speed:
            self._pace.clear()
            self._worker.submit(
                lambda player: setattr(player, "rate", state.speed), replace_key="rate"
            )
        if state.differs(before, "slow", "predict"):
            self._hide_next = 0
            self.pause()
            self.reveal(Phase.PROPOSE if state.slow and not before.slow else Phase.ARCHIVE)
            if state.predict and not before.predict and state.step is None:
                self.next_question()

    def start(self, setup: Setup, **answers: Any) -> None:
        """Begin another run, at rest. `answers` are `on_done` and `on_error`."""
        self.replace_run(lambda player: player.start(setup), **answers)

    def replace_run(
        self,
        load: Callable[[Player], T],
        on_done: Callable[[T], object] | None = None,
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        """Drop the work in hand, and let `load` give the player a run, on the engine's thread."""
        self.interrupt()
        self.pause()
        self._stepping = False
        self._worker.submit(load, on_done, on_error)
        self.run_replaced.emit()

    def read(
        self,
        reader: Callable[[History], T],
        on_done: Callable[[T], object] | None = None,
        run_at_shutdown: bool = False,
    ) -> None:
        """Call `reader` on the engine's thread, and then `on_done` with its answer on this one."""
        self._worker.submit(
            lambda player: reader(player.history), on_done, run_at_shutdown=run_at_shutdown
        )

    def interrupt(self) -> None:
        """Give up the command in hand, if it is waiting for a user's slow code."""
        self._worker.interrupt()

    def final_history(self) -> History:
        """End the engine's thread, and hand over the run."""
        self._worker.stop()
        return self._worker.history()

    def take_history_back(self) -> None:
        """Undo `final_history`. The run is at rest."""
        self._worker.restart()
        self.pause()

    def forget_previous_run(self) -> None:
        """Undo will not go back to the run before this one."""
        self._worker.submit(Player.forget_earlier_runs)

    def edit(self, choices: Choices, whole_run: bool = False) -> None:
        """Change some settings. With `whole_run`, or in live preview, run them to the end."""
        if whole_run or self._previewing:
            self.preview.take(choices)
        else:
            self._submit_edit(choices, whole_run=False)

    def tune(
        self,
        choices: Callable[[Setup], Mapping[str, Any]],
        gesture: object,
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        """Answer a drag at once: see `Player.tune`. Only the newest edit of a gesture waits."""
        self._phases.stop()
        self._stepping, self._hide_next = False, 0
        self._worker.submit(
            lambda player: player.tune(choices, gesture),
            self._tuned,
            on_error,
            replace_key=f"tune {id(gesture)}",
        )

    def _tuned(self, _: object) -> None:
        self.run_replaced.emit()
        QTimer.singleShot(3, self, self.poll)

    def set_previewing(self, on: bool) -> None:
        self.preview.flush()
        self._previewing = on
        if on:
            self.finish()

    def _submit_edit(self, choices: Choices, whole_run: bool) -> None:
        self._worker.submit(
            lambda player: player.edit(choices, whole_run),
            lambda _: self.edit_accepted.emit(choices),
            lambda error: self.edit_refused.emit(choices, error),
            replace_key="edit " + " ".join(choices),
        )

    def _send_previews(self, edits: list[Choices]) -> None:
        self._stepping = False
        for choices in edits:
            self._submit_edit(choices, whole_run=True)
        # The run's frame follows within moments, so do not wait for the next regular look.
        self._worker.submit(finish_quickly, lambda _: QTimer.singleShot(3, self, self.poll))

    def force(self, accepted: bool) -> None:
        self.pause()
        move = self.snapshot.move

        def force(player: Player) -> None:
            player.history.seek(move)
            player.history.force(accepted)

        self._worker.submit(force)

    def undo(self) -> None:
        self.pause()
        self._worker.submit(Player.undo)

    def select(self, point: Vector | None) -> None:
        """Show the solution of the archive member at a point, or go back to the current one."""
        if point is None:
            self._show_member(None)
            return

        def find(player: Player) -> tuple[ResolvedSetup, Member] | None:
            found = player.member_near(point)
            return None if found is None else (player.history.first, Member(*found))

        self._worker.submit(find, self._show_member, replace_key="select")

    def _show_member(self, selected: tuple[ResolvedSetup, Member] | None) -> None:
        self._selected = selected
        self._announce()


def _only_result(snapshot: Snapshot) -> Member | None:
    if snapshot.front.shape != (1, 1) or snapshot.only_solution is None:
        return None
    return Member(snapshot.front[0], snapshot.only_solution)
