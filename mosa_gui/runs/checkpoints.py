"""Evenly spaced checkpoints of one run, in bounded memory."""

from bisect import bisect_right, insort
from operator import attrgetter

from mosa_gui.engine.run import Checkpoint

PER_RUN = 50
LONGEST_INTERVAL = 50_000  # moves, until memory runs short
MEMORY = 200e6  # bytes

_move = attrgetter("move")


class Checkpoints:
    """Holds one at every multiple of `interval`, which doubles whenever they outgrow `memory`."""

    def __init__(self, moves: int, memory: float = MEMORY) -> None:
        self.interval = max(1, min(moves // PER_RUN, LONGEST_INTERVAL))
        self.kept: list[Checkpoint] = []
        self._memory = memory

    @property
    def bytes(self) -> int:
        return sum(checkpoint.bytes for checkpoint in self.kept)

    def next_due(self, move: int) -> int:
        return (move // self.interval + 1) * self.interval

    def is_due(self, move: int) -> bool:
        return move % self.interval == 0 and self.latest_by(move).move != move

    def latest_by(self, move: int) -> Checkpoint:
        return self.kept[bisect_right(self.kept, move, key=_move) - 1]

    def add(self, checkpoint: Checkpoint) -> None:
        insort(self.kept, checkpoint, key=_move)
        while self.bytes > self._memory and len(self.kept) > 2:
            self.interval *= 2
            self.kept = [kept for kept in self.kept if kept.move % self.interval == 0]

    def drop_after(self, move: int) -> None:
        del self.kept[bisect_right(self.kept, move, key=_move) :]
