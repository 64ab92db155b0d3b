"""The one place where a user's Python runs: only once approved, and with faults put in words."""

import hashlib
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from types import ModuleType
from typing import Any

from mosa_gui.errors import InputError, suggestion
from mosa_gui.files.sources import Source, read_source

_approved: set[str] = set()
_cancelled: ContextVar[Callable[[], bool]] = ContextVar("cancelled", default=lambda: False)


class NeedsApproval(InputError):
    """Show `source.text` to the user. If they agree, `approve(source)` and try again."""

    def __init__(self, source: Source) -> None:
        super().__init__(
            f"{source.place} is a Python program, which could do anything on this computer. "
            "If you trust it, add --allow-python."
        )
        self.source = source


class CodeFault(InputError):
    """A user's code failed. If that was in the middle of a move, the run must go back."""


class Interrupted(Exception):
    """Raised in place of a call to a user's code. The run must go back to a checkpoint."""


def approve(source: Source) -> None:
    """Let this exact text run, until the process ends."""
    _approved.add(_digest(read_source(source)))


def is_approved(source: Source) -> bool:
    return _digest(read_source(source)) in _approved


def _digest(source: Source) -> str:
    return hashlib.sha256(source.text.encode(errors="surrogatepass")).hexdigest()


@contextmanager
def interruptible(cancelled: Callable[[], bool]) -> Iterator[None]:
    """Within this block and thread, ask `cancelled` before every call to a user's code."""
    token = _cancelled.set(cancelled)
    try:
        yield
    finally:
        _cancelled.reset(token)


class UserCode:
    """A Python file that has been run, and whose functions can be called."""

    def __init__(self, source: Source) -> None:
        if not is_approved(source):
            raise NeedsApproval(source)
        self.source = source
        module = ModuleType(f"mosa_gui_user_{_digest(source)[:16]}")
        sys.modules[module.__name__] = module  # dataclasses look their module up
        self.names = vars(module)
        # Standard output may be carrying JSON.
        self.names |= {"__file__": str(source.place), "print": partial(print, file=sys.stderr)}
        self._guarded(self._execute)

    def _execute(self) -> None:
        code = compile(self.source.text, str(self.source.place), "exec", dont_inherit=True)
        exec(code, self.names)

    def require(self, name: str, example: str) -> Any:
        if name not in self.names:
            near = suggestion(name, self.names).replace("Did you mean", "Should that replace")
            raise CodeFault(f"{self.source.place} must define {name}, as in `{example}`.{near}")
        return self.names[name]

    def call(self, name: str, *arguments: Any) -> Any:
        if _cancelled.get()():
            raise Interrupted
        return self._guarded(self.names[name], *arguments)

    def fault(self, name: str, cause: str, result: Any) -> CodeFault:
        """Say that a function has returned something unusable."""
        place = self._place(_first_line(self.names[name]))
        shown = " ".join(str(result).split())[:60]
        return CodeFault(f"{place}: {name} must return {cause}, not {shown}.")

    def _guarded(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return function(*arguments)
        except (Exception, SystemExit) as error:
            file, line, cause = str(self.source.place), _first_line(function), str(error)
            for frame, number in traceback.walk_tb(error.__traceback__):
                line = number if frame.f_code.co_filename == file else line
            if isinstance(error, SyntaxError) and error.filename == file:
                line, cause = error.lineno, error.msg
            elif isinstance(error, OverflowError):
                cause += ". NumPy's functions, such as np.exp, give infinity instead"
            message = f"{self._place(line)}: {type(error).__name__}: {cause}"
            raise CodeFault(message.rstrip(": .") + ".") from error

    def _place(self, line: int | None) -> str:
        return f"{self.source.place}, line {line}" if line else str(self.source.place)


def _first_line(function: Any) -> int | None:
    theirs = getattr(function, "__module__", __name__) != __name__
    return function.__code__.co_firstlineno if theirs and hasattr(function, "__code__") else None
