"""Make one run from start to end, and keep what a study needs of it."""

from dataclasses import dataclass, field
from functools import lru_cache
from time import perf_counter
from typing import NamedTuple

import numpy as np

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.engine.jit import compiler
from mosa_gui.engine.jit.kernel import INTERPRETED, Backend
from mosa_gui.engine.run import Run
from mosa_gui.setups.python_approval import approve_all
from mosa_gui.setups.resolve import ResolvedSetup, resolve
from mosa_gui.setups.setup import Setup

_INTERPRETED_BATCH = 5_000  # moves between looks at whether the compiler has finished

_found_ready: set[Backend] = set()  # asking again lists a folder for each entry, at every run


class Job(NamedTuple):
    setup: Setup  # holds the text of its files, and no Python that the user has not approved
    stages: int = 0  # at how many evenly spaced moves to note the archive
    compiled: bool = True  # False where loading machine code would take longer than the work


@dataclass(frozen=True, eq=False)
class RunResult:
    """A finished run. A failed one has an `error`, and nothing else."""

    front: Matrix = field(default_factory=lambda: np.empty((0, 0)))  # minimised
    signs: Vector = field(default_factory=lambda: np.empty(0))
    moves: int = 0
    accepted: int = 0
    thinned: int = 0  # members that the archive's limit dropped
    seconds: float = 0.0  # of annealing
    stages: tuple[Matrix, ...] = ()  # the archive at each of `stage_moves`, cut to `stage_limit`
    error: str | None = None

    @property
    def own_front(self) -> Matrix:
        return self.front * self.signs + 0.0


def stage_moves(moves: int, stages: int) -> list[int]:
    return [moves * stage // stages for stage in range(1, stages + 1)]


def stage_limit(objectives: int) -> int:
    """The most points kept of each stage, which bounds a study's memory and measuring time."""
    return 500 if objectives <= 3 else 100


def run_job(job: Job) -> RunResult:
    resolved = _unseeded(job._replace(setup=job.setup.without("seed")))
    seed = job.setup.get("seed", resolved.values["seed"])
    run = Run(resolved.problem, resolved.algorithm, seed, _backend(job))
    began, stages = perf_counter(), []
    for move in stage_moves(run.moves, job.stages):
        _advance(run, move, job)
        stages.append(sparse(run.front(), stage_limit(len(resolved.problem.objectives))))
    _advance(run, run.moves, job)
    return RunResult(
        run.front(),
        resolved.problem.signs,
        run.move,
        run.accepted,
        run.thinned,
        perf_counter() - began,
        tuple(stages),
    )


def fill_cache(_: object = None) -> None:
    """Compile the engine, for every process on this machine to load."""
    if compiler.is_available() and not compiler.compiled().is_ready():
        compiler.compiled().load_all()


def _backend(job: Job) -> Backend:
    """Never compile: another process does that for all, and the speed does not alter a run."""
    if not (job.compiled and compiler.is_available()):
        return INTERPRETED
    if (backend := compiler.compiled()) in _found_ready or backend.is_ready():
        _found_ready.add(backend)
        return backend
    return INTERPRETED


@lru_cache(4)
def _unseeded(job: Job) -> ResolvedSetup:
    """Calibration does not depend on the seed, and can take longer than a run."""
    approve_all(job.setup)
    return resolve(job.setup, _backend(job))


def _advance(run: Run, stop: int, job: Job) -> None:
    while run.move < stop:
        run.backend = _backend(job)
        left = stop - run.move
        run.advance(left if run.backend.compiled else min(left, _INTERPRETED_BATCH))


def sparse(front: Matrix, limit: int = 1000) -> Matrix:
    """Keep at most `limit` points, evenly spaced in the order of the first objective."""
    if len(front) <= limit:
        return front
    in_order = front[np.lexsort(front.T[::-1])]
    return in_order[np.linspace(0, len(front) - 1, limit).round().astype(int)]
