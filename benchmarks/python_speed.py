"""Time a move on a user's Python beside simanneal's on the same functions, and print a table.

python benchmarks/python_speed.py

It needs the `peers` extra. Times are processor times, the least of several turns each.
"""

import random
import tempfile
import timeit
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np
from peers.with_simanneal import Quiet

from mosa_gui.engine.jit.compiler import compiled
from mosa_gui.files.sources import Source, read_source
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.setups.user_code import approve

MOVES, TURNS = 100_000, 7
PROBLEM = """
variables = {"x": {"min": -2, "max": 2, "count": 5}}
objectives = {"near": "min", "far": "min"}

def evaluate(x):
    near = far = 0.0
    for value in x.tolist():
        near += value ** 2
        far += (value - 1) ** 2
    return near, far
"""
MOVE = """
def move(x, rng):
    x[int(5 * rng.random())] += rng.random() - 0.5
    return x
"""
RULE = """
import math

def probability(loss, weights, temperature):
    return math.exp(-max(0.0, loss[0] * weights[0] + loss[1] * weights[1]) / temperature)
"""


class SameObjective(Quiet):
    """simanneal on the weighted sum of the same function, with its documented kind of move."""

    def __init__(self, names: dict[str, Any]) -> None:
        self.evaluate, self.own_move = names["evaluate"], names.get("move")
        self.rng = np.random.default_rng(1)
        super().__init__(np.zeros(5))

    copy_strategy = "method"

    def move(self) -> None:
        i = int(random.random() * 5)
        self.state[i] = max(-2.0, min(2.0, self.state[i] + random.uniform(-0.3, 0.3)))

    def energy(self) -> float:
        near, far = self.evaluate(self.state)
        return 0.5 * near + 0.5 * far


class SameMove(SameObjective):
    def move(self) -> None:
        """As in ours, a bound stops a step."""
        self.state = self.own_move(self.state, self.rng)
        for i, value in enumerate(self.state.tolist()):
            if not -2.0 <= value <= 2.0:
                self.state[i] = max(-2.0, min(2.0, value))


class SameRule(SameObjective):
    """simanneal's rule cannot be replaced, so it calls the same function as its objective."""

    def __init__(self, names: dict[str, Any]) -> None:
        self.rule, self.weights = names["probability"], np.full(5, 0.5)
        super().__init__(names)

    def energy(self) -> float:
        return self.rule(self.state, self.weights, np.float64(1.0))


def simanneal_seconds(kind: type[SameObjective], text: str) -> float:
    names: dict[str, Any] = {}
    exec(text, names)
    annealer = kind(names)
    annealer.set_schedule({"tmax": 1.0, "tmin": 1e-4, "steps": MOVES, "updates": 0})
    began = process_time()
    annealer.anneal()
    return process_time() - began


def our_seconds(choices: dict[str, Any]) -> float:
    run = resolve(Setup(choices | {"moves": MOVES}), compiled()).start(compiled())
    began = process_time()
    run.advance(MOVES)
    return process_time() - began


def program(path: Path, text: str) -> Source:
    path.write_text(text, encoding="utf-8")
    approve(source := read_source(path))
    return source


def main(folder: Path) -> None:
    problem = program(folder / "problem.py", PROBLEM)
    moving = program(folder / "moving.py", PROBLEM + MOVE)
    rule = program(folder / "rule.py", RULE)
    cases = {
        "The objective": ({"problem": problem}, SameObjective, PROBLEM),
        "The objective and the move": ({"problem": moving}, SameMove, PROBLEM + MOVE),
        "The rule, on `fon`": ({"problem": "fon", "rule": rule}, SameRule, PROBLEM + RULE),
    }
    names: dict[str, Any] = {"x": np.linspace(-1.3, 1.9, 5)}
    exec(PROBLEM, names)
    alone = min(timeit.repeat("evaluate(x)", globals=names, number=MOVES, timer=process_time))
    print(f"The objective alone takes {alone / MOVES * 1e6:.1f} µs.\n")
    print("| In Python | Our move | simanneal's | Ratio |\n|---|--:|--:|--:|")
    for name, (choices, kind, text) in cases.items():
        turns = [(our_seconds(choices), simanneal_seconds(kind, text)) for _ in range(TURNS)]
        ours, theirs = np.min(turns, axis=0) / MOVES * 1e6
        print(f"| {name} | {ours:.1f} µs | {theirs:.1f} µs | {ours / theirs:.2f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
