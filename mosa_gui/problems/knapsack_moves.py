"""Moves on a knapsack. Each leads from a feasible packing to another that has no room to spare.

A packing is a 0 or 1 for each item, then the room left under each capacity, then the profits.
`instance.tables` holds the profits, the sizes and the profits per unit of size, a row for each
item. `instance.links[k]` lists the items by their size under capacity k, smallest first.
`instance.constants` are the capacities.
"""

from numpy.random import Generator

from mosa_gui.arrays import Integers, Vector
from mosa_gui.engine.kernel import copy, entry, interpreted_as, kernel, pick
from mosa_gui.engine.records import NONE, Instance, Trial

PROFITS, SIZES, MERITS = range(3)
OUTSIDE, INSIDE = 0.0, 1.0
PLAIN, GUIDED = 1, 6  # how many items are drawn for each choice; the most suitable one is taken
BLIND_TRIES = 16
CLEARING, MOST_CLEARED, CHOOSY = 0.05, 8, 16  # the share of trades that clear out, and how


@kernel
def item_count(instance: Instance) -> int:
    return instance.tables.shape[1]


@kernel
def flip(instance: Instance, trial: Trial, item: int) -> None:
    """Put an item into the candidate, or take it out."""
    packing, items, limits = trial.edit, item_count(instance), len(instance.constants)
    change = 1 - 2 * packing[item]
    packing[item] += change
    for k in range(limits):
        packing[items + k] -= change * instance.tables[SIZES, item, k]
    for i in range(len(trial.current)):
        packing[items + limits + i] += change * instance.tables[PROFITS, item, i]


@kernel
def fits(instance: Instance, packing: Vector, item: int) -> bool:
    enough = True
    for k in range(len(instance.constants)):
        enough &= instance.tables[SIZES, item, k] <= packing[item_count(instance) + k]
    return enough


@kernel
def is_overfull(instance: Instance, packing: Vector) -> bool:
    over = False
    for k in range(len(instance.constants)):
        over |= packing[item_count(instance) + k] < 0
    return over


@kernel
def merit(instance: Instance, weights: Vector, item: int) -> float:
    """Return the item's weighted profit for each unit of size."""
    total = 0.0
    for i in range(len(weights)):
        total += weights[i] * instance.tables[MERITS, item, i]
    return total


@kernel
def random_item(instance: Instance, trial: Trial, side: float, rng: Generator) -> int:
    """Draw an item that is inside the candidate, or outside it. Return NONE if there is none."""
    items = item_count(instance)
    for _ in range(BLIND_TRIES):
        item = pick(items, rng)
        if trial.edit[item] == side:
            return item
    count = 0
    for item in range(items):
        if trial.edit[item] == side:
            trial.scratch[count] = item
            count += 1
    return trial.scratch[pick(count, rng)] if count else NONE


@kernel
def choose(instance: Instance, trial: Trial, side: float, draws: int, rng: Generator) -> int:
    """Draw items from one side, and return the poorest of those inside or the best outside."""
    chosen = random_item(instance, trial, side, rng)
    for _ in range(draws - 1 if chosen != NONE else 0):
        other = random_item(instance, trial, side, rng)
        lead = merit(instance, trial.weights, other) - merit(instance, trial.weights, chosen)
        if lead > 0 if side == OUTSIDE else lead < 0:
            chosen = other
    return chosen


def _keep_fitting_at_once(instance: Instance, trial: Trial, items: Integers) -> int:
    first, limits = item_count(instance), len(instance.constants)
    small = instance.tables[SIZES, items, :limits] <= trial.edit[first : first + limits]
    kept = items[(trial.edit[items] == OUTSIDE) & small.all(axis=1)]
    trial.scratch[: len(kept)] = kept
    return len(kept)


@interpreted_as(_keep_fitting_at_once)
def keep_fitting(instance: Instance, trial: Trial, items: Integers) -> int:
    """Put those of the items that are outside and would fit into the scratch row. Count them."""
    count = 0
    for item in items:
        trial.scratch[count] = item
        count += int((trial.edit[item] == OUTSIDE) & fits(instance, trial.edit, item))
    return count


