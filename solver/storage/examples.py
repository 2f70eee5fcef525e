"""The example days that ship with Voltplan."""

from importlib import resources
from pathlib import Path

from solver.model.words import phrase, tr

# Titles are listed here so that the welcome page need not parse the files.
_TITLES = {
    "scania.yaml": phrase("Scania: 34 towns"),
    "scania-half-charged.yaml": phrase("Scania on half a battery"),
    "helsinki.yaml": phrase("Helsinki on real streets"),
    "traffic.yaml": phrase("Rush hour round Malmö and Lund"),
    "pickup-and-delivery.yaml": phrase("Pickup and delivery"),
    "mixed-fleet.yaml": phrase("Mixed fleet, three depots"),
}


def examples() -> list[tuple[str, Path]]:
    """Each example's title and file, the simplest first."""
    folder = resources.files("instances")
    return [(tr(title), Path(str(folder / name))) for name, title in _TITLES.items()]
