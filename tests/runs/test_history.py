import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mosa_gui.engine import move_kinds
from mosa_gui.engine.archive import thinning
from mosa_gui.engine.decision_log import latest_decisions
from mosa_gui.engine.forcing import ACCEPT, REJECT
from mosa_gui.errors import InputError
from mosa_gui.runs.history import History
from mosa_gui.runs.snapshot import take_snapshot
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup

MOVES = 300
SETUPS = [
    {"problem": "tsp", "problem.cities": 12, "method": "psa", "chains": 5},
    {"problem": "dtlz2", "method": "amosa", "archive.limit": 12},
    {"problem": "tanaka", "method": "zhang", "chains": 7, "schedule.levels": 20},
    {"problem": "knapsack", "problem.items": 15, "method": "serafini"},
]


@pytest.fixture(scope="module", params=SETUPS, ids=lambda choices: choices["method"])
def resolved(request):
    return resolve(Setup(request.param | {"moves": MOVES}))


def state_of(run):
    """All that a view can show, read from the engine alone."""
    log, chains = run.state.log, run.state.chains
    decisions = latest_decisions(log, run.move)
    return [
        *(run.move, run.thinned, run.front().tolist(), run.solutions().tolist()),
        *(array.tolist() for array in chains),
        *(decisions[name].tolist() for name in decisions.dtype.names),
        *(log.tally.tolist(), log.trail[: run.move].tolist(), log.least_violation[0]),
    ]


def straight(resolved, moves):
    run = resolved.start()
    run.advance(moves)
    return run


routes = st.lists(
    st.tuples(st.just("advance"), st.integers(-3, 60))
    | st.tuples(st.sampled_from(["seek", "skip_to"]), st.integers(0, MOVES)),
    max_size=8,
)


@settings(max_examples=15)
@given(route=routes, memory=st.sampled_from([2e6, 2e8]))
def test_any_mix_of_play_back_and_seek_ends_like_a_straight_run(resolved, route, memory):
    history = History(resolved, memory=memory)
    for way, move in route:
        getattr(history, way)(move)
    assert state_of(history.run) == state_of(straight(resolved, history.run.move))
    history.seek(MOVES)
    assert state_of(history.run) == state_of(straight(resolved, MOVES))


@settings(max_examples=8)
@given(route=routes)
def test_changes_replay_exactly_by_any_route(route):
    first = resolve(Setup({"problem.cities": 12, "moves": MOVES}))
    history = History(first)
    history.seek(60)  # so that the next change falls on a checkpoint
    history.advance(1)
    history.change(first.setup.changed({"rule": "W", "weights.policy": "walk"}))
    second = history.resolved
    history.seek(140)
    history.force(True)
    for way, move in route:
        getattr(history, way)(move)
    history.seek(MOVES)

    by_hand = straight(first, 60)
    by_hand.switch(second.algorithm)
    by_hand.advance(79)
    by_hand.advance(MOVES, ACCEPT)
    assert state_of(history.run) == state_of(by_hand)


def test_a_change_of_rule_judges_the_same_candidate_at_the_same_temperature():
    history = History(resolve(Setup({"moves": MOVES})))
    history.seek(150)
    before = take_snapshot(history).latest
    history.change(history.resolved.setup.changed({"rule": "C"}))
    after = take_snapshot(history).latest
    for field in ("move", "temperature", "draw"):
        assert after.record[field] == before.record[field]
    assert after.candidate.tolist() == before.candidate.tolist()
    loss = (after.candidate - after.current) / history.resolved.algorithm.settings.options.scales
    worst = max(0, *(after.weights * loss))
    assert after.record["probability"] == pytest.approx(
        np.exp(-worst / after.record["temperature"])
    )
    assert history.changes[0].label == "rule = C"


