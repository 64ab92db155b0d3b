"""Saved runs. A .mosa file is a zip of one JSON record and NumPy arrays, and holds no pickle.

docs/files.md describes it. A change to what is stored, including the records of the engine's
`State`, needs a new FORMAT and a migration from each earlier one.
"""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import msgspec
import numpy as np

from mosa_gui.engine.cases import CASES
from mosa_gui.engine.kernel import INTERPRETED, Speed
from mosa_gui.engine.problem import Problem
from mosa_gui.engine.records import State, arrays_of
from mosa_gui.engine.run import Checkpoint
from mosa_gui.errors import InputError
from mosa_gui.files.atomic import replacing
from mosa_gui.files.sources import Source
from mosa_gui.locations import version_of
from mosa_gui.runs.history import Change, Ghost
from mosa_gui.runs.keepsake import Keepsake
from mosa_gui.runs.stored_arrays import Shelf, check_state, drawn_arrays, read_state, redrawn
from mosa_gui.setups.recipe import Recipe, resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.setups.setup_files import read_setup, self_contained, setup_text
from mosa_gui.setups.user_code import CodeFault, NeedsApproval

FORMAT = 1
RECORD, PROBLEM = "run.json", "problem.toml"
LONGEST_TEXT = 2**31  # bytes: ten files at their limit
LARGEST_GHOST = 200_000  # points; more than any archive holds
# What zipfile, NumPy and our own checks raise for a file that is not as it was written.
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    LookupError,
    ValueError,
    OverflowError,
)

Count = Annotated[int, msgspec.Meta(ge=0)]


class SavedRecipe(msgspec.Struct):
    chosen: str  # the user's setup, as TOML
    resolved: str  # every setting, so that other defaults in a later release change nothing
    violation_scale: float


class SavedChange(msgspec.Struct):
    index: Count
    verdict: Annotated[int, msgspec.Meta(ge=0, le=2)]
    label: str


class SavedCheckpoint(msgspec.Struct):
    move: Count
    thinned: Count
    generator: list[str]  # PCG64's four numbers, which are too long for JSON


class Version(msgspec.Struct):
    format: int


class Record(Version):
    release: str  # of the mosa-gui that wrote it
    cases: list[str]  # what the journal's numbers stand for, since a new rule may add cases
    move: Count
    sealed: Count
    ghost_move: Count | None
    recipes: Annotated[list[SavedRecipe], msgspec.Meta(min_length=1)]  # one more than the changes
    changes: list[SavedChange]
    checkpoints: Annotated[list[SavedCheckpoint], msgspec.Meta(min_length=1)]