@kernel
def count_small(instance: Instance, k: int, room: float) -> int:
    """Count the items that are no larger than the room under capacity k."""
    low, high = 0, item_count(instance)
    while low < high:
        middle = (low + high) >> 1
        if instance.tables[SIZES, instance.links[k, middle], k] <= room:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def refill(instance: Instance, trial: Trial, draws: int, rng: Generator) -> None:
    """Add random items that fit, until none does."""
    packing, fitting, items = trial.edit, trial.scratch, item_count(instance)
    tightest = 0
    for k in range(len(instance.constants)):
        if packing[items + k] < packing[items + tightest]:
            tightest = k
    small = count_small(instance, tightest, packing[items + tightest])
    count = keep_fitting(instance, trial, instance.links[tightest][:small])
    while count > 0:
        chosen = fitting[pick(count, rng)]
        for _ in range(draws - 1):
            other = fitting[pick(count, rng)]
            if merit(instance, trial.weights, other) > merit(instance, trial.weights, chosen):
                chosen = other
        flip(instance, trial, chosen)
        count = keep_fitting(instance, trial, fitting[:count])


@kernel
def make_room(instance: Instance, trial: Trial, draws: int, rng: Generator) -> None:
    """PSA's move: remove items until the heaviest one outside would fit, then refill."""
    copy(trial.solution, trial.edit)
    heaviest = NONE
    for item in instance.links[0, ::-1]:
        if trial.edit[item] == OUTSIDE and instance.tables[SIZES, item, 0] <= instance.constants[0]:
            heaviest = item
            break
    while heaviest != NONE and not fits(instance, trial.edit, heaviest):
        flip(instance, trial, choose(instance, trial, INSIDE, draws, rng))
    refill(instance, trial, draws, rng)


@kernel
def force_in(instance: Instance, trial: Trial, draws: int, rng: Generator) -> None:
    """Add an item, remove others until every capacity holds, then refill."""
    copy(trial.solution, trial.edit)
    newcomer = choose(instance, trial, OUTSIDE, draws, rng)
    if newcomer == NONE:
        return
    flip(instance, trial, newcomer)
    trial.edit[newcomer] = OUTSIDE  # it takes up room, but cannot be drawn for removal
    while is_overfull(instance, trial.edit):
        leaver = choose(instance, trial, INSIDE, draws, rng)
        if leaver == NONE:  # the newcomer is too big even on its own
            copy(trial.solution, trial.edit)
            return
        flip(instance, trial, leaver)
    trial.edit[newcomer] = INSIDE
    refill(instance, trial, draws, rng)


@kernel
def clear_out(instance: Instance, trial: Trial, rng: Generator) -> None:
    """Remove several poor items and refill. One trade rarely makes room for an extra item."""
    copy(trial.solution, trial.edit)
    for _ in range(2 + pick(MOST_CLEARED - 1, rng)):
        leaver = choose(instance, trial, INSIDE, CHOOSY, rng)
        if leaver != NONE:
            flip(instance, trial, leaver)
    refill(instance, trial, 4 * CHOOSY, rng)


@kernel
def repack(instance: Instance, trial: Trial, draws: int, rng: Generator) -> None:
    if len(instance.constants) == 1:
        make_room(instance, trial, draws, rng)
    else:
        force_in(instance, trial, draws, rng)


@entry
def propose_repack(instance: Instance, trial: Trial, rng: Generator) -> None:
    repack(instance, trial, PLAIN, rng)


@entry
def propose_guided(instance: Instance, trial: Trial, rng: Generator) -> None:
    repack(instance, trial, GUIDED, rng)


@entry
def propose_trade(instance: Instance, trial: Trial, rng: Generator) -> None:
    """Force an item in, with 2, 4, 8 or 16 draws for each choice. Now and then, clear out."""
    if rng.random() < CLEARING:
        clear_out(instance, trial, rng)
    else:
        force_in(instance, trial, 2 << pick(4, rng), rng)


@entry
def evaluate_packing(instance: Instance, trial: Trial) -> float:
    first = item_count(instance) + len(instance.constants)
    for i in range(len(trial.candidate)):
        trial.candidate[i] = -trial.edit[first + i]
    return 0.0
