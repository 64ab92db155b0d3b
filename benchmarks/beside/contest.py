"""What every contestant is given, and what it hands back."""

import statistics
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from mosa_gui.analysis.indicators import Yardstick
from mosa_gui.arrays import Matrix
from mosa_gui.engine.compiler import compiled
from mosa_gui.engine.problem import Problem
from mosa_gui.files.fronts import read_front
from mosa_gui.setups.recipe import resolve
from mosa_gui.setups.setup import Setup

clock = time.process_time  # every contestant works on one core


class Contest(NamedTuple):
    name: str
    setup: Setup
    problem: Problem
    yardstick: Yardstick


class Result(NamedTuple):
    evaluations: float
    seconds: float
    ratio: float  # of hypervolumes


def load_contest(name: str, data: Path, files: tuple[str, ...], front: str) -> Contest:
    setup = Setup({"problem": [data / file for file in files] or name})
    problem = resolve(setup, compiled()).problem
    return Contest(name, setup, problem, Yardstick(read_front(data / front, 2) * problem.signs))


def scored(contest: Contest, evaluations: int, seconds: float, points: Matrix) -> Result:
    return Result(evaluations, seconds, contest.yardstick.hypervolume_ratio(points))


def median_of(results: Iterable[Result]) -> Result:
    return Result(*map(statistics.median, zip(*results, strict=True)))


class Row(NamedTuple):
    measure: str
    target: str
    measured: str
    met: bool
