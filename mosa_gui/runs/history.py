"""A run that can go back: it restores the nearest checkpoint and replays.

The run is a function of its first setup and its list of changes, so any route to a move ends
in the same state. "At move n" means that n moves have been made; the last of them has index n - 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.engine.archive.archive import members, searchable_copy
from mosa_gui.engine.decision_log import latest_decisions, samples_after
from mosa_gui.engine.forcing import ACCEPT, REJECT, UNFORCED, can_be_forced
from mosa_gui.engine.jit.kernel import INTERPRETED, Backend
from mosa_gui.engine.run import Checkpoint
from mosa_gui.engine.state import Archive, copied
from mosa_gui.errors import InputError
from mosa_gui.files.sources import Source
from mosa_gui.number_text import format_number
from mosa_gui.runs.checkpoints import MEMORY, Checkpoints
from mosa_gui.runs.replay_check import Agreement
from mosa_gui.runs.replay_warning import corrections_to, replay_warning
from mosa_gui.runs.specialising import specialise
from mosa_gui.setups.editing import differences
from mosa_gui.setups.parameters import PARAMETERS
from mosa_gui.setups.resolve import ResolvedSetup, resolve
from mosa_gui.setups.setup import Setup, is_under

CHANGEABLE = ("rule", "weights", "schedule", "neighbourhood", "scaling")  # in the middle of a run
DRAWABLE = 2  # the most variables for which every solution is kept for the views


@dataclass(frozen=True, eq=False)
class Change:
    """From the move of this index on, the run follows another setup."""

    index: int
    resolved: ResolvedSetup
    verdict: int  # forced on that one move
    label: str


class PreviousFront(NamedTuple):
    """A front from a run that has since been changed or replaced."""

    front: Matrix
    move: int


class StateBeforeMove(NamedTuple):
    """What the latest move found: the archive, and the chain's solution."""

    archive: Archive
    solution: Vector


class _Undo(NamedTuple):
    move_index: int
    keys: list[str]
    changes: tuple[Change, ...]
    previous_front: PreviousFront | None


