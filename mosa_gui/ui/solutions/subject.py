"""The solution to draw, and the move that it is part of."""

from dataclasses import dataclass

from mosa_gui.arrays import Vector
from mosa_gui.runs.snapshot import Snapshot
from mosa_gui.ui.kit.key import Entry
from mosa_gui.ui.kit.theme import DASHED, DOTTED, SOLID


@dataclass(frozen=True, eq=False)
class Subject:
    solution: Vector
    point: Vector  # its objectives
    meaning: str = "current"  # or "selected"
    proposal: Vector | None = None  # the candidate that a move made from `solution`
    fate: str = "candidate"
    snapshot: Snapshot | None = None

    @property
    def gain(self) -> Entry:
        """How to draw what the move puts in."""
        return Entry("put in", self.fate, DASHED if self.fate == "rejected" else SOLID)

    @property
    def loss(self) -> Entry:
        """How to draw what it takes out, which is gone once the move is accepted."""
        return Entry("taken out", "worsening", DOTTED if self.fate == "accepted" else SOLID)
