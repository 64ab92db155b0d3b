"""Choose the speed at which a command anneals."""

import sys
from argparse import ArgumentParser

from mosa_gui.cli.setup_options import warn
from mosa_gui.engine import compiler
from mosa_gui.engine.kernel import INTERPRETED, Speed
from mosa_gui.setups.parameters import PARAMETERS
from mosa_gui.setups.recipe import Recipe, resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.setups.speeds import ENGINES, wants_compiled


def add_engine_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--engine",
        type=str.casefold,
        choices=ENGINES,
        default="auto",
        help="both give the same run; auto picks the one that finishes sooner",
    )


def resolved(setup: Setup, engine: str) -> Recipe:
    """Resolve without ever waiting for the compiler, so that a mistake is reported at once."""
    moves = setup.get("moves", PARAMETERS["moves"].default)
    quick = wants_compiled(engine, moves) and compiler.compiled().is_ready()
    return resolve(setup, compiler.compiled() if quick else INTERPRETED)


def speed_for(recipe: Recipe, engine: str, moves: int) -> Speed:
    """Return a speed that is ready to make so many moves."""
    if not wants_compiled(engine, moves):
        return INTERPRETED
    speed = compiler.compiled()
    if not speed.suited_to(*recipe.strategy.functions).compiled:
        if engine == "compiled":
            warn(["Python files cannot be compiled, so this run is interpreted."])
        return INTERPRETED
    if not speed.is_ready():
        print("Compiling the engine. This happens once, in about a minute.", file=sys.stderr)
        speed.load_all()
    return speed
