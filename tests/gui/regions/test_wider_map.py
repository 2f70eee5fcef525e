"""An address outside the map leads from the import to a wider map."""

import os
from pathlib import Path

from gui.first_start import GuidedStart
from gui.importing.dialog import ImportDialog
from gui.importing.draft import draft_from
from solver.model import ArcSettings
from solver.model.day_state import DayState
from solver.regions.geometry import Circle
from solver.regions.preparation.prepare import prepare_region
from tests.gui.driving import finish_jobs
from tests.gui.regions.test_region_dialog import DAY, document, parent  # noqa: F401
from tests.regions.map_server import map_server  # noqa: F401
from tests.regions.regions import at, town_extract  # noqa: F401
from tests.regions.test_getting import coast, maps  # noqa: F401

# ruff: noqa: F811 (fixtures are imported, and then named as arguments)

SHEET = (
    "Name;Address\n"
    "Ada;Storgatan 1, Åby\n"
    "Bo;Storgatan 1, Libreville\n"  # 75 km from the invented town
    "Cy;Storgatan 1, Berlin\n"  # beyond any map's reach
    "Di;Storgatan 3, 999 88 Holmen\n"
)


def test_the_import_offers_to_widen_the_map_and_then_searches_again(
    qtbot, parent, document, coast, town_extract, tmp_path
):
    prepare_region(town_extract, tmp_path, name="Åby", clip=Circle(*at(1, 1), 3))
    day = DAY.replace(arcs=ArcSettings(source="roads", region=str(tmp_path)))
    document.open(DayState(day))
    dialog = ImportDialog(parent, document, draft_from(SHEET, "customers", day))
    dialog.show()
    finish_jobs(qtbot)
    offer = dialog.map_offer
    assert offer.isVisible() and offer.text.text().startswith("1 address lies outside your map")
    assert [place.name for place in dialog.reading.places] == ["Ada", "Di"]
    assert dialog.reading.doubtful
    if folder := os.environ.get("VOLTPLAN_TEST_PICTURES"):
        dialog.grab().save(str(Path(folder) / "outside.png"))
    offer.map_button.click()
    start = dialog.findChild(GuidedStart)
    assert start.area.circle.holds((0.39, 9.45)) and start.area.circle.km < 90
    for _ in range(2):
        start.go.click()
        finish_jobs(qtbot)
    finish_jobs(qtbot)
    found = dialog.reading.places[-1]
    assert (found.lat, found.lon) == at(0.02, 7.5) and not dialog.reading.doubtful
    dialog.reject()
