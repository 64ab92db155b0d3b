"""A finished study: every run, measured against its problem's reference set."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from mosa_gui.analysis.indicators import INDICATORS, Yardstick, measure, non_dominated, shares
from mosa_gui.analysis.studies.experiment import Experiment, Slot
from mosa_gui.analysis.studies.outcome import Outcome, stage_limit, stage_moves
from mosa_gui.analysis.studies.statistics import Summary, summarise
from mosa_gui.arrays import Matrix, Vector
from mosa_gui.engine.problem import Objective, Problem, Reference
from mosa_gui.figures import counted, figure

PARTIAL = "supported solutions"  # a known reference that is only part of the true front


@dataclass(frozen=True, eq=False)
class Measured:
    """One run. Its indicators are all None if it failed."""

    slot: Slot
    outcome: Outcome
    indicators: Mapping[str, float | None]
    curve: Vector | None  # the hypervolume ratio at each stage

    @property
    def found_nothing(self) -> bool:
        """It ran to the end, and met no feasible solution."""
        return self.indicators["cardinality"] == 0

    @property
    def failure(self) -> str:
        problem, variant, seed = self.slot
        return f"{variant} on {problem}, seed {seed}, failed. {self.outcome.error}"


@dataclass(frozen=True, eq=False)
class Contest:
    """The runs of all variants on one problem. Its own points are in the objectives' own signs."""

    objectives: tuple[Objective, ...]
    runs: Mapping[str, list[Measured]]  # by variant, in order of seed
    moves: int
    reference: Matrix
    reference_name: str
    basis: str  # which reference set and scaling were used, in words
    coverage: Mapping[tuple[str, str], float | None]  # C(A, B), averaged over the seeds
    attainment: Mapping[str, Matrix]  # on the first two objectives

    def values(self, variant: str, indicator: str) -> list[float]:
        values = (run.indicators[indicator] for run in self.runs[variant])
        return [value for value in values if value is not None]

    def summary(self, variant: str, indicator: str) -> Summary:
        return summarise(self.values(variant, indicator))

    def convergence(self, variant: str) -> Matrix:
        """Return rows of moves made, the mean hypervolume ratio, and its 95% margin."""
        curves = np.array([run.curve for run in self.runs[variant] if run.curve is not None])
        if len(curves) == 0:
            return np.empty((0, 3))
        stages = zip(
            stage_moves(self.moves, curves.shape[1]), map(summarise, curves.T), strict=True
        )
        return np.array([(move, stage.mean, stage.margin or 0.0) for move, stage in stages])

    @property
    def convergence_note(self) -> str:
        limit = stage_limit(len(self.objectives))
        stages = (s for runs in self.runs.values() for run in runs for s in run.outcome.stages)
        note = "The mean hypervolume ratio of the archive so far, with its 95% interval."
        if any(len(stage) == limit for stage in stages):
            note += f" Larger archives count with {limit} of their points, so it can read low."
        return note

    @property
    def attainment_note(self) -> str:
        note = "At least half of a variant's runs matched or beat every point on its line."
        return note + " Only the first two objectives count here." * (len(self.objectives) > 2)


@dataclass(frozen=True, eq=False)
class Results:
    experiment: Experiment
    contests: Mapping[str, Contest]  # by problem
    warnings: tuple[str, ...] = ()

    def runs(self) -> Iterator[Measured]:
        for contest in self.contests.values():
            for runs in contest.runs.values():
                yield from runs

    def failures(self) -> list[Measured]:
        return [run for run in self.runs() if run.outcome.error is not None]


def judge(
    problem: Problem,
    outcomes: Mapping[Slot, Outcome],
    known: Reference | None,
    given: bool,
    tick: Callable[[int], None],
) -> Contest:
    """Measure one problem's runs. `tick` hears how many are done, and may raise to stop."""
    sound = [outcome for outcome in outcomes.values() if outcome.error is None]
    reference = _reference(problem, sound, known, given)
    yardstick = Yardstick(reference.points) if len(reference.points) else None
    runs: dict[str, list[Measured]] = {}
    for done, (slot, outcome) in enumerate(outcomes.items()):
        tick(done)
        runs.setdefault(slot.variant, []).append(_measured(slot, outcome, yardstick))
    coverage: dict[tuple[str, str], float | None] = {}
    for one, other in combinations(runs, 2):
        tick(len(outcomes))
        coverage[one, other], coverage[other, one] = _coverage(runs[one], runs[other])
    attainment = {
        variant: median_attainment([run.outcome.front for run in own if not run.outcome.error])
        * problem.signs[:2]
        for variant, own in runs.items()
        if len(problem.objectives) > 1
    }
    return Contest(
        problem.objectives,
        runs,
        max((outcome.moves for outcome in sound), default=0),
        problem.own_signs(yardstick.reference if yardstick else reference.points),
        reference.name,
        _basis(problem, reference.name, yardstick, sound),
        coverage,
        attainment,
    )


