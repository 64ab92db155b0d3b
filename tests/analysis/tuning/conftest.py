from functools import cache

import pytest

from mosa_gui.analysis.quality import Gauge
from mosa_gui.analysis.studies.progress import never
from mosa_gui.runs.history import History
from mosa_gui.runs.snapshot import take_snapshot
from mosa_gui.runs.warm_up import fastest
from mosa_gui.setups.recipe import resolve
from mosa_gui.setups.setup import Setup


@pytest.fixture(scope="session")
def finish():
    """Run a setup to its end, and return its snapshot with the problem's gauge."""
    speed = fastest(never)

    @cache
    def gauge_of(name):
        problem = resolve(Setup({"problem": name}), speed).problem
        return Gauge(problem, problem.reference(never))

    def run(choices):
        gauge = gauge_of(choices.get("problem", "tsp"))
        history = History(resolve(Setup(choices), speed, gauge.problem), speed)
        history.seek(history.run.moves)
        return take_snapshot(history), gauge

    return run
