"""Row numbers for the archive's slots and the tree's nodes, without allocating memory."""

import numpy as np

from mosa_gui.arrays import Integers
from mosa_gui.engine.kernel import kernel
from mosa_gui.engine.records import Pool

TAKEN, SPARE = 0, 1


def new_pool(capacity: int) -> Pool:
    return Pool(np.zeros(2, np.int64), np.zeros(capacity, np.int64))


def rows_in_use(pool: Pool) -> Integers:
    used = np.ones(pool.counts[TAKEN], bool)
    used[pool.spare[: pool.counts[SPARE]]] = False
    return np.flatnonzero(used)


@kernel
def count_in_use(pool: Pool) -> int:
    return pool.counts[TAKEN] - pool.counts[SPARE]


@kernel
def take(pool: Pool) -> int:
    if pool.counts[SPARE] > 0:
        pool.counts[SPARE] -= 1
        return pool.spare[pool.counts[SPARE]]
    pool.counts[TAKEN] += 1
    return pool.counts[TAKEN] - 1


@kernel
def give_back(pool: Pool, row: int) -> None:
    pool.spare[pool.counts[SPARE]] = row
    pool.counts[SPARE] += 1
