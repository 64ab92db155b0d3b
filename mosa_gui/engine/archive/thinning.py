"""Ways to shrink an archive that has passed its limit. Each returns a mask of the points kept."""

import hashlib
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from mosa_gui.arrays import Integers, Matrix, Vector
from mosa_gui.engine.jit.kernel import INTERPRETED, Backend, compiled_entry

Mask = NDArray[np.bool_]
REMEMBERED = 5_000  # thinnings
REMEMBERED_POINTS = 50_000_000  # in all of them, at one bit each
FREE, DROPPED, ANCHOR = range(3)  # an anchor stands in for a dropped neighbour, so no hole opens


def to_unit_box(points: Matrix) -> Matrix:
    halves = np.asfortranarray(points) / 2  # their differences cannot overflow
    sides = np.ptp(halves, axis=0)
    return (halves - halves.min(axis=0)) / np.where(sides > 0, sides, 1.0)


def by_crowding(points: Matrix, keep: int, backend: Backend = INTERPRETED) -> Mask:
    """Drop one of each of the closest pairs, and never the best point on an objective."""
    unit = to_unit_box(points)
    extreme = np.zeros(len(points), bool)
    extreme[points.argmin(axis=0)] = True
    keep, left = max(keep, int(extreme.sum())), np.arange(len(points))
    while (excess := len(left) - keep) > 0:
        gaps, nearest = _nearest_neighbours(unit.T.take(left, axis=1).T)
        droppable = np.flatnonzero(~extreme[left])
        crowded = droppable[_smallest(gaps[droppable], 2 * excess)]
        # A crowd can take several rounds to thin. Until then, leave the sparse parts alone.
        crowded = crowded[gaps[crowded] <= 2 * gaps[crowded[excess - 1]]]
        roles = np.full(len(left), FREE)
        backend(drop_from_pairs)(crowded, nearest[crowded], excess, roles)
        left = left[roles != DROPPED]
    kept = np.zeros(len(points), bool)
    kept[left] = True
    return kept


@compiled_entry
def drop_from_pairs(points: Integers, neighbours: Integers, most: int, roles: Integers) -> None:
    """Go through the points in order, and drop each one that its neighbour can stand in for."""
    for i in range(len(points)):
        if most > 0 and roles[points[i]] != ANCHOR and roles[neighbours[i]] != DROPPED:
            roles[neighbours[i]] = ANCHOR
            roles[points[i]] = DROPPED
            most -= 1


def _smallest(values: Vector, count: int) -> Integers:
    """Index the start of a stable sort, without sorting the rest."""
    last = min(count, len(values)) - 1
    small = np.flatnonzero(values <= np.partition(values, last)[last])
    return small[np.argsort(values[small], kind="stable")][:count]


def _nearest_neighbours(points: Matrix) -> tuple[Vector, Integers]:
    if points.shape[1] == 2:  # a sorted front: the nearest point is the one before or after
        steps = np.hypot(*np.diff(points, axis=0).T)
        steps = np.concatenate([[np.inf], steps, [np.inf]])
        before, after = steps[:-1], steps[1:]
        return np.minimum(before, after), np.arange(1, len(points) + 1) - 2 * (before < after)
    from scipy.spatial import KDTree

    gaps, nearest = KDTree(points).query(points, k=[2])
    return gaps[:, 0], nearest[:, 0]


def by_clustering(points: Matrix, keep: int, backend: Backend = INTERPRETED) -> Mask:
    """Form single-linkage clusters and keep each one's medoid, as AMOSA does."""
    from scipy.cluster.hierarchy import fcluster, linkage
    from scipy.spatial.distance import pdist, squareform

    distances = pdist(to_unit_box(points))
    merges = linkage(distances, "single")
    merges[:, 2] = np.arange(len(merges))  # tied merges would leave fewer clusters than asked for
    cluster = fcluster(merges, keep, "maxclust")
    spread = (squareform(distances) * (cluster[:, None] == cluster)).sum(axis=1)
    order = np.lexsort((spread, cluster))
    kept = np.zeros(len(points), bool)
    kept[order[np.unique(cluster[order], return_index=True)[1]]] = True
    return kept


THINNINGS: dict[str, Callable[[Matrix, int, Backend], Mask]] = {
    "crowding": by_crowding,
    "clustering": by_clustering,
}


class ThinningCache:
    """Going back replays a run, and thinning again would take most of that time."""

    def __init__(self) -> None:
        self._masks: dict[tuple[str, int, bytes], bytes] = {}

    def thin(self, thinning: str, points: Matrix, keep: int, backend: Backend) -> Mask:
        key = thinning, keep, hashlib.sha256(points.tobytes()).digest()
        if key not in self._masks:
            if len(self._masks) > min(REMEMBERED, REMEMBERED_POINTS // len(points)):
                del self._masks[next(iter(self._masks))]  # the oldest
            self._masks[key] = np.packbits(THINNINGS[thinning](points, keep, backend)).tobytes()
        bits = np.frombuffer(self._masks[key], np.uint8)
        return np.unpackbits(bits, count=len(points)).astype(bool)
