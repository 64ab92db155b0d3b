"""The one loop, compiled again for a particular move, rule, policies and number of objectives.

The general loop calls its parts through pointers. Here they are constants, so the compiler can
write them into the loop, leave out the other policies, and unroll every pass over the objectives.
The run is the same.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from numpy.random import Generator

from mosa_gui.engine.jit.kernel import kernel
from mosa_gui.engine.loop import anneal
from mosa_gui.engine.state import Batch, LoopSettings, ProblemData, SearchCache, State

Policies = tuple[int, int, int, int]


@cache
def specialised_loop(
    functions: tuple[Callable[..., Any], ...], objectives: int, policies: Policies
) -> Callable[..., Any]:
    """Return an entry like `anneal`, which takes the problem's data in place of all the parts."""
    propose, evaluate, apply, weigh, rule, classify = functions

    def anneal_specialised(
        state: State,
        cache: SearchCache,
        settings: LoopSettings,
        batch: Batch,
        data: ProblemData,
        rng: Generator,
    ) -> int:
        if not has_objectives(state, settings, objectives) or policies_of(settings) != policies:
            raise ValueError("This loop was compiled for another run.")
        parts = data, propose, evaluate, apply, weigh, rule, classify
        return anneal(state, cache, settings, batch, parts, rng)

    return anneal_specialised


@kernel
def policies_of(settings: LoopSettings) -> Policies:
    """Gather the settings that choose between the loop's branches."""
    options = settings.options
    return settings.weight_policy, settings.archive_policy, options.needs, int(options.by_range)


@kernel
def has_objectives(state: State, settings: LoopSettings, count: int) -> bool:
    """Past this test, the compiler knows the length of every row of objectives."""
    chains, work = state.chains, state.work
    return (
        chains.points.shape[1] == count
        and chains.weights.shape[1] == count
        and state.archive.points.shape[1] == count
        and len(work.candidate) == count
        and len(work.loss) == count
        and len(settings.options.scales) == count
    )
