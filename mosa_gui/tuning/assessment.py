"""Assess a run: its quality, that of the same run frozen, its faults, and one thing to try.

It makes runs of its own, so a window calls it in a background job. It leaves the run alone.
"""

from dataclasses import dataclass
from typing import Any

from mosa_gui.arrays import Matrix
from mosa_gui.engine.problem import ReferenceFront
from mosa_gui.progress import Cancelled, Stopped, never
from mosa_gui.quality.reference import MOST_PYTHON_SECONDS, evaluation_seconds
from mosa_gui.quality.scorer import BoxScorer, GapScorer, Scorer
from mosa_gui.runs.snapshot import Snapshot
from mosa_gui.setups.user_code import CodeFault
from mosa_gui.tuning.diagnoses import Diagnosis, diagnose, obstacle, tried
from mosa_gui.tuning.frozen_run import FrozenRun, run_frozen
from mosa_gui.tuning.suggestions import Suggestion, suggest
from mosa_gui.tuning.temperature_check import temperature_fault
from mosa_gui.tuning.verdict import Heat, about_heat, about_result


@dataclass(frozen=True, eq=False)
class Assessment:
    """Fronts are minimised, like everything in the engine. A score that is unknown is None."""

    reference: ReferenceFront | None  # None if it would cost too much, and `result` then says so
    quality: float | None  # the hypervolume ratio, with two objectives or more
    frozen_quality: float | None
    gap: float | None  # with one objective: how much worse than the reference, in its own units
    frozen_gap: float | None
    frozen_front: Matrix | None  # None if the frozen run would cost too much
    heat: Heat
    diagnoses: tuple[Diagnosis, ...]
    suggestion: Suggestion
    result: str  # "This run reached 97% of the best front known."
    comparison: str  # "Without heat it reaches 86%.", and the reason if heat does not help

    @property
    def verdict(self) -> str:
        return " ".join(filter(None, [self.result, self.comparison, self.suggestion.sentence]))

    def as_json(self, objectives: int) -> dict[str, Any]:
        reference, suggestion = self.reference, self.suggestion
        score = "gap" if objectives == 1 else "quality"
        return {
            "reference": reference and ("exact" if reference.exact else "best-found"),
            "reference_name": reference and reference.name,
            "reference_points": reference and len(reference.points),
            score: getattr(self, score),
            f"frozen_{score}": getattr(self, f"frozen_{score}"),
            "heat": self.heat.value,
            "diagnoses": [
                {"name": fault.name, "title": fault.title, "evidence": fault.evidence}
                for fault in self.diagnoses
            ],
            "suggestion": {"text": suggestion.sentence, "settings": dict(suggestion.choices)},
            "verdict": self.verdict,
        }


def assess(snapshot: Snapshot, scorer: Scorer, cancelled: Cancelled = never) -> Assessment:
    """Assess the moves made so far, against `find_scorer`'s scorer. Cancelling raises Stopped."""
    frozen = _frozen(snapshot, scorer, cancelled)
    diagnoses = () if frozen is None else _diagnoses(snapshot, scorer, cancelled)
    heat, comparison = about_heat(snapshot, frozen, diagnoses, scorer)
    fronts = snapshot.front, None if frozen is None else frozen.front
    qualities: list[float | None] = [None, None]
    gaps: list[float | None] = [None, None]
    if isinstance(scorer, GapScorer):
        gaps = [None if front is None else scorer.gap(front) for front in fronts]
    elif not isinstance(scorer, BoxScorer):
        qualities = [None if front is None else scorer(front) for front in fronts]
    suggestion = suggest(snapshot, diagnoses, heat, None if frozen is None else scorer, cancelled)
    if cancelled():
        raise Stopped
    return Assessment(
        reference=None if isinstance(scorer, BoxScorer) else scorer.reference,
        quality=qualities[0],
        frozen_quality=qualities[1],
        gap=gaps[0],
        frozen_gap=gaps[1],
        frozen_front=fronts[1],
        heat=heat,
        diagnoses=diagnoses,
        suggestion=suggestion,
        result=about_result(snapshot, scorer),
        comparison=comparison,
    )


def _frozen(snapshot: Snapshot, scorer: Scorer, cancelled: Cancelled) -> FrozenRun | None:
    """A problem that is too slow for a reference is not run again, unless the run was short."""
    problem = snapshot.problem
    slow = scorer.reference is None and problem.slow
    if slow and snapshot.move * evaluation_seconds(problem) > MOST_PYTHON_SECONDS / 4:
        return None
    try:
        return run_frozen(snapshot, cancelled)
    except CodeFault:  # at a solution that the run itself did not meet
        return None


def _diagnoses(snapshot: Snapshot, scorer: Scorer, cancelled: Cancelled) -> tuple[Diagnosis, ...]:
    faults = diagnose(snapshot, scorer, cancelled)
    # Where the run's own statistics cannot be read, its last settings can still be checked.
    unread = obstacle(snapshot) and temperature_fault(snapshot.resolved, snapshot.backend)
    if unread:
        return (unread,)
    faults = [tried(fault, snapshot, scorer, cancelled) for fault in faults]
    # An end that cooling does not improve was not too hot.
    return tuple(fault for fault in faults if not (fault.name == "hot" and fault.harmless))
