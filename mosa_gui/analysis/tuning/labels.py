"""Name setups by what differs between them."""

from collections.abc import Sequence
from typing import Any

from mosa_gui.figures import figure
from mosa_gui.setups.parameters import PARAMETERS
from mosa_gui.setups.recipe import Recipe

MOST_NAMED = 3
SELF_EXPLAINING = ("method", "schedule")


def labels(recipes: Sequence[Recipe], with_seed: bool = True) -> list[str]:
    """Name only choices that somebody made, and not all that follows from them."""
    resolved = [recipe.resolved() for recipe in recipes]
    keys = [
        key
        for key in PARAMETERS
        if (with_seed or key != "seed")
        and any(key in recipe.setup for recipe in recipes)
        and any(values.get(key) != resolved[0].get(key) for values in resolved)
    ]
    return [_label(recipe, keys) for recipe in recipes]


def _label(recipe: Recipe, keys: list[str]) -> str:
    values = recipe.resolved()
    keys = [key for key in keys if key in values]
    chosen_first = sorted(keys, key=lambda key: key != "method" and key not in recipe.setup)
    # Every label keeps the settings' own order, so that the eye can compare them.
    parts = [setting(key, values[key]) for key in keys if key in chosen_first[:MOST_NAMED]]
    if len(keys) > MOST_NAMED:
        parts.append(f"{len(keys) - MOST_NAMED} more")
    return ", ".join(parts) or values["method"]


def setting(key: str, value: Any) -> str:
    written = _written(value)
    return written if key in SELF_EXPLAINING else f"{PARAMETERS[key].label} {written}"


def _written(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return figure(value, 5)
    if isinstance(value, tuple):
        return f"({', '.join(map(_written, value))})"
    return str(getattr(value, "name", value))
