"""What the views of objective space are asked to show, beyond the run itself."""

from dataclasses import dataclass, field
from typing import NamedTuple

from mosa_gui.arrays import Matrix
from mosa_gui.engine.problem import Reference


class Overlay(NamedTuple):
    """Another front to compare with, in the engine's signs."""

    name: str
    front: Matrix


@dataclass
class Display:
    reference: Reference | None = None
    overlays: list[Overlay] = field(default_factory=list)
    axes: tuple[int, int] = (0, 1)
    depth: int = 2  # the third axis, in three dimensions
    zoom: str = "All"
    shading: bool = False
    weights: bool = False
