"""The one place where a user's Python runs: only once approved, and with faults put in words."""

import hashlib
import os
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

import numpy as np

from mosa_gui.arrays import Vector
from mosa_gui.engine.jit.python_calls import CALL_AGAIN
from mosa_gui.errors import InputError, suggestion
from mosa_gui.files.sources import Source, read_source
from mosa_gui.setups.user_folder import UserFolder, checksum

FLOATS, FLOAT = frozenset({float, np.float64}), np.dtype(float)
Result = TypeVar("Result")

_approved: dict[str, set[Path | None]] = {}  # by digest, the folders that it may import from
_cancelled: ContextVar[Callable[[], bool] | None] = ContextVar("cancelled", default=None)


def what_approval_covers(source: Source) -> str:
    where = f", such as the modules in {source.folder}" if _has_folder(source) else ""
    return f"Approving it also approves everything that it imports{where}."


def _has_folder(source: Source) -> bool:
    return source.folder is not None and os.path.isdir(source.folder)  # noqa: PTH112


class NeedsApproval(InputError):
    """Show `source.text` to the user. If they agree, `approve(source)` and try again."""

    def __init__(self, source: Source) -> None:
        super().__init__(
            f"{source.place} is a Python program, which could do anything on this computer. "
            f"{what_approval_covers(source)} If you trust it, add --allow-python."
        )
        self.source = source


class CodeFault(InputError):
    """A user's code failed. If that was in the middle of a move, the run must go back."""


class Interrupted(Exception):
    """Raised in place of a call to a user's code. The run must go back to a checkpoint."""


def approve(source: Source) -> None:
    """Let this exact text run, with what it imports from its folder, until the process ends."""
    _approved.setdefault(_digest(read_source(source)), {None}).add(source.folder)


def is_approved(source: Source) -> bool:
    return source.folder in _approved.get(_digest(read_source(source)), ())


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
        self.names: dict[str, Any] = {}
        folder = source.folder if _has_folder(source) else None
        self._folder = UserFolder(folder, source.name) if folder else None
        try:
            self._folder.load(self._execute) if self._folder else self._execute()
        except (Exception, SystemExit) as error:
            raise self._in_words(error, None) from error

    def _execute(self) -> None:
        module = ModuleType(f"mosa_gui_user_{_digest(self.source)[:16]}")
        sys.modules[module.__name__] = module  # dataclasses look their module up
        self.names = vars(module)
        # Standard output may be carrying JSON.
        self.names |= {"__file__": str(self.source.place), "print": partial(print, file=sys.stderr)}
        if folder := self._folder:
            self.names["__file__"] = str(folder.path / self.source.name)
            self.names |= {"__builtins__": folder.builtins, "__package__": folder.package}
        code = compile(self.source.text, str(self.source.place), "exec", dont_inherit=True)
        exec(code, self.names)

    def outside_files(self) -> dict[str, str]:
        """Name the files that it has read so far, from its own folder, each with its checksum."""
        return self._folder.used_files() if self._folder else {}

    def files_have_changed(self) -> bool:
        used = dict(self._folder.used) if self._folder else {}
        return any(checksum(path) != then for path, then in used.items())

    def require(self, name: str, example: str) -> Any:
        if name not in self.names:
            near = suggestion(name, self.names).replace("Did you mean", "Should that replace")
            raise CodeFault(f"{self.source.place} must define {name}, as in `{example}`.{near}")
        return self.names[name]

    def guarded(self, name: str, use: Callable[..., Result]) -> Callable[..., Result]:
        """Wrap `use`, which calls the function of this name, so that faults are put in words.

        `use` may be called twice, so it hands the user's function copies of its arrays.
        """
        attempt = self.guarded_attempt(name, use)

        def call(*arguments: Any) -> Result:
            result = attempt(*arguments)
            return attempt(*arguments) if result is CALL_AGAIN else result

        return call

    def guarded_attempt(self, name: str, use: Callable[..., Result]) -> Callable[..., Result]:
        """As `guarded`, but return CALL_AGAIN if the code proves to need its own folder."""
        folder, is_cancelled = self._folder, _cancelled.get

        def attempt(*arguments: Any) -> Result:
            if (cancelled := is_cancelled()) and cancelled():
                raise Interrupted
            elsewhere = False
            try:
                if folder and folder.is_needed:
                    with folder.as_current():
                        return use(*arguments)
                elsewhere = True
                result = use(*arguments)
            except (Exception, SystemExit) as error:
                if folder and elsewhere and (folder.is_needed or isinstance(error, OSError)):
                    folder.is_needed = True
                    return CALL_AGAIN
                if isinstance(error, CodeFault):
                    raise
                raise self._in_words(error, _first_line(self.names[name])) from error
            return CALL_AGAIN if folder and folder.is_needed else result

        return attempt

    def numbers(self, name: str, count: int | None, result: Any) -> Sequence[float] | Vector:
        """Check what a function has returned, which should be so many numbers."""
        kind = type(result)  # the usual kinds come first, as this is done at every move
        if kind is tuple or kind is list:
            if (count is None or len(result) == count) and FLOATS.issuperset(map(type, result)):
                return result
        elif kind in FLOATS and count in (1, None):
            return (result,)
        elif kind is np.ndarray and result.dtype is FLOAT and result.shape == (count,):
            return result
        try:
            values = np.array(result, ndmin=1)
        except (ValueError, TypeError):
            values = np.array([None])
        if values.dtype.kind == "c":  # Python's root of a negative number
            values = np.where(values.imag == 0, values.real, np.nan)
        # True would count as a violation, which is the opposite of what `h >= 2 * r` means.
        kinds = "iuf" if count is None else "iufb"
        if values.dtype.kind not in kinds or values.ndim != 1 or count not in (None, len(values)):
            words = {None: "numbers that are at most 0 where they hold", 1: "a number"}
            raise self.fault(name, words.get(count, f"{count} numbers"), result)
        return values.astype(float)

    def fault(self, name: str, cause: str, result: Any) -> CodeFault:
        """Say that a function has returned something unusable."""
        place = self._place(_first_line(self.names[name]))
        shown = " ".join(str(result).split())[:60]
        return CodeFault(f"{place}: {name} must return {cause}, not {shown}.")

    def _in_words(self, error: BaseException, line: int | None) -> CodeFault:
        """Name the line of the program, and that of a module beside it if the fault is there."""
        file, cause, inner = str(self.source.place), str(error), ""
        places = [(f.f_code.co_filename, n) for f, n in traceback.walk_tb(error.__traceback__)]
        if isinstance(error, SyntaxError) and error.filename and error.lineno:
            places.append((error.filename, error.lineno))
            cause = error.msg
        elif isinstance(error, OverflowError):
            cause += ". NumPy's functions, such as np.exp, give infinity instead"
        for name, number in places:
            if name == file:
                line, inner = number, ""
            elif self._folder and Path(name) in self._folder.used:
                inner = f", in {Path(name).name}, line {number}"
        if self._folder:
            cause = cause.replace(f"{self._folder.package}.", "")
        message = f"{self._place(line)}{inner}: {type(error).__name__}: {cause}"
        return CodeFault(message.rstrip(": .") + ".")

    def _place(self, line: int | None) -> str:
        return f"{self.source.place}, line {line}" if line else str(self.source.place)


def _first_line(function: Any) -> int | None:
    """A function that the program has imported has no line in it."""
    own = str(getattr(function, "__module__", "")).startswith("mosa_gui_user_")
    return function.__code__.co_firstlineno if own and hasattr(function, "__code__") else None
