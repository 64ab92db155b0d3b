"""Give a long run the loop that is specialised to it, without ever waiting for the compiler.

A child compiles it while the general loop works. The child finishes even if the run ends first,
so that later runs start with it. As a program, this is that child.
"""

import json
import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from mosa_gui.engine.jit.compiler import Compiled
from mosa_gui.engine.run import Run
from mosa_gui.engine.specialised_loop import policies_of, specialised_loop
from mosa_gui.paths import cache_folder
from mosa_gui.runs.background_compile import (
    Entry,
    compile_gently,
    entries_named,
    name_of,
    start_child,
)

LONG_RUN = 5_000_000  # moves
MARKER = "specialising"  # a file in the cache, so that one child works at a time
LOOK_SECONDS = 0.5  # between looks in the cache
ABANDONED_AFTER = 600  # seconds

_asked_for: set[Entry] = set()
_next_look: dict[tuple[Compiled, Entry], float] = {}


def specialise(run: Run) -> None:
    """Call this between batches. It loads the loop once that is there."""
    backend = run.backend
    if run.moves < LONG_RUN or not (isinstance(backend, Compiled) and run.compiled):
        return
    entry, now = run.specialised_entry, time.monotonic()
    if now < _next_look.get((backend, entry), now):
        return
    _next_look[backend, entry] = now + LOOK_SECONDS
    if backend.is_ready([entry]):
        backend(entry)
    elif entry not in _asked_for and _may_compile(backend.folder):
        _asked_for.add(entry)
        numbers = [len(run.problem.objectives), *policies_of(run.algorithm.settings)]
        names = json.dumps(numbers), *map(name_of, run.algorithm.functions)
        with suppress(OSError):
            child = start_child(__name__, str(backend.folder), *names)
            threading.Thread(target=child.wait, daemon=True).start()


def _may_compile(folder: Path) -> bool:
    """A temporary folder would lose the code, and an installed one is not ours to write in."""
    if os.environ.get("MOSA_SPECIALISE") == "0" or folder.parent != cache_folder():
        return False
    marker = folder / MARKER
    try:
        if marker.exists() and abs(time.time() - marker.stat().st_mtime) > ABANDONED_AFTER:
            marker.unlink()
        marker.touch(exist_ok=False)
    except OSError:
        return False
    return True


def _main(folder: str, numbers: str, *names: str) -> None:
    try:
        objectives, *policies = json.loads(numbers)
        entry = specialised_loop(tuple(entries_named(names)), objectives, tuple(policies))
        compile_gently(Path(folder), [entry])
    finally:
        Path(folder, MARKER).unlink(missing_ok=True)


if __name__ == "__main__":
    _main(*sys.argv[1:])
