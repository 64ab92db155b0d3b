"""Carry out an experiment: check it, make its runs, and measure them."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from mosa_gui.analysis.studies.experiment import Experiment, Slot, pinned
from mosa_gui.analysis.studies.folder import STAGES, Folder, experiment_in
from mosa_gui.analysis.studies.outcome import Outcome
from mosa_gui.analysis.studies.progress import Cancelled, Progress, Report, Stopped, ignore, never
from mosa_gui.analysis.studies.results import Contest, Results, judge
from mosa_gui.analysis.studies.runner import run_setups
from mosa_gui.engine.problem import Problem, Reference
from mosa_gui.errors import InputError
from mosa_gui.files.fronts import read_front
from mosa_gui.setups.recipe import Recipe, resolve
from mosa_gui.setups.user_code import Interrupted, interruptible


@dataclass(frozen=True)
class _Checked:
    problem: Problem
    given: Reference | None
    warnings: list[str]


def run_study(
    experiment: Experiment,
    *,
    out: Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Report = ignore,
    cancelled: Cancelled = never,
) -> Results:
    """Return the results, or raise Stopped. Runs that the folder `out` holds are not repeated."""
    experiment = experiment.each_changed(pinned)
    folder = None if out is None else Folder(out, experiment)
    progress(Progress(0, experiment.size, doing="Checking"))
    checked = {name: _check(experiment, name, cancelled) for name in experiment.problems}
    outcomes = _outcomes(experiment, folder, jobs, scheduler, progress, cancelled)
    failures = [(slot, outcome.error) for slot, outcome in outcomes.items() if outcome.error]
    if len(failures) == len(outcomes):
        (problem, variant, seed), reason = failures[0]
        raise InputError(f"Every run failed. {variant} on {problem}, seed {seed}: {reason}")

    contests: dict[str, Contest] = {}

    def tick(measured: int) -> None:
        if cancelled():
            raise Stopped
        before = len(contests) * len(experiment.variants) * experiment.runs
        progress(Progress(before + measured, experiment.size, len(failures), doing="Measuring"))

    for name, one in checked.items():
        tick(0)
        known = one.given or one.problem.reference(cancelled)
        own = {slot: outcomes[slot] for slot in experiment.slots() if slot.problem == name}
        contests[name] = judge(one.problem, own, known, one.given is not None, tick)
    warnings = [warning for one in checked.values() for warning in one.warnings]
    return Results(experiment, contests, tuple(dict.fromkeys(warnings)))


def _outcomes(
    experiment: Experiment,
    folder: Folder | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Report,
    cancelled: Cancelled,
) -> dict[Slot, Outcome]:
    kept = {slot: run for slot in experiment.slots() if folder and (run := folder.load(slot))}
    # Seed by seed, so that slow and quick variants mix and the time left is a fair guess.
    wanted = sorted((slot for slot in experiment.slots() if slot not in kept), key=lambda s: s.seed)
    if folder is not None and (wanted or experiment != experiment_in(folder.path)):
        folder.begin(adding=bool(wanted))
    made = run_setups(
        [experiment.setup_of(slot) for slot in wanted],
        jobs=jobs,
        scheduler=scheduler,
        stages=STAGES,
        progress=lambda p: progress(p._replace(done=p.done + len(kept), total=experiment.size)),
        finished=lambda index, outcome: folder.save(wanted[index], outcome) if folder else None,
        cancelled=cancelled,
    )
    return kept | dict(zip(wanted, made, strict=True))


def _check(experiment: Experiment, name: str, cancelled: Cancelled) -> _Checked:
    """Find a problem's mistakes before any run starts."""
    recipes: dict[str, Recipe] = {}
    for variant in experiment.variants:
        if cancelled():
            raise Stopped
        try:
            with interruptible(cancelled):
                recipes[variant] = resolve(experiment.setup_of(Slot(name, variant, 0)))
        except Interrupted:
            raise Stopped from None
        except InputError as error:
            error.args = (f'Variant "{variant}" on {name}: {error}',)
            raise
    _check_budgets(name, recipes)
    problem = next(iter(recipes.values())).problem
    idle = [
        f'Variant "{variant}" on {name}: {key} has no effect. {recipe.idle[key]}'
        for variant, recipe in recipes.items()
        for key in recipe.setup
        if key in recipe.idle
        and (key in experiment.variants[variant] or all(key in r.idle for r in recipes.values()))
    ]
    given = None
    if path := experiment.references.get(name):
        names = [objective.name for objective in problem.objectives]
        points = read_front(path, len(names), names) * problem.signs
        given = Reference(points, f"front in {path.name}")
    return _Checked(problem, given, [*problem.warnings, *idle])


def _check_budgets(name: str, recipes: Mapping[str, Recipe]) -> None:
    (first, moves), *others = ((v, recipe.strategy.plan.moves) for v, recipe in recipes.items())
    for other, theirs in others:
        if theirs != moves:
            per_chain = any(recipes[v].values["budget"] == "per-chain" for v in (first, other))
            cause = ' With budget = "per-chain", a run makes moves times chains.' * per_chain
            raise InputError(
                f'A fair comparison needs equal budgets, but on {name} "{first}" makes {moves:,} '
                f'moves and "{other}" makes {theirs:,}.{cause}'
            )
