"""All that Voltplan keeps in its data folder, and what a backup and an erasure do with each."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solver.arcs.cache import ArcCache
from solver.file_system import remove_file
from solver.firm.address_book import BY_ADDRESS, MISSPELT, PLACES, forget
from solver.firm.districts import DISTRICTS
from solver.firm.emissions import EMISSIONS
from solver.firm.erasing import Erasure, erase_orders, erase_recorded
from solver.firm.history import History
from solver.firm.languages import LANGUAGE
from solver.firm.learning.evenings import EVENINGS
from solver.firm.learning.keeping import EXPERIENCE
from solver.firm.left_over import LAST_PLANNED, LEFT_OVER
from solver.firm.nights import NIGHTS, PRICES
from solver.firm.recorded import RecordedDays
from solver.firm.setup import DRIVERS, SETUP
from solver.firm.sheets_out import SHEETS_OUT
from solver.firm.standing import STANDING
from solver.firm.store import Firm, Records, Shelf
from solver.firm.usual_drivers import FORMER_NAMES
from solver.model import Report, VoltplanError
from solver.model.words import tr
from solver.storage.atomic import write_atomically
from solver.storage.autosaves import rewrite_copies


@dataclass(frozen=True)
class Store:
    """One without `erase` names no customer. One without `back_up` can be had again."""

    pattern: str  # in the data folder; a folder stands for all within it
    erase: Callable[[Path, Erasure], object] | None = None
    back_up: Callable[[Path], bytes] | None = None
    restore: Callable[[Path, bytes], object] = write_atomically


def _remove(path: Path, erasure: Erasure) -> None:
    remove_file(path)


def _erase_lines(path: Path, erasure: Erasure) -> None:
    """In place, since the window has its log open."""
    lines = path.read_text("utf-8", "replace").splitlines(keepends=True)
    path.write_text("".join(line for line in lines if not erasure.is_named_in(line)), "utf-8")


def _erase_places(records: Records, shelf: Shelf[Any], erasure: Erasure) -> None:
    for key in erasure.keys:
        forget(records, key)


SHELVES: dict[Shelf[Any], Callable[[Records, Shelf[Any], Erasure], None] | None] = {
    **dict.fromkeys(
        (SETUP, DRIVERS, LAST_PLANNED, EVENINGS, EXPERIENCE, LANGUAGE, EMISSIONS, NIGHTS, PRICES)
    ),
    **dict.fromkeys((DISTRICTS, FORMER_NAMES, SHEETS_OUT)),
    **dict.fromkeys((LEFT_OVER, STANDING), erase_orders),
    **dict.fromkeys((PLACES, MISSPELT, BY_ADDRESS), _erase_places),
}
STORES = (
    # `erase` and the backup deal with the firm, and `erase` with History, which takes a while.
    *map(Store, ("firm.sqlite", "firm.last-good.sqlite", "*.sqlite-journal")),
    Store(
        "history.sqlite",
        back_up=lambda path: History(path).snapshot(),
        restore=lambda path, content: History(path).take_in(content),
    ),
    Store(
        "recorded.sqlite",
        erase_recorded,
        back_up=lambda path: RecordedDays(path.parent).snapshot(),
        restore=lambda path, content: RecordedDays(path.parent).take_in(content),
    ),
    Store("vans.yaml", back_up=Path.read_bytes),
    Store("arcs.sqlite", lambda path, _: ArcCache(path).forget_plans()),
    Store("autosave", lambda folder, erasure: rewrite_copies(folder, erasure.applied)),
    Store("voltplan.log*", _erase_lines),
    # Damaged files cannot be searched, and the draft of a killed save may be a copy of the firm.
    *(Store(copy, _remove) for copy in ("firm.rescued.sqlite", "*.sqlite.damaged-*")),
    *(Store(copy, _remove) for copy in ("autosave/*.damaged", "autosave/.*.tmp", ".*.tmp")),
    *map(Store, ("settings*.json", "regions", "downloads", "tiles")),
)


def erase(firm: Firm, history: History, erasure: Erasure, report: Report | None = None) -> int:
    """Return how many plans in the history were changed. The entry goes last, for a second try."""
    runs = history.rewrite(erasure.may_be_in, erasure.applied, report)
    for store in STORES:
        for path in firm.folder.glob(store.pattern) if store.erase else ():
            try:
                store.erase and store.erase(path, erasure)
            except OSError as error:
                cause = tr("{} could not be erased: {}", path, error.strerror)
                raise VoltplanError(cause) from error
    with firm.changing() as records:
        for shelf, erase_on in SHELVES.items():
            if erase_on:
                erase_on(records, shelf, erasure)
    firm.compact()
    return runs
