"""Setups from files: a setup in TOML, a preset, or a problem to open as it is."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from mosa_gui.errors import InputError
from mosa_gui.files.text import read_text
from mosa_gui.locations import resource
from mosa_gui.setups.setup import Setup


def presets() -> dict[str, Path]:
    """The papers' own experiments, with their printed numbers."""
    return {path.stem: path for path in sorted(resource("presets").glob("*.toml"))}


def open_files(paths: Sequence[Path]) -> Setup:
    """Read one setup file, or make the setup that runs some problem files."""
    if len(paths) == 1 and paths[0].suffix.casefold() == ".toml":
        return read_setup(paths[0])
    return Setup({"problem": list(paths)})


def read_setup(path: Path) -> Setup:
    text = read_text(path)
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}.") from None
    setup = Setup()
    for key, value in _flattened(tables):
        try:
            setup = setup.changed({key: value})
        except InputError as error:
            raise InputError(f"{path}{_line_of(key, text)}: {error}") from None
    if isinstance(files := setup.get("problem"), tuple):
        setup = setup.changed({"problem": [path.parent / file for file in files]})
    return setup


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _line_of(key: str, text: str) -> str:
    """Find where a key is set, since the TOML parser forgets."""
    table = ""
    for number, line in enumerate(text.split("\n"), 1):
        bare = re.sub(r"""[\s"']""", "", line)
        if header := re.match(r"\[([\w.-]+)\](#|$)", bare):
            table = header[1] + "."
        elif "=" in bare and f"{key}.".startswith(f"{table}{bare.partition('=')[0]}."):
            return f", line {number}"
    return ""
