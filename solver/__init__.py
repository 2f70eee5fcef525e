"""Voltplan without a screen. `__all__` and `solver.model` are the Python API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from solver.version import __version__ as __version__

if TYPE_CHECKING:
    from solver.arcs import build_arcs
    from solver.night.planning import solve
    from solver.storage.day_file import load_day, save_day
    from solver.storage.plan_file import load_plan, save_plan

__all__ = ["build_arcs", "load_day", "load_plan", "save_day", "save_plan", "solve"]

# Imported on first use, so that the window and `--version` need not wait for them.
_HOMES = {
    "build_arcs": "solver.arcs",
    "load_day": "solver.storage.day_file",
    "load_plan": "solver.storage.plan_file",
    "save_day": "solver.storage.day_file",
    "save_plan": "solver.storage.plan_file",
    "solve": "solver.night.planning",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'solver' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
