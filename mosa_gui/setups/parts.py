"""Find the rule and the schedule that a setup names."""

from collections.abc import Mapping
from typing import Any

from mosa_gui.engine.rule import Rule
from mosa_gui.engine.rules import RULES
from mosa_gui.engine.schedules import SCHEDULES, Schedule


def rule_of(values: Mapping[str, Any]) -> Rule:
    return RULES[values["rule"]]


def schedule_of(values: Mapping[str, Any]) -> Schedule:
    return SCHEDULES[values["schedule"]]
