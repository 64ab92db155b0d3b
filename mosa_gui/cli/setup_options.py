"""The options that make up a SETUP, which several commands share."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from mosa_gui.errors import InputError
from mosa_gui.setups.setup import Setup, parse_count, parse_value
from mosa_gui.setups.setup_files import open_files, presets


def add_setup_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the setup (`mosa-gui list` shows the names and keys)")
    add = group.add_argument
    add("file", nargs="?", metavar="FILE.toml", help="a setup file, or the name of a preset")
    add(
        "--problem",
        nargs="+",
        metavar="NAME|FILE",
        help="several TSPLIB files make one objective each",
    )
    for part in ("method", "rule", "schedule"):
        add(f"--{part}", metavar="NAME")
    add("--moves", metavar="N", help="the budget")
    add("--seed", metavar="N", help="the same seed gives the same run")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="any other setting")


def setup_from(args: Namespace) -> Setup:
    setup = Setup()
    if args.file:
        preset = None if Path(args.file).is_file() else presets().get(args.file.casefold())
        setup = open_files([preset or Path(args.file)])
    if args.problem:
        setup = setup.changed(
            {"problem": args.problem[0] if len(args.problem) == 1 else args.problem}
        )
    names = {key: getattr(args, key) for key in ("method", "rule", "schedule")}
    setup = setup.changed({key: name for key, name in names.items() if name is not None})
    for key in ("moves", "seed"):
        if getattr(args, key) is not None:
            setup = setup.changed({key: parse_count(getattr(args, key))})
    for assignment in args.set:
        key, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"--set takes KEY=VALUE, such as chains=4, not {assignment!r}.")
        setup = setup.changed({key: parse_value(value)})
    return setup


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Note: {warning}", file=sys.stderr)
