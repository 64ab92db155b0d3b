"""A rule or a schedule from a Python file. docs/python.md has the contract."""

from functools import lru_cache

import numpy as np

from mosa_gui.arrays import Vector
from mosa_gui.engine.jit.python_calls import RULE, PythonPart
from mosa_gui.engine.rules.base import Rule
from mosa_gui.engine.schedules import Schedule
from mosa_gui.files.sources import Source, read_source
from mosa_gui.setups.python_entries import rule_in_python
from mosa_gui.setups.python_problem import PythonProblem as PythonProblem
from mosa_gui.setups.user_code import UserCode


@lru_cache(8)
def python_rule(source: Source) -> Rule:
    code = UserCode(read_source(source))
    function = code.require("probability", "def probability(loss, weights, temperature):")

    def probability(loss: Vector, weights: Vector, temperature: float) -> float:
        result = function(loss, weights, np.float64(temperature))
        p = result if isinstance(result, float) else code.numbers("probability", 1, result)[0]
        if not p >= 0:
            raise code.fault("probability", "a number from 0 to 1", p)
        return float(p) if p < 1 else 1.0

    part = PythonPart(rule_in_python, {RULE: code.guarded_attempt("probability", probability)})
    return Rule(source.name, _summary(code, "Your own rule."), part)


@lru_cache(8)
def python_schedule(source: Source) -> Schedule:
    code = UserCode(read_source(source))
    function = code.require("temperatures", "def temperatures(levels, start, end):")

    def curve(levels: int, start: float, end: float) -> Vector:
        with np.errstate(all="ignore"):
            result = code.guarded("temperatures", function)(levels, start, end)
        values = np.array(code.numbers("temperatures", levels, result))
        if len(unusable := values[~(np.isfinite(values) & (values >= 0))]):
            raise code.fault("temperatures", "finite numbers of at least 0", unusable[0])
        return values

    return Schedule(source.name, _summary(code, "Your own schedule."), curve, ("end",), True)


def _summary(code: UserCode, otherwise: str) -> str:
    return str(code.names["__doc__"] or otherwise).strip().partition("\n")[0]