def is_saved_run(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as file:
            return RECORD in file.namelist() or path.suffix.casefold() == ".mosa"
    except (OSError, ValueError, zipfile.BadZipFile, NotImplementedError):
        return path.suffix.casefold() == ".mosa"


def write_run(path: Path, run: Keepsake) -> None:
    recipes = [run.first, *(change.recipe for change in run.changes)]
    record = Record(
        FORMAT,
        version_of("mosa-gui"),
        [case.name for case in CASES],
        run.move,
        run.sealed,
        None if run.ghost is None else run.ghost.move,
        [_saved_recipe(recipe) for recipe in recipes],
        [SavedChange(change.index, change.verdict, change.label) for change in run.changes],
        [
            SavedCheckpoint(one.move, one.thinned, _numbers(one.generator))
            for one in run.checkpoints
        ],
    )
    problem = self_contained(Setup({"problem": run.first.values["problem"]}), run.first.problem)
    with (
        replacing(path, binary=True) as target,
        zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as file,
    ):
        file.writestr(RECORD, msgspec.json.format(msgspec.json.encode(record)))
        file.writestr(PROBLEM, setup_text(problem))
        shelf = Shelf(file)
        shelf.put("problem", drawn_arrays(run.first))
        shelf.put("history", {"trail": run.trail, "best": run.best})
        if run.ghost is not None:
            shelf.put("history/ghost", run.ghost.front)
        for number, recipe in enumerate(recipes):
            shelf.put(f"recipes/{number}", _settled(recipe))
        for checkpoint in run.checkpoints:
            shelf.put(f"checkpoints/{checkpoint.move}", checkpoint.state)


def _saved_recipe(recipe: Recipe) -> SavedRecipe:
    chosen, resolved = (
        setup_text(self_contained(setup.changed({"problem": None})))
        for setup in (recipe.setup, Setup(recipe.resolved()))
    )
    return SavedRecipe(chosen, resolved, recipe.strategy.plan.violation_scale)


def _settled(recipe: Recipe) -> dict[str, Any]:
    """Return the numbers that were computed from the settings, which could come out otherwise."""
    plan = recipe.strategy.plan
    return {
        "temperatures": plan.temperatures,
        "scales": plan.options.scales,
        "weights": recipe.strategy.weights,
    }


def _numbers(generator: Any) -> list[str]:
    inner = generator["state"]
    return [
        str(n)
        for n in (inner["state"], inner["inc"], generator["has_uint32"], generator["uinteger"])
    ]


def _generator(numbers: list[str]) -> Any:
    state, inc, has_uint32, uinteger = map(int, numbers)
    bits = np.random.PCG64()
    bits.state = {
        "bit_generator": "PCG64",
        "state": {"state": state, "inc": inc},
        "has_uint32": has_uint32,
        "uinteger": uinteger,
    }
    return bits.state


def read_run(path: Path, speed: Speed = INTERPRETED) -> Keepsake:
    try:
        stream = path.open("rb")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    with stream, _naming_damage(path), zipfile.ZipFile(stream) as file:
        record = _read_record(path, file)
        with _naming_release(record.release), _naming_damage(path):
            return _keepsake(record, _recipes(path, file, record, speed), Shelf(file))


@contextmanager
def _naming_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except DAMAGE as error:
        cause = str(error).strip("\"'")
        cause = cause.replace("File is not a zip file", "it is cut short, or of another kind")
        raise InputError(f"{path} is damaged, or is not a saved run: {cause}.") from None


@contextmanager
def _naming_release(theirs: str) -> Iterator[None]:
    """A later release may use a rule or a setting that this one lacks, in the same format."""
    try:
        yield
    except InputError as error:
        ours = version_of("mosa-gui")
        if theirs == ours or isinstance(error, NeedsApproval | CodeFault):
            raise
        raise InputError(f"{error} mosa-gui {theirs[:40]} saved it, and this is {ours}.") from None


def _recipes(path: Path, file: zipfile.ZipFile, record: Record, speed: Speed) -> list[Recipe]:
    source = read_setup(Source(f"{path.name} ({PROBLEM})", _text(file, PROBLEM)))
    shelf, recipes = Shelf(file), []
    first = _recipe(path, record.recipes[0], source, None, speed)
    problem = redrawn(first, shelf) or first.problem
    for number, saved in enumerate(record.recipes):
        resolved = number == 0 and problem is first.problem
        recipe = first if resolved else _recipe(path, saved, source, problem, speed)
        numbers = shelf.get(f"recipes/{number}", _settled(recipe))
        recipes.append(_with_numbers(recipe, saved, numbers))
    return recipes


def _keepsake(record: Record, recipes: list[Recipe], shelf: Shelf) -> Keepsake:
    _check_order(record, recipes)
    first, blank = recipes[0], recipes[0].start().state
    checkpoints = []
    for one in record.checkpoints:
        state = read_state(shelf, f"checkpoints/{one.move}", blank, record.cases)
        check_state(state, blank, first)
        size = sum(array.nbytes for array in arrays_of(state))
        generator = _generator(one.generator)
        checkpoints.append(Checkpoint(one.move, one.thinned, state, generator, size))
    changes = zip(record.changes, recipes[1:], strict=True)
    return Keepsake(
        first,
        tuple(Change(one.index, recipe, one.verdict, one.label) for one, recipe in changes),
        record.move,
        record.sealed,
        _ghost(record, shelf, blank),
        tuple(checkpoints),
        **shelf.get("history", {"trail": blank.journal.trail, "best": blank.journal.best}),
    )


def _ghost(record: Record, shelf: Shelf, blank: State) -> Ghost | None:
    if record.ghost_move is None:
        return None
    like = np.zeros((LARGEST_GHOST, blank.chains.points.shape[1]))
    return Ghost(shelf.get("history/ghost", like), record.ghost_move)


def _text(file: zipfile.ZipFile, name: str) -> str:
    if file.getinfo(name).file_size > LONGEST_TEXT:
        raise ValueError(f"{name} is too long")
    return file.read(name).decode()


def _read_record(path: Path, file: zipfile.ZipFile) -> Record:
    text = _text(file, RECORD)
    try:
        version = msgspec.json.decode(text, type=Version).format
        if version > FORMAT:
            raise InputError(
                f"{path} was saved by a newer mosa-gui, in format {version}. "
                f"This one reads formats up to {FORMAT}. Upgrade to open it."
            )
        return msgspec.json.decode(text, type=Record)
    except msgspec.MsgspecError as error:
        raise ValueError(f"{RECORD}: {error}") from None


def _recipe(
    path: Path, saved: SavedRecipe, source: Setup, problem: Problem | None, speed: Speed
) -> Recipe:
    chosen, resolved = (
        read_setup(Source(f"{path.name} ({RECORD})", text)).changed(source)
        for text in (saved.chosen, saved.resolved)
    )
    return replace(resolve(resolved, speed, problem), setup=chosen)


def _with_numbers(recipe: Recipe, saved: SavedRecipe, numbers: dict[str, Any]) -> Recipe:
    strategy = recipe.strategy
    if len(numbers["temperatures"]) == 0 or any(
        numbers[name].shape != _settled(recipe)[name].shape for name in ("scales", "weights")
    ):
        raise ValueError("its numbers do not fit its settings")
    plan = strategy.plan._replace(
        temperatures=numbers["temperatures"],
        options=strategy.plan.options._replace(scales=numbers["scales"]),
        violation_scale=saved.violation_scale,
    )
    return replace(recipe, strategy=replace(strategy, plan=plan, weights=numbers["weights"]))


def _check_order(record: Record, recipes: list[Recipe]) -> None:
    moves = [one.move for one in record.checkpoints]
    indices = [one.index for one in record.changes]
    sizes = {
        (r.strategy.plan.moves, r.strategy.plan.archive_limit, r.strategy.weights.shape)
        for r in recipes
    }
    in_order = moves == sorted(set(moves)) and indices == sorted(set(indices)) and moves[0] == 0
    within = (
        record.move in moves
        and record.sealed in moves
        and moves[-1] <= recipes[0].strategy.plan.moves
    )
    if not (in_order and within and len(sizes) == 1):
        raise ValueError("its checkpoints and changes do not fit together")
