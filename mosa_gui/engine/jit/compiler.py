"""Compile the kernels with numba, and keep the machine code in the user's cache folder.

Signatures come from the kernels' own annotations. The loop takes rules and moves as function
pointers, so it is compiled once, and switching rule compiles nothing.
"""

import inspect
import logging
import threading
import typing
from collections.abc import Callable, Iterable
from functools import cache
from importlib import import_module, util
from pathlib import Path
from typing import Any

import numpy as np

from mosa_gui.engine.jit.code_cache import CachedCode, code_folder
from mosa_gui.engine.jit.kernel import (
    ENTRIES,
    INTERPRETED,
    KERNELS,
    SHORTCUTS,
    Backend,
    Function,
)

# Kernels allocate nothing, so numba's reference counting (its "NRT") would only slow them.
OPTIONS = {"_nrt": False, "error_model": "numpy"}
INLINED = OPTIONS | {"forceinline": True}

_numba_settings = threading.Lock()  # the folder for an entry's code is a global setting
_first_call = threading.Lock()


def is_available() -> bool:
    return util.find_spec("numba") is not None


@cache
def imports() -> bool:
    """An installed numba may still refuse to load, as beside too new a NumPy. This is slow."""
    try:
        import_module("numba")
    except (ImportError, OSError):
        return False
    return True


class Compiled(Backend):
    """Runs entries as machine code, which it loads or compiles on first use."""

    compiled = True

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._entries: dict[Callable[..., Any], Any] = {}

    def __call__(self, function: Function) -> Function:
        if function not in self._entries:
            with _numba_settings:
                if function not in self._entries:
                    self._entries[function] = _with_address_kept(self._compile(function))
        return self._entries[function]

    def has_loaded(self, function: Callable[..., Any]) -> bool:
        return function in self._entries

    def load_all(self, cancelled: Callable[[], bool] = lambda: False) -> None:
        for function in ENTRIES:
            if not cancelled():
                self(function)

    def is_ready(self, functions: Iterable[Callable[..., Any]] = ENTRIES) -> bool:
        """Tell whether these entries have been compiled before, so that loading them is quick."""
        return all(
            self.has_loaded(function) or CachedCode(self.folder, function).exists()
            for function in functions
        )

    def _compile(self, function: Callable[..., Any]) -> Any:
        import numba

        from mosa_gui.engine.jit import numba_internals

        _teach_python_calls()
        for inner in KERNELS:
            _teach_numba(inner)
        cached = CachedCode(self.folder, function)
        usual = numba.config.CACHE_DIR, numba.config.CACHE_LOCATOR_CLASSES
        numba.config.CACHE_DIR = str(cached.folder)
        numba.config.CACHE_LOCATOR_CLASSES = f"{numba_internals.__name__}.CacheLocator"
        try:
            if cached.is_damaged():
                cached.forget()
            return _machine_code(function, cached)
        except numba.core.errors.NumbaError:
            raise
        except Exception:  # a damaged index fails in whatever way unpickling it does
            cached.forget()
            return _machine_code(function, cached)
        finally:
            numba.config.CACHE_DIR, numba.config.CACHE_LOCATOR_CLASSES = usual


class PartlyCompiled(Backend):
    """Uses the machine code that has been loaded so far, and interprets the rest."""

    compiled = True

    def __init__(self, backend: Compiled) -> None:
        self._backend = backend

    def __call__(self, function: Function) -> Function:
        return self._backend(function) if self.has_loaded(function) else function

    def has_loaded(self, function: Callable[..., Any]) -> bool:
        return self._backend.has_loaded(function)

    def suited_to(self, *functions: Callable[..., Any]) -> Backend:
        return self if all(map(self.has_loaded, functions)) else INTERPRETED


def compiled() -> Compiled:
    """`cache` alone would give two threads that ask at once a backend each."""
    with _first_call:
        return _shared_backend()


@cache
def _shared_backend() -> Compiled:
    return Compiled(code_folder())


def _machine_code(function: Callable[..., Any], cached: CachedCode) -> Any:
    """Load the code, or compile it. If the disk will not take it, it still serves this process."""
    import numba

    hints = typing.get_type_hints(function, include_extras=True)
    arguments = [hints[name] for name in inspect.signature(function).parameters]
    dispatcher = numba.njit(nogil=True, **OPTIONS)(function)
    try:
        cached.folder.mkdir(parents=True, exist_ok=True)
        dispatcher.enable_caching()
        dispatcher.compile(_signature(arguments, hints["return"]))
        cached.write_checksum()
    except OSError as error:
        _warn_once(cached.folder.parent, error.strerror)
        if not dispatcher.overloads:
            dispatcher = numba.njit(nogil=True, **OPTIONS)(function)
            dispatcher.compile(_signature(arguments, hints["return"]))
    dispatcher.disable_compile()
    return dispatcher


@cache
def _warn_once(folder: Path, cause: str) -> None:
    logging.getLogger("mosa_gui").warning(
        f"The compiled engine cannot be kept in {folder}: {cause}. It will be compiled again at "
        "the next start. Make room there, or set MOSA_CACHE to another folder."
    )


def _with_address_kept(dispatcher: Any) -> Any:
    """Or numba looks each part up at every call of the loop, and waits for the GIL each time."""
    for result in dispatcher.overloads.values():
        result.library.get_pointer_to_function = cache(result.library.get_pointer_to_function)
    return dispatcher


@cache
def _teach_numba(function: Callable[..., Any]) -> None:
    from numba.extending import overload

    from mosa_gui.engine.jit.numba_inner_kernels import InnerCompiler

    body = SHORTCUTS.get(function, function)
    overload(function, INLINED | {"pipeline_class": InnerCompiler}, strict=False)(
        lambda *_, **__: body
    )


@cache
def _teach_python_calls() -> None:
    from mosa_gui.engine.jit import numba_python_calls

    numba_python_calls.teach_numba(INLINED)


def _signature(arguments: list[Any], result: Any) -> Any:
    return _numba_type(result)(*map(_numba_type, arguments))


def _numba_type(hint: Any) -> Any:
    from numba import from_dtype, types

    plain = {
        int: types.int64,
        float: types.float64,
        bool: types.boolean,
        np.random.Generator: types.npy_rng,
    }
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if hint in (None, type(None)):
        return types.none
    if origin is typing.Annotated:
        return types.Array(from_dtype(np.dtype(parts[1])), parts[2], "C")
    if origin is Callable:
        return types.FunctionType(_signature(*parts))
    if origin is tuple:
        return types.BaseTuple.from_types([_numba_type(part) for part in parts])
    if hint in plain:
        return plain[hint]
    fields = typing.get_type_hints(hint, include_extras=True).values()
    return types.BaseTuple.from_types([_numba_type(field) for field in fields], hint)
