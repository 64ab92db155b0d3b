"""The Pareto archive: every solution offered so far that no other dominates."""

import math

import numpy as np

from mosa_gui.arrays import Integers, Vector
from mosa_gui.engine import nd_tree, sorted_list
from mosa_gui.engine.kernel import copy, entry, kernel
from mosa_gui.engine.pool import TAKEN, count_in_use, give_back, new_pool, rows_in_use, take
from mosa_gui.engine.records import Archive, Pool, Tree, copied


def new_archive(capacity: int, objectives: int, width: int) -> Archive:
    """Make room for `capacity` members, whose solutions are `width` numbers long."""
    return Archive(
        points=np.zeros((capacity, objectives)),
        solutions=np.zeros((capacity, width)),
        pool=new_pool(capacity),
        listed=np.zeros(capacity, np.int64),
        tree=nd_tree.new_tree(0 if objectives == 2 else capacity, objectives),
    )


def members(archive: Archive) -> Integers:
    """List the members' slots, by rising first objective."""
    if is_list(archive):
        return archive.listed[: size(archive)].copy()
    slots = rows_in_use(archive.pool)
    return slots[np.lexsort(archive.points[slots].T[::-1])]


def part_in_use(archive: Archive) -> Archive:
    """View the archive without the rows that it never used. The view can be searched."""
    tree = archive.tree
    slots, nodes = archive.pool.counts[TAKEN], tree.pool.counts[TAKEN]
    return Archive(
        archive.points[:slots],
        archive.solutions[:slots],
        Pool(archive.pool.counts, archive.pool.spare[:slots]),
        archive.listed[:slots],
        Tree(
            tree.nodes[:nodes],
            tree.ideals[:nodes],
            tree.nadirs[:nodes],
            tree.following[:slots],
            tree.stack[:nodes],
            Pool(tree.pool.counts, tree.pool.spare[:nodes]),
        ),
    )


def searchable_copy(archive: Archive) -> Archive:
    """Copy what a rule may consult, which is everything but the solutions."""
    return copied(part_in_use(archive)._replace(solutions=np.zeros((0, 0))))


@kernel
def is_list(archive: Archive) -> bool:
    return archive.points.shape[1] == 2


@kernel
def size(archive: Archive) -> int:
    return count_in_use(archive.pool)


@kernel
def is_covered(archive: Archive, point: Vector) -> bool:
    """Tell whether some member dominates or equals the point."""
    if is_list(archive):
        return sorted_list.is_covered(archive, point)
    return nd_tree.search(archive, point, True, 1) > 0


@kernel
def find(archive: Archive, point: Vector, better: bool) -> tuple[int, int]:
    """Find the members that cover the point if `better`, and else those that it covers.

    They are `archive.listed[start:stop]`, until the next search.
    """
    if is_list(archive):
        return sorted_list.span(archive, point, better)
    return 0, nd_tree.search(archive, point, better, size(archive))


@kernel
def extent(archive: Archive, axis: int) -> tuple[float, float]:
    """Return the members' best and worst values of one objective."""
    if size(archive) == 0:
        return math.inf, -math.inf
    if not is_list(archive):
        return archive.tree.ideals[nd_tree.ROOT, axis], archive.tree.nadirs[nd_tree.ROOT, axis]
    first = archive.points[archive.listed[0], axis]
    last = archive.points[archive.listed[size(archive) - 1], axis]
    return min(first, last), max(first, last)


@kernel
def add(archive: Archive, point: Vector, solution: Vector) -> int:
    """Add a point that no member covers, drop the members it dominates, and return its slot."""
    start, stop = find(archive, point, False)
    for i in range(start, stop):
        if not is_list(archive):
            nd_tree.remove(archive.tree, archive.points, archive.listed[i])
        give_back(archive.pool, archive.listed[i])
    slot = take(archive.pool)
    copy(point, archive.points[slot])
    copy(solution, archive.solutions[slot])
    if is_list(archive):
        sorted_list.splice(archive, start, stop, slot)
    else:
        nd_tree.insert(archive.tree, archive.points, slot)
    return slot


@entry
def retain(archive: Archive, kept: Integers, dropped: Integers) -> None:
    """Shrink the archive to the slots `kept`, which come in the order of `members`."""
    for i in range(len(dropped)):
        if not is_list(archive):
            nd_tree.remove(archive.tree, archive.points, dropped[i])
        give_back(archive.pool, dropped[i])
    for i in range(len(kept)):
        archive.listed[i] = kept[i]
