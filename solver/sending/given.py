"""What each driver is sent, and whether what they have still holds."""

import datetime
from typing import NamedTuple

from solver.exports.formats import FORMATS
from solver.exports.handover import Handover
from solver.exports.phone import phone_page
from solver.model import Route
from solver.model.clock import MINUTE
from solver.sending.server import File

_SHEET = "sheet.pdf"
_NOTICEABLE_SECONDS, _NOTICEABLE_KWH = 10 * MINUTE, 0.5


class Given(NamedTuple):
    route: Route
    when: datetime.datetime
    on_phone: bool

    def still_holds(self, route: Route | None) -> bool:
        if route is None or len(route.stops) != len(self.route.stops):
            return False
        return all(
            (old.id, old.part, old.lat, old.lon) == (new.id, new.part, new.lat, new.lon)
            and abs(old.start - new.start) < _NOTICEABLE_SECONDS
            and abs(old.charged - new.charged) < _NOTICEABLE_KWH
            for old, new in zip(self.route.stops, route.stops, strict=True)
        )


def files_by_van(handover: Handover) -> dict[str, dict[str, File]]:
    parts = {route.vehicle: handover.for_van(route.vehicle) for route in handover.plan.routes}
    return {
        van: {
            "": File("text/html; charset=utf-8", phone_page(part, _SHEET)),
            _SHEET: File("application/pdf", FORMATS["pdf"].render(part)),
        }
        for van, part in parts.items()
    }
