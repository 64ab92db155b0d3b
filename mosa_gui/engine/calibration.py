"""Choose a run's first and last temperature from the sample walks.

Calibration asks at which T a given share of the losing moves passes. The textbook fixes the shares.
Given a budget, a run starts only as hot as its chains have the moves to recover from.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mosa_gui.arrays import Vector
from mosa_gui.engine.archive.archive import members
from mosa_gui.engine.jit.kernel import Backend
from mosa_gui.engine.rules.archive_comparison import NO_COMPARISON
from mosa_gui.engine.rules.base import Rule
from mosa_gui.engine.rules.what_if import RuleEvaluator
from mosa_gui.engine.sample_walks import SampleWalk, SampleWalks, round_significant
from mosa_gui.engine.schedules import solve
from mosa_gui.engine.state import RuleOptions
from mosa_gui.engine.weights import LEAST_WEIGHT

HOT_SHARE, COLD_SHARE = 0.8, 0.01
USUAL_SHARE = 0.2  # the most that a budget buys, unless a chain is easily trapped
SHARE_PER_ROOT_MOVE = 0.03  # found by measurement: benchmarks/heat.py
TRAVELLING = 1 / 6  # of the share, for a chain that must also travel along the front
STUCK_SIZE = 3  # up to this measured size, a rule whose losses shrink is soon stuck
MOST_MOVES = 300  # of each walk, which keeps calibration quick when it is interpreted
PRECISION = 0.02  # in decades
ROUNDING = 1e-13  # of the start: a smaller loss is an error of rounding, as on a straight front
LEAST_SPAN = 100  # the start is at least this many times the end
TRAPPED_SPAN = 10  # the same for a chain that is easily trapped, which should not freeze early
TRAP_SHARE = 0.01  # of a trap's depth: any colder, and a chain only polishes its own valley


class TemperatureRange(NamedTuple):
    hot: float
    cold: float


class Budget(NamedTuple):
    """What each chain has to spend, and what it is up against."""

    moves: float
    travels: bool  # along the front, where another chain would settle at one spot
    easily_trapped: bool  # by constraints, or with too few variables to go round an obstacle
    repels: bool = False  # its weights swing until one objective hardly counts
    stays_warm: bool = False  # it needs heat, and its schedule spends the run near its end


def measured_size(walks: SampleWalks) -> int:
    """Return one more than the gains in the descent's second half. A small problem has none left.

    A count of variables would not do: 100 items settle far sooner than 100 cities.
    """
    late = walks.cold.currents[len(walks.cold.currents) // 2 :]
    with np.errstate(all="ignore"):
        changes = (np.diff(late, axis=0) / walks.scales).sum(axis=1)
    return 1 + int((changes < -ROUNDING).sum())


def starting_share(budget: Budget, size: int) -> float:
    """Return the share of a settled chain's losing moves that pass at the start."""
    afforded = SHARE_PER_ROOT_MOVE * math.sqrt(budget.moves) / size
    if budget.easily_trapped:
        return min(afforded, HOT_SHARE)
    return min(afforded, USUAL_SHARE) * (TRAVELLING if budget.travels else 1)


def calibrate(
    walks: SampleWalks,
    rule: Rule,
    options: RuleOptions,
    weights: Vector,
    backend: Backend,
    budget: Budget | None = None,
) -> TemperatureRange:
    wandering, descending = (
        _Losses(RuleEvaluator(rule, options, walk.archive, backend), walk, weights)
        for walk in (walks.hot, walks.cold)
    )
    hot = wandering.temperature(HOT_SHARE) or descending.temperature(HOT_SHARE) or 1.0
    for losses in (wandering, descending):
        losses.drop_those_passing_at(hot * ROUNDING)
    colds = [losses.temperature(COLD_SHARE) or math.inf for losses in (wandering, descending)]
    cold = min(*colds, rule.cold)
    if budget is None:
        cold = min(cold, hot / LEAST_SPAN)
        return TemperatureRange(round_significant(hot), round_significant(cold))

    size, span = measured_size(walks), TRAPPED_SPAN if budget.easily_trapped else LEAST_SPAN
    if _is_soon_stuck(rule, size):
        budget = budget._replace(easily_trapped=True)
    if (share := starting_share(budget, size)) < HOT_SHARE:
        hot = min(hot, _start(descending, rule, share) or hot)
    if "scaling" in rule.reads:
        cold = max(cold, TRAP_SHARE * _trap_depth(walks, options, weights))
    cold = hot / span if budget.stays_warm else min(cold, hot / span)
    if budget.repels:  # the objective with the least weight must freeze too
        cold *= LEAST_WEIGHT
    return TemperatureRange(round_significant(hot), round_significant(cold))


def _is_soon_stuck(rule: Rule, size: int) -> bool:
    return rule.needs != NO_COMPARISON and size <= (STUCK_SIZE if rule.losses_shrink else 1)


def _start(descending: "_Losses", rule: Rule, share: float) -> float | None:
    """Find the T that passes a share, or a lower one under a rule that asks the archive.

    Such a rule passes a great loss about as readily as a small one, which does far more harm.
    """
    if rule.needs == NO_COMPARISON:
        return descending.temperature(share)
    if not rule.losses_shrink:
        return descending.temperature(share * share)
    return (descending.temperature(share) or 0.0) * share * share


def _trap_depth(walks: SampleWalks, options: RuleOptions, weights: Vector) -> float:
    """With one objective, return by how much the descent ended above the wandering walk's best."""
    trapped, best = (walk.archive.points[members(walk.archive)] for walk in (walks.cold, walks.hot))
    if trapped.shape != (1, 1) or best.shape != (1, 1):
        return 0.0
    return float(weights[0]) * (trapped.item() - best.item()) / float(options.scales[0])


class _Losses:
    """The moves of a walk that T can affect.

    Rules such as W and M pass some moves however cold it is, and AMOSA refuses half however
    hot. So each move's probability is measured from its own floor to its own ceiling.
    """

    def __init__(self, evaluator: RuleEvaluator, walk: SampleWalk, weights: Vector) -> None:
        self._judged = evaluator.at_any_temperature(walk.currents, walk.candidates, weights)
        every = np.arange(len(walk.currents))
        floor, ceiling = self._judged(every, 0.0), self._judged(every, math.inf)
        self._rows = np.flatnonzero(ceiling > floor)[-MOST_MOVES:]
        self._floor, self._span = floor[self._rows], (ceiling - floor)[self._rows]

    def drop_those_passing_at(self, temperature: float) -> None:
        kept = self._judged(self._rows, temperature) - self._floor < self._span / 2
        self._rows, self._floor, self._span = self._rows[kept], self._floor[kept], self._span[kept]

    def temperature(self, share: float) -> float | None:
        """Find the T at which a share of the moves pass, or None if there are no moves."""
        if len(self._rows) == 0:
            return None

        def surplus(exponent: float) -> float:
            p = self._judged(self._rows, 10**exponent)
            return float(np.mean((p - self._floor) / self._span)) - share

        low, high = _bracket(surplus)
        halvings = math.ceil(math.log2((high - low) / PRECISION))
        return 10 ** solve(surplus, low, high, halvings)


def _bracket(rising: Callable[[float], float]) -> tuple[float, float]:
    """Step outwards from T = 1, doubling the exponent, until the answer lies between two steps."""
    direction = 1 if rising(0) < 0 else -1
    near, far = 0.0, 2.0 * direction
    while abs(far) < 300 and (rising(far) < 0) == (direction > 0):
        near, far = far, direction * min(2 * abs(far), 300)
    return min(near, far), max(near, far)
