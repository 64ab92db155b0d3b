"""Drive a run in short slices of work, so that a thread can take commands between them."""

import math
from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np

from mosa_gui.arrays import Vector
from mosa_gui.engine.archive.archive import members
from mosa_gui.engine.jit.kernel import INTERPRETED, Backend
from mosa_gui.errors import InputError
from mosa_gui.runs.events import Event, search
from mosa_gui.runs.history import CHANGEABLE, History
from mosa_gui.runs.short_run import affordable_moves, shortened
from mosa_gui.setups.editing import differences, edited
from mosa_gui.setups.resolve import ResolvedSetup, resolve
from mosa_gui.setups.setup import Setup, is_under

SLICE = 0.013  # seconds: with its snapshot, one frame of sixty a second
FIRST_BATCH = 1
FLAT_OUT = math.inf
FOLLOWABLE = 30  # the most moves a second at which each one is shown
MOST_GESTURES = 20  # that can be undone
TUNING_SECONDS, TUNING_CHECKPOINTS = 1.0, 12  # what is left after that time goes in slices


class NoSuchEvent(InputError):
    """A search reached the end of the run, and is on its way back."""


class GestureEdit(NamedTuple):
    """What one gesture, such as a drag, has changed."""

    gesture: object
    before: History
    after: Setup


