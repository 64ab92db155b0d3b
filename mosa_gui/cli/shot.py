"""Save a picture of the whole window. It needs no display."""

import json
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from mosa_gui.cli.annealing import move_number
from mosa_gui.cli.display import require_qt
from mosa_gui.cli.engines import WORTH_LOADING, resolved, speed_for
from mosa_gui.cli.setup_options import add_setup_arguments, setup_from, warn
from mosa_gui.errors import InputError
from mosa_gui.runs.history import History

SMALLEST, LARGEST = (1024, 600), (7680, 4320)


def _size(text: str) -> tuple[int, int]:
    sides = re.fullmatch(r"(\d{1,5})\s*[x×]\s*(\d{1,5})", text.strip().lower())
    if not sides or not all(SMALLEST[i] <= int(sides[i + 1]) <= LARGEST[i] for i in (0, 1)):
        limits = " to ".join(f"{width}x{height}" for width, height in (SMALLEST, LARGEST))
        raise ArgumentTypeError(f"must be WIDTHxHEIGHT, from {limits}, not {text!r}")
    return int(sides[1]), int(sides[2])


def add_arguments(parser: ArgumentParser) -> None:
    add_setup_arguments(parser)
    add = parser.add_argument
    add("--at", type=move_number, metavar="MOVE", help="after so many moves; the end unless given")
    add("--size", type=_size, default=(1366, 768), metavar="WxH", help="1366x768 unless given")
    add("--dark", action="store_true", help="use the dark theme")
    add("--out", type=Path, required=True, metavar="FILE.png")


def execute(args: Namespace) -> None:
    recipe = resolved(setup_from(args), "auto")
    warn(recipe.warnings())
    moves = recipe.strategy.plan.moves
    at = moves if args.at is None else args.at
    if at > moves:
        raise InputError(f"--at {at:,} is past the end of the run, which has {moves:,} moves.")
    if args.out.suffix.casefold() != ".png":
        raise InputError(f"--out must name a .png file, not {args.out}.")
    require_qt(needs_display=False)
    from mosa_gui.ui.shot import save_shot

    # The acceptance map is finer when compiled, so load the machine code if there is any.
    history = History(recipe, speed_for(recipe, "auto", max(at, WORTH_LOADING + 1)))
    history.seek(at)
    save_shot(history, args.size, args.dark, args.out)
    if args.json:
        print(json.dumps({"out": str(args.out), "move": at}))
