"""Keep and read a run's journal."""

import math
from itertools import count

import numpy as np

from mosa_gui.engine.archive import extent
from mosa_gui.engine.cases import CASES
from mosa_gui.engine.kernel import copy, kernel
from mosa_gui.engine.records import DECISION, Decisions, Journal, State
from mosa_gui.engine.schedules import part_of

RING = 1024  # decisions remembered
STRETCHES = 200  # parts of the run that moves are counted in
TRAIL = 20_000  # positions remembered


def new_journal(moves: int, chains: int, objectives: int) -> Journal:
    # A stride that shared a factor with the number of chains would never see some of them.
    stride = next(s for s in count(-(-moves // TRAIL)) if math.gcd(s, chains) == 1)
    samples = -(-moves // stride)
    return Journal(
        decisions=np.zeros(RING, DECISION),
        tally=np.zeros((min(STRETCHES, moves), len(CASES), 2), np.int64),
        trail=np.zeros((samples, objectives)),
        best=np.zeros(samples),
        stride=stride,
        least_violation=np.array([math.inf]),
    )


def samples_after(journal: Journal, moves: int) -> int:
    """Count the rows of the trail that so many moves have filled."""
    return -(-moves // journal.stride)


def latest_decisions(journal: Journal, moves: int, wanted: int = RING) -> Decisions:
    """Copy the last decisions of a run that has made `moves` moves, oldest first."""
    return journal.decisions.take(np.arange(max(0, moves - min(wanted, RING)), moves) % RING)


@kernel
def count_move(state: State, move: int, moves: int) -> None:
    """Add a finished move to the tally and the trail."""
    journal = state.journal
    decision = journal.decisions[move % RING]
    stretch = part_of(move, moves, len(journal.tally))
    verdict = 1 if decision["accepted"] else 0
    kind, case = decision["kind"], decision["case"]
    journal.tally[stretch, kind, verdict] += 1
    if case != kind:
        journal.tally[stretch, case, verdict] += 1
    journal.least_violation[0] = min(journal.least_violation[0], decision["candidate_violation"])
    if move % journal.stride == 0:
        copy(state.chains.points[decision["chain"]], journal.trail[move // journal.stride])
        journal.best[move // journal.stride] = extent(state.archive, 0)[0]
