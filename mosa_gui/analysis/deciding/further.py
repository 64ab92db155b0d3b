"""Anneal further around one solution, with the engine's own loop."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mosa_gui.analysis.deciding.decision import WIDENED, Decision
from mosa_gui.analysis.deciding.options import Options
from mosa_gui.engine import weights
from mosa_gui.engine.kernel import Speed
from mosa_gui.engine.run import Run, Strategy
from mosa_gui.figures import counted
from mosa_gui.setups.recipe import resolve
from mosa_gui.setups.setup import Setup

LEAST_MOVES, MOST_MOVES = 30_000, 2_000_000
CHAINS = 3
BATCH = {False: 50, True: 2000}  # moves between looks at `cancelled`, by whether it is compiled
LEAD = 0.2  # how far beyond the solution the chains aim, in ranges of the front
FAN = 0.25  # how far the chains' weights stray from equal
WARMTH = 0.25  # the first temperature, in typical moves
LONGEST_MOVE = 0.05  # in ranges. Where moves dwarf the front, the front sets the temperature.
COOLING = 1e-3
MOST_FOUND = 500


def budget(options: Options) -> int:
    """Spend a fifth of the run's moves, since a longer run leaves a front harder to beat."""
    return min(max(options.recipe.strategy.plan.moves // 5, LEAST_MOVES), MOST_MOVES)


def search_around(
    options: Options,
    row: int,
    speed: Speed,
    seed: int,
    cancelled: Callable[[], bool] = lambda: False,
) -> Options:
    """Start every chain at a row, anneal, and merge what turns up into the options."""
    run = Run(options.problem, _aimed(options, row, speed), seed, speed)
    chains = run.state.chains
    chains.solutions[:], chains.points[:] = options.solutions[row], options.points[row]
    chains.violations[:] = 0
    while run.move < run.moves and not cancelled():
        run.advance(BATCH[run.compiled])
    return options if cancelled() else options.merged(run.front(), run.solutions())


def _aimed(options: Options, row: int, speed: Speed) -> Strategy:
    """Use rule SC, which reaches concave parts too, towards a point that dominates the row."""
    problem, recipe, moves = options.problem, options.recipe, budget(options)
    choices = {"rule": "SC", "chains": CHAINS, "moves": moves, "archive.limit": MOST_FOUND}
    kept = {key: recipe.values[key] for key in ("neighbourhood.step", "neighbourhood.variables")}
    cooling = {"schedule.start": 1.0, "schedule.end": COOLING}
    strategy = resolve(Setup(choices | kept | cooling), speed, problem).strategy
    plan, count = strategy.plan, len(problem.objectives)

    typical = plan.options.scales
    ranges = typical.copy()
    ranges[options.varies] = (
        np.minimum(options.nadir / 2 - options.ideal / 2, 1e307)[options.varies] * 2
    )
    start = WARMTH * min(float((typical / ranges).mean()), LONGEST_MOVE if count > 1 else 1.0)
    aim = plan.options._replace(scales=ranges, reference=options.points[row] - LEAD * ranges)
    fanned = 1 - FAN + FAN * count * weights.spread(CHAINS, count)
    fanned[0] = 1
    plan = plan._replace(options=aim, temperatures=start * plan.temperatures)
    return replace(strategy, plan=plan, weights=fanned)


def taking(decision: Decision, found: Options, start: int) -> tuple[Decision, str]:
    """Move to the merged options, and say what is new. A beaten choice gives way to its better."""
    old = decision.options
    if found is old:
        return decision, f"Annealing around #{start + 1} found nothing new."
    new = len(found.points) - len(old.points)
    beaten = len(old.front) + new - len(found.front)
    after = replace(decision, options=found, picked=decision.choice)
    words = f"Found {counted(new, 'new solution')} around #{start + 1}"
    words += f", beating {beaten:,} of the old." if beaten else "."
    if (choice := decision.choice) is None:
        return after, words
    if len(rivals := found.dominating(choice)) == 0:
        return after, f"{words} None dominates #{choice + 1}."
    inside = after.within(rivals)
    best = after.best_of(inside if len(inside) else rivals)
    assert best is not None
    words += f" #{best + 1} dominates #{choice + 1}, and is now chosen."
    return after.choosing(best), words if len(inside) else f"{words} {WIDENED}"
