"""Problems small enough to draw whole: points in objective space, and links between them.

A solution is a point's number, from 0. `instance.tables[0]` holds the points, and each row of
`instance.links` a point's degree followed by its neighbours.
"""

import csv
from collections.abc import Callable, Iterable

import numpy as np
from numpy.random import Generator

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.engine.cases import IMPROVING, compare
from mosa_gui.engine.kernel import copy, entry, pick
from mosa_gui.engine.problem import (
    MoveChoice,
    Neighbourhood,
    Objective,
    Problem,
    Reference,
    replace,
)
from mosa_gui.engine.records import Instance, Trial
from mosa_gui.locations import resource


@entry
def propose_neighbour(instance: Instance, trial: Trial, rng: Generator) -> None:
    here = int(trial.solution[0])
    degree = instance.links[here, 0]
    trial.edit[0] = instance.links[here, 1 + pick(degree, rng)] if degree else here


@entry
def evaluate_point(instance: Instance, trial: Trial) -> float:
    copy(instance.tables[0, int(trial.edit[0])], trial.candidate)
    return 0.0


class Graph(Problem):
    width = 1
    moves = ("neighbour",)

    def __init__(self, name: str, points: Matrix, links: Iterable[tuple[int, int]]) -> None:
        self.name, self.points = name, np.array(points, float)
        self.links = tuple(sorted({(min(link), max(link)) for link in links}))
        self.objectives = tuple(Objective(f"f{i + 1}") for i in range(self.points.shape[1]))

    def neighbours(self, point: int) -> list[int]:
        return sorted(a + b - point for a, b in self.links if point in (a, b))

    def is_unbeaten(self, point: int, among: Iterable[int]) -> bool:
        return all(compare(self.points[point], self.points[other]) != IMPROVING for other in among)

    def pareto_optima(self) -> list[int]:
        everyone = range(len(self.points))
        return [point for point in everyone if self.is_unbeaten(point, everyone)]

    def start(self, rng: Generator) -> Vector:
        return np.array([float(rng.integers(len(self.points)))])

    def measure(self, solution: Vector) -> tuple[Vector, float]:
        return self.points[int(solution[0])], 0.0

    def neighbourhood(self, choice: MoveChoice) -> Neighbourhood:
        links = np.zeros((len(self.points), len(self.points) + 1), np.int64)
        for point, row in enumerate(links):
            neighbours = self.neighbours(point)
            row[: len(neighbours) + 1] = [len(neighbours), *neighbours]
        instance = Instance(self.points[None].copy(), links, np.zeros(0))
        return Neighbourhood(instance, propose_neighbour, evaluate_point, replace)

    def decode(self, solution: Vector) -> list[int]:
        return [int(solution[0]) + 1]

    def describe_change(self, before: Vector, after: Vector) -> str:
        return f"From point {int(before[0]) + 1} to its neighbour, point {int(after[0]) + 1}."

    def ideal(self) -> Vector:
        return self.points.min(axis=0)

    def reference(self, cancelled: Callable[[], bool]) -> Reference:
        return Reference(self.points[self.pareto_optima()], "true front")


def ten_points() -> Graph:
    """Serafini's Figure 1, reconstructed from his tables."""
    with resource("papers", "serafini-ten-points.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    points = np.array([[float(row["f1"]), float(row["f2"])] for row in rows])
    links = [(a, int(b) - 1) for a, row in enumerate(rows) for b in row["neighbours"].split()]
    return Graph("ten-points", points, links)
