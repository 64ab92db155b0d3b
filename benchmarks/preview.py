"""Time live preview in the real window, from a slider's move to the painted run.

python benchmarks/preview.py [PROBLEM]
"""

import sys
from collections.abc import Callable
from statistics import median
from time import perf_counter, process_time

from PySide6.QtCore import QEventLoop, QTimer

from mosa_gui.runs.history import History
from mosa_gui.runs.warm_up import fastest
from mosa_gui.setups.recipe import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.app import Collector, application
from mosa_gui.ui.settings.fields import NumberField
from mosa_gui.ui.window import MainWindow

TARGET = 0.150  # seconds
MOVES, EDITS = 100_000, 30


def wait_until(condition: Callable[[], bool]) -> None:
    loop, timer = QEventLoop(), QTimer(interval=10)
    timer.timeout.connect(lambda: loop.quit() if condition() else None)
    timer.start()
    loop.exec()


def preview_times(window: MainWindow) -> tuple[list[float], float]:
    """Return each edit's time, and the mean processor time of an edit in all threads."""
    page, times = window.run, list[float]()
    page.transport.tune.setChecked(True)
    page.tuning.preview.switch.setChecked(True)
    page.tuning.preview.timed.connect(times.append)
    wait_until(lambda: page.tuning.settled)
    field = page.settings.fields["schedule.start"]
    assert isinstance(field, NumberField)
    field.slider.setSliderDown(True)
    began = process_time()
    for _ in range(EDITS):
        count = len(times)
        field.slider.setValue(field.slider.value() - 2)
        wait_until(lambda count=count: len(times) > count)  # type: ignore[misc]
    return times, (process_time() - began) / EDITS


def main(problem: str) -> int:
    application()
    speed = fastest(lambda: False)
    recipe, bare = resolve(Setup({"problem": problem, "moves": MOVES}), speed), []
    for _ in range(5):
        began = perf_counter()
        recipe.start(speed).advance(MOVES)
        bare.append(perf_counter() - began)
    window = MainWindow(History(recipe, speed), (1366, 768))
    Collector(window)
    try:
        window.show()
        times, work = preview_times(window)
    finally:
        window.close()
    middle, engine = median(times), median(bare)
    print(f"{problem}, {MOVES:,} moves, {EDITS} edits; the target is {1000 * TARGET:.0f} ms")
    print(f"edit to screen: median {1000 * middle:.0f} ms, slowest {1000 * max(times):.0f} ms")
    print(f"processor time for an edit, in all threads: {1000 * work:.0f} ms")
    print(f"the engine alone: {1000 * engine:.0f} ms, so a ratio of {middle / engine:.1f}")
    return int(middle > TARGET)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1] if len(sys.argv) > 1 else "tsp"))
