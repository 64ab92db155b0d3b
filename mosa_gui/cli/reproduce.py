"""Repeat a paper's experiment, set its figures beside ours, and check its claims."""

import json
import os
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path
from time import monotonic

from tqdm import tqdm

from mosa_gui.analysis.reproductions.bench import Request, reproduce
from mosa_gui.analysis.reproductions.catalogue import REPRODUCTIONS, reproduction_named
from mosa_gui.analysis.reproductions.findings import Findings
from mosa_gui.analysis.reproductions.saving import as_json, make_folder, save
from mosa_gui.analysis.studies.runner import Progress
from mosa_gui.cli.compare import MAX_JOBS, WIDTH
from mosa_gui.cli.setup_options import warn
from mosa_gui.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help=", ".join(REPRODUCTIONS))
    parser.add_argument("--full", action="store_true", help="the paper's size; takes minutes")
    parser.add_argument(
        "--runs", type=int, metavar="N", help="runs of each setting, on each instance"
    )
    parser.add_argument("--jobs", type=int, metavar="N", help="processes; one a core unless set")
    parser.add_argument(
        "--out", type=Path, metavar="FOLDER", help="save the tables, the JSON and the figures here"
    )
    parser.add_argument(
        "--instances",
        type=Path,
        metavar="FOLDER",
        help="for mc-mosa: where knapsack.250.2, knapsack.500.2 and knapsack.750.2 are",
    )


def execute(args: Namespace) -> None:
    request = _request(args)
    if args.out is not None:
        make_folder(args.out)
    began, cpu = monotonic(), _cpu_seconds()
    findings = _run(request, args.jobs)
    took = f"It took {monotonic() - began:,.0f} s"
    if sys.platform != "win32":  # which does not count the workers' time
        took += f", and {_cpu_seconds() - cpu:,.0f} s of CPU time"
    try:
        report = None if args.out is None else save(request, findings, args.out)
    finally:  # a full disk must not lose the result as well
        if args.json:
            print(json.dumps(as_json(request, findings), allow_nan=False))
        else:
            _print(request, findings)
            print(f"{took}.")
    if report is not None and not args.json:
        print(f"Report: {report}")


def _request(args: Namespace) -> Request:
    reproduction = reproduction_named(args.name)
    if args.jobs is not None and not 1 <= args.jobs <= MAX_JOBS:
        raise InputError(f"--jobs must be from 1 to {MAX_JOBS}, not {args.jobs}.")
    if args.instances is not None and not reproduction.reads_instances:
        raise InputError(f"--instances is for mc-mosa. {reproduction.name} reads no files.")
    if args.runs is not None and reproduction.full is None:
        warn([f"--runs has no effect: {reproduction.name} is solved exactly."])
    request = Request(reproduction, args.full, args.runs, args.instances)
    request.size()  # refuses a bad --runs before any folder is made
    return request


def _cpu_seconds() -> float:
    """Add up this process's time, and that of its workers that have ended."""
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def _run(request: Request, jobs: int | None) -> Findings:
    shape = "{desc} {bar} {n_fmt}/{total_fmt}{postfix}"
    with tqdm(total=1, bar_format=shape, disable=None, leave=False) as bar:

        def show(progress: Progress) -> None:
            bar.set_description_str(progress.doing, refresh=False)
            bar.set_postfix_str(progress.remark(), refresh=False)
            bar.n, bar.total = progress.done, progress.total
            bar.refresh()

        return reproduce(request, jobs=jobs, progress=show)


def _print(request: Request, findings: Findings) -> None:
    reproduction = request.reproduction
    _say(f"{reproduction.summary} {findings.design}")
    for comparison in findings.comparisons:
        table = comparison.table()
        rows = [table.header, *table.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        print()
        _say(f"{table.title}. {table.note}")
        for row in rows:
            print("  " + "  ".join(map(str.ljust, row, widths)).rstrip())
    print("\nAssumptions")
    for assumption in reproduction.script.ASSUMPTIONS:
        _say(assumption, "  - ")
    print(f"\n{findings.score}")
    for ruling in findings.rulings:
        _say(ruling.text, f"  {ruling.word:<15}")
        _say(ruling.criterion, "Criterion: ".rjust(28))
        _say(ruling.evidence, "Found: ".rjust(28))
    print()
    if request.size_name == "quick":
        print("This was the quick size, where a close verdict can go either way. Try --full.")


def _say(text: str, lead: str = "") -> None:
    indent = " " * len(lead)
    print(
        textwrap.fill(
            text, WIDTH, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False
        )
    )
