"""What a rule's working is made of. Two files beside this one fill it in, rule by rule."""

from collections.abc import Callable
from typing import NamedTuple

from mosa_gui.analysis.notation import Notation, Step
from mosa_gui.arrays import Vector
from mosa_gui.engine.records import Archive, Move


class Facts(NamedTuple):
    """A move as its rule saw it, and the means to write it down."""

    move: Move
    archive: Archive
    signs: Vector  # -1 for a maximised objective
    write: Notation


class Working(NamedTuple):
    """The way from a move to its probability. Every result in it comes from the engine."""

    formulas: tuple[str, ...]  # in symbols
    legend: str  # what the symbols mean
    givens: tuple[Step, ...] = ()  # these say nothing of the outcome
    steps: tuple[Step, ...] = ()
    arithmetic: str = ""  # the last line, which yields p
    branch: tuple[str, ...] = ()  # the formulas of this move's case, if the rule has cases


Worker = Callable[[Facts], Working]


def capped(loss: str) -> str:
    """Write the Metropolis rule in symbols."""
    return rf"\min( 1 , \exp( - {loss} / T ) )"
