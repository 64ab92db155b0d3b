"""Run the window flat out for a long time, then switch problem many times, and print its memory.

    python benchmarks/soak.py [MINUTES] [SWITCHES]

It reads the resident size from /proc, so it needs Linux.
"""

import os
import sys
from itertools import cycle, islice
from tempfile import TemporaryDirectory

from monkey import megabytes
from window import flat_out, wait

from mosa_gui.problems.catalogue import PROBLEMS
from mosa_gui.runs.background_compile import fastest
from mosa_gui.runs.history import History
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.shell.app import application
from mosa_gui.ui.shell.garbage import GarbageCollector


def in_use() -> str:
    return f"{megabytes('VmRSS'):.0f} MB"


def main(minutes: int = 30, switches: int = 500) -> None:
    GarbageCollector(application())
    backend = fastest(lambda: False)
    window = flat_out(
        History(resolve(Setup({"problem": "zdt3", "moves": 10**11}), backend), backend)
    )
    controller = window.run.controller
    window.autosave.start()
    for minute in range(1, minutes + 1):
        wait(lambda: False, 60)
        print(f"minute {minute}: {controller.snapshot.move:,} moves, {in_use()}", flush=True)
    controller.pause()
    for switch, name in enumerate(islice(cycle(PROBLEMS), switches), 1):
        window.run.controller.edit({"problem": name, "moves": 20_000})
        controller.seek(20_000)
        wait(lambda: controller.is_idle)
        if switch % 50 == 0:
            print(f"switch {switch}: {in_use()}", flush=True)
    window.close()
    print(f"The process peaked at {megabytes('VmHWM'):.0f} MB.")


if __name__ == "__main__":
    with TemporaryDirectory() as data:
        os.environ["MOSA_DATA"] = data  # for the autosaves
        main(*map(int, sys.argv[1:]))
