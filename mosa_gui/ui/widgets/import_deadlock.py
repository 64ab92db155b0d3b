"""Let a background thread import matplotlib on Windows, as reports and users' own Python do.

Python lets go of the GIL to load a library. matplotlib's `ft2font` asks for it back while it holds
Windows' loader lock. The GUI thread keeps the GIL while it starts a timer, which asks for the
loader lock, and so both would wait for ever. Keeping the GIL while `ft2font` loads prevents that.
"""

import ctypes
import sys
from collections.abc import Sequence
from importlib.machinery import PathFinder

SEARCH_AS_PYTHON_DOES = 0x1100  # LOAD_LIBRARY_SEARCH_DEFAULT_DIRS and _DLL_LOAD_DIR


class _LoadWithTheGil:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: object = None) -> None:
        """Load the library, and leave the import itself to the usual finders."""
        if name == "matplotlib.ft2font" and (spec := PathFinder.find_spec(name, path)):
            ctypes.PyDLL("kernel32").LoadLibraryExW(spec.origin, None, SEARCH_AS_PYTHON_DOES)


def prevent_import_deadlock() -> None:
    if sys.platform == "win32" and _LoadWithTheGil not in sys.meta_path:
        sys.meta_path.insert(0, _LoadWithTheGil)