def test_undo_brings_back_the_first_run_and_its_ghost_goes(resolved):
    history = History(resolved)
    history.seek(250)
    earlier = history.run.front()
    history.seek(100)
    history.change(resolved.setup.changed({"rule": "always"}))
    assert (history.previous_front.move, history.previous_front.front.tolist()) == (
        250,
        earlier.tolist(),
    )
    history.force(False)
    history.seek(MOVES)
    assert state_of(history.run) != state_of(straight(resolved, MOVES))
    history.undo()
    history.undo()
    assert (history.run.move, history.changes, history.previous_front) == (100, (), None)
    history.seek(MOVES)
    assert state_of(history.run) == state_of(straight(resolved, MOVES))


def test_an_earlier_change_drops_the_later_ones_until_it_is_undone():
    history = History(resolve(Setup({"moves": MOVES})))
    for move in (200, 100):
        history.seek(move)
        history.force(False)
    assert [(change.index, change.verdict) for change in history.changes] == [(99, REJECT)]
    history.undo()
    assert [change.index for change in history.changes] == [199]


def test_dragging_one_setting_is_undone_in_one_step():
    history = History(resolve(Setup({"moves": MOVES, "rule": "M"})))
    history.seek(50)
    for alpha in (0.8, 0.7, 0.6):
        history.change(history.resolved.setup.changed({"rule.alpha": alpha}))
    history.undo()
    assert (history.resolved.values["rule.alpha"], history.can_undo) == (0.9, False)


def test_what_cannot_change_mid_run_is_refused():
    history = History(resolve(Setup({"problem": "tanaka", "moves": MOVES})))
    with pytest.raises(InputError, match="Make a move first"):
        history.force(True)
    history.seek(MOVES)
    with pytest.raises(InputError, match="chains cannot change"):
        history.change(history.resolved.setup.changed({"chains": 3}))
    made = take_snapshot(history).recent
    history.seek(int(made["move"][made["kind"] == move_kinds.INFEASIBLE][0]) + 1)
    with pytest.raises(InputError, match="infeasible"):
        history.force(True)
    assert history.changes == ()


def test_checkpoints_thin_out_to_stay_within_their_memory():
    history = History(resolve(Setup({"moves": 2000})), memory=3e6)
    history.seek(2000)
    moves = [checkpoint.move for checkpoint in history.checkpoints.kept]
    assert history.checkpoints.bytes <= 3e6
    assert moves == list(range(0, 2001, history.checkpoints.interval))
    assert len(moves) > 2


def test_the_proposal_is_the_solution_that_has_the_candidates_values(resolved):
    history = History(resolved)
    for move in range(1, 60, 7):
        history.seek(move)
        latest = take_snapshot(history).latest
        assert resolved.problem.evaluate(latest.solution)[0] == pytest.approx(latest.current)
        assert resolved.problem.evaluate(latest.proposal)[0] == pytest.approx(latest.candidate)


def test_going_back_thins_nothing_a_second_time(monkeypatch):
    calls = []

    def counted(points, keep, backend):
        calls.append(keep)
        return thinning.by_crowding(points, keep, backend)

    monkeypatch.setitem(thinning.THINNINGS, "crowding", counted)
    history = History(resolve(Setup({"problem": "dtlz2", "archive.limit": 12, "moves": MOVES})))
    history.seek(MOVES)
    first_time, thinnings = state_of(history.run), len(calls)
    history.seek(0)
    history.run.advance(MOVES)
    assert len(calls) == thinnings > 0
    assert state_of(history.run) == first_time


def test_a_snapshot_keeps_its_trail_when_the_past_is_changed():
    history = History(resolve(Setup({"problem": "zdt1", "moves": MOVES})))
    history.seek(MOVES)
    snapshot = take_snapshot(history)
    trail, best = snapshot.trail.tolist(), snapshot.best.tolist()
    history.seek(20)
    history.change(history.resolved.setup.changed({"rule": "always"}))
    history.seek(MOVES)
    assert take_snapshot(history).trail.tolist() != trail
    assert (snapshot.trail.tolist(), snapshot.best.tolist()) == (trail, best)
