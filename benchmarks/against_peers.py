"""Measure mosa-gui beside simanneal, mosa and pymoo's NSGA-II, and print a Markdown table.

python benchmarks/against_peers.py DATA_FOLDER [--quick] [--plot FILE]

It needs the `peers` extra. Every figure is a median over seeds, and times are processor times.
An annealer's curve is a separate run for each budget, since its cooling depends on the budget.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from peers import ours, with_mosa, with_pymoo, with_simanneal
from peers.comparison import Comparison, Result, Row, load_comparison, median_of
from peers.growth import growth_rows
from peers.plot import Curves, save_plot
from quality import FUNCTIONS, KNAPSACK, TOURS

from mosa_gui.engine.jit.compiler import compiled
from mosa_gui.errors import InputError
from mosa_gui.setups.methods import METHODS

PLOT = Path(__file__).parents[1] / "docs" / "images" / "quality-against-time.png"
ZDT3 = FUNCTIONS[-1]
SHORT_BUDGETS = (1000, 3000, 10_000, 30_000, 100_000)
TURNS = 9


class Size(NamedTuple):
    seeds: range
    moves: int  # in our longest run. The peers, which are slower, get a share of it
    seconds: float  # for NSGA-II on the tours and the knapsack
    evaluations: int  # for NSGA-II on zdt3

    def shares(self, *divisors: int) -> list[int]:
        return [self.moves // divisor for divisor in divisors]


FULL = Size(range(1, 4), 5_000_000, 30.0, 25_000)
QUICK = Size(range(1, 2), 500_000, 2.0, 5_000)


def race(comparison: Comparison, size: Size) -> Curves:
    def curve(anneal: Callable[[int, int], Result], *budgets: int) -> list[Result]:
        return [median_of(anneal(moves, seed) for seed in size.seeds) for moves in budgets]

    print(f"Racing on {comparison.name}…", file=sys.stderr)
    timed = comparison.name != ZDT3.name
    marks = np.geomspace(0.01, 1, 9) * (size.seconds if timed else size.evaluations)
    evolved = [with_pymoo.evolve(comparison, list(marks), timed, seed) for seed in size.seeds]
    most = size.moves if timed else size.moves // 5
    budgets = sorted({*SHORT_BUDGETS, most // 5, most})
    return {
        "NSGA-II": [median_of(results) for results in zip(*evolved, strict=True)],
        "simanneal": curve(partial(with_simanneal.anneal, comparison), *size.shares(1000, 100, 10)),
        "mosa": curve(partial(with_mosa.anneal, comparison), *size.shares(2500, 500, 125)),
        "ulungu": curve(partial(ours.anneal, comparison, "ulungu"), *budgets),
        "tuned": curve(partial(ours.anneal, comparison, "tuned"), *budgets),
    }


def rate(result: Result) -> float:
    return result.evaluations / result.seconds


def speed_rows(tours: Comparison, curves: Curves, size: Size) -> Iterator[Row]:
    ulungu, simanneal, mosa = (rate(curves[name][-1]) for name in ("ulungu", "simanneal", "mosa"))
    yield Row(
        f"Moves a second, ulungu on {tours.name}",
        f"{ulungu / simanneal:.1f} times: {ulungu:,.0f} against {simanneal:,.0f} "
        f"(mosa {mosa:,.0f})",
    )
    for method in METHODS:
        if method != "ulungu":
            runs = (ours.anneal(tours, method, size.moves, seed) for seed in size.seeds)
            slower = ulungu / rate(median_of(runs))
            yield Row(f"The same, {method}", f"{slower:.1f} times as long")
    ours.specialise(tours, "ulungu")  # last, since every later run would take this loop
    yield specialised_row(tours, size)


def specialised_row(tours: Comparison, size: Size) -> Row:
    """The two take turns, since a shared computer's speed drifts."""
    turns = [
        (
            rate(ours.anneal(tours, "ulungu", size.moves, seed)),
            rate(with_simanneal.anneal(tours, size.moves // 10, seed)),
        )
        for seed in range(1, TURNS + 1)
    ]
    least, median, most = np.percentile([own / peer for own, peer in turns], (0, 50, 100))
    own, peer = np.median(turns, axis=0)
    return Row(
        "The same, ulungu specialised",
        f"{median:.1f} times ({least:.1f} to {most:.1f}): {own:,.0f} against {peer:,.0f}",
    )


def catching_up_row(name: str, curves: Curves) -> Row:
    goal = curves["NSGA-II"][-1]
    parts = []
    for method in ("tuned", "ulungu"):
        first = next((result for result in curves[method] if result.ratio >= goal.ratio), None)
        lead = goal.seconds / first.seconds if first else 0.0
        parts.append(f"{method} " + (f"{lead:,.0f} times shorter" if first else "never"))
    return Row(
        f"Time to NSGA-II's {goal.ratio:.3f} on {name} "
        f"({goal.evaluations:,.0f} evaluations, {goal.seconds:.1f} s)",
        ", ".join(parts),
    )


def quality_row(name: str, curves: Curves) -> Row:
    tuned, ulungu = curves["tuned"][-1], curves["ulungu"][-1]
    return Row(
        f"Hypervolume ratio of tuned on {name}, {tuned.evaluations:,.0f} moves",
        f"{tuned.ratio:.4f} (ulungu {ulungu.ratio:.4f})",
    )


def measure(comparisons: list[Comparison], size: Size, plot: Path | None) -> Iterator[Row]:
    panels = {comparison.name: race(comparison, size) for comparison in comparisons}
    if plot:
        save_plot(panels, plot)
    for name in panels:
        yield catching_up_row(name, panels[name])
    for name in (TOURS.name, KNAPSACK.name):
        yield quality_row(name, panels[name])
    yield from growth_rows(size.moves // 25, size.seeds)
    yield from speed_rows(comparisons[0], panels[TOURS.name], size)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure mosa-gui beside its peers.")
    parser.add_argument("data", type=Path, help="the folder of public benchmark files")
    parser.add_argument("--quick", action="store_true", help="one seed and short runs")
    parser.add_argument("--plot", type=Path, help="where to save it; a full run's goes to docs/")
    options = parser.parse_args()
    try:
        comparisons = [
            load_comparison(name, options.data, files, front)
            for name, files, front, _ in (TOURS, KNAPSACK, ZDT3)
        ]
    except InputError as error:
        parser.error(str(error))
    compiled().load_all()  # like the peers' imports, this is not timed
    size, plot = (QUICK, options.plot) if options.quick else (FULL, options.plot or PLOT)
    rows = list(measure(comparisons, size, plot))
    print("| Measure | Result |\n|---|---|")
    for row in rows:
        print(f"| {row.measure} | {row.measured} |")


if __name__ == "__main__":
    main()
