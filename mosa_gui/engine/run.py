"""One run: a problem, a strategy and a seed, and the state that they have led to."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.engine import archive, loop
from mosa_gui.engine.cases import KINDS
from mosa_gui.engine.journal import new_journal
from mosa_gui.engine.kernel import INTERPRETED, Speed
from mosa_gui.engine.problem import Neighbourhood, Problem
from mosa_gui.engine.records import (
    NONE,
    Chains,
    Hints,
    Plan,
    State,
    Stretch,
    Workspace,
    arrays_of,
    copied,
)
from mosa_gui.engine.rule import Rule
from mosa_gui.engine.thinning import THINNINGS

START_DRAWS = 100


@dataclass(frozen=True, eq=False)
class Strategy:
    """How to anneal, with nothing left to decide."""

    plan: Plan
    rule: Rule
    neighbourhood: Neighbourhood
    weights: Matrix  # where each chain's weights start
    thinning: str
    archive_keep: int  # the size that thinning leaves

    @property
    def functions(self) -> tuple[Callable[..., Any], ...]:
        """What the loop calls, in the order that it takes them."""
        return (*self.neighbourhood[1:], self.rule.probability, self.rule.classify)


class Checkpoint(NamedTuple):
    move: int
    thinned: int
    state: State
    generator: Any
    bytes: int


class Run:
    """Neither the size of its batches nor its speed alters a run."""

    def __init__(
        self, problem: Problem, strategy: Strategy, seed: int, speed: Speed = INTERPRETED
    ) -> None:
        self.problem, self.strategy, self.speed = problem, strategy, speed
        self.move = 0  # how many moves have been made
        self.thinned = 0  # how many members thinning has dropped
        self._rng = np.random.default_rng(seed)
        self.state = self._first_state()
        shape = self.state.chains.solutions.shape
        self._hints = Hints(np.zeros(shape, np.int64), np.zeros(shape[0], np.int64))
        with np.errstate(all="ignore"):
            speed(loop.offer_chains)(self.state)
        self._thin()

    def _first_state(self) -> State:
        plan, width = self.strategy.plan, self.problem.width
        count, objectives = self.strategy.weights.shape
        starts = [self._draw_start() for _ in range(count)]
        solutions, points, violations = (
            np.array(part, float) for part in zip(*starts, strict=True)
        )
        journal = new_journal(plan.moves, count, objectives)
        journal.least_violation[0] = violations.min()
        return State(
            Chains(
                solutions, points, violations, self.strategy.weights.copy(), np.full(count, NONE)
            ),
            archive.new_archive(plan.archive_limit + count, objectives, width),
            journal,
            Workspace(
                np.zeros(width),
                np.zeros(objectives),
                np.zeros(objectives),
                np.zeros(width, np.int64),
            ),
        )

    def _draw_start(self) -> tuple[Vector, Vector, float]:
        """Draw again where the objectives have no value: nothing there would guide a chain out."""
        for _ in range(START_DRAWS):
            solution = self.problem.start(self._rng)
            with np.errstate(all="ignore"):
                point, violation = self.problem.measure(solution)
            if np.isfinite(point).all() and math.isfinite(violation):
                return solution, point, violation
        return solution, point, math.inf

    @property
    def moves(self) -> int:
        return self.strategy.plan.moves

    @property
    def compiled(self) -> bool:
        return self.speed.suited_to(*self.strategy.functions).compiled

    @property
    def accepted(self) -> int:
        return int(self.state.journal.tally[:, KINDS, 1].sum())

    def front(self) -> Matrix:
        return self.state.archive.points[archive.members(self.state.archive)]

    def solutions(self) -> Matrix:
        """Copy the archive's solutions, row for row with `front`."""
        return self.state.archive.solutions[archive.members(self.state.archive)]

    def advance(self, moves: int, verdict: int = loop.UNFORCED) -> None:
        """Make more moves, within the budget, perhaps forcing the verdict of the first."""
        stop = min(self.move + moves, self.moves)
        plan, instance = self.strategy.plan, self.strategy.neighbourhood.instance
        speed = self.speed.suited_to(*self.strategy.functions)
        parts = [speed(function) for function in self.strategy.functions]
        anneal: Any = speed(loop.anneal)
        with np.errstate(all="ignore"):  # compiled code overflows to inf in silence too
            while self.move < stop:
                stretch = Stretch(self.move, stop, verdict)
                self.move = int(
                    anneal(self.state, self._hints, plan, stretch, instance, *parts, self._rng)
                )
                verdict = loop.UNFORCED
                self._thin()

    def _thin(self) -> None:
        front = self.state.archive
        if archive.size(front) > self.strategy.plan.archive_limit:
            slots = archive.members(front)
            kept = THINNINGS[self.strategy.thinning](
                front.points[slots], self.strategy.archive_keep
            )
            self.speed(archive.retain)(front, slots[kept], slots[~kept])
            self.thinned += int((~kept).sum())

    def switch(self, strategy: Strategy) -> None:
        """Carry on under another strategy. The weights start afresh only if theirs differ."""
        old, self.strategy = self.strategy, strategy
        same_policy = old.plan.weight_policy == strategy.plan.weight_policy
        if not (same_policy and np.array_equal(old.weights, strategy.weights)):
            self.state.chains.weights[:] = strategy.weights
            self.state.chains.rivals[:] = NONE

    def checkpoint(self) -> Checkpoint:
        """Copy the state. The trail only ever grows, so the run's own serves every checkpoint."""
        journal, front = self.state.journal, archive.part_in_use(self.state.archive)
        state = copied(
            self.state._replace(
                archive=front._replace(solutions=_compact(front.solutions)),
                journal=journal._replace(trail=journal.trail[:0], best=journal.best[:0]),
            )
        )
        size = sum(array.nbytes for array in arrays_of(state))
        return Checkpoint(self.move, self.thinned, state, self._rng.bit_generator.state, size)

    def restore(self, checkpoint: Checkpoint, strategy: Strategy) -> None:
        """Go to a checkpoint, under the strategy that led to it."""
        self.move, self.thinned, self.strategy = checkpoint.move, checkpoint.thinned, strategy
        self._rng.bit_generator.state = checkpoint.generator
        for live, saved in zip(arrays_of(self.state), arrays_of(checkpoint.state), strict=True):
            live[: len(saved)] = saved


def _compact(solutions: Matrix) -> Any:
    """Use a narrower type where that loses nothing, as for tours and knapsacks."""
    with np.errstate(all="ignore"):
        for narrow in (np.int16, np.float32):
            if np.array_equal(solutions[:1].astype(narrow), solutions[:1]):
                compact = solutions.astype(narrow)
                if np.array_equal(compact, solutions):
                    return compact
    return solutions
