"""The sentences of an assessment: what the run reached, and what heat did for it."""

import math
from collections.abc import Sequence
from enum import Enum

from mosa_gui.arrays import Matrix
from mosa_gui.number_text import format_number
from mosa_gui.quality.scorer import BoxScorer, GapScorer, Scorer
from mosa_gui.runs.snapshot import Snapshot
from mosa_gui.tuning.diagnoses import Diagnosis
from mosa_gui.tuning.frozen_run import FrozenRun, has_heat

TIE = 2.5  # times the scorer's tolerance, which makes half a percentage point of hypervolume
NEARLY_ALL = 5  # the same, for a frozen run that leaves heat little to gain
NOT_TRAPPED = "a plain descent already gets to the best, or very near, without being trapped"
TOO_COLD = "the run was too cold to climb out of a valley"
GOOD_AND_FAIR = (25, 75)  # the same, short of the reference: 5% and 15% of its hypervolume
GOOD_AND_FAIR_GAPS = (5, 25)  # with one objective: as a rule, 1% and 5% of the best value


class Heat(Enum):
    """What heat did for a run, on its own seed."""

    HELPS = "helps"
    TIES = "ties"
    HURTS = "hurts"
    UNUSED = "unused"  # the run had none
    UNKNOWN = "unknown"  # the frozen run was not made


def grade(snapshot: Snapshot, scorer: Scorer) -> str:
    """Say in a word how near the reference a run came, or nothing if there is no reference."""
    if isinstance(scorer, BoxScorer):
        return ""
    shortfall = (1 - scorer(snapshot.front)) / scorer.tolerance if len(snapshot.front) else math.inf
    good, fair = GOOD_AND_FAIR_GAPS if scorer.shows_gap else GOOD_AND_FAIR
    return f"A {'good' if shortfall <= good else 'fair' if shortfall <= fair else 'poor'} result"


def about_result(snapshot: Snapshot, scorer: Scorer) -> str:
    front, run = snapshot.front, "This run"
    if snapshot.move < snapshot.moves:
        run = f"After {snapshot.move:,} of {snapshot.moves:,} moves, this run"
    if isinstance(scorer, BoxScorer):
        found = "" if len(front) else f"{run} found nothing feasible. "
        return found + scorer.why
    if len(front) == 0:
        return f"{run} found nothing feasible, though such solutions exist."
    if not isinstance(scorer, GapScorer):
        return f"{run} reached {share_text(scorer(front))} of {scorer.against}."
    gap, best = float(front.min()) - scorer.best, _value(scorer.best, scorer)
    reached = _value(front.min(), scorer)
    if math.isclose(front.min(), scorer.best, rel_tol=1e-12):  # the rest is rounding
        return f"{run} reached {scorer.against}, {best}."
    distance = format_number(abs(gap), 3)
    if reached == best:
        return f"{run} came within {distance} of {scorer.against}, {best}."
    if 0.0005 <= (share := abs(gap / scorer.best) if scorer.best else 0) < 10:
        distance += f" ({share:.1%})"
    side = "worse" if gap > 0 else "better"
    return f"{run} reached {reached}, which is {distance} {side} than {scorer.against}, {best}."


def share_text(share: float) -> str:
    """Write whole percentages, but never round to 100% a front that is not quite as good."""
    if abs(share - 1) < 1e-9 or abs(share - 1) >= 0.01:
        return f"{share:.0%}"
    tenths = math.floor(share * 1000) if share < 1 else round(share * 1000)
    return f"{tenths / 10:.1f}%"


def _value(minimised: float, scorer: Scorer) -> str:
    return format_number(minimised * scorer.problem.signs[0], 6)


def about_heat(
    snapshot: Snapshot, frozen: FrozenRun | None, diagnoses: Sequence[Diagnosis], scorer: Scorer
) -> tuple[Heat, str]:
    setups = [snapshot.first, *(change.resolved for change in snapshot.changes)]
    if not any(map(has_heat, setups)):
        cause = "has no temperature" if "schedule" in snapshot.first.unused else "ran at T = 0"
        return Heat.UNUSED, f"It {cause}, so heat played no part."
    if frozen is None:
        return Heat.UNKNOWN, "The same run without heat was not made."
    if len(frozen.front) == 0:
        if len(snapshot.front):
            return Heat.HELPS, "Without heat it finds nothing feasible."
        return Heat.TIES, "Without heat it finds nothing either."
    without = f"Without heat it reaches {_reached(frozen.front, snapshot.front, scorer)}."
    gain = scorer(snapshot.front) - scorer(frozen.front) if len(snapshot.front) else -math.inf
    if gain > TIE * scorer.tolerance:
        if snapshot.resolved.values["neighbourhood"] == "zhang":
            without += " (This move's steps shrink with T, so a frozen run cannot move at all.)"
        return Heat.HELPS, without
    heat = Heat.HURTS if gain < -TIE * scorer.tolerance else Heat.TIES
    why = _why(heat, frozen, diagnoses, scorer)
    effect = "Heat did harm" if heat is Heat.HURTS and why != TOO_COLD else "Heat does not help"
    if why == NOT_TRAPPED and snapshot.resolved.values["method"] == "tuned":
        why = f"with this method's better aimed moves, {why}"
    return heat, f"{without} {effect} here: {why}."


def _reached(front: Matrix, warm_front: Matrix, scorer: Scorer) -> str:
    if len(scorer.problem.objectives) == 1:
        return _value(front.min(), scorer)
    if not isinstance(scorer, BoxScorer):
        return share_text(scorer(front))
    warm = scorer(warm_front)
    return f"{share_text(scorer(front) / warm)} of this run's quality" if warm else "more"


def _why(heat: Heat, frozen: FrozenRun, diagnoses: Sequence[Diagnosis], scorer: Scorer) -> str:
    faults = {fault.name for fault in diagnoses}
    quality, tolerance = scorer(frozen.front), scorer.tolerance
    if "hot" in faults and heat is Heat.HURTS:
        return "the run was still too hot at the end to settle"
    if scorer.reference is not None and quality >= 1 - NEARLY_ALL * tolerance:
        return NOT_TRAPPED
    if faults & {"frozen", "idle"}:
        return TOO_COLD
    halfway = scorer(frozen.halfway_front) if len(frozen.halfway_front) else -math.inf
    if quality - halfway > TIE * tolerance:
        return "the budget is so short that a plain descent is still improving late in the run"
    if heat is Heat.HURTS:
        return "on this seed, the moves spent climbing did not lead to better valleys"
    return "on this seed, the valleys that it led to were no better"
