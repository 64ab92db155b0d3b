"""Teach and explore multi-objective simulated annealing.

`run`, `Result` and `InputError` are public, as is the `mosa-gui` command. Every module in this
package is internal.

>>> import mosa_gui
>>> mosa_gui.run(problem="sch", moves=2000).objectives
('f1', 'f2')
"""

from typing import TYPE_CHECKING, Any

from mosa_gui.errors import InputError

if TYPE_CHECKING:
    from mosa_gui.api import Result, run

__all__ = ["InputError", "Result", "run"]


def __getattr__(name: str) -> Any:
    """Import the engine on first use, so that `mosa-gui --help` need not."""
    if name in __all__:
        from mosa_gui import api

        return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
