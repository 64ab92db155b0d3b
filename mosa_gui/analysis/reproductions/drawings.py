"""A chart as SVG, drawn by matplotlib with no window or display."""

import io
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from mosa_gui.analysis.reproductions.findings import Chart
from mosa_gui.analysis.studies.drawings import COLOURS, SETTINGS

MARKERS = "os^Dvp*"
LOOKS: dict[str, dict[str, Any]] = {
    "dots": {"linestyle": "", "markersize": 4},
    "cloud": {"linestyle": "", "markersize": 2.5, "marker": "o"},
    "star": {"linestyle": "", "markersize": 14, "marker": "*"},
    "solid": {"linestyle": "-"},
    "dashed": {"linestyle": "--"},
}


def svg(chart: Chart) -> bytes:
    file = io.BytesIO()
    with matplotlib.rc_context(SETTINGS):
        figure = Figure((7, 4.5), layout="constrained")
        axes: Any = figure.subplots()
        for series in chart.series:
            look = {"color": COLOURS[series.colour], "marker": MARKERS[series.colour]}
            axes.plot(*series.points.T, label=series.name, **look | LOOKS[series.look])
        axes.set(title=chart.title, xlabel=chart.across, ylabel=chart.up)
        if chart.ticks:
            axes.set_xticks(range(len(chart.ticks)), chart.ticks)
        figure.legend(loc="outside right upper", frameon=False)
        figure.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
    return file.getvalue()
