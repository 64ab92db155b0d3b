"""Untouched temperatures fit the budget and the problem, and heat wins where it can."""

import numpy as np
import pytest

from mosa_gui.engine.jit.kernel import INTERPRETED
from mosa_gui.engine.move_kinds import WORSENING
from mosa_gui.engine.schedules import SCHEDULES
from mosa_gui.paths import resource
from mosa_gui.progress import never
from mosa_gui.quality.indicators import ReferenceSet
from mosa_gui.quality.reference import find_reference
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.setups.setup_files import open_named
from mosa_gui.studies.experiment_files import read_experiment
from tests.engine.running import finished, needs_compiler, python_problem, resolve_choices

FROZEN = {"schedule": "constant", "schedule.start": 0}
TEXTBOOK = {"schedule.calibration": "acceptance"}


def temperatures(choices, problem=None):
    return resolve_choices(choices, problem).algorithm.settings.temperatures


def leads(choices, other, seeds):
    """Return, for each seed, the setup's hypervolume ratio less that with other choices."""
    reference = ReferenceSet(find_reference(resolve_choices(choices).problem, never).points)

    def ratio(changes, seed):
        return reference.hypervolume_ratio(finished({**choices, **changes, "seed": seed}).front())

    return np.array([ratio({}, seed) - ratio(other, seed) for seed in seeds])


def test_more_moves_buy_a_hotter_start_and_more_cities_or_chains_a_cooler():
    def start(cities=100, moves=50_000, chains=10):
        return temperatures({"problem.cities": cities, "moves": moves, "chains": chains})[0]

    assert start(moves=2000) < start() < start(moves=10**6)
    assert start(cities=400) < start() < start(cities=30)
    assert start(chains=100) < start() < start(chains=2)


@pytest.mark.parametrize("choices", [TEXTBOOK, {"defaults": "format-1"}])
@pytest.mark.parametrize("moves", [1000, 10**6])
def test_the_textbook_calibration_gives_what_the_first_release_gave(choices, moves):
    assert temperatures(choices | {"moves": moves})[[0, -1]] == pytest.approx([2.9, 0.0076])


@pytest.mark.parametrize("method", ["ulungu", "mc-mosa", "amosa"])
@pytest.mark.parametrize("problem", ["tsp", "landscape", "osyczka"])
def test_neither_the_engine_nor_the_seed_changes_the_temperatures(problem, method):
    choices = {"problem": problem, "method": method}
    interpreted = resolve(Setup(choices | {"seed": 77}), INTERPRETED)
    assert np.array_equal(interpreted.algorithm.settings.temperatures, temperatures(choices))


def test_calibration_costs_a_python_problem_only_its_two_sample_walks():
    calls = []
    problem = python_problem([lambda x: calls.append(x) or x * x], [(-5, 5)])
    temperatures({"moves": 10**9}, problem)
    assert len(calls) < 2200


@pytest.mark.parametrize("schedule", [name for name in SCHEDULES if name != "constant"])
@pytest.mark.parametrize("problem", ["tsp", "sch", "fon", "zdt1", "landscape"])
def test_every_schedule_covers_the_useful_range(problem, schedule):
    hot, cold = resolve_choices({"problem": problem}).calibrated()
    curve = temperatures({"problem": problem, "schedule": schedule})
    assert curve[0] == hot
    assert cold / 2 < curve[-1] < cold * 1.05


@pytest.mark.parametrize("schedule", ["fast", "two-stage"])
def test_fast_and_two_stage_settle_on_real_variables(schedule):
    run = finished({"problem": "sch", "schedule": schedule, "moves": 20_000})
    last = run.state.log.tally[-4:, WORSENING]
    assert last[:, 1].sum() / last.sum() < 0.1


def test_a_start_that_is_set_keeps_the_printed_shapes():
    given = {"problem": "sch", "schedule.start": 60, "schedule.levels": 5}
    assert temperatures(given | {"schedule": "fast"}) == pytest.approx([60, 30, 20, 15, 12])
    assert temperatures(given | {"schedule": "two-stage"})[2:] == pytest.approx([20, 15, 12])


