"""What a rule is. `serafini.py` and `archive_based.py` hold the formulas."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mosa_gui.engine.jit.kernel import compiled_entry, kernel
from mosa_gui.engine.rules.archive_comparison import NO_COMPARISON
from mosa_gui.engine.state import Classify, Move, Probability

UNDERFLOW = 746  # exp(-746) rounds to 0, and the C library is slow to say so


@compiled_entry
def by_kind(move: Move) -> int:
    return move.kind


@dataclass(frozen=True)
class Rule:
    name: str
    summary: str
    probability: Probability
    reads: tuple[str, ...] = ("temperature", "weights", "scaling")  # the settings that matter to it
    needs: int = NO_COMPARISON  # how much it reads of its `ArchiveComparison`
    classify: Classify = by_kind
    cases: tuple[int, ...] = ()  # what `classify` can return, if not the plain kinds
    cold: float = math.inf  # calibration ends no hotter than this, whatever the sample walks find
    losses_shrink: bool = False  # as the archive grows, since they are measured against it


DECLARED: dict[str, Rule] = {}


def rule(name: str, summary: str, **traits: Any) -> Callable[[Probability], Probability]:
    """Declare a function to be a rule. `traits` are the other fields of `Rule`."""

    def declare(probability: Probability) -> Probability:
        DECLARED[name] = Rule(name, summary, probability, **traits)
        return compiled_entry(probability)

    return declare


@kernel
def metropolis(loss: float, temperature: float) -> float:
    """Return min(1, exp(-loss / T)), and its limit at T = 0."""
    if loss <= 0:
        return 1.0
    if temperature == 0 or loss > UNDERFLOW * temperature:
        return 0.0
    return math.exp(-loss / temperature)
