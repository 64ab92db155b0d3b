"""Choose how a setup's temperatures are calibrated."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from mosa_gui.engine.calibration import Budget, TemperatureRange
from mosa_gui.engine.problem import Problem
from mosa_gui.engine.rules.archive_comparison import NO_COMPARISON
from mosa_gui.setups import tuned
from mosa_gui.setups.lookup import rule_of
from mosa_gui.setups.unused_settings import uses_weights

FEW_VARIABLES = 2


def calibration_of(
    values: Mapping[str, Any],
    problem: Problem,
    moves: int,
    textbook: Callable[..., TemperatureRange],
) -> Callable[[], TemperatureRange]:
    """`textbook` is `calibrate`, with every argument given but the budget."""
    rule = rule_of(values)
    shares = problem.tuning(moves).temperatures if values["method"] == "tuned" else None
    if shares is not None and "scaling" in rule.reads:
        return partial(tuned.temperatures, shares, textbook)
    if values["schedule.calibration"] == "acceptance":
        return textbook
    policy = values["weights.policy"] if uses_weights(values) else "fixed"
    several = len(problem.objectives) > 1
    repels = several and policy == "repel" and values["chains"] > 1 and rule.needs == NO_COMPARISON
    settles = (repels or policy in ("fixed", "spread")) and rule.needs == NO_COMPARISON
    budget = Budget(
        moves / values["chains"],
        travels=several and not settles,
        repels=repels,
        stays_warm=problem.constrained and values["schedule"] == "log",
        easily_trapped=problem.constrained or problem.solution_length <= FEW_VARIABLES,
    )
    return partial(textbook, budget)


def same_calibration(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Tell whether one calibration serves both. T means the same in all of Serafini's rules."""
    if one["schedule.calibration"] != other["schedule.calibration"]:
        return False
    on_losses = all("scaling" in rule_of(values).reads for values in (one, other))
    return one["scaling"] == other["scaling"] if on_losses else one["rule"] == other["rule"]