@needs_compiler
def test_on_the_landscape_a_chain_still_changes_valley_after_a_quarter_of_the_run():
    def valley(run):  # sin(4.4 x) has a crest wherever this number changes
        return int((4.4 * run.state.chains.solutions[0, 0] - np.pi / 2) // (2 * np.pi))

    changed = 0
    for seed in range(10):
        run = resolve_choices({"problem": "landscape", "seed": seed}).start(finished({}).backend)
        run.advance(run.moves // 4)
        seen = set()
        while run.move < run.moves:
            seen.add(valley(run))
            run.advance(100)
        changed += len(seen) > 1
    assert changed >= 9


@needs_compiler
@pytest.mark.parametrize(
    ("choices", "other", "least"),
    [
        ({"problem": "knapsack"}, FROZEN, 0.05),
        ({"problem": "osyczka"}, FROZEN, 0.05),
        ({"problem": "zdt1", "method": "psa"}, FROZEN, -0.005),
        ({"problem": "zdt1", "method": "psa"}, TEXTBOOK, 0.01),
        ({"method": "amosa"}, TEXTBOOK, 0.05),
        ({"method": "mc-mosa"}, TEXTBOOK, 0.03),
    ],
)
def test_the_default_uses_heat_where_it_helps_and_little_elsewhere(choices, other, least):
    assert leads(choices, other, range(501, 506)).mean() > least


@needs_compiler
def test_in_the_opening_example_heat_wins_plainly():
    assert (leads(open_named("opening"), FROZEN, range(1, 21)) >= 0.05).sum() >= 19


def test_the_default_study_compares_the_opening_example_with_the_same_run_frozen():
    study = read_experiment(resource("experiments") / "annealing.toml")
    runs = {key.variant: resolve_choices(study.setup_of(key)) for key in study.run_keys()}
    opening = resolve_choices(open_named("opening").changed({"seed": study.seeds[-1]}))
    frozen = resolve_choices(opening.setup.without("schedule").changed(FROZEN))
    assert runs["annealing"].effective_values() == opening.effective_values()
    assert runs["frozen"].effective_values() == frozen.effective_values()


@pytest.mark.parametrize("method", ["mc-mosa", "f-mc-mosa"])
def test_a_constrained_run_does_not_freeze_early(method):
    resolved = resolve_choices({"problem": "osyczka", "method": method})
    curve = resolved.algorithm.settings.temperatures
    assert curve[-1] == pytest.approx(resolved.calibrated().cold, rel=0.3)
    assert np.exp(-1 / curve[len(curve) // 2]) > 0.01  # the multi-case rule's p for a small loss


@needs_compiler
def test_on_a_small_problem_the_multi_case_rule_gets_enough_heat_to_escape():
    choices = {"problem": "qap", "problem.facilities": 8, "method": "mc-mosa"}
    assert leads(choices, FROZEN, range(501, 511)).mean() > 0.05


@needs_compiler
def test_a_small_knapsack_does_not_overheat_the_multi_case_rule():
    choices = {"problem": "knapsack", "problem.items": 60, "problem.seed": 2, "method": "mc-mosa"}
    assert leads(choices, FROZEN, range(501, 511)).mean() > -0.05


def test_repelling_chains_end_cold_enough_for_their_least_weight():
    ulungu, psa = (
        resolve_choices({"weights.policy": policy}).calibrated() for policy in ("spread", "repel")
    )
    assert psa.hot == ulungu.hot
    assert psa.cold == pytest.approx(ulungu.cold / 1000)


@needs_compiler
def test_the_log_schedule_keeps_enough_heat_for_a_constrained_problem():
    choices = {"problem": "osyczka", "method": "serafini"}
    end = resolve_choices(choices | {"schedule": "geometric"}).calibrated().cold
    assert leads(choices, {"schedule.end": end}, range(501, 511)).mean() > 0.2
