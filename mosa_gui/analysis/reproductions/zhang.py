"""Zhang's three fronts, against the true ones."""

from collections.abc import Callable
from functools import partial

import numpy as np

from mosa_gui.analysis.indicators import Yardstick, measure
from mosa_gui.analysis.reproductions.bench import Bench, preset
from mosa_gui.analysis.reproductions.claims import Claims, listed
from mosa_gui.analysis.reproductions.findings import GREY, Chart, Findings, Series
from mosa_gui.analysis.reproductions.grids import Comparison, Grid, mean_of
from mosa_gui.analysis.studies.outcome import sparse
from mosa_gui.arrays import Matrix
from mosa_gui.figures import counted
from mosa_gui.problems import true_fronts

ASSUMPTIONS = (
    "The line that gives m and the moves a level is cut off in our copy. We take m = 3, which "
    "makes 1,000 levels from T = 10⁶ to 10⁻³, and three moves a level for each of the 200 chains.",
    "“As printed” has no T in the acceptance rule, and changes every variable in a move.",
    "“With T” divides by T in the rule, and counts the two solutions along with the archive. It "
    "shows what that repair does alone. No claim is judged on it.",
    "“Corrected” also changes only one variable a move. Earlier trials showed that zdt3 needs it.",
    "The paper says nothing of bounds. We clip a variable that leaves its range.",
    "Each problem has a misprint in the paper. We use the standard sch, fon and zdt3.",
    "The paper shows its fronts as pictures, with no numbers, so the thresholds are ours.",
    "The archive is thinned when it passes 10,000 points.",
)
PROBLEMS: dict[str, Callable[[], Matrix]] = {
    "sch": true_fronts.sch,
    "fon": true_fronts.fon,
    "zdt3": true_fronts.zdt3,
}
VERSIONS: dict[str, dict[str, object]] = {
    "as printed": {"rule.as_printed": True, "neighbourhood.variables": "all"},
    "with T": {"neighbourhood.variables": "all"},
    "corrected": {},
}
MEASURES = {"Hypervolume ratio": "hypervolume_ratio", "Dist2": "dist2", "Points": "cardinality"}
DRAWN = 100  # points of a front, so that the true one shows between them
CLAIMS = Claims()


def _means(grid: Grid, version: str, column: str) -> list[float]:
    return [grid[f"{problem}, {version}", column].value for problem in PROBLEMS]


def is_close(version: str, grid: Grid) -> tuple[bool, str]:
    ratios = _means(grid, version, "Hypervolume ratio")
    return min(ratios) >= 0.99, f"On sch, fon and zdt3 it is {listed(ratios, '{:.4f}'.format)}."


def leaves_no_gap(version: str, grid: Grid) -> tuple[bool, str]:
    gaps = _means(grid, version, "Dist2")
    return max(gaps) <= 0.02, f"On sch, fon and zdt3 it is {listed(gaps)}."


for _version in ("as printed", "corrected"):
    CLAIMS.add(
        f"The method, {_version}, comes very close to the true fronts.",
        "The mean hypervolume ratio is at least 0.99 on all three problems.",
    )(partial(is_close, _version))
    CLAIMS.add(
        f"The method, {_version}, spreads its solutions over the whole of each front.",
        "Mean Dist2, the worst shortfall from a true point, is at most 0.02 on all three.",
    )(partial(leaves_no_gap, _version))


def conduct(bench: Bench) -> Findings:
    settings = {
        (problem, version): preset("zhang").changed({"problem": problem, **choices})
        for problem in PROBLEMS
        for version, choices in VERSIONS.items()
    }
    runs, grid = bench.repeat(settings), Grid()
    for done, ((problem, version), outcomes) in enumerate(runs.items()):
        truth, measured = Yardstick(PROBLEMS[problem]()), []
        for outcome in outcomes:
            bench.measuring(done, len(runs))
            measured.append(measure(outcome.front, truth))
        for column, name in MEASURES.items():
            grid[f"{problem}, {version}", column] = mean_of(np.array([m[name] for m in measured]))
    note = "Against the true fronts: means ± half of the 95% interval. The paper prints no numbers."
    return Findings(
        f"Each version had {counted(bench.size.runs, 'run')} on each problem. The paper shows one.",
        [Comparison("Fronts", note, "Problem", Grid(), grid)],
        CLAIMS.judge(grid),
        [
            _chart(p, runs[p, "corrected"][0].front, runs[p, "as printed"][0].front)
            for p in PROBLEMS
        ],
        {", ".join(key): setup for key, setup in settings.items()},
    )


def _chart(problem: str, corrected: Matrix, as_printed: Matrix) -> Chart:
    series = [
        Series("true front", PROBLEMS[problem](), "cloud", GREY),
        Series("corrected", sparse(corrected, DRAWN), "dots", 0),
        Series("as printed", sparse(as_printed, DRAWN), "dots", 1),
    ]
    return Chart(f"{problem}, seed 1", "f1 (← better)", "f2 (← better)", series)
