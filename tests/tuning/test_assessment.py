import json

import moocore
import numpy as np
import pytest

from mosa_gui import run
from mosa_gui.cli.main import main
from mosa_gui.progress import Stopped
from mosa_gui.runs.history import History
from mosa_gui.runs.snapshot import take_snapshot
from mosa_gui.setups.editing import edited
from mosa_gui.setups.methods import METHODS
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.tuning.assessment import assess
from mosa_gui.tuning.temperature_check import temperature_fault
from mosa_gui.tuning.verdict import Heat, share_text

COLD = {"schedule": "constant", "schedule.start": 0}
BOILING = {"schedule": "constant", "schedule.start": 50}


def ratio(front, reference):
    low, span = reference.min(axis=0), np.ptp(reference, axis=0)
    one, other = (moocore.hypervolume((f - low) / span, ref=[1.1, 1.1]) for f in (front, reference))
    return one / other


def printed(capsys, *words):
    assert main([*map(str, words), "--assess", "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_qualities_are_those_of_the_run_and_of_the_same_run_at_zero(finish):
    choices = {"problem": "knapsack", "moves": 20_000}
    snapshot, scorer = finish(choices)
    frozen, _ = finish(choices | COLD)
    found = assess(snapshot, scorer)
    assert np.array_equal(found.frozen_front, frozen.front)
    assert found.quality == pytest.approx(ratio(snapshot.front, found.reference.points))
    assert found.frozen_quality == pytest.approx(ratio(frozen.front, found.reference.points))
    assert found.verdict.startswith(
        f"This run reached {found.quality:.0%} of the exact front. "
        f"Without heat it reaches {found.frozen_quality:.0%}. Try "
    )


def test_a_boiling_run_is_told_so_and_its_suggestion_gives_what_it_promises(finish):
    snapshot, scorer = finish({"moves": 20_000} | BOILING)
    found = assess(snapshot, scorer)
    assert found.heat is Heat.HURTS
    assert found.verdict.endswith("too hot at the end to settle. Try ending colder.")
    better, _ = finish(found.suggestion.setup)
    assert scorer(better.front) == found.suggestion.quality > found.quality + 0.3


def test_where_a_descent_is_enough_the_verdict_says_so(finish):
    found = assess(*finish({"problem": "ten-points", "moves": 2000}))
    assert found.heat is Heat.TIES
    assert "Heat does not help here: a plain descent" in found.verdict


def test_a_run_changed_midway_is_frozen_with_its_changes(finish):
    snapshot, scorer = finish({"moves": 4000})
    ends = []
    for schedule in ({}, COLD):
        setup = Setup({"moves": 4000} | schedule)
        history = History(resolve(setup, snapshot.backend, scorer.problem), snapshot.backend)
        history.seek(1500)
        history.change(setup.changed({"rule": "W"}))
        history.seek(4000)
        ends.append(take_snapshot(history))
    found = assess(ends[0], scorer)
    assert np.array_equal(found.frozen_front, ends[1].front)
    assert found.suggestion.setup["rule"] == "W"


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gets_a_suggestion_that_runs(finish, method):
    snapshot, scorer = finish({"method": method, "moves": 1000})
    suggestion = assess(snapshot, scorer).suggestion
    assert resolve(suggestion.setup, snapshot.backend).setup != snapshot.resolved.setup


def test_an_assessment_can_be_cancelled(finish):
    with pytest.raises(Stopped):
        assess(*finish({"moves": 1000}), lambda: True)


def test_only_a_perfect_front_is_written_as_a_hundred_per_cent():
    assert [share_text(s) for s in (0.974, 0.99996, 1.0, 1.004)] == [
        "97%",
        "99.9%",
        "100%",
        "100.4%",
    ]


@pytest.mark.parametrize("problem", ["tsp", "knapsack", "zdt1"])
@pytest.mark.parametrize(("choices", "name"), [(COLD, "frozen"), (BOILING, "hot")])
def test_a_bad_temperature_is_named_before_the_run_and_repaired(finish, problem, choices, name):
    backend = finish({"moves": 1})[0].backend
    setup = Setup({"problem": problem} | choices)
    fault = temperature_fault(resolve(setup, backend), backend)
    assert fault.name == name
    repaired = resolve(edited(setup, fault.remedy.choices), backend)
    assert temperature_fault(resolve(Setup(repaired.effective_values()), backend), backend) is None


def test_one_objective_has_gaps_in_its_own_units(capsys):
    problem = {"name": "knapsack", "items": 30, "objectives": 1}
    words = [f"--set=problem.{key}={value}" for key, value in problem.items()]
    report = printed(capsys, "run", *words, "--moves", 20)
    loaded = resolve(Setup({f"problem.{key}": value for key, value in problem.items()})).problem
    best = np.zeros(int(loaded.capacities[0]) + 1)  # the textbook's dynamic programme
    for (size,), (profit,) in zip(loaded.sizes.astype(int), loaded.profits, strict=True):
        best[size:] = np.maximum(best[size:], best[:-size] + profit)
    frozen = run(problem=problem, moves=20, schedule={"name": "constant", "start": 0})
    found = report["assessment"]
    assert found["reference"] == "exact"
    assert found["gap"] == best[-1] - report["front"][0][0] > 0
    assert found["frozen_gap"] == best[-1] - frozen.front[0, 0]
    assert "quality" not in found


def test_a_resumed_run_is_assessed_like_a_whole_one(capsys, tmp_path):
    words = ["run", "--set", "problem.cities=8", "--moves", 600]
    whole = printed(capsys, *words)["assessment"]
    printed(capsys, *words, "--stop-at", 200, "--save", tmp_path / "part.mosa")
    assert printed(capsys, "resume", tmp_path / "part.mosa")["assessment"] == whole


def test_a_reference_that_would_cost_too_much_is_refused_in_words(capsys, tmp_path):
    (tmp_path / "slow.py").write_text(
        "import time\nvariables = {'x': (0, 1)}\nobjectives = {'a': 'min', 'b': 'max'}\n"
        "def evaluate(x):\n    time.sleep(0.0003)\n    return x[0], x[0]\n"
    )
    found = printed(capsys, "run", tmp_path / "slow.py", "--moves", 50)["assessment"]
    assert (found["reference"], found["quality"]) == (None, None)
    assert found["verdict"].startswith("A reference would cost too much")


def test_a_run_that_heat_harmed_is_not_told_to_take_more(finish):
    choices = {"problem": "flow-shop", "method": "psa", "moves": 3000}
    found = [assess(*finish(choices | {"seed": seed})) for seed in range(1, 9)]
    harmed = [one.verdict for one in found if "Heat did harm" in one.verdict]
    assert harmed
    assert not [verdict for verdict in harmed if "hotter" in verdict or "warmer" in verdict]
