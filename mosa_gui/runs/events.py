"""Events to run to, such as the next worsening move that is accepted."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mosa_gui.engine import cases
from mosa_gui.engine.journal import RING, latest_decisions
from mosa_gui.engine.records import Decisions, Plan
from mosa_gui.engine.schedules import part_of
from mosa_gui.runs.history import History
from mosa_gui.setups.recipe import Recipe


class Event(NamedTuple):
    name: str
    marks: Callable[[Decisions, Plan], NDArray[np.bool_]]  # of consecutive decisions


def _accepted_worsening(made: Decisions, plan: Plan) -> NDArray[np.bool_]:
    return (made["kind"] == cases.WORSENING) & made["accepted"]


def _new_level(made: Decisions, plan: Plan) -> NDArray[np.bool_]:
    moves: Any = made["move"]
    levels: Any = part_of(moves, plan.moves, len(plan.temperatures))
    return np.diff(levels, prepend=levels[:1]) > 0


def _reheat(made: Decisions, plan: Plan) -> NDArray[np.bool_]:
    return np.diff(made["temperature"], prepend=made["temperature"][:1]) > 0


ABOUT_A_MOVE = (
    Event("worsening move accepted", _accepted_worsening),
    Event("rejection", lambda made, plan: ~made["accepted"]),
    Event("archive change", lambda made, plan: made["added"] > 0),
)
ABOUT_THE_SCHEDULE = (Event("new level", _new_level), Event("reheat", _reheat))


def of_case(case: int) -> Event:
    name = cases.CASES[case].name
    return Event(
        f"{name} move" if case in cases.KINDS else f"case {name}",
        lambda made, plan: (made["case"] == case) | (made["kind"] == case),
    )


def events_for(recipe: Recipe) -> list[Event]:
    """List the events that can happen under a recipe."""
    kinds = [cases.IMPROVING, cases.TRADE_OFF, cases.WORSENING, cases.EQUAL]
    if len(recipe.problem.objectives) == 1:
        kinds.remove(cases.TRADE_OFF)
    if recipe.problem.constrained:
        kinds += [cases.INFEASIBLE, cases.REPAIR]
    by_case = map(of_case, (*kinds, *recipe.strategy.rule.cases))
    return [*ABOUT_A_MOVE, *ABOUT_THE_SCHEDULE, *by_case]


def search(history: History, event: Event, most: int = RING - 1) -> bool:
    """Go on for at most so many moves. Stop at the event and return True if it happens."""
    run = history.run
    start = run.move
    history.skip_to(start + min(most, RING - 1))
    # One decision more than was made, since some events compare a move with the one before.
    made = latest_decisions(run.state.journal, run.move, run.move - start + 1)
    found = made["move"][event.marks(made, run.strategy.plan) & (made["move"] >= start)]
    if len(found):
        history.seek(int(found[0]) + 1)
    return len(found) > 0
