"""What takes the rule's place when x or y breaks a constraint."""

import math

from mosa_gui.engine.jit.kernel import compiled_entry, kernel
from mosa_gui.engine.move_kinds import INFEASIBLE, INVALID, REPAIR
from mosa_gui.engine.rules.base import metropolis
from mosa_gui.engine.state import (
    LoopSettings,
    Move,
    ProblemData,
    Proposal,
    Shares,
    State,
    Violations,
)

FIRST_ROUND = 200  # moves of one chain
HIGHEST_ALLOWANCE, ALLOWANCE_DECADES = 0.1, 7.0


@kernel
def violations_of(state: State, chain: int, violation: float) -> Violations:
    """Pair x's violation with y's, which is infinite if any value of y is not a finite number."""
    before = state.chains.violations[chain]
    for i in range(len(state.work.candidate)):
        if not math.isfinite(state.work.candidate[i]):
            return before, math.inf
    return before, violation if math.isfinite(violation) else math.inf


@kernel
def constrained_kind(move: Move, violations: Violations) -> int:
    """Return the move's own kind if x and y are both feasible."""
    current, candidate = violations
    if candidate == math.inf:
        return INVALID
    if current > 0:
        return REPAIR
    return INFEASIBLE if candidate > 0 else move.kind


@kernel
def repair_rule(
    shares: Shares, turn: int, violations: Violations, move: Move, settings: LoopSettings
) -> float:
    """Give p for an infeasible chain that has made `turn` moves.

    It is min(1, (mended + allowance) / broken), in which no units and no temperature play a part.
    A problem that gives no shares anneals on its total violation instead.
    """
    mended, broken = shares
    if math.isfinite(mended + broken):
        passing = mended + allowance(turn)
        return 1.0 if broken <= passing else passing / broken
    current, candidate = violations
    return metropolis((candidate - current) / settings.violation_scale, move.temperature)


@kernel
def with_constraint(shares: Shares, before: float, after: float) -> Shares:
    """Count in a constraint g ≤ 0 that goes from g(x) to g(y).

    Its share is the change in its violation over |g(x)| + |g(y)|. That is at most 1, however
    steep g is.
    """
    mended, broken = shares
    change = max(after, 0.0) - max(before, 0.0)
    if not (math.isfinite(before) and math.isfinite(after)):
        return math.nan, math.nan
    if change == 0:
        return mended, broken
    largest = max(abs(before), abs(after))  # dividing by it first cannot overflow
    share = abs(change) / largest / (abs(before) / largest + abs(after) / largest)
    return (mended, broken + share) if change > 0 else (mended + share, broken)


@kernel
def allowance(turn: int) -> float:
    """Fall from high to low, in rounds that double in length. A new round frees a stuck chain."""
    start, length = 0, FIRST_ROUND
    while turn >= start + length:
        start, length = start + length, 2 * length
    return HIGHEST_ALLOWANCE * math.pow(10.0, -ALLOWANCE_DECADES * (turn - start) / length)


@compiled_entry
def no_shares(data: ProblemData, proposal: Proposal) -> Shares:
    """Stand in for a problem that reports only its total violation."""
    return math.nan, math.nan
