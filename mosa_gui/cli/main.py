"""The `mosa-gui` command.

Each subcommand is the module of that name, with `add_arguments(parser)` and `execute(args)`.
Only the one in use is imported, so that none pays for another's libraries.
"""

import gc
import os
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from mosa_gui.cli.streams import safe_streams
from mosa_gui.errors import InputError, suggestion
from mosa_gui.paths import log_file, version_of

COMMANDS = {
    "list": "name the problems, methods, rules, schedules and settings",
    "run": "anneal without a window",
    "resume": "carry on with a saved run",
    "shot": "save a picture of the window; needs no display",
    "chain": "solve the exact Markov chain of a small graph",
    "measure": "measure a front against a reference front",
    "compare": "run an experiment: variants, problems and seeds",
    "reproduce": "repeat a paper's experiment, and check its claims",
    "handout": "write the students' copy of a lesson, with no answers",
    "mark": "mark a folder or a zip of hand-ins",
}
BAD_INPUT, INTERRUPTED = 2, 130


class Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def main(arguments: Sequence[str] | None = None) -> int:
    with safe_streams() as (out, err):
        try:
            _dispatch(list(sys.argv[1:] if arguments is None else arguments))
            out.flush()
            if out.loss:
                raise InputError(f"Cannot write the output: {out.loss}.")
        except InputError as error:
            print(f"mosa-gui: {error}", file=sys.stderr)
            if err.is_missing:
                _log(error)
            return BAD_INPUT
        except KeyboardInterrupt:
            print("mosa-gui: interrupted.", file=sys.stderr)
            return INTERRUPTED
    return 0


def _log(error: InputError) -> None:
    """With no console, this is the only trace of why a command failed."""
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        with log_file().open("a", encoding="utf-8", errors="backslashreplace") as file:
            print(f"{datetime.now():%Y-%m-%d %H:%M:%S} {error}", file=file)


def _dispatch(arguments: list[str]) -> None:
    if not arguments or arguments[0].casefold() not in COMMANDS:
        _open_window(arguments)
        return
    name = arguments[0].casefold()
    command = import_module(f"mosa_gui.cli.{name}")
    parser = Parser(prog=f"mosa-gui {name}", description=command.__doc__, allow_abbrev=False)
    command.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object instead")
    command.execute(parser.parse_args(arguments[1:]))


def _open_window(arguments: list[str]) -> None:
    commands = "\n".join(f"  {name:<12}{summary}" for name, summary in COMMANDS.items())
    parser = Parser(
        prog="mosa-gui",
        usage="mosa-gui [FILE ...]\n       mosa-gui COMMAND [options]",
        description="Teach and explore multi-objective simulated annealing.",
        epilog=f"commands (each takes --help):\n{commands}",
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="open the window on this"
    )
    parser.add_argument("--version", action="store_true", help="print the version number")
    if arguments and not arguments[0].startswith("-") and not os.path.exists(arguments[0]):  # noqa: PTH110
        hint = suggestion(arguments[0], COMMANDS)
        raise InputError(f"{arguments[0]} is neither a command nor a file.{hint}")
    options = parser.parse_args(arguments)
    if options.version:
        print(version_of("mosa-gui"))
        return
    from mosa_gui.cli.display import require_qt

    gc.disable()  # it would take a tenth of the launch. The window then collects garbage itself.
    import_module("mosa_gui.runs.player")  # PySide reads the source of every later import
    require_qt(needs_display=True)
    from mosa_gui.ui.shell.app import open_window

    open_window(options.files)
