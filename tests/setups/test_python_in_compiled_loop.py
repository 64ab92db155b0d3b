"""The compiled loop calls a user's Python, and the run is the interpreted one to the last bit."""

import signal
import sys

import pytest

from mosa_gui.engine.jit.kernel import INTERPRETED
from mosa_gui.files.sources import read_source
from mosa_gui.setups.user_code import CodeFault, approve
from tests.engine.running import FASTEST, finish, needs_compiler, outcome, resolve_choices

pytestmark = needs_compiler

PLAIN = """
variables = {"a": (0, 4), "n": {"min": 0, "max": 9, "integer": True}}
objectives = {"low": "min", "high": "max"}

def evaluate(x):
    return (x[0] - 1) ** 2 + x[1], x[0] * x[1]
"""
CONSTRAINED = PLAIN + "def constraints(x):\n    return [3.9 - x[0], x[1] - 1]\n"
MOVING = PLAIN + "def move(x, rng):\n    return x + [rng.normal(), rng.integers(-1, 2)]\n"
RULE = "def probability(loss, weights, t):\n    return 1 / (1 + max(0, loss @ weights) / t)\n"


def source(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    approve(found := read_source(folder / name))
    return found


@pytest.mark.parametrize("problem", [PLAIN, CONSTRAINED, MOVING, None])
def test_both_loops_make_the_same_run(tmp_path, problem):
    choices = {"moves": 1500, "rule": source(tmp_path, "rule.py", RULE)}
    if problem:
        choices["problem"] = source(tmp_path, "problem.py", problem)
    resolved = resolve_choices(choices)
    run = finish(resolved)
    assert run.loop_is_compiled
    assert 0 < run.accepted < run.moves
    assert outcome(run) == outcome(finish(resolved, INTERPRETED))


def failing_later(tmp_path, statement):
    text = f"import signal\nfail = []\n{PLAIN}".replace(
        "    return (x", f"    if fail:\n        {statement}\n    return (x"
    )
    resolved = resolve_choices({"moves": 100, "problem": source(tmp_path, "late.py", text)})
    run = finish(resolved)
    run.restore(resolved.start().checkpoint(), resolved.algorithm)
    resolved.problem.code.names["fail"].append(True)
    return run


def test_an_exception_leaves_the_compiled_loop_with_its_file_and_line(tmp_path):
    with pytest.raises(CodeFault, match=r"late\.py, line 9: ZeroDivisionError"):
        failing_later(tmp_path, "1 / 0").advance(100)


def test_ctrl_c_leaves_the_compiled_loop(tmp_path):
    run = failing_later(tmp_path, "signal.raise_signal(signal.SIGINT)")
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            run.advance(100)
    finally:
        signal.signal(signal.SIGINT, usual)


def test_calls_leave_no_objects_behind(tmp_path):
    choices = {"problem": source(tmp_path, "problem.py", MOVING), "moves": 20_000}
    choices["rule"] = source(tmp_path, "rule.py", RULE)
    run = resolve_choices(choices).start(FASTEST)
    run.advance(1000)
    before = sys.getallocatedblocks(), sys.getrefcount(run._rng)
    run.advance(10_000)
    assert sys.getallocatedblocks() - before[0] < 1000
    assert sys.getrefcount(run._rng) - before[1] < 10


def returning(tmp_path, objectives="a, b", move="x"):
    """Once `odd` is filled, the functions return these, and until then their usual results."""
    text = f"""
import numpy as np
variables = {{"x": {{"min": 0, "max": 4, "count": 2}}}}
objectives = {{"low": "min", "high": "max"}}
odd = []

def evaluate(x):
    a, b = float(round(x[0] * 8)), float(round(x[0] * x[1]))
    x[:] = a, b
    return ({objectives}) if odd else (a, b)

def move(x, rng):
    x[int(2 * rng.random())] += rng.normal()
    return ({move}) if odd else x.copy()
"""
    resolved = resolve_choices({"moves": 300, "problem": source(tmp_path, "odd.py", text)})
    usual, run = finish(resolved, INTERPRETED), resolved.start(FASTEST)
    resolved.problem.code.names["odd"].append(True)
    run.advance(run.moves)
    return run, usual


@pytest.mark.parametrize(
    ("objectives", "move"),
    [
        ("a, b", "x"),
        ("[a, b]", "x.tolist()"),
        ("x", "tuple(x)"),
        ("np.float64(a), int(b)", "x[::-1].copy()[::-1]"),
        ("np.array([a, b], np.float32)", "x.astype('>f8')"),
        ("np.array([a, 0, b])[::2]", "x + 0j"),
    ],
)
def test_every_way_to_return_numbers_gives_the_same_run(tmp_path, objectives, move):
    run, usual = returning(tmp_path, objectives, move)
    assert run.loop_is_compiled
    assert outcome(run) == outcome(usual)


@pytest.mark.parametrize(
    "result",
    ["a", "a, b, b", "()", "None", "a, 'b'", "x[:1]", "x.resize(2, 1) or x", "{a: 1, -1.0: 2}"],
)
@pytest.mark.parametrize("name", ["evaluate", "move"])
def test_the_compiled_loop_refuses_other_results(tmp_path, name, result):
    result = f"(lambda a, b: ({result}))(1.0, 2.0)"
    with pytest.raises(CodeFault, match=rf"odd\.py, line \d+: {name} must return 2 numbers"):
        returning(tmp_path, **{"objectives" if name == "evaluate" else "move": result})


def test_a_call_that_is_made_again_in_its_folder_gets_a_fresh_x(tmp_path):
    (tmp_path / "nothing.txt").write_text("0", encoding="utf-8")
    reading = "open('nothing.txt').close() or "
    run, usual = returning(tmp_path, objectives=f"{reading}(a, b)")
    assert outcome(run) == outcome(usual)
