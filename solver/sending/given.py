"""What each driver is sent."""

from solver.exports.formats import FORMATS
from solver.exports.handover import Handover
from solver.exports.phone import phone_page
from solver.sending.server import File

_SHEET = "sheet.pdf"


def files_by_van(handover: Handover) -> dict[str, dict[str, File]]:
    parts = {route.vehicle: handover.for_van(route.vehicle) for route in handover.plan.routes}
    return {
        van: {
            "": File("text/html; charset=utf-8", phone_page(part, _SHEET)),
            _SHEET: File("application/pdf", FORMATS["pdf"].render(part)),
        }
        for van, part in parts.items()
    }
