"""Test every pair of variants, and say what can be concluded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from mosa_gui.analysis.studies.results import Contest, Results
from mosa_gui.analysis.studies.statistics import LEVEL, holm, least_runs, rank_test, superiority
from mosa_gui.figures import counted

HIGHER_WINS = ("cardinality", "coverage", "found", "hypervolume_ratio")
MOST_NAMED = 4  # variants, beyond which a sentence sums up instead of listing every finding


class Duel(NamedTuple):
    problem: str
    ahead: str  # the variant that wins more pairs of runs
    behind: str
    wins: float  # its share of all pairs of runs, with a tie as half
    p: float
    corrected: float = 1.0

    @property
    def shown(self) -> bool:
        return self.corrected <= LEVEL


@dataclass(frozen=True)
class Verdict:
    """The tests on one indicator, corrected together over all pairs and all problems."""

    indicator: str
    duels: list[Duel]
    sentences: dict[str, str]  # by problem

    @property
    def method(self) -> str:
        return (
            f"Two-sided Mann-Whitney rank tests at the {LEVEL:.0%} level, with Holm's correction "
            f"over {counted(len(self.duels), 'comparison')}. Findings hold for these instances "
            "and budgets, and a difference that is shown may still be small. "
            "Choose the indicator first: the correction does not cover trying several."
        )


def verdict(results: Results, indicator: str | None = None) -> Verdict:
    indicator = indicator or results.experiment.indicator
    scores = {name: _scores(contest, indicator) for name, contest in results.contests.items()}
    duels = [
        _duel(name, one, other, own)
        for name, own in scores.items()
        for one, other in combinations(own, 2)
    ]
    corrected = holm([duel.p for duel in duels])
    duels = [duel._replace(corrected=p) for duel, p in zip(duels, corrected, strict=True)]
    sentences = {
        name: _sentence(name, indicator, scores[name], duels) + _caveats(contest, indicator)
        for name, contest in results.contests.items()
    }
    return Verdict(indicator, duels, sentences)


def _scores(contest: Contest, indicator: str) -> dict[str, list[float]]:
    """Make higher better. A run that found nothing ranks last: dropping it would reward it."""
    sign = 1 if indicator in HIGHER_WINS else -1
    if not any(contest.values(variant, indicator) for variant in contest.runs):
        return {}
    scores = {}
    for variant, runs in contest.runs.items():
        unscored = sum(run.found_nothing and run.indicators[indicator] is None for run in runs)
        scores[variant] = [sign * value for value in contest.values(variant, indicator)]
        scores[variant] += [-math.inf] * unscored
    return {variant: own for variant, own in scores.items() if own}


def _duel(problem: str, one: str, other: str, scores: dict[str, list[float]]) -> Duel:
    wins, p = superiority(scores[one], scores[other]), rank_test(scores[one], scores[other])
    return (
        Duel(problem, one, other, wins, p)
        if wins >= 0.5
        else Duel(problem, other, one, 1 - wins, p)
    )


def _sentence(
    problem: str, indicator: str, scores: dict[str, list[float]], every: list[Duel]
) -> str:
    duels = [duel for duel in every if duel.problem == problem]
    start = f"On {problem}, by {indicator},"
    if not scores:
        return f"On {problem}, {indicator} is not defined for any run."
    if not duels:
        return f"{start} there is only one variant to judge, so nothing is compared."
    if any(duel.shown for duel in duels):
        verb = "find more points than" if indicator == "cardinality" else "beat"
        if len(scores) > MOST_NAMED:
            return f"{start} {_summed_up(duels, verb, list(scores))}"
        return f"{start} {_one_by_one(duels, verb)}"
    runs, needed = max(map(len, scores.values())), least_runs(len(every))
    if runs > 1 and len({score for own in scores.values() for score in own}) == 1:
        return f"{start} every run scored the same, so it cannot tell the variants apart."
    if runs < needed:
        return (
            f"{start} nothing can be concluded from {counted(runs, 'run')} of each variant. "
            f"The tests need at least {needed}."
        )
    return f"{start} the tests show no difference. That does not prove the variants equally good."


def _beaten(duels: list[Duel]) -> dict[str, list[str]]:
    """List whom each variant is shown to beat. The one that beats most comes first."""
    beaten: dict[str, list[str]] = {}
    for duel in duels:
        if duel.shown:
            beaten.setdefault(duel.ahead, []).append(duel.behind)
    return dict(sorted(beaten.items(), key=lambda pair: -len(pair[1])))


def _one_by_one(duels: list[Duel], verb: str) -> str:
    words = "; ".join(
        f"“{winner}” tends to {verb} {_quoted(losers)}" for winner, losers in _beaten(duels).items()
    )
    unshown = [(duel.ahead, duel.behind) for duel in duels if not duel.shown]
    if len(unshown) == 1:
        return f"{words}. No difference is shown between {_quoted(unshown[0])}."
    return f"{words}. No other difference is shown." if unshown else f"{words}."


def _summed_up(duels: list[Duel], verb: str, variants: list[str]) -> str:
    leader, losers = next(iter(_beaten(duels).items()))
    others = len(variants) - 1
    whom = (
        "every other variant" if len(losers) == others else f"{len(losers)} of the other {others}"
    )
    words = f"“{leader}” tends to {verb} {whom}."
    behind = [duel.behind for duel in duels if duel.shown]
    if rivals := [name for name in variants if name != leader and name not in behind]:
        words += f" No variant is shown to {verb} {_quoted(rivals, 'or')}."
    return f"{words} Of {len(duels)} pairs, {len(behind)} are shown to differ."


def _caveats(contest: Contest, indicator: str) -> str:
    runs = [run for own in contest.runs.values() for run in own]
    failed = sum(run.outcome.error is not None for run in runs)
    empty = sum(run.found_nothing for run in runs)
    undefined = sum(
        run.indicators[indicator] is None and bool(len(run.outcome.front)) for run in runs
    )
    notes = {
        " Left out: {} that failed.": failed,
        " Ranked last: {} that found nothing feasible.": empty,
        " Left out: {} for which it is not defined.": undefined if undefined < len(runs) else 0,
    }
    return "".join(note.format(counted(count, "run")) for note, count in notes.items() if count)


def _quoted(names: Sequence[str], joint: str = "and") -> str:
    *most, last = (f"“{name}”" for name in names)
    return f"{', '.join(most)} {joint} {last}" if most else last
