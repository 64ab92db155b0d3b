"""Where the kernels' machine code is kept, and how damage to it is noticed."""

import atexit
import hashlib
import re
import shutil
import sys
import tempfile
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from mosa_gui.locations import cache_folder, version_of

SHAPING = ("arguments", "compiler", "records")  # they hold no kernel, but shape the machine code


@cache
def code_folder() -> Path:
    """Name the cache after all the kernels' sources, since numba misses edits in other files."""
    package = Path(__file__).parents[1]
    versions = (sys.version, version_of("numba"), np.__version__, str(package))
    digest = hashlib.sha256(repr(versions).encode())
    for source in sorted([*package.glob("engine/*.py"), *package.glob("problems/*.py")]):
        text = source.read_bytes()
        if re.search(rb"@(kernel|entry|rule)\b", text) or source.stem in SHAPING:
            digest.update(text)
    folder = cache_folder() / f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="mosa-gui-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


class CachedCode:
    """The files of one entry. Damaged machine code can load, and then end the process.

    So sound code gets a *seal*: an empty file that is named after its checksum.
    """

    def __init__(self, folder: Path, module: str, function: str) -> None:
        self._folder, self._name = folder, f"{module.rpartition('.')[2]}.{function}"

    def is_damaged(self) -> bool:
        return bool(self._seals()) and not self._seal_now().exists()

    def seal(self) -> None:
        with suppress(OSError):
            self._seal_now().touch()

    def forget(self) -> None:
        for stale in [*self._folder.glob(f"*/{self._name}-*.nb[ci]"), *self._seals()]:
            stale.unlink(missing_ok=True)

    def _seal_now(self) -> Path:
        files = sorted(self._folder.glob(f"*/{self._name}-*.nbc"))
        checksum = zlib.crc32(b"".join(file.read_bytes() for file in files))
        return self._folder / f"{self._name}-{checksum:08x}.seal"

    def _seals(self) -> list[Path]:
        return list(self._folder.glob(f"{self._name}-*.seal"))
