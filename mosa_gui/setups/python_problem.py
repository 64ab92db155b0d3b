"""A problem from a Python file. docs/python.md has the contract."""

import inspect
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NoReturn

import numpy as np
from numpy.random import Generator

from mosa_gui.arrays import Vector
from mosa_gui.engine.constraints import with_constraint
from mosa_gui.engine.jit import python_calls as roles
from mosa_gui.engine.jit.python_calls import PythonPart
from mosa_gui.engine.problem import Objective
from mosa_gui.engine.state import Shares
from mosa_gui.errors import InputError
from mosa_gui.files.formulas import DIRECTION, check_counts, check_length
from mosa_gui.files.sources import Source
from mosa_gui.files.variables import PYTHON_FORMS, read_variable
from mosa_gui.problems.formulas.mixed_problem import MixedProblem
from mosa_gui.problems.formulas.scope import scope_of
from mosa_gui.problems.formulas.stack_machine import FIRST_NUMBER
from mosa_gui.problems.formulas.variables import Variable, spans
from mosa_gui.setups.python_entries import evaluate_in_python, propose_in_python, weigh_in_python
from mosa_gui.setups.user_code import CodeFault, UserCode

REMEMBERED = 2_048  # solutions whose constraints are kept: each chain's, and as many candidates
MOVE_FORM = "def move(x, rng):"


class PythonProblem(MixedProblem):
    slow = True

    def __init__(self, source: Source) -> None:
        code = self.code = UserCode(source)
        code.require("evaluate", "def evaluate(x):")
        variables = code.require("variables", 'variables = {"r": (1, 10)}')
        objectives = code.require("objectives", 'objectives = {"metal": "min"}')
        self.constrained = "constraints" in code.names
        try:
            if not (isinstance(variables, Mapping) and isinstance(objectives, Mapping)):
                raise InputError("variables and objectives must be dictionaries, keyed by name.")
            check_counts(variables, objectives)
            declared = [_variable(*pair) for pair in variables.items()]
            check_length(declared)
            goals = [_objective(*pair) for pair in objectives.items()]
        except InputError as error:
            raise CodeFault(f"{source.place}: {error}") from None
        self._listed = [(np.array(one.numbers), at) for one, at in spans(declared) if one.numbers]
        self._excesses = lru_cache(REMEMBERED)(code.guarded("constraints", self._ask_constraints))
        self.objectives = tuple(goals)
        constants = np.r_[np.zeros(FIRST_NUMBER), self.constrained, self.signs]
        self._program = self._program._replace(constants=constants)
        super().__init__(
            source.stem,
            self._evaluation(len(goals)),
            PythonPart(weigh_in_python, {roles.WEIGH: self._weigh_constraints}),
            declared,
            goals,
        )
        if _is_move(code.names.get("move")):
            self.own_move = self._move()
        elif callable(code.names.get("move")):
            self.warnings = (f"To be used as the move, move must be written `{MOVE_FORM}`.",)

    def _evaluation(self, objectives: int) -> PythonPart:
        evaluate = self.code.names["evaluate"]
        ask = (lambda solution: evaluate(self._as_x(solution))) if self._listed else evaluate
        functions: dict[int, Callable[..., Any]] = {
            roles.EVALUATE: self.code.guarded_attempt("evaluate", ask),
            roles.CHECK_POINT: self._check("evaluate", objectives),
            roles.VIOLATION: self._total_violation,
        }
        return PythonPart(evaluate_in_python, functions)

    def _move(self) -> PythonPart:
        ask = self._move_among_choices if self._listed else self.code.names["move"]
        functions: dict[int, Callable[..., Any]] = {
            roles.PROPOSE: self.code.guarded_attempt("move", ask),
            roles.CHECK_MOVE: self._check("move", self.solution_length),
            roles.REFUSE: self._refuse,
        }
        return PythonPart(propose_in_python, functions)

    def _check(self, name: str, count: int) -> Callable[[Any], Vector]:
        numbers = partial(self.code.numbers, name, count)
        return self.code.guarded(name, lambda result: np.array(numbers(result)))

    def _as_x(self, solution: Vector) -> Vector:
        """Copy a solution for the user's code, which sees a choice of numbers as the number."""
        x = solution.copy()
        for numbers, span in self._listed:
            x[span] = numbers[solution[span].astype(int) - 1]
        return x

    def _ask_constraints(self, solution: bytes) -> list[float]:
        result = self.code.names["constraints"](self._as_x(np.frombuffer(solution)))
        return list(map(float, self.code.numbers("constraints", None, result)))

    def _total_violation(self, solution: Vector) -> float:
        excess = self._excesses(solution.tobytes())
        if not all(map(math.isfinite, excess)):
            return math.nan
        return _violation(excess) if excess and max(excess) > 0 else 0.0

    def _weigh_constraints(self, x: Vector, y: Vector) -> Shares:
        if not self.constrained:  # x is infeasible only because an objective has no value there
            return 0.0, 0.0
        before, after = self._excesses(x.tobytes()), self._excesses(y.tobytes())
        if len(before) != len(after):  # they cannot be paired, so they count as one
            before, after = [_violation(before)], [_violation(after)]
        shares = 0.0, 0.0
        for pair in zip(before, after, strict=True):
            shares = with_constraint(shares, *pair)
        return shares

    def _move_among_choices(self, solution: Vector, rng: Generator) -> Vector:
        """The user's move sees and gives a choice of numbers as the number, not as its place."""
        result = self.code.names["move"](self._as_x(solution), rng)
        y = np.array(self.code.numbers("move", len(solution), result))
        for numbers, span in self._listed:
            if not np.isin(y[span], numbers).all():
                self._refuse(y, span.start)
            y[span] = np.searchsorted(numbers, y[span]) + 1
        return y

    def _refuse(self, y: Vector, place: int) -> NoReturn:
        variable, span = next(pair for pair in spans(self.declared) if place < pair[1].stop)
        raise self.code.fault("move", f"{_allowed(variable)} for {variable.name}", y[span])


def _violation(excess: list[float]) -> float:
    return float(np.maximum(excess, 0.0).sum())


def _allowed(variable: Variable) -> str:
    if variable.order:
        return f"each of 1 to {variable.length} once"
    if variable.numbers:
        return "one of its choices"
    whole = f"whole numbers from {variable.low:g} to {variable.high:g}"
    return whole if variable.integer else "numbers"


def _is_move(function: Any) -> bool:
    """Go by its parameters, since a program may have another function of this name."""
    with suppress(TypeError, ValueError):
        return list(inspect.signature(function).parameters)[1:2] == ["rng"]
    return False


def _variable(name: Any, form: Any) -> Variable:
    try:
        return read_variable(str(name), form, scope_of(), PYTHON_FORMS)
    except InputError as error:
        raise InputError(f"variable {name}: {error}") from None


def _objective(name: Any, direction: Any) -> Objective:
    found = DIRECTION.fullmatch(str(direction))
    if not found:
        raise InputError(f'objective {name} must be "min" or "max", not {direction!r}.')
    return Objective(str(name), found[1].lower() == "max")
