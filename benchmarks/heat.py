"""Measure whether heat helps: the default schedule against T = 0, and against a grid of schedules.

python benchmarks/heat.py [--seeds N] [--first-seed N] [--moves N] [--scale FACTOR]
                          [--problems NAME ...] [--methods NAME ...]
"""

import argparse
import statistics
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from mosa_gui.engine.jit.compiler import compiled
from mosa_gui.engine.run import Run
from mosa_gui.problems.catalogue import PROBLEMS
from mosa_gui.progress import never
from mosa_gui.quality.indicators import ReferenceSet
from mosa_gui.quality.reference import find_reference
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup

PUBLISHED = (
    *("serafini", "ulungu", "psa", "amosa", "zhang"),
    *("mc-mosa", "f-mc-mosa", "r-mc-mosa", "ts-mc-mosa"),
)
GRID_STARTS = (1, 0.2, 0.04, 0.008, 0.001, 0.0001)  # of the textbook's; each ends at a tenth
NEAR_BEST, BEHIND_FROZEN = 0.02, 0.015
FROZEN = {"schedule": "constant", "schedule.start": 0}
SIZES = ("cities", "items", "jobs", "facilities", "variables")
TEXTBOOK = {"schedule.calibration": "acceptance"}


class Scores(NamedTuple):
    """Mean hypervolume ratios of one method on one problem."""

    default: float
    frozen: float
    textbook: float
    best: float  # of the frozen run, the textbook's and the grid

    @property
    def near_best(self) -> bool:
        return self.default >= self.best - NEAR_BEST

    @property
    def behind_frozen(self) -> bool:
        return self.default < self.frozen - BEHIND_FROZEN


@cache
def reference_of(problem: Setup) -> ReferenceSet:
    return ReferenceSet(find_reference(resolve(problem, compiled()).problem, never).points)


@cache
def mean_ratio(problem: Setup, choices: Setup, seeds: range) -> float:
    resolved, ratios = resolve(problem.changed(choices), compiled()), []
    for seed in seeds:
        run = Run(resolved.problem, resolved.algorithm, seed, compiled())
        run.advance(run.moves)
        ratios.append(reference_of(problem).hypervolume_ratio(run.front()))
    return statistics.mean(ratios)


def scores_of(problem: Setup, method: str, seeds: range) -> Scores:
    def score(name: str, choices: Mapping[str, Any]) -> float:
        return mean_ratio(problem, Setup({"method": name, **choices}), seeds)

    # MC-MOSA's variants differ only in their schedule, so they share one grid.
    plain = "mc-mosa" if method.endswith("mc-mosa") else method
    hot = resolve(problem.changed({"method": plain} | TEXTBOOK), compiled()).calibrated().hot
    grid = [
        score(plain, {"schedule": "geometric", "schedule.start": t, "schedule.end": t / 10})
        for t in (share * hot for share in GRID_STARTS)
    ]
    frozen, textbook = score(plain, FROZEN), score(method, TEXTBOOK)
    return Scores(score(method, {}), frozen, textbook, max(frozen, textbook, *grid))


def pairs(names: list[str], moves: int | None, scale: float) -> Iterator[tuple[Setup, str]]:
    """Leave out Zhang's method on real variables: there T sizes the step, and is his own."""
    for name in names:
        usual = PROBLEMS[name].defaults
        sizes = {f"problem.{key}": round(scale * usual[key]) for key in SIZES if key in usual}
        problem = Setup({"problem": name} | sizes).changed({"moves": moves})
        real = resolve(problem, compiled()).problem.real_variables
        yield from ((problem, method) for method in PUBLISHED if method != "zhang" or not real)


def summary(rows: list[Scores]) -> str:
    means = Scores(*map(statistics.mean, zip(*rows, strict=True)))
    leads = [row.default - row.frozen for row in rows]
    return (
        f"{len(rows)} pairs. Means: default {means.default:.3f}, frozen {means.frozen:.3f}, "
        f"textbook {means.textbook:.3f}, best of the grid {means.best:.3f}.\n"
        f"Within {NEAR_BEST} of the best: {sum(row.near_best for row in rows)}. "
        f"Over {BEHIND_FROZEN} behind frozen: {sum(row.behind_frozen for row in rows)}. "
        f"Over {BEHIND_FROZEN} ahead of it: {sum(lead > BEHIND_FROZEN for lead in leads)}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure whether heat helps.")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--moves", type=int, help="each problem's default unless given")
    parser.add_argument("--scale", type=float, default=1, help="multiplies each problem's size")
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=list(PROBLEMS))
    parser.add_argument("--methods", nargs="+", choices=PUBLISHED, default=PUBLISHED)
    options = parser.parse_args()
    seeds, rows = range(options.first_seed, options.first_seed + options.seeds), []
    print(f"{'':27}" + "".join(f"{name:>10}" for name in Scores._fields))
    for problem, method in pairs(options.problems, options.moves, options.scale):
        if method not in options.methods:
            continue
        rows.append(row := scores_of(problem, method, seeds))
        print(
            f"{problem['problem']:16}{method:11}"
            + "".join(f"{ratio:10.3f}" for ratio in row)
            + "  not near the best" * (not row.near_best)
            + "  behind frozen" * row.behind_frozen,
            flush=True,
        )
    print(summary(rows))


if __name__ == "__main__":
    main()