class Player:
    """At any time it rests, plays, heads for a `goal`, or searches for an event."""

    def __init__(self, history: History) -> None:
        self.history = history
        self.previous: History | None = None  # the last run that was under way, for Undo
        self.backend: Backend = history.run.backend
        self.rate = FLAT_OUT  # moves a second
        self.playing = False
        self.goal: int | None = None
        self.searching: tuple[Event, int] | None = None  # and the move where the search began
        self._tunings: list[GestureEdit] = []
        self._affordable = 0  # the moves of a short run
        self._batch = FIRST_BATCH
        self._clock = perf_counter()  # the time up to which playing has made its moves

    @property
    def resting(self) -> bool:
        return not self.playing and self.goal is None and self.searching is None

    def use(self, backend: Backend = INTERPRETED) -> None:
        self.backend = self.history.run.backend = backend

    def load(self, history: History) -> None:
        if self.history.reached:
            self.previous = self.history
        self.history, self.goal, self.searching = history, None, None
        self._batch, self._clock = FIRST_BATCH, perf_counter()
        self.use(self.backend)

    def start(self, setup: Setup) -> None:
        """Begin another run. The last one's front stays on screen, if it is comparable."""
        self.load(self._successor(self.history, self._resolve(setup)))

    def _resolve(self, setup: Setup) -> ResolvedSetup:
        same = _same_problem(setup, self.history.first.setup)
        return resolve(setup, self.backend, self.history.run.problem if same else None)

    def _successor(self, old: History, resolved: ResolvedSetup) -> History:
        history, setup = History(resolved, self.backend), resolved.setup
        if _same_problem(setup, old.first.setup) and (old.changes or setup != old.first.setup):
            history.previous_front = old.farthest() if old.reached else old.previous_front
        return history

    def tune(self, choices: Callable[[Setup], Mapping[str, Any]], gesture: object) -> None:
        """Change the setup and run it at once: all of it, or a short run if that would be slow.

        Every call for one gesture starts from the run before it, and all are undone together.
        """
        continued = bool(self._tunings) and self._tunings[-1].gesture is gesture
        before = self._tunings[-1].before if continued else self.history
        setup = edited(before.resolved.setup, choices(before.resolved.setup))
        resolved = self._resolve(setup)
        if not continued:
            self._affordable = affordable_moves(resolved, self.backend, self._affordable)
        self.load(self._successor(before, shortened(resolved, self._affordable, self.backend)))
        self.previous = None
        earlier = self._tunings[:-1] if continued else self._tunings[1 - MOST_GESTURES :]
        self._tunings = [*earlier, GestureEdit(gesture, before, self.history.first.setup)]
        self._finish_soon()

    def _finish_soon(self) -> None:
        history, deadline = self.history, perf_counter() + TUNING_SECONDS
        moves = history.run.moves
        self.go_to(moves)
        history.checkpoints.interval = max(1, moves // TUNING_CHECKPOINTS)
        for stop in (moves // 100, *range(0, moves, history.checkpoints.interval)[1:]):
            history.skip_to(stop)
            if perf_counter() > deadline:
                return
        history.seek(moves)
        self.pause()

    @property
    def was_tuned(self) -> bool:
        """The run comes from a gesture, which Undo would take back."""
        return bool(self._tunings) and self._tunings[-1].after == self.history.first.setup

    def forget_earlier_runs(self) -> None:
        self.previous, self._tunings = None, []

    def reset(self) -> None:
        """Start again, with the settings in force as the setup."""
        self.pause()
        self.start(self.history.resolved.setup)

    def undo(self) -> None:
        """Take back the last change to this run or, if there is none, go back to the last run."""
        if self.history.can_undo:
            self.history.undo()
        elif self.was_tuned:
            self.load(self._tunings.pop().before)
            self.previous = None
        elif self.previous is not None:
            self.load(self.previous)
            self.previous = self.previous if self.previous is not self.history else None

    def edit(self, choices: Mapping[str, Any], whole_run: bool = False) -> None:
        """Apply settings from the move on screen where that can be done, or else start again."""
        history = self.history
        setup = edited(history.resolved.setup, choices)
        keys = differences(setup, history.resolved.setup)
        under_way = 0 < history.run.move < history.run.moves and not history.first.is_short
        if setup.get("budget") == "per-level" and any(is_under(k, "schedule") for k in keys):
            under_way = False  # the schedule decides how long the run is
        if whole_run:
            self.start(setup)
            self.go_to(self.history.run.moves)
        elif under_way and "method" not in choices and all(is_under(k, *CHANGEABLE) for k in keys):
            history.change(setup)
        elif keys:
            self.start(setup)

    def play(self) -> None:
        """Go on, or from the end start again. A short run gives way to the whole one."""
        self.pause()
        if self.history.first.is_short:
            self.reset()
        elif self.history.run.move == self.history.run.moves:
            self.history.seek(0)
        self.playing, self._clock = True, perf_counter() - 1 / self.rate

    def pause(self) -> None:
        self.playing, self.goal, self.searching = False, None, None

    def go_to(self, move: int) -> None:
        self.pause()
        self.goal = self.history.reachable(move)

    def step(self, moves: int) -> None:
        self.go_to((self.history.run.move if self.goal is None else self.goal) + moves)

    def run_until(self, event: Event) -> None:
        self.pause()
        self.searching = event, self.history.run.move

    def member_near(self, point: Vector) -> tuple[Vector, Vector] | None:
        """Return an archive member and its solution. The point, or its run, may just have gone."""
        archive = self.history.run.state.archive
        slots = members(archive)
        if len(slots) == 0 or len(point) != archive.points.shape[1]:
            return None
        slot = slots[np.abs(archive.points[slots] / 2 - point / 2).max(axis=1).argmin()]
        return archive.points[slot].copy(), archive.solutions[slot].copy()

    def work(self) -> float:
        """Do one slice, and return how many seconds may pass before the next."""
        start = self.history.run.move
        try:
            return self._work()
        except NoSuchEvent:
            raise
        except Exception:
            # The history has gone back to a checkpoint. Return to the last move that was shown.
            self.go_to(start)
            if self.history.run.move >= start:
                self.pause()
            raise

    def _work(self) -> float:
        if self.goal is not None:
            self._approach(self.goal)
            if self.history.run.move >= self.goal:
                self.goal = None
        elif self.searching is not None:
            self._search(*self.searching)
        elif self.playing:
            return self._play_on()
        return 0.0

    def _approach(self, goal: int) -> None:
        began, start = perf_counter(), self.history.start_for(goal)
        self.history.seek(min(goal, start + self._batch))
        self._fit_batch(self.history.run.move - start, perf_counter() - began)

    def _fit_batch(self, moves: int, seconds: float) -> None:
        """Size the next batch to take one slice. A few quick moves say little about many."""
        share = max(seconds, 1e-6) / SLICE
        if moves >= 0.9 * self._batch > 10 and 0.5 < share < 2:  # chance, so correct it gently
            self._batch = round(self._batch * (1 + (1 - share) / 4))
        elif 2 * moves >= self._batch or share > 1:
            self._batch = max(1, round(moves * min(1 / share, 16)))

    def _play_on(self) -> float:
        run, now = self.history.run, perf_counter()
        self._clock = max(self._clock, now - max(0.25, 1.5 / self.rate))  # forgive a stall
        due = self._batch if self.rate == FLAT_OUT else int((now - self._clock) * self.rate)
        behind = due >= self._batch
        start, goal = run.move, run.move + min(due, self._batch)
        chains = len(run.state.chains.points)
        if self.rate > max(FOLLOWABLE, 10 * chains) and self._batch >= 2 * chains:
            # Always stop on the middle chain's move, or the solution on screen would flicker.
            goal -= (goal - 1 - chains // 2) % chains
        if goal > start:
            self._approach(min(goal, run.moves))
            self._clock += (run.move - start) / self.rate
        self.playing = run.move < run.moves
        return 0.0 if behind else SLICE

    def _search(self, event: Event, origin: int) -> None:
        run, deadline = self.history.run, perf_counter() + SLICE
        while (began := perf_counter()) < deadline:
            if (start := run.move) == run.moves:
                self.go_to(origin)
                raise NoSuchEvent(f"There is no {event.name} in the rest of this run.")
            if search(self.history, event, self._batch):
                self.searching = None
                return
            self._fit_batch(run.move - start, perf_counter() - began)


def _same_problem(one: Setup, other: Setup) -> bool:
    return not any(is_under(key, "problem") for key in differences(one, other))
