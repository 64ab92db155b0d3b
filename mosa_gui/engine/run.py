"""One run: a problem, an algorithm and a seed, and the state that they have led to."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.engine import loop
from mosa_gui.engine.archive import archive
from mosa_gui.engine.archive.thinning import ThinningCache
from mosa_gui.engine.decision_log import new_decision_log
from mosa_gui.engine.forcing import UNFORCED
from mosa_gui.engine.jit.kernel import INTERPRETED, Backend
from mosa_gui.engine.jit.python_calls import entry_of, python_calls
from mosa_gui.engine.move_kinds import KINDS
from mosa_gui.engine.problem import Neighbourhood, Problem
from mosa_gui.engine.rules.base import Rule
from mosa_gui.engine.scaling import options_at
from mosa_gui.engine.special_cases import offer_chains
from mosa_gui.engine.specialised_loop import policies_of, specialised_loop
from mosa_gui.engine.state import (
    NONE,
    Batch,
    Chains,
    LoopSettings,
    RuleOptions,
    SearchCache,
    State,
    Workspace,
    arrays_of,
    copied,
)

START_DRAWS = 100


@dataclass(frozen=True, eq=False)
class Algorithm:
    """How to anneal, with nothing left to decide."""

    settings: LoopSettings
    rule: Rule
    neighbourhood: Neighbourhood
    weights: Matrix  # where each chain's weights start
    thinning: str
    archive_keep: int  # the size that thinning leaves

    @cached_property
    def functions(self) -> tuple[Callable[..., Any], ...]:
        """What the loop calls, in the order that it takes them."""
        move = self.neighbourhood
        return (
            move.propose,
            move.evaluate,
            move.apply,
            move.weigh,
            self.rule.probability,
            self.rule.classify,
        )

    @cached_property
    def entries(self) -> tuple[Callable[..., Any], ...]:
        """The general loop and its parts, as they are compiled."""
        return loop.anneal, *map(entry_of, self.functions)


class Checkpoint(NamedTuple):
    move: int
    thinned: int
    state: State
    generator: Any
    bytes: int


class Run:
    """Neither the size of its batches nor its backend alters a run."""

    def __init__(
        self, problem: Problem, algorithm: Algorithm, seed: int, backend: Backend = INTERPRETED
    ) -> None:
        self.problem, self.algorithm, self.backend = problem, algorithm, backend
        self.move = 0  # how many moves have been made
        self.thinned = 0  # how many members thinning has dropped
        self._rng = np.random.default_rng(seed)
        self._thinnings = ThinningCache()
        self.state = self._first_state()
        shape = (len(self.state.chains.solutions), problem.cache_length)
        self._cache = SearchCache(np.zeros(shape, np.int64), np.zeros(shape[0], np.int64))
        with np.errstate(all="ignore"):
            backend(offer_chains)(self.state)
        self._thin()

    def _first_state(self) -> State:
        settings, width = self.algorithm.settings, self.problem.solution_length
        count, objectives = self.algorithm.weights.shape
        starts = [self._draw_start(weights) for weights in self.algorithm.weights]
        solutions, points, violations = (
            np.array(part, float) for part in zip(*starts, strict=True)
        )
        log = new_decision_log(settings.moves, count, objectives)
        log.least_violation[0] = violations.min()
        return State(
            Chains(
                solutions, points, violations, self.algorithm.weights.copy(), np.full(count, NONE)
            ),
            archive.new_archive(settings.archive_limit + count, objectives, width),
            log,
            Workspace(
                np.zeros(width),
                np.zeros(objectives),
                np.zeros(objectives),
                np.zeros(width, np.int64),
            ),
        )

    def _draw_start(self, weights: Vector) -> tuple[Vector, Vector, float]:
        """Draw again where the objectives have no value: nothing there would guide a chain out."""
        own = self.algorithm.neighbourhood.start
        for _ in range(START_DRAWS):
            solution = own(weights, self._rng) if own else self.problem.start(self._rng)
            with np.errstate(all="ignore"):
                point, violation = self.problem.evaluate(solution)
            if np.isfinite(point).all() and math.isfinite(violation):
                return solution, point, violation
        return solution, point, math.inf

    @property
    def moves(self) -> int:
        return self.algorithm.settings.moves

    @property
    def compiled(self) -> bool:
        """Whether a move is all machine code. A compiled loop may still call a user's Python."""
        return self.backend.suited_to(loop.anneal, *self.algorithm.functions).compiled

    @property
    def loop_is_compiled(self) -> bool:
        return self.backend.suited_to(*self.algorithm.entries).compiled

    @property
    def specialised_entry(self) -> Callable[..., Any]:
        parts, policies = self.algorithm.entries[1:], policies_of(self.algorithm.settings)
        return specialised_loop(parts, len(self.problem.objectives), policies)

    @property
    def accepted(self) -> int:
        return int(self.state.log.tally[:, KINDS, 1].sum())

    def options(self) -> RuleOptions:
        """Return the rule's options, with the scales that the next move will have."""
        return options_at(self.state.archive, self.algorithm.settings.options)

    def front(self) -> Matrix:
        return self.state.archive.points[archive.members(self.state.archive)]

    def solutions(self) -> Matrix:
        """Copy the archive's solutions, row for row with `front`."""
        return self.state.archive.solutions[archive.members(self.state.archive)]

    def advance(self, moves: int, verdict: int = UNFORCED) -> None:
        """Make more moves, within the budget, perhaps forcing the verdict of the first."""
        stop = min(self.move + moves, self.moves)
        settings = self.algorithm.settings
        if settings.options.by_range:  # the loop writes over the scales, so it gets its own
            settings = settings._replace(options=self.options())
        anneal, parts = self._loop_and_parts()
        # Compiled code overflows to inf in silence too.
        with np.errstate(all="ignore"), python_calls(self.algorithm.functions):
            while self.move < stop:
                batch = Batch(self.move, stop, verdict)
                self.move = int(anneal(self.state, self._cache, settings, batch, parts, self._rng))
                verdict = UNFORCED
                self._thin()

    def _loop_and_parts(self) -> tuple[Any, Any]:
        """Take the fastest loop that is at hand."""
        data, entries = self.algorithm.neighbourhood.data, self.algorithm.entries
        backend = self.backend.suited_to(*entries)
        if backend.compiled and backend.has_loaded(specialised := self.specialised_entry):
            return backend(specialised), data
        anneal, *functions = map(backend, entries)
        return anneal, (data, *functions)

    def _thin(self) -> None:
        front = self.state.archive
        if archive.size(front) > self.algorithm.settings.archive_limit:
            slots = archive.members(front)
            points, keep = front.points.take(slots, axis=0), self.algorithm.archive_keep
            kept = self._thinnings.thin(self.algorithm.thinning, points, keep, self.backend)
            self.backend(archive.retain)(front, slots[kept], slots[~kept])
            self.thinned += int((~kept).sum())

    def switch(self, algorithm: Algorithm) -> None:
        """Carry on under another algorithm. The weights start afresh only if theirs differ."""
        old, self.algorithm = self.algorithm, algorithm
        same_policy = old.settings.weight_policy == algorithm.settings.weight_policy
        if not (same_policy and np.array_equal(old.weights, algorithm.weights)):
            self.state.chains.weights[:] = algorithm.weights
            self.state.chains.rivals[:] = NONE

    def evaluate_again(self) -> None:
        """Work out every stored point afresh, and drop the members that are then dominated."""
        chains, live, solutions = self.state.chains, self.state.archive, self.solutions()
        fresh = archive.new_archive(len(live.points), live.points.shape[1], solutions.shape[1])
        for solution in solutions:
            point = self.problem.evaluate(solution)[0]
            if not archive.is_covered(fresh, point):
                archive.add(fresh, point, solution)
        for array, new in zip(arrays_of(live), arrays_of(fresh), strict=True):
            array[:] = new
        chains.points[:] = [self.problem.evaluate(solution)[0] for solution in chains.solutions]

    def checkpoint(self) -> Checkpoint:
        """Copy the state. The trail only ever grows, so the run's own serves every checkpoint."""
        log, front = self.state.log, archive.part_in_use(self.state.archive)
        state = copied(
            self.state._replace(
                archive=front._replace(solutions=_compact(front.solutions)),
                log=log._replace(trail=log.trail[:0], best=log.best[:0]),
            )
        )
        size = sum(array.nbytes for array in arrays_of(state))
        return Checkpoint(self.move, self.thinned, state, self._rng.bit_generator.state, size)

    def restore(self, checkpoint: Checkpoint, algorithm: Algorithm) -> None:
        """Go to a checkpoint, under the algorithm that led to it."""
        self.move, self.thinned, self.algorithm = checkpoint.move, checkpoint.thinned, algorithm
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