def _reference(
    problem: Problem, sound: list[Outcome], known: Reference | None, given: bool
) -> Reference:
    if known is not None and (given or known.name != PARTIAL):
        return known
    start = np.empty((0, len(problem.objectives))) if known is None else known.points
    pooled = non_dominated(np.vstack([start, *(outcome.front for outcome in sound)]))
    return Reference(pooled, "best of all runs" + f" and the {PARTIAL}" * (known is not None))


def _basis(problem: Problem, name: str, yardstick: Yardstick | None, sound: list[Outcome]) -> str:
    if yardstick is None:
        return "There is no reference set: no run found a feasible solution."
    points = problem.own_signs(yardstick.reference)
    spans = [
        f"{objective.name}{' (maximised)' * objective.maximise} "
        + (f"from {figure(low)} to {figure(high)}" if high > low else f"always {figure(low)}")
        for objective, low, high in zip(
            problem.objectives, points.min(axis=0), points.max(axis=0), strict=True
        )
    ]
    words = f"Reference set: the {name} ({counted(len(points), 'point')}). "
    if name.startswith("best of"):
        words += "It comes from this study, so scores hold only within it. "
    words += f"Scaling: the reference spans 0 to 1 in each objective ({'; '.join(spans)})"
    words += ", and hypervolume is taken to 1.1."
    if (np.ptp(points, axis=0) == 0).any():
        words += " Where it has no range, gaps are relative to its value."
    if len(problem.objectives) > 3 and not all(yardstick.is_exact(run.front) for run in sound):
        words += " Hypervolumes are estimates: the sets are too large for exact ones."
    if any(run.thinned for run in sound):
        words += " Some archives reached their limit and were thinned."
    return words


def _measured(slot: Slot, outcome: Outcome, yardstick: Yardstick | None) -> Measured:
    nothing: dict[str, float | None] = dict.fromkeys(INDICATORS)
    if outcome.error is not None:
        return Measured(slot, outcome, nothing, None)
    if yardstick is None:
        return Measured(slot, outcome, nothing | {"cardinality": 0}, None)
    curve = np.array([yardstick.hypervolume_ratio(stage) for stage in outcome.stages])
    return Measured(slot, outcome, measure(outcome.front, yardstick), curve)


def _coverage(ones: list[Measured], others: list[Measured]) -> tuple[float | None, float | None]:
    """Return C(A, B) and C(B, A), over the seeds for which each is defined."""
    forth, back = [], []
    for one, other in zip(ones, others, strict=True):
        if one.outcome.error or other.outcome.error:
            continue
        a, b = one.outcome.front, other.outcome.front
        both = shares(a, b) if len(a) and len(b) else {"coverage": 0.0, "covered": 0.0}
        forth += [both["coverage"]] * bool(len(b))
        back += [both["covered"]] * bool(len(a))
    return summarise(forth).mean, summarise(back).mean


def median_attainment(fronts: list[Matrix]) -> Matrix:
    """Return the best pairs of the first two objectives that half of the fronts match or beat."""
    import moocore

    needed = (len(fronts) + 1) // 2
    found = [non_dominated(front[:, :2]) for front in fronts if len(front)]
    if not found or len(found) < needed:
        return np.empty((0, 2))
    sets = np.repeat(np.arange(len(found)) + 1, [len(front) for front in found])
    percentile = 100 * (needed - 0.25) / len(found)  # moocore rounds up to a number of fronts
    corners = moocore.eaf(np.vstack(found), sets=sets, percentiles=[percentile])[:, :2]
    return corners[corners[:, 0].argsort()]
