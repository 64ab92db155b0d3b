"""Experiments as TOML. docs/studies.md describes the keys."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from mosa_gui.analysis.studies.experiment import Experiment, problem_name, unused_name
from mosa_gui.errors import InputError, suggestion
from mosa_gui.files.atomic import replacing
from mosa_gui.files.text import read_text
from mosa_gui.locations import resource
from mosa_gui.setups.parameters import PARAMETERS
from mosa_gui.setups.setup import Setup, nested

KEYS = ("name", "runs", "indicator", "reference", "setup", "problems", "variants")
_VARIANTS = re.compile(r"""^\s*(\[+\s*["']?variants["']?\s*[.\]]|variants\s*[.=])""", re.M | re.I)


def is_experiment(text: str) -> bool:
    """Tell an experiment from other TOML by its variants, even if it has a mistake."""
    return _VARIANTS.search(text) is not None


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(resource("experiments").glob("*.toml"))}


def read_experiment(path: Path) -> Experiment:
    text = read_text(path)
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = ' Use straight quotes, like ".' if re.search("[“”‘’„]", text) else ""
        raise InputError(f"{path} is not valid TOML: {error}.{hint}") from None
    try:
        return from_tables({"name": path.stem} | _folded(tables), path.parent)
    except InputError as error:
        raise InputError(f"{path}{_line_of(error.key or '', text)}: {error}") from None


def write_experiment(path: Path, experiment: Experiment) -> None:
    import tomli_w

    with replacing(path) as file:
        file.write(tomli_w.dumps(as_tables(experiment, path.parent)))


def from_tables(tables: Mapping[str, Any], folder: Path) -> Experiment:
    """Paths are taken as relative to `folder`."""
    for key in tables:
        if key not in KEYS:
            setting = key in PARAMETERS and " Put it under [setup]."
            hint = setting or suggestion(key, KEYS) or f" Its keys are {', '.join(KEYS)}."
            raise InputError(f"An experiment has no key called {key!r}.{hint}", key)
    if not tables.get("variants"):
        raise InputError('It has no variants. Add tables such as [variants.psa] method = "psa".')
    variants = {
        name: _setup(table, f"variants.{name}", folder)
        for name, table in _table(tables["variants"], "variants").items()
    }
    problems, references = _problems(tables.get("problems", {}), folder)
    experiment = Experiment(
        variants,
        _setup(tables.get("setup", {}), "setup", folder),
        problems,
        name=_text(tables.get("name", "Study"), "name"),
        references=references,
        **{key: tables[key] for key in ("runs", "indicator") if key in tables},
    )
    if "reference" not in tables:
        return experiment
    if len(experiment.problems) > 1:
        message = "One reference cannot serve several problems. Put it under [problems.NAME]."
        raise InputError(message, "reference")
    path = folder / _text(tables["reference"], "reference")
    return replace(experiment, references=dict.fromkeys(experiment.problems, path) | references)


def as_tables(experiment: Experiment, folder: Path) -> dict[str, Any]:
    """Do the reverse of `from_tables`."""
    problems = {name: _written(setup, folder) for name, setup in experiment.problems.items()}
    for name, path in experiment.references.items():
        problems[name]["reference"] = _relative(path, folder)
    return {
        "name": experiment.name,
        "runs": experiment.runs,
        "indicator": experiment.indicator,
        "setup": _written(experiment.shared, folder),
        "problems": problems,
        "variants": {name: _written(setup, folder) for name, setup in experiment.variants.items()},
    }


def _written(setup: Setup, folder: Path) -> dict[str, Any]:
    tables = nested(setup)
    if isinstance(files := setup.get("problem"), tuple):
        tables["problem"]["files"] = [_relative(path, folder) for path in files]
    return tables


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return str(path.resolve())


def _problems(given: Any, folder: Path) -> tuple[dict[str, Setup], dict[str, Path]]:
    problems: dict[str, Setup] = {}
    references: dict[str, Path] = {}
    if isinstance(given, list):
        for source in given:
            setup = _setup({"problem": source}, "problems", folder)
            problems[unused_name(problem_name(setup), problems)] = setup
        return problems, references
    for name, table in _table(given, "problems").items():
        place = f"problems.{name}"
        table = _folded(_table(table, place))
        if "reference" in table:
            references[name] = folder / _text(table.pop("reference"), f"{place}.reference")
        problems[name] = _setup(table, place, folder)
    return problems, references


def _setup(table: Any, place: str, folder: Path) -> Setup:
    setup = Setup()
    for key, value in _flattened(_table(table, place)):
        try:
            setup = setup.changed({key: value})
        except InputError as error:
            hint = " Put it at the top of the file." if key in KEYS else ""
            raise InputError(f"In [{place}]: {error}{hint}", f"{place}.{key}") from None
    if isinstance(files := setup.get("problem"), tuple):
        setup = setup.changed({"problem": [(folder / file).absolute() for file in files]})
    return setup


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _folded(table: Mapping[str, Any]) -> dict[str, Any]:
    folded: dict[str, Any] = {}
    for key, value in table.items():
        if key.strip().casefold() in folded:
            raise InputError(f"{key} is given twice, in different letter cases.", key)
        folded[key.strip().casefold()] = value
    return folded


def _table(value: Any, place: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        example = f"{place}.NAME" if place in ("variants", "problems") else place
        raise InputError(f"{place} must be a table of settings, headed [{example}].", place)
    return value


def _text(value: Any, place: str) -> str:
    if not isinstance(value, str) or not value.strip() or "\0" in value:
        raise InputError(f"{place} must be some text in quotes.", place)
    return value


def _line_of(key: str, text: str) -> str:
    """Find the line that comes nearest to setting a dotted key, since the parser forgets."""

    def bare(words: str) -> str:
        return re.sub(r"""[\s"']""", "", words).casefold() + "."

    table, best, wanted = "", (0, 0), bare(key)
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*\[+([^=,]+?)\]+\s*(#|$)", line):
            table = place = bare(header[1])
        else:
            place = table + bare(line.partition("=")[0])
        if wanted.startswith(place) or place.startswith(wanted):
            best = max(best, (min(len(place), len(wanted)), -number))
    return f", line {-best[1]}" if key and best[0] else ""
