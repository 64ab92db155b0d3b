"""Moves on a knapsack. Each leads from a feasible packing to another that has no room to spare.

A packing is a 0 or 1 for each item, then the room left under each capacity, then the profits.
`instance.tables` holds the profits, the sizes and the profits per unit of size, a row for each
item. `instance.links[k]` lists the items by their size under capacity k, smallest first.
`instance.constants` are the capacities.
"""

from numpy.random import Generator

from mosa_gui.arrays import Vector
from mosa_gui.engine.kernel import copy, entry, kernel, pick
from mosa_gui.engine.records import NONE, Instance, Trial

PROFITS, SIZES, MERITS = range(3)
OUTSIDE, INSIDE = 0.0, 1.0
PLAIN, GUIDED = 1, 6  # how many items are drawn for each choice; the most suitable one is taken
BLIND_TRIES = 16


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


@kernel
def refill(instance: Instance, trial: Trial, draws: int, rng: Generator) -> None:
    """Add random items that fit, until none does."""
    packing, fitting, items = trial.edit, trial.scratch, item_count(instance)
    tightest = 0
    for k in range(len(instance.constants)):
        if packing[items + k] < packing[items + tightest]:
            tightest = k
    count = 0
    for item in instance.links[tightest]:
        if instance.tables[SIZES, item, tightest] > packing[items + tightest]:
            break
        fitting[count] = item
        count += int((packing[item] == OUTSIDE) & fits(instance, packing, item))
    while count > 0:
        chosen = fitting[pick(count, rng)]
        for _ in range(draws - 1):
            other = fitting[pick(count, rng)]
            if merit(instance, trial.weights, other) > merit(instance, trial.weights, chosen):
                chosen = other
        flip(instance, trial, chosen)
        still = 0
        for item in fitting[:count]:
            fitting[still] = item
            still += int((item != chosen) & fits(instance, packing, item))
        count = still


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
def evaluate_packing(instance: Instance, trial: Trial) -> float:
    first = item_count(instance) + len(instance.constants)
    for i in range(len(trial.candidate)):
        trial.candidate[i] = -trial.edit[first + i]
    return 0.0
