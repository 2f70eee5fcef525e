"""The last check before planning: places whose latitude and longitude have changed places."""

from PySide6.QtWidgets import QWidget

from gui.state.document import Document
from gui.widgets import messages
from solver.model.words import tr
from solver.storage.day_warnings import names_of, swapped_places, with_swapped


def offer_swap(parent: QWidget, document: Document) -> bool:
    """Ask, if any place looks swapped, and say whether to go on."""
    day = document.state.day
    places = swapped_places(day)
    if not places:
        return True
    question = tr(
        "Latitude and longitude seem swapped at {names}. As written, that is far from the other "
        "places; the other way round, it is among them.",
        names=names_of(places),
    )
    answer = messages.choose(
        parent, question, swap=tr("Swap them"), keep=tr("Keep as written"), cancel=tr("Cancel")
    )
    if answer == "swap":
        document.edit(tr("Swap latitude and longitude"), day=with_swapped(day, places))
    return answer != "cancel"
