"""Where the kernels' machine code is kept, and how damage to it is noticed."""

import atexit
import hashlib
import os
import shutil
import sys
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from mosa_gui.engine.jit.fingerprint import fingerprint
from mosa_gui.paths import cache_folder, version_of

# They shape every kernel's machine code.
COMPILER_SOURCES = (
    "compiler.py",
    "numba_inner_kernels.py",
    "numba_internals.py",
    "numba_python_calls.py",
)
ROOM = 20_000_000  # bytes: a few times what all the machine code takes
BUNDLED = Path(sys.prefix, "kernels")  # where an installer or a portable bundle carries the code


@cache
def compiler_name() -> str:
    """Name the cache after the compiler: Python, numba, NumPy, our settings, the processor."""
    compiler = sys.version, version_of("numba"), np.__version__, _processor()
    digest = hashlib.sha256(repr(compiler).encode())
    for name in COMPILER_SOURCES:
        digest.update(Path(__file__).with_name(name).read_bytes())
    return f"kernels-{digest.hexdigest()[:16]}"


@cache
def code_folder() -> Path:
    folder = cache_folder() / compiler_name()
    if not _can_serve(folder):
        folder = Path(tempfile.mkdtemp(prefix="mosa-gui-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _can_serve(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return any(folder.glob("*/*.checksum")) or shutil.disk_usage(folder).free > ROOM
    except OSError:
        return False


def _processor() -> list[str | None]:
    """Name what numba compiles for. A shared home folder can serve several kinds of computer."""
    chosen = [os.environ.get(f"NUMBA_{key}") for key in ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX")]
    if chosen[0] == "generic":
        return chosen
    with suppress(ImportError, OSError, RuntimeError):
        from llvmlite import binding

        chosen += [binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()]
    return chosen


class CachedCode:
    """The folder of one entry. Damaged machine code can load, and then end the process.

    So beside sound code there is an empty file that is named after its checksum.
    A bundle's own code comes first, if it is sound. It is only ever read.
    """

    def __init__(self, cache: Path, function: Callable[..., Any]) -> None:
        name = f"{function.__module__.removeprefix('mosa_gui.')}.{function.__name__}"
        name += f"-{fingerprint(function)[:16]}"
        self.folder = BUNDLED / compiler_name() / name
        if not self.exists() or self.is_damaged():
            self.folder = cache / name

    def exists(self) -> bool:
        return any(self.folder.glob("*.checksum"))

    def is_damaged(self) -> bool:
        return self.exists() and not self._checksum_file().exists()

    def write_checksum(self) -> None:
        with suppress(OSError):
            if not (file := self._checksum_file()).exists():
                file.touch()

    def forget(self) -> None:
        for stale in list(self.folder.glob("*")):
            with suppress(OSError):
                stale.unlink()

    def _checksum_file(self) -> Path:
        files = sorted(self.folder.glob("*.nb[ci]"))
        checksum = zlib.crc32(b"".join(file.read_bytes() for file in files))
        return self.folder / f"{checksum:08x}.checksum"
