"""An immutable picture of a run at one move. Views draw nothing else.

Objective values are the engine's, all minimised. `problem.own_signs` turns them back.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from mosa_gui.arrays import IntegerBlock, Integers, Matrix, Vector
from mosa_gui.engine.archive import archive
from mosa_gui.engine.decision_log import latest_decisions, samples_after
from mosa_gui.engine.jit.kernel import Backend
from mosa_gui.engine.move_kinds import KINDS
from mosa_gui.engine.problem import Problem
from mosa_gui.engine.rules.what_if import RuleEvaluator
from mosa_gui.engine.run import Checkpoint
from mosa_gui.engine.state import Archive, Decisions
from mosa_gui.runs.history import DRAWABLE, Change, History, PreviousFront
from mosa_gui.setups.resolve import ResolvedSetup


class Phase(IntEnum):
    """How much of the latest move has been revealed."""

    PROPOSE = 0  # the candidate, and how it differs
    WEIGH = 1  # the chain's weights
    COMPARE = 2  # the probability
    DRAW = 3  # the random number
    DECIDE = 4  # the verdict
    ARCHIVE = 5  # everything


@dataclass(frozen=True, eq=False)
class LatestMove:
    """The move on screen."""

    record: np.void  # a row of the decision log: see `state.DECISION`
    current: Vector  # f(x)
    candidate: Vector  # f(y)
    weights: Vector
    solution: Vector  # x
    proposal: Vector  # y
    archive: Archive  # as the move found it, with its solutions only where they are `DRAWABLE`


@dataclass(frozen=True, eq=False)
class Snapshot:
    move: int  # how many moves have been made
    reached: int
    unreplayable_until: int
    first: ResolvedSetup
    resolved: ResolvedSetup  # the one that decided the latest move
    changes: tuple[Change, ...]
    can_undo: bool
    previous_front: PreviousFront | None
    backend: Backend
    compiled: bool

    latest: LatestMove | None
    recent: Decisions  # oldest first

    front: Matrix
    front_solutions: Matrix | None  # only where they are `DRAWABLE`
    only_solution: Vector | None  # of a front that has just one point, whatever its length
    thinned: int
    least_violation: float

    points: Matrix  # these four have a row for each chain
    weights: Matrix
    rivals: Integers
    violations: Vector
    chain_solutions: Matrix | None  # only where they are `DRAWABLE`
    chain: int  # the one that moved last
    solution: Vector  # where that chain stands now

    tally: IntegerBlock
    trail: Matrix
    best: Vector
    stride: int
    checkpoints: tuple[Checkpoint, ...]

    phase: Phase = Phase.ARCHIVE  # see phases.py

    @property
    def problem(self) -> Problem:
        return self.resolved.problem

    @property
    def moves(self) -> int:
        return self.resolved.algorithm.settings.moves

    @property
    def accepted(self) -> int:
        return int(self.tally[:, KINDS, 1].sum())

    @property
    def temperature(self) -> float:
        if self.latest is not None:
            return float(self.latest.record["temperature"])
        return float(
            np.r_[self.resolved.algorithm.settings.temperatures[0], self.recent["temperature"]][-1]
        )

    def evaluator(self) -> RuleEvaluator | None:
        """Return the rule as it stood for the latest move, to be asked about other candidates."""
        if self.latest is None:
            return None
        algorithm = self.resolved.algorithm
        return RuleEvaluator(
            algorithm.rule, algorithm.settings.options, self.latest.archive, self.backend
        )


def take_snapshot(history: History) -> Snapshot:
    latest = _latest_move(history)
    run = history.run
    chains, log = run.state.chains, run.state.log
    slots, samples = archive.members(run.state.archive), samples_after(log, run.move)
    drawable = run.problem.solution_length <= DRAWABLE
    chain = max(run.move - 1, 0) % len(chains.points)
    return Snapshot(
        move=run.move,
        reached=history.reached,
        unreplayable_until=history.unreplayable_until,
        first=history.first,
        resolved=history.resolved,
        changes=history.changes,
        can_undo=history.can_undo,
        previous_front=history.previous_front,
        backend=run.backend,
        compiled=run.compiled,
        latest=latest,
        recent=latest_decisions(log, run.move),
        front=run.state.archive.points.take(slots, axis=0),  # far quicker than indexing
        front_solutions=run.state.archive.solutions.take(slots, axis=0) if drawable else None,
        only_solution=run.state.archive.solutions[slots[0]].copy() if len(slots) == 1 else None,
        thinned=run.thinned,
        least_violation=float(log.least_violation[0]),
        points=chains.points.copy(),
        weights=chains.weights.copy(),
        rivals=chains.rivals.copy(),
        violations=chains.violations.copy(),
        chain_solutions=chains.solutions.copy() if drawable else None,
        chain=chain,
        solution=chains.solutions[chain].copy(),
        tally=log.tally.copy(),
        trail=log.trail[:samples],  # see `History._take_own_trail`
        best=log.best[:samples],
        stride=log.stride,
        checkpoints=tuple(history.checkpoints.kept),
    )


def _latest_move(history: History) -> LatestMove | None:
    before, run = history.before(), history.run
    if before is None:
        return None
    record = latest_decisions(run.state.log, run.move, 1)[0]
    count = len(run.problem.objectives)
    current, candidate, weights = (
        record[field][:count].copy() for field in ("current", "candidate", "weights")
    )
    proposal = before.solution.copy()
    run.algorithm.neighbourhood.apply(run.state.work.edit, proposal)
    return LatestMove(
        record, current, candidate, weights, before.solution, proposal, before.archive
    )
