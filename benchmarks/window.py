"""Measure the window: its pace flat out, its frames, and its launch. Run it on a display.

python benchmarks/window.py
"""

import json
import os
import subprocess
import sys
import tempfile
from statistics import quantiles
from time import perf_counter

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer

from mosa_gui.runs.background_compile import fastest
from mosa_gui.runs.history import History
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.shell.app import application
from mosa_gui.ui.shell.garbage import GarbageCollector
from mosa_gui.ui.shell.window import MainWindow

ROUNDS = 21
PACE_MOVES = 20_000_000
# Each program ends once its window has been painted and can take a key.
QUIT_WHEN_SHOWN = """
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
run = QApplication.exec
def look():
    windows = [w for w in QApplication.topLevelWidgets() if w.isVisible()]
    shown = [w for w in windows if w.windowHandle().isExposed()]
    QTimer.singleShot(0, (lambda: (shown[0].repaint(), os._exit(0))) if shown else look)
QApplication.exec = staticmethod(lambda: (QTimer.singleShot(0, look), run()))
"""
# Each loads Qt as it usually does, since the order of imports changes their cost.
BARE = f"import pyqtgraph as pg{QUIT_WHEN_SHOWN}app = pg.mkQApp(); pg.plot([1, 2, 3]); app.exec()"
OURS = f"""
from mosa_gui.cli import display, main
require_qt = display.require_qt
display.require_qt = lambda **needs: (require_qt(**needs), exec({QUIT_WHEN_SHOWN!r}, {{}}))
main.main([])
"""


class Paints(QObject):
    """Notes when a plot is painted with a new move. Painting the same one again is no frame."""

    def __init__(self, plot) -> None:
        super().__init__(plot)
        self.times: list[float] = []
        self.moves: list[int] = []
        self._plot, self._move = plot, -1
        plot.viewport().installEventFilter(self)

    def eventFilter(self, watched, event) -> bool:
        if event.type() == QEvent.Type.Paint and self._move != self._plot.shown.snapshot.move:
            self._move = self._plot.shown.snapshot.move
            self.times.append(perf_counter())
            self.moves.append(self._move)
        return False


def wait(condition, seconds: float = 600) -> None:
    loop, timer, deadline = QEventLoop(), QTimer(interval=20), perf_counter() + seconds
    timer.timeout.connect(lambda: loop.quit() if condition() or perf_counter() > deadline else None)
    timer.start()
    loop.exec()


def flat_out(history: History, projecting: bool = False) -> MainWindow:
    window = MainWindow(history, (1920, 1080))
    window.show()
    window.set_projecting(projecting)
    wait(lambda: False, 2)
    window.run.playback.speed.setValue(window.run.playback.speed.maximum())
    window.run.toggle_play()
    return window


def pace(backend) -> None:
    command = [sys.executable, "-m", "mosa_gui", "run", "--set", "problem.cities=100", "--json"]
    command += ["--moves", str(PACE_MOVES), "--engine", "compiled"]
    ratios = []
    for _ in range(ROUNDS):
        alone = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)[
            "seconds"
        ]
        window = flat_out(
            History(resolve(Setup({"problem.cities": 100, "moves": PACE_MOVES}), backend), backend)
        )
        paints = Paints(window.run.space.plane)
        wait(lambda window=window: window.run.controller.is_idle)
        # The last frame is left out: it also draws the verdict, which is no part of annealing.
        moves, seconds = paints.moves[-2] - paints.moves[0], paints.times[-2] - paints.times[0]
        ratios.append(moves / seconds / (PACE_MOVES / alone))
        window.close()
        window.deleteLater()
    low, middle, high = quantiles(ratios)
    print(f"Flat out, the window makes {middle:.0%} of the command line's moves a second.")
    print(f"Half of the rounds lay between {low:.0%} and {high:.0%}.")


def frames(backend, projecting: bool) -> None:
    choices = {
        "problem": "sch",
        "moves": 10**9,
        "archive.limit": 12_500,
        "schedule": "constant",
        "schedule.start": 1e-6,
    }
    history = History(resolve(Setup(choices), backend), backend)
    history.seek(10**6)
    window = flat_out(history, projecting)
    paints = Paints(window.run.space.plane)
    wait(lambda: False, 35)  # long enough to take in a full collection of garbage
    gaps, members = np.diff(paints.times), len(window.run.controller.snapshot.front)
    window.close()
    window.deleteLater()
    print(
        f"{'Projector mode' if projecting else 'At 1920x1080'}, with {members:,} archive points: "
        f"{1 / gaps.mean():.0f} frames a second; the longest gap was {1000 * gaps.max():.0f} ms."
    )


def launch() -> None:
    usual = {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode

    def seconds(program: str, **environment: str) -> float:
        with tempfile.TemporaryDirectory() as data:
            began = perf_counter()
            subprocess.run(
                [sys.executable, "-c", program],
                check=True,
                env=os.environ | usual | {"MOSA_DATA": data} | environment,
            )
            return perf_counter() - began

    with tempfile.TemporaryDirectory() as empty:
        rounds = [
            (seconds(BARE), seconds(OURS), seconds(OURS, MOSA_CACHE=empty)) for _ in range(ROUNDS)
        ]
    bare, warm, cold = np.median(rounds, axis=0)
    print(f"A bare pyqtgraph window opens in {bare:.2f} s, and ours in {warm:.2f} s.")
    print(f"That is {warm / bare:.1f} times as long, or {cold / bare:.1f} with an empty cache.")


def main() -> None:
    launch()
    collector = GarbageCollector(application())
    backend = fastest(lambda: False)
    pace(backend)
    for projecting in (False, True):
        frames(backend, projecting)
    collector.deleteLater()


if __name__ == "__main__":
    main()
