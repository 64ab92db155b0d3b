"""How the compiled loop calls a user's Python, such as an objective, a move or a rule.

The loop is handed a small entry that stands in for the Python function. The entry calls
`call_python`, which finds the function by its role. `numba_python_calls.py` compiles that call.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from mosa_gui.arrays import Vector

ROLES = PROPOSE, CHECK_MOVE, REFUSE, EVALUATE, CHECK_POINT, VIOLATION, WEIGH, RULE = range(8)
FUNCTIONS: ContextVar[list[Any]] = ContextVar("python_functions")  # of this thread, by role


class Signal(Enum):
    CALL_AGAIN = 1


CALL_AGAIN: Any = Signal.CALL_AGAIN  # a function returns this to be called afresh


@dataclass(frozen=True, eq=False)
class PythonPart:
    """An entry, with the Python functions that it calls."""

    entry: Callable[..., Any]
    functions: dict[int, Callable[..., Any]]

    def __call__(self, *arguments: Any) -> Any:
        with python_calls([self]):
            return self.entry(*arguments)


def entry_of(part: Callable[..., Any]) -> Callable[..., Any]:
    return part.entry if isinstance(part, PythonPart) else part


@contextmanager
def python_calls(parts: Iterable[Callable[..., Any]]) -> Iterator[None]:
    """Within this block, the entries of these parts can call their Python functions."""
    functions: dict[int, Callable[..., Any]] = {}
    for part in parts:
        functions |= part.functions if isinstance(part, PythonPart) else {}
    token = FUNCTIONS.set([functions.get(role) for role in ROLES])
    try:
        yield
    finally:
        FUNCTIONS.reset(token)


def call_python(role: int, arguments: tuple[Any, ...]) -> float:
    """The arguments can be numbers, the random generator, and rows of floats, which are copied."""
    return _call(role, arguments)


def call_python_for_pair(role: int, arguments: tuple[Any, ...]) -> tuple[float, float]:
    return _call(role, arguments)


def call_python_for_row(role: int, arguments: tuple[Any, ...], check: int, row: Vector) -> None:
    """Write the result into a row, once `check` has made it a contiguous array of that length.

    Compiled code does without `check` where the result is plainly so many floats.
    """
    row[:] = FUNCTIONS.get()[check](_call(role, arguments))


def _call(role: int, arguments: tuple[Any, ...]) -> Any:
    while True:
        copies = [one.copy() if type(one) is np.ndarray else one for one in arguments]
        if (result := FUNCTIONS.get()[role](*copies)) is not CALL_AGAIN:
            return result
