"""All that is kept of a run. It is gathered on the engine's thread, and can be written on any."""

from dataclasses import dataclass

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.engine.journal import samples_after
from mosa_gui.engine.kernel import INTERPRETED, Speed
from mosa_gui.engine.run import Checkpoint
from mosa_gui.runs.history import Change, Ghost, History
from mosa_gui.setups.recipe import Recipe

MOST_CHECKPOINTS, MOST_BYTES = 25, 60e6  # of the evenly spaced ones
PROBE = 200  # moves between two checkpoints that are replayed on opening, to see if that is safe
PROBED_CHANGES = 5


@dataclass(frozen=True, eq=False)
class Keepsake:
    first: Recipe
    changes: tuple[Change, ...]
    move: int
    sealed: int
    ghost: Ghost | None
    checkpoints: tuple[Checkpoint, ...]  # the last is at the farthest move reached
    trail: Matrix
    best: Vector


def keepsake_of(history: History, probes: bool = True) -> Keepsake:
    """Making `probes` takes a few seeks, which an autosave does without."""
    run, kept = history.run, history.checkpoints.kept
    move, reached = run.move, history.reached
    every = 1 + int(max(len(kept) / MOST_CHECKPOINTS, history.checkpoints.bytes / MOST_BYTES))
    chosen = [*kept[::every], *(one for one in kept if 0 < one.move <= history.sealed)]
    chosen += [history.checkpoints.latest_by(max(move - 1, 0)), history.farthest_checkpoint()]
    chosen.append(run.checkpoint())
    if probes and not getattr(run.problem, "slow", False):
        starts = [0, move - PROBE, *(change.index for change in history.changes[:PROBED_CHANGES])]
        wanted = {stop for start in starts for stop in (start, start + PROBE)}
        for stop in sorted(wanted - {one.move for one in chosen}):
            if history.sealed < stop < reached:
                history.skip_to(stop)
                chosen.append(run.checkpoint())
        history.seek(move)
    by_move = {one.move: one for one in chosen}
    journal = run.state.journal
    samples = samples_after(journal, reached)
    return Keepsake(
        history.first,
        history.changes,
        move,
        history.sealed,
        history.ghost,
        tuple(by_move[key] for key in sorted(by_move)),
        journal.trail[:samples].copy(),
        journal.best[:samples].copy(),
    )


def history_of(keepsake: Keepsake, speed: Speed = INTERPRETED) -> History:
    """Bring a run back, at the last checkpoint before the move that was on screen."""
    history = History(keepsake.first, speed)
    journal = history.run.state.journal
    journal.trail[: len(keepsake.trail)] = keepsake.trail
    journal.best[: len(keepsake.best)] = keepsake.best
    history.adopt(keepsake.checkpoints, keepsake.changes, keepsake.sealed)
    history.ghost = keepsake.ghost
    for start, stop in zip(keepsake.checkpoints, keepsake.checkpoints[1:], strict=False):
        if stop.move - start.move <= PROBE and not history.sealed:
            history.skip_to(start.move)
            history.seek(stop.move)  # arriving at a stored checkpoint checks the way there
    history.skip_to(history.start_for(keepsake.move))
    return history
