"""The rules that ask the archive for its opinion. docs/methods.md settles the misprints."""

from mosa_gui.engine import cases
from mosa_gui.engine.census import AMOUNTS, COUNTS
from mosa_gui.engine.kernel import entry, kernel
from mosa_gui.engine.records import Move
from mosa_gui.engine.rule import metropolis, rule


@entry
def multi_case_of(move: Move) -> int:
    census = move.census
    if move.kind == cases.WORSENING:
        return cases.CASE_C
    if move.kind != cases.TRADE_OFF:
        return cases.CASE_A
    if census.beats_member:
        return cases.CASE_B1
    if census.over_candidate == 0:
        return cases.CASE_B2
    if census.over_candidate < census.over_current:
        return cases.CASE_B3_LESS
    if census.over_candidate == census.over_current:
        return cases.CASE_B3_SAME
    return cases.CASE_B3_MORE


@kernel
def relative_loss(move: Move) -> float:
    """Return L, the weighted mean of each change as a share of its objective's size."""
    total = weight = 0.0
    for i in range(len(move.loss)):
        before, after = move.current[i] / 2, move.candidate[i] / 2  # halves cannot overflow
        mean_size = abs(before) + abs(after)
        if mean_size > 0:
            total += move.weights[i] * 2 * ((after - before) / mean_size)
        weight += move.weights[i]
    return total / weight


@rule(
    "multi-case",
    "Multi-case: trade-offs pass freely if they stand better against the archive.",
    reads=("temperature", "weights", "rule.as_printed"),
    needs=COUNTS,
    classify=multi_case_of,
    cases=cases.MULTI_CASES,
)
def multi_case(move: Move) -> float:
    """Haidine and Lehnert's rule. They print 1 - L, under which a larger loss passes more often."""
    case = multi_case_of(move)
    if case == cases.CASE_B3_MORE:
        ratio = move.census.over_candidate / max(move.census.over_current, 1)
        return metropolis(ratio + 1, move.temperature)
    if case in (cases.CASE_B3_SAME, cases.CASE_C):
        loss = relative_loss(move)
        return metropolis(1 - loss if move.options.as_printed else 1 + loss, move.temperature)
    return 1.0


@kernel
def energies(move: Move) -> tuple[int, int, int]:
    """Count the points of F = A ∪ {x, y} that dominate x, those that dominate y, and all of F."""
    census = move.census
    adds_current = not census.holds_current
    adds_candidate = not census.holds_candidate and move.kind != cases.EQUAL
    over_current, over_candidate = census.over_current, census.over_candidate
    if not move.options.as_printed:
        over_current += int(adds_candidate and move.kind == cases.IMPROVING)
        over_candidate += int(adds_current and move.kind == cases.WORSENING)
    return over_current, over_candidate, census.members + int(adds_current) + int(adds_candidate)


@rule(
    "dominance",
    "Dominance: the fewer archive members dominate a point, the better it is.",
    reads=("temperature", "rule.as_printed"),
    needs=COUNTS,
    cold=2e-5,  # losses shrink as the archive grows: this refuses one member in 10,000
)
def dominance(move: Move) -> float:
    """Zhang's rule, after Smith, Everson and Fieldsend. As printed it has no T, so never cools."""
    over_current, over_candidate, points = energies(move)
    temperature = 1.0 if move.options.as_printed else move.temperature
    return metropolis((over_candidate - over_current) / points, temperature)


@entry
def amosa_case_of(move: Move) -> int:
    if move.kind == cases.WORSENING:
        return cases.DOMINATED
    if move.kind == cases.EQUAL or move.census.over_candidate == 0:
        return cases.CLEAR
    return cases.BEHIND if move.kind == cases.TRADE_OFF else cases.CATCH_UP


@kernel
def mean_amount(move: Move) -> float:
    """Return m, the mean amount by which y is dominated, counting x if it dominates y."""
    census = move.census
    if move.kind == cases.WORSENING:
        return (census.amount_between + census.amount_total) / (census.over_candidate + 1)
    return census.amount_total / census.over_candidate


@kernel
def logistic(amount: float, temperature: float) -> float:
    """Return 1 / (1 + exp(amount / T)), in a form that cannot overflow."""
    odds = metropolis(amount, temperature)
    return odds / (1 + odds)


@rule(
    "amosa",
    "AMOSA: the more deeply a candidate is dominated, the less often it passes.",
    reads=("temperature",),
    needs=AMOUNTS,
    classify=amosa_case_of,
    cases=cases.AMOSA_CASES,
)
def amosa(move: Move) -> float:
    """The rule of Bandyopadhyay, Saha, Maulik and Deb. A catch-up that fails becomes a jump."""
    case = amosa_case_of(move)
    if case == cases.CLEAR:
        return 1.0
    if case == cases.CATCH_UP:
        return logistic(move.census.amount_least, 1.0)
    return logistic(mean_amount(move), move.temperature)
