"""Our own runs, with the archive and the statistics on, as they always are."""

from copy import copy

from beside.contest import Contest, Result, clock, scored
from mosa_gui.engine.compiler import compiled
from mosa_gui.setups.recipe import resolve


def anneal(contest: Contest, method: str, moves: int, seed: int) -> Result:
    """Time a whole run: the pilot walks, calibration, neighbour lists and the moves."""
    setup = contest.setup.changed({"method": method, "moves": moves, "seed": seed})
    problem = copy(contest.problem)  # so that no earlier run's preparations are reused
    began = clock()
    run = resolve(setup, compiled(), problem).start(compiled())
    run.advance(moves)
    front = run.front()
    return scored(contest, moves, clock() - began, front)
