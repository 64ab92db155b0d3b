"""Run a reproduction at some size."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

from mosa_gui.errors import InputError
from mosa_gui.processes import Failure, cores, in_processes
from mosa_gui.progress import Cancelled, Progress, Report, Stopped, ignore, never
from mosa_gui.reproductions.assumptions import Chosen
from mosa_gui.reproductions.catalogue import Repeats, Reproduction
from mosa_gui.reproductions.findings import Findings
from mosa_gui.setups.setup import Setup
from mosa_gui.setups.setup_files import presets, read_setup
from mosa_gui.studies.runner import run_setups
from mosa_gui.studies.single_run import RunResult

MOST_RUNS = 10  # times the full size's, since every run's front is held in memory

Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class ReproductionRunner:
    """How much a reproduction is to run, and the means to run it."""

    size: Repeats
    jobs: int | None = None
    folder: Path | None = None  # of the paper's own instances
    progress: Report = ignore
    cancelled: Cancelled = never
    chosen: Chosen = field(default_factory=dict)

    @property
    def seeds(self) -> range:
        return range(1, self.size.runs + 1)

    def run(self, groups: Mapping[Key, Sequence[Setup]]) -> dict[Key, list[RunResult]]:
        """Run every setup. One failure ends it all, since a mean that lacks runs would mislead."""

        def check(_: int, outcome: RunResult) -> None:
            if outcome.error is not None:
                raise InputError(f"A run failed, so there is no result. {outcome.error}")

        setups = [setup for group in groups.values() for setup in group]
        outcomes = iter(
            run_setups(
                setups,
                jobs=self.jobs,
                progress=self.progress,
                finished=check,
                cancelled=self.cancelled,
            )
        )
        return {key: [next(outcomes) for _ in group] for key, group in groups.items()}

    def repeat(self, settings: Mapping[Key, Setup]) -> dict[Key, list[RunResult]]:
        """Run each setting once with each seed."""
        return self.run(
            {
                key: [setup.changed({"seed": seed}) for seed in self.seeds]
                for key, setup in settings.items()
            }
        )

    def share_out(self, doing: str, function: Callable[[Any], Any], jobs: Sequence[Any]) -> list:
        """Call a function on each job, on the same cores as the runs."""
        results = {}
        self.progress(Progress(0, len(jobs), doing=doing))
        with closing(in_processes(function, jobs, self.jobs or cores(), self.cancelled)) as work:
            for index, result in work:
                if isinstance(result, Failure):
                    raise InputError(f"{doing} failed, so there is no result. {result.reason}")
                results[index] = result
                self.progress(Progress(len(results), len(jobs), doing=doing))
        if len(results) < len(jobs):
            raise Stopped
        return [results[index] for index in range(len(jobs))]

    def measuring(self, done: int, total: int) -> None:
        if self.cancelled():
            raise Stopped
        self.progress(Progress(done, total, doing="Measuring"))


@cache
def preset(paper: str) -> Setup:
    return read_setup(presets()[f"{paper}-paper"])


class Request(NamedTuple):
    reproduction: Reproduction
    full: bool = False
    runs: int | None = None  # in place of the size's own
    folder: Path | None = None
    chosen: Chosen = MappingProxyType({})  # the readings that are not the default

    @property
    def size_name(self) -> str:
        if self.reproduction.full is None:
            return "exact"
        return "custom" if self.runs is not None else "full" if self.full else "quick"

    def size(self) -> Repeats:
        quick, full = self.reproduction.quick, self.reproduction.full
        if quick is None or full is None:
            return Repeats(0)
        size, most = full if self.full else quick, MOST_RUNS * full.runs
        if self.runs is None:
            return size
        if not 1 <= self.runs <= most:
            name = self.reproduction.name
            raise InputError(f"--runs must be from 1 to {most:,} for {name}, not {self.runs:,}.")
        return size._replace(runs=self.runs)


def reproduce(
    request: Request,
    *,
    jobs: int | None = None,
    progress: Report = ignore,
    cancelled: Cancelled = never,
) -> Findings:
    """Return the findings, which do not depend on `jobs`, or raise Stopped."""
    script, chosen = request.reproduction.script, request.chosen
    departures = script.ASSUMPTIONS.departures(chosen)
    runner = ReproductionRunner(request.size(), jobs, request.folder, progress, cancelled, chosen)
    findings: Findings = script.conduct(runner)
    return findings._replace(design=f"{findings.design} {departures}".strip())
