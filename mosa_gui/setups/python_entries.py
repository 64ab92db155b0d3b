"""The entries that stand in the loop for a user's Python. Each hands over only what it needs."""

import math

from numpy.random import Generator

from mosa_gui.engine.jit.kernel import compiled_entry, kernel
from mosa_gui.engine.jit.python_calls import (
    CHECK_MOVE,
    CHECK_POINT,
    EVALUATE,
    PROPOSE,
    REFUSE,
    RULE,
    VIOLATION,
    WEIGH,
    call_python,
    call_python_for_pair,
    call_python_for_row,
)
from mosa_gui.engine.state import Move, ProblemData, Proposal, Shares
from mosa_gui.problems.continuous.problem import HIGH, LOW
from mosa_gui.problems.formulas.moves import ATTEMPTS, same
from mosa_gui.problems.formulas.operations import floor
from mosa_gui.problems.formulas.stack_machine import FIRST_NUMBER, VARIABLE_KIND, VECTOR_STOP
from mosa_gui.problems.formulas.variables import CHOICE, ORDER, REAL

COLDEST, HOTTEST = 1e-300, 1e300  # calibration tries T = 0 and ∞, which a rule need not handle
# After the move's settings, `data.constants` says whether there are constraints, and each sign.
CONSTRAINED, FIRST_SIGN = FIRST_NUMBER, FIRST_NUMBER + 1


@compiled_entry
def evaluate_in_python(data: ProblemData, proposal: Proposal) -> float:
    call_python_for_row(EVALUATE, (proposal.edit,), CHECK_POINT, proposal.candidate)
    for i in range(len(proposal.candidate)):
        if data.constants[FIRST_SIGN + i] < 0:
            proposal.candidate[i] = -proposal.candidate[i]
    return call_python(VIOLATION, (proposal.edit,)) if data.constants[CONSTRAINED] else 0.0


@compiled_entry
def weigh_in_python(data: ProblemData, proposal: Proposal) -> Shares:
    return call_python_for_pair(WEIGH, (proposal.solution, proposal.edit))


@compiled_entry
def rule_in_python(move: Move) -> float:
    temperature = min(max(move.temperature, COLDEST), HOTTEST)
    return call_python(RULE, (move.loss, move.weights, temperature))


@compiled_entry
def propose_in_python(data: ProblemData, proposal: Proposal, rng: Generator) -> None:
    """Ask again if the user's move changes nothing, as when it draws one place twice."""
    for _ in range(ATTEMPTS):
        call_python_for_row(PROPOSE, (proposal.solution, rng), CHECK_MOVE, proposal.edit)
        for i in range(len(proposal.edit)):
            proposal.scratch[i] = 0
        for i in range(len(proposal.edit)):
            if not keep_in_bounds(data, proposal, i):
                call_python(REFUSE, (proposal.edit, i))
        if not same(proposal.edit, proposal.solution):
            break


@kernel
def keep_in_bounds(data: ProblemData, proposal: Proposal, i: int) -> bool:
    """A bound stops a step. Tell whether the variable can have the value that is then left."""
    table, y = data.tables[0], proposal.edit
    kind, bounded = table[VARIABLE_KIND, i], max(table[LOW, i], min(table[HIGH, i], y[i]))
    if math.isnan(y[i]) or (kind != REAL and bounded != floor(bounded)):
        return False
    if kind in (CHOICE, ORDER) and bounded != y[i]:
        return False
    y[i] = bounded
    if kind == ORDER:  # `scratch` counts how often each thing comes in the order
        thing = int(table[VECTOR_STOP, i] - bounded)
        proposal.scratch[thing] += 1
        return proposal.scratch[thing] == 1
    return True
