"""Read the part of a step that sets the window, and write it for a captured step."""

import tomllib
from pathlib import Path
from typing import Any

from mosa_gui.analysis.chain_choices import ChainChoices
from mosa_gui.analysis.lessons.entries import Entries
from mosa_gui.analysis.lessons.lesson import (
    END,
    PARTS,
    STEP_KEYS,
    SWITCHES,
    TOOLS,
    VIEWS,
    ZOOMS,
    Staging,
)
from mosa_gui.analysis.studies.experiment import Experiment
from mosa_gui.analysis.studies.experiment_files import as_tables, from_tables
from mosa_gui.engine.cases import CASES
from mosa_gui.errors import InputError
from mosa_gui.runs.events import ABOUT_A_MOVE, ABOUT_THE_SCHEDULE, of_case
from mosa_gui.setups.parameters import MAX_MOVES, PARAMETERS
from mosa_gui.setups.setup import Setup, flattened, standard_key
from mosa_gui.setups.setup_files import located, setup_text

KEYS_OF = {
    "Run": ("setup", "at", "show", "settings", "on", "zoom", "speed", "event"),
    "Chain": ("chain",),
    "Compare": ("study",),
    "Decide": ("setup", "at"),
}
STAGING_KEYS = ("page", *KEYS_OF["Run"], "chain", "study")
EVENTS = [e.name for e in (*ABOUT_A_MOVE, *ABOUT_THE_SCHEDULE, *map(of_case, range(len(CASES))))]


def read_staging(entries: Entries, before: Staging, folder: Path) -> Staging:
    """A step with no setup or study of its own has that of the step `before`."""
    page, usual = entries.name("page", PARTS, "Run"), Staging()
    for key in STAGING_KEYS[1:]:
        if key in entries and key not in KEYS_OF[page]:
            raise entries.error(key, f"{key} has no meaning on the {page} page. Set page.")
    show = entries.names("show", (*VIEWS, *TOOLS)) or usual.show
    if not set(show) & set(VIEWS):
        raise entries.error("show", f"show must name a view: {', '.join(VIEWS)}.")
    study = _study(entries, folder) if "study" in entries else before.study
    if page == "Compare" and study is None:
        raise entries.error("page", "A step on the Compare page needs a [step.study].")
    return Staging(
        page,
        _setup(entries, folder) if "setup" in entries else before.setup,
        _move(entries, END if page == "Decide" else 0),
        show,
        entries.names("settings", PARAMETERS),
        entries.names("on", SWITCHES),
        entries.name("zoom", ZOOMS, usual.zoom),
        entries.number("speed", 1) or usual.speed,
        entries.name("event", EVENTS, ""),
        _chain(entries),
        study,
    )


def _move(entries: Entries, otherwise: int) -> int:
    at = entries.values.get("at")
    if at is None or (isinstance(at, str) and at.strip().casefold() == "end"):
        return otherwise if at is None else END
    if type(at) is not int or not 0 <= at <= MAX_MOVES:
        raise entries.error("at", 'at must be the number of a move, or "end".')
    return at


def _setup(entries: Entries, folder: Path) -> Setup:
    choices: dict[str, Any] = {}
    for key, value in flattened(entries.table("setup")):
        word = key.rpartition(".")[2]
        with entries.blaming("setup", word):
            if word in (*STEP_KEYS, *STAGING_KEYS):
                raise InputError(f"{word} must come before [step.setup].")
            if (standard := standard_key(key)) in choices:
                raise InputError(f"{standard} is set twice.")
            choices |= Setup({key: located(standard, value, folder)})
    return Setup(choices)


def _chain(entries: Entries) -> dict[str, Any]:
    settings = dict(flattened(entries.table("chain")))
    for key, value in settings.items():
        with entries.blaming("chain", key.rpartition(".")[2]):
            ChainChoices().changed({key: value})
    with entries.blaming("chain"):
        ChainChoices().changed(settings)
    return settings


def _study(entries: Entries, folder: Path) -> Experiment:
    tables = entries.table("study")
    try:
        return from_tables(tables, folder)
    except InputError as error:
        raise entries.error(f"study.{error.key}" if error.key else "study", str(error)) from None


def staging_table(staging: Staging, folder: Path) -> dict[str, Any]:
    """Do the reverse of `read_staging`, for a lesson that is kept in this folder."""
    setup = tomllib.loads(setup_text(staging.setup, folder))
    del setup["format"]
    values = {
        "setup": setup,
        "at": "end" if staging.at == END else staging.at,
        "show": list(staging.show),
        "settings": list(staging.settings),
        "on": list(staging.on),
        "zoom": staging.zoom,
        "speed": staging.speed,
        "event": staging.event,
        "chain": dict(staging.chain),
        "study": staging.study and as_tables(staging.study, folder),
    }
    own = {key: values[key] for key in KEYS_OF[staging.page] if values[key] not in ([], "")}
    return {"page": staging.page} | own
