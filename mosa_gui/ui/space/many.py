"""What the 3-D scatter and the parallel coordinates share: every objective on a scale of 0 to 1."""

import numpy as np
from PySide6.QtCore import Qt, Signal

from mosa_gui.arrays import Matrix
from mosa_gui.ui.kit.drawing import Canvas
from mosa_gui.ui.kit.key import Entry
from mosa_gui.ui.kit.theme import series
from mosa_gui.ui.run.scene import Scene
from mosa_gui.ui.space import framing
from mosa_gui.ui.space.display import Display


class ManyView(Canvas):
    picked = Signal(object)  # an archive member's point, or None
    pointed = Signal(str)

    def __init__(self, name: str, display: Display) -> None:
        super().__init__(name)
        self.display = display
        self.shown: Scene | None = None
        self.entries: list[Entry] = []
        self.frame = np.zeros((0, 2))  # in the objectives' own signs
        self._framer, self._framed_for = framing.Framer(), object()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def draw(self, scene: Scene) -> None:
        self.shown, snapshot, display = scene, scene.snapshot, self.display
        if self._framed_for != (subject := (snapshot.problem, display.zoom)):
            self._framed_for = subject
            self._framer.forget()
        fronts = [snapshot.front, *(front for _, _, front in self.others())]
        wanted = framing.around_run(scene, fronts, bool(display.reference), display.zoom != "Front")
        frame = self._framer.follow(wanted, scene.hurried)
        self.frame = np.sort(snapshot.problem.own_signs(frame.T).T)
        self.update()

    def others(self) -> list[tuple[str, str, Matrix]]:
        """List the other fronts, each with its name and its colour's meaning."""
        assert self.shown is not None
        reference, ghost = self.display.reference, self.shown.snapshot.ghost
        return [
            *([(reference.name, "reference", reference.points)] if reference else []),
            *([(f"earlier front, at move {ghost.move:,}", "ghost", ghost.front)] if ghost else []),
            *((name, series(i + 1), front) for i, (name, front) in enumerate(self.display.others)),
        ]

    def shares(self, points: Matrix) -> Matrix:
        assert self.shown is not None
        own = self.shown.snapshot.problem.own_signs(points)
        with np.errstate(all="ignore"):
            return np.clip(
                np.nan_to_num((own - self.frame[:, 0]) / np.ptp(self.frame, axis=1)), -3, 4
            )


def at_most(count: int, points: Matrix) -> Matrix:
    """Keep an even sample, which does not change when a few points join or leave."""
    if len(points) <= count:
        return points
    tickets = np.ascontiguousarray(points).view(np.uint64).sum(axis=1) * np.uint64(
        0x9E3779B97F4A7C15
    )
    return points[np.sort(np.argpartition(tickets, count)[:count])]
