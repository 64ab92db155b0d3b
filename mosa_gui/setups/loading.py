"""Build the problem that a setup names, from the catalogue or from files."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from mosa_gui.engine.problem import Problem
from mosa_gui.engine.records import MAX_OBJECTIVES
from mosa_gui.errors import InputError
from mosa_gui.files.knapsacks import is_knapsack, read_knapsack
from mosa_gui.files.text import read_text
from mosa_gui.files.tsplib import is_tsplib, read_tsplib
from mosa_gui.problems.catalogue import PROBLEMS
from mosa_gui.problems.knapsacks import Knapsack
from mosa_gui.problems.tours import Tours

KEPT = 2  # problems kept in memory; the largest take hundreds of megabytes


def problem_defaults(source: str | tuple[Path, ...]) -> dict[str, Any]:
    """Return the `problem.*` settings that apply to a problem, with their defaults."""
    defaults = PROBLEMS[source].defaults if isinstance(source, str) else {}
    return {f"problem.{name}": value for name, value in defaults.items()}


def load_problem(values: Mapping[str, Any]) -> Problem:
    """Return the same object for the same problem, so that its pilot walk can be reused."""
    source = values["problem"]
    if isinstance(source, str):
        return _generated(source, *(values[key] for key in problem_defaults(source)))
    if len(source) > MAX_OBJECTIVES:
        message = f"{len(source)} files make more than the limit of {MAX_OBJECTIVES} objectives."
        raise InputError(message, "problem")
    return _from_files(source, tuple(read_text(path) for path in source))


@lru_cache(KEPT)
def _generated(name: str, *arguments: Any) -> Problem:
    named = dict(zip(PROBLEMS[name].defaults, arguments, strict=True))
    lightest, heaviest = named.get("item_weights", (1, 1))
    if lightest > heaviest:
        message = (
            f"problem.item_weights must give the lightest first, not [{lightest}, {heaviest}]."
        )
        raise InputError(message, "problem.item_weights")
    return PROBLEMS[name].build(**named)


@lru_cache(KEPT)
def _from_files(paths: tuple[Path, ...], texts: tuple[str, ...]) -> Problem:
    for path, text in zip(paths, texts, strict=True):
        if is_tsplib(text):
            continue
        if not is_knapsack(text):
            raise InputError(f"{path} is neither a TSPLIB file nor a knapsack file.")
        if len(paths) > 1:
            raise InputError(f"{path} is a knapsack with all its objectives. Open it on its own.")
        file = read_knapsack(path, text)
        knapsack = Knapsack(path.name, file.profits, file.sizes, file.capacities, file.front)
        knapsack.warnings = file.warnings
        return knapsack
    return _tours(paths, texts)


def _tours(paths: Sequence[Path], texts: Sequence[str]) -> Tours:
    maps = [read_tsplib(path, text) for path, text in zip(paths, texts, strict=True)]
    for path, other in zip(paths, maps, strict=True):
        if len(other.distances) != len(maps[0].distances):
            raise InputError(
                f"{path} has {len(other.distances)} cities, but {paths[0]} has "
                f"{len(maps[0].distances)}. Every objective needs the same cities."
            )
    return Tours(
        " + ".join(one.name for one in maps),
        [f"Length on {one.name}" for one in maps],
        [one.distances for one in maps],
        [one.coordinates for one in maps],
    )
