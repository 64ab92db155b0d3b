"""The report's figures, drawn by matplotlib with no window or display."""

import io
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from mosa_gui.analysis.indicators import INDICATORS
from mosa_gui.analysis.studies.outcome import sparse
from mosa_gui.analysis.studies.results import Contest
from mosa_gui.analysis.studies.statistics import box_of
from mosa_gui.analysis.studies.tables import BOX_NOTE
from mosa_gui.arrays import stairs

# As in the window's light theme.
COLOURS = ("#0072b2", "#d55e00", "#008a64", "#b5408a", "#b87700", "#5b4fc4", "#566170")
LINES = ("-", "--", ":", "-.")
SETTINGS: Any = {
    "text.parse_math": False,  # a $ in a name is only a $
    "text.usetex": False,
    "svg.fonttype": "none",  # the browser has fonts for every script
    "svg.hashsalt": "mosa-gui",  # the same study gives the same file
    "axes.formatter.useoffset": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def drawings(contest: Contest, indicator: str) -> Iterator[tuple[str, str, bytes]]:
    """Yield each figure's title, caption and SVG."""
    yield "Box plots", BOX_NOTE, as_svg(_boxes, 1 + 0.5 * len(contest.runs), contest, indicator)
    height = max(3.8, 0.25 * len(contest.runs))
    yield "Convergence", contest.convergence_note, as_svg(_convergence, height, contest)
    if contest.attainment:
        yield (
            "Median attainment fronts",
            contest.attainment_note,
            as_svg(_attainment, height + 1, contest),
        )


def as_svg(draw: Callable[..., None], height: float, *arguments: Any) -> bytes:
    """`draw` gets the axes, and then the arguments. The height is in inches."""
    file = io.BytesIO()
    with matplotlib.rc_context(SETTINGS), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # of glyphs that only the browser has
        figure = Figure((9, height), layout="constrained")
        draw(figure.subplots(), *arguments)
        figure.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
    return file.getvalue()


def _look(index: int) -> dict[str, str]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": LINES[index % len(LINES)]}


def _boxes(axes: Any, contest: Contest, indicator: str) -> None:
    for index, variant in enumerate(contest.runs):
        if values := contest.values(variant, indicator):
            pen = {"color": _look(index)["color"]}
            box = dict(zip(("whislo", "q1", "med", "q3", "whishi"), box_of(values), strict=True))
            pens = {f"{part}props": pen for part in ("box", "whisker", "cap", "median")}
            axes.bxp([box], [index], widths=0.6, orientation="horizontal", showfliers=False, **pens)
            heights = index + np.linspace(-0.2, 0.2, len(values) + 2)[1:-1]
            axes.plot(values, heights, "o", markersize=3.5, **pen)
    axes.set_yticks(range(len(contest.runs)), list(contest.runs))
    axes.set_ylim(len(contest.runs) - 0.5, -0.5)
    axes.set_xlabel(f"{indicator}: {INDICATORS[indicator]}")


def _convergence(axes: Any, contest: Contest) -> None:
    lines = []
    for index, variant in enumerate(contest.runs):
        moves, mean, margin = contest.convergence(variant).T
        lines += axes.plot(moves, mean, **_look(index))
        colour = _look(index)["color"]
        axes.fill_between(moves, mean - margin, mean + margin, color=colour, alpha=0.15, lw=0)
    axes.set(xlabel="Moves", ylabel="hypervolume_ratio")
    axes.figure.legend(lines, list(contest.runs), loc="outside right upper", frameon=False)


def _attainment(axes: Any, contest: Contest) -> None:
    lines = axes.plot(*sparse(contest.reference)[:, :2].T, "+", color="#8d97a5", markersize=4)
    for index, corners in enumerate(contest.attainment.values()):
        marker = "o" if len(corners) == 1 else ""
        lines += axes.plot(*stairs(corners).T, marker=marker, **_look(index))
    across, up = (
        f"{objective.name} ({'higher' if objective.maximise else 'lower'} is better)"
        for objective in contest.objectives[:2]
    )
    axes.set(xlabel=across, ylabel=up)
    names = ["reference set", *contest.attainment]
    axes.figure.legend(lines, names, loc="outside right upper", frameon=False)