class History:
    def __init__(
        self, resolved: ResolvedSetup, backend: Backend = INTERPRETED, memory: float = MEMORY
    ) -> None:
        self.first = resolved
        self.run = resolved.start(backend)
        self.changes: tuple[Change, ...] = ()
        self.previous_front: PreviousFront | None = None
        self.reached = 0  # the farthest move made under these changes
        self.unreplayable_until = 0  # up to here, only a saved run's checkpoints can be visited
        self.checkpoints = Checkpoints(self.run.moves, memory)
        self.checkpoints.add(self.run.checkpoint())
        self._before: StateBeforeMove | None = None
        self._farthest = self.checkpoints.kept[0]
        self._stored_log = self.run.state.log
        self._undone: list[_Undo] = []

    @property
    def resolved(self) -> ResolvedSetup:
        """The setup that decided the latest move."""
        return self.resolved_for(self.run.move - 1)

    def resolved_for(self, index: int) -> ResolvedSetup:
        earlier = (change.resolved for change in reversed(self.changes) if change.index <= index)
        return next(earlier, self.first)

    def advance(self, moves: int) -> None:
        """Make more moves, within the budget."""
        self.seek(self.run.move + moves)

    def seek(self, move: int) -> None:
        """Go to a move, and note what the last move found."""
        move = self.reachable(move)
        if move == self.run.move and self._before is not None:
            return
        if move > self.unreplayable_until:
            self.skip_to(move - 1)
        if move > self.unreplayable_until:  # on the way, the run may have proved not to replay
            state = self.run.state
            chain = self.run.move % len(state.chains.points)
            found = searchable_copy(state.archive)
            if self.run.problem.solution_length <= DRAWABLE:
                found = found._replace(
                    solutions=state.archive.solutions[: len(found.points)].copy()
                )
            before = StateBeforeMove(found, state.chains.solutions[chain].copy())
            self._replay(move)
            self._before = before if move > self.unreplayable_until else None
        else:
            self.skip_to(move)

    def skip_to(self, move: int) -> None:
        """Go to a move that nobody will look at."""
        move = self.reachable(move)
        if move < self.run.move or self.checkpoints.latest_by(move).move > self.run.move:
            self._farthest = self.farthest_checkpoint()
            self._restore(move)
        if not self._replay(move):
            self.skip_to(move)

    def reachable(self, move: int) -> int:
        """Keep a move within the budget. Where it cannot be replayed, take a stored checkpoint."""
        move = max(0, min(move, self.run.moves))
        if move >= self.unreplayable_until:
            return move
        if move <= self.run.move:
            return self.checkpoints.latest_by(move).move
        return min(stored for stored in self.checkpoints.stored if stored >= move)

    def start_for(self, move: int) -> int:
        """Say from which move `seek` would have to replay."""
        if move == self.run.move or move <= self.unreplayable_until:
            return move
        start = self.checkpoints.latest_by(move - 1).move
        return max(start, self.run.move) if self.run.move < move else start

    def before(self) -> StateBeforeMove | None:
        """Return what the latest move found, or None if that is not known."""
        self.seek(self.run.move)
        return self._before

    def farthest_checkpoint(self) -> Checkpoint:
        return self.run.checkpoint() if self.run.move == self.reached else self._farthest

    def farthest(self) -> PreviousFront:
        archive = (self.run if self.run.move == self.reached else self._farthest).state.archive
        return PreviousFront(archive.points[members(archive)], self.reached)

    def adopt(
        self,
        checkpoints: Sequence[Checkpoint],
        changes: tuple[Change, ...],
        unreplayable_until: int,
    ) -> None:
        """Take over the past of a saved run, whose trail is in the decision log already."""
        self.checkpoints.store(checkpoints)
        self.changes, self.unreplayable_until, self._farthest = (
            changes,
            unreplayable_until,
            checkpoints[-1],
        )
        self.reached = self._farthest.move
        self._stored_log = copied(self.run.state.log)
        self._undone = [_Undo(c.index, [], changes[:i], None) for i, c in enumerate(changes)]
        self._restore(0)

    def _restore(self, move: int) -> None:
        checkpoint = self.checkpoints.latest_by(move)
        self.run.restore(checkpoint, self.resolved_for(checkpoint.move - 1).algorithm)
        self._before = None

    def _replay(self, stop: int) -> bool:
        """Return False if the run missed a stored checkpoint, and has been put there instead."""
        run = self.run
        while run.move < stop:
            self._before, verdict = None, UNFORCED
            if 0 < run.move == self.unreplayable_until and run.problem.corrections():
                run.evaluate_again()  # the stored points may carry the fault, such as 41.28999…
            for change in self.changes:
                if change.index == run.move:
                    run.switch(change.resolved.algorithm)
                    verdict = change.verdict
            later = [change.index for change in self.changes if change.index > run.move]
            self._make(min(stop, self.checkpoints.next_due(run.move), *later) - run.move, verdict)
            self.reached = max(self.reached, run.move)
            if not self._meets_stored():
                self._mark_unreplayable()
                return False
            if self.checkpoints.is_due(run.move):
                self.checkpoints.add(run.checkpoint())
        return True

    def _meets_stored(self) -> bool:
        """At a stored checkpoint, take over its last digits, so that no difference can grow."""
        found = self.checkpoints.agreement_with(self.run)
        if found is not Agreement.ROUNDED:
            return found is Agreement.EXACT
        if corrections_to(self.first) and not self.run.problem.real_variables:
            return False  # no library is to blame: the stored digits are the corrected fault
        self._restore(self.run.move)
        return True

    def _make(self, moves: int, verdict: int) -> None:
        specialise(self.run)
        try:
            self.run.advance(moves, verdict)
        except BaseException:  # such as from a user's objective, half-way through a move
            self._farthest = max(self._farthest, self.checkpoints.kept[-1], key=lambda c: c.move)
            self.reached = self._farthest.move
            self._restore(self.run.move)
            raise

    def _mark_unreplayable(self) -> None:
        self.unreplayable_until = self.checkpoints.drop_between_stored()
        self._take_own_trail()
        log, stored = self.run.state.log, self._stored_log
        samples = samples_after(log, self.unreplayable_until)
        log.trail[:samples], log.best[:samples] = (
            stored.trail[:samples],
            stored.best[:samples],
        )
        self._restore(self.run.move)

    def _take_own_trail(self) -> None:
        """Snapshots share the trail, which only grows. So copy it before its past is changed."""
        state, log = self.run.state, self.run.state.log
        own = log._replace(trail=log.trail.copy(), best=log.best.copy())
        self.run.state = state._replace(log=own)

    def change(self, setup: Setup) -> None:
        """Decide the latest move again under another setup, and carry on under that one."""
        old = self.resolved
        keys = differences(setup, old.setup)
        # A change that this one replaces must leave no trace, or the changes would not replay.
        resolved = self._taking_over(setup, self.resolved_for(self._change_index - 1))
        if keys:
            self._branch(resolved, UNFORCED, keys)

    def force(self, accepted: bool) -> None:
        """Decide the latest move again, with this verdict whatever the draw."""
        latest = latest_decisions(self.run.state.log, self.run.move, 1)
        if len(latest) == 0:
            raise InputError("There is no verdict to force yet. Make a move first.")
        if self.run.move <= self.unreplayable_until:
            raise InputError(replay_warning(self.first))
        if not can_be_forced(latest[0]["kind"]):
            raise InputError("This candidate is infeasible, so its verdict cannot be forced.")
        self._branch(self.resolved, ACCEPT if accepted else REJECT, [])

    @property
    def _change_index(self) -> int:
        return self.run.move - (self.run.move > self.unreplayable_until)

    def plan_change(self, index: int, setup: Setup, verdict: int = UNFORCED) -> None:
        """Add a change that lies ahead, and after every other."""
        earlier = self.resolved_for(index)
        if index >= self.run.moves:
            raise InputError(f"A change is at move {index + 1:,}, after the run's end.")
        resolved = self._taking_over(setup, earlier)
        self.changes += (Change(index, resolved, verdict, _label(setup, earlier.setup, verdict)),)

    def _taking_over(self, setup: Setup, earlier: ResolvedSetup) -> ResolvedSetup:
        keys = differences(setup, earlier.setup)
        for key in keys:
            if not is_under(key, *CHANGEABLE):
                raise InputError(f"{key} cannot change in the middle of a run.", key)
        resolved = resolve(setup, self.run.backend, earlier.problem, following=earlier)
        if resolved.algorithm.settings.moves != self.run.moves:
            raise InputError(
                "With a budget per level, this change gives the run another length. "
                "Make it before the run starts.",
                keys[0],
            )
        return resolved

    def _branch(self, resolved: ResolvedSetup, verdict: int, keys: list[str]) -> None:
        index = self._change_index
        last = self._undone[-1] if self._undone else None
        if last is None or (last.move_index, last.keys) != (index, keys):  # one drag is one undo
            self._undone.append(_Undo(index, keys, self.changes, self.previous_front))
        # Several changes to one move are compared with the run as it was before the first.
        if not (self.changes and self.changes[-1].index == index and self.reached == self.run.move):
            self.previous_front = self.farthest()
        earlier = tuple(change for change in self.changes if change.index < index)
        label = _label(resolved.setup, self.resolved_for(index - 1).setup, verdict)
        self._rewrite(index, (*earlier, Change(index, resolved, verdict, label)))

    @property
    def can_undo(self) -> bool:
        return bool(self._undone)

    def undo(self) -> None:
        """Take back the last change, and go to the move where it was made."""
        if self._undone:
            index, _, changes, self.previous_front = self._undone.pop()
            self._rewrite(index, changes)

    def _rewrite(self, index: int, changes: tuple[Change, ...]) -> None:
        """Replace the changes, which agree with the old ones before `index`."""
        self.changes = changes
        self._take_own_trail()
        self.checkpoints.drop_after(index)
        self._restore(index)
        self._farthest = self.checkpoints.kept[-1]
        self.reached = self.run.move
        self.unreplayable_until = min(self.unreplayable_until, self.reached)
        self.seek(index + 1)


def _label(setup: Setup, before: Setup, verdict: int) -> str:
    values = {PARAMETERS[key].label: setup.get(key) for key in differences(setup, before)}
    parts = [f"{name[0].lower()}{name[1:]} = {_in_words(value)}" for name, value in values.items()]
    if verdict != UNFORCED:
        parts.append("forced to accept" if verdict == ACCEPT else "forced to reject")
    return ", ".join(parts) or "back to the earlier settings"


def _in_words(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_in_words, value))}]"
    if isinstance(value, Source):
        return value.name
    if isinstance(value, float):
        return format_number(value)
    return "automatic" if value is None else str(value)
