"""One thing to try after a run, as a change of settings. Where that is quick, it is tried first."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from mosa_gui.engine.sample_walks import round_significant
from mosa_gui.errors import InputError
from mosa_gui.progress import Cancelled
from mosa_gui.quality.scorer import Scorer
from mosa_gui.runs.snapshot import Snapshot
from mosa_gui.setups.editing import edited
from mosa_gui.setups.parameters import MAX_MOVES
from mosa_gui.setups.resolve import ResolvedSetup
from mosa_gui.setups.setup import Setup
from mosa_gui.tuning.diagnoses import Diagnosis
from mosa_gui.tuning.frozen_run import has_heat
from mosa_gui.tuning.remedies import remedied, trial_quality
from mosa_gui.tuning.verdict import Heat

STEP = 4  # the factor by which a temperature or the budget is changed
WORTH_TRYING = 5  # times the scorer's tolerance: a smaller gain is mostly luck
FOR_FAULTS = {
    "frozen": "Try starting hotter.",
    "hot": "Try ending colder.",
    "idle": "Try cooling more slowly.",
    "spare": "Try fewer moves.",
    "partial": "Try spreading chains along the front.",
}


class Suggestion(NamedTuple):
    sentence: str  # such as "Try ending colder."
    label: str  # for a button
    choices: Mapping[str, Any]  # as `edited` takes them
    setup: Setup  # the run's last setup with these choices, to be run from the first move
    quality: float | None = None  # that it reached on the same seed, if it was tried


def suggest(
    snapshot: Snapshot,
    diagnoses: Sequence[Diagnosis],
    heat: Heat,
    scorer: Scorer | None,
    cancelled: Cancelled,
) -> Suggestion:
    """Without a scorer, nothing is tried."""
    resolved = snapshot.resolved
    for fault in diagnoses:
        if not fault.harmless:
            change = _change(resolved, FOR_FAULTS[fault.name], *fault.remedy)
            return change._replace(quality=fault.trial and fault.trial[1])
    if snapshot.changes:
        return _change(resolved, "Try the last settings from the first move.", "Run again", {})
    if snapshot.move < snapshot.moves:
        return _change(resolved, "Try running to the end.", "Run to the end", {})
    if scorer is None:
        return _another_seed(resolved)
    quality = scorer(snapshot.front) if len(snapshot.front) else 0.0
    if scorer.reference is not None and quality >= 1 - scorer.tolerance:
        return _fewer_moves(resolved) if snapshot.moves >= 10 * STEP else _another_seed(resolved)
    untried = None
    for group in _groups(resolved, heat):
        trials = [_tried(change, snapshot, scorer, cancelled) for change in group]
        scored = [trial for trial in trials if trial.quality is not None]
        best = max(scored, key=lambda trial: trial.quality or 0.0, default=None)
        if best and (best.quality or 0.0) >= quality + WORTH_TRYING * scorer.tolerance:
            return best
        if not scored and len(trials) == 1:
            untried = untried or trials[0]
    return untried or _another_seed(resolved)


def _change(
    resolved: ResolvedSetup, sentence: str, label: str, choices: Mapping[str, Any]
) -> Suggestion:
    return Suggestion(sentence, label, choices, edited(resolved.setup, choices))


def _groups(resolved: ResolvedSetup, heat: Heat) -> Iterator[list[Suggestion]]:
    """Yield changes in the order of what they teach: heat, then the budget, then the method."""
    values = resolved.values
    if "schedule" in resolved.unused:
        method = "ulungu" if len(resolved.problem.objectives) > 1 else "classic"
        yield [_change(resolved, "Try a method that anneals.", "Anneal", {"method": method})]
    elif has_heat(resolved):
        yield list(_other_temperatures(resolved, heat))
    if (more := STEP * values["moves"]) <= MAX_MOVES:
        yield [_change(resolved, "Try more moves.", f"Make {more:,} moves", {"moves": more})]
    if values["method"] != "tuned":
        sentence = "Try the tuned method, whose moves are made for this kind of problem."
        yield [_change(resolved, sentence, "Use the tuned method", {"method": "tuned"})]


def _other_temperatures(resolved: ResolvedSetup, heat: Heat) -> Iterator[Suggestion]:
    if "schedule.start" in resolved.unused:
        return
    start, end = resolved.values["schedule.start"], resolved.values["schedule.end"]
    has_end = "schedule.end" not in resolved.unused
    options = [
        ("ending colder", "End colder", start, end / STEP),
        ("starting colder", "Start colder", start / STEP, end),
    ]
    if heat is not Heat.HURTS:  # or a gain from more of it would only be luck
        options.append(("starting hotter", "Start hotter", start * STEP, end))
        options.append(("ending warmer", "End warmer", start, end * STEP))
    for doing, label, first, last in options:
        choices = {"schedule.start": round_significant(first)}
        if has_end and last <= first:
            choices["schedule.end"] = round_significant(last)
        elif has_end or first == start:
            continue
        yield _change(resolved, f"Try {doing}.", label, choices)


def _fewer_moves(resolved: ResolvedSetup) -> Suggestion:
    fewer = max(1, resolved.values["moves"] // 10)
    sentence = "Try a tenth of the moves, to see how few are enough."
    return _change(resolved, sentence, f"Make {fewer:,} moves", {"moves": fewer})


def _another_seed(resolved: ResolvedSetup) -> Suggestion:
    seed = (resolved.values["seed"] + 1) % 2**63
    sentence = "Try another seed, to see how much is luck."
    return _change(resolved, sentence, "Use another seed", {"seed": seed})


def _tried(
    change: Suggestion, snapshot: Snapshot, scorer: Scorer, cancelled: Cancelled
) -> Suggestion:
    try:
        changed = remedied(snapshot.resolved, change.choices, snapshot.backend)
        return change._replace(quality=trial_quality(changed, scorer, snapshot.backend, cancelled))
    except InputError:  # the change does not go with the other settings, or a user's code fails
        return change._replace(quality=-float("inf"))
