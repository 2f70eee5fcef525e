import pytest

from gui.importing import ask_for_trips
from tests.gui.test_importing import DAY, Desk

LOG = "Van,Date,km,Juice\nvan,2027-05-13,50,260\nvan,2027-05-14,many,250\nvan,2027-05-15,100,240\n"


def test_a_logs_columns_are_named_once_and_its_trips_are_handed_on(qtbot, tmp_path):
    desk, handed = Desk(qtbot, tmp_path), []

    def start(parent, document, path):
        ask_for_trips(parent, document, lambda trips, name: handed.extend(trips), path)

    assert not desk.open(LOG, start).import_button.isEnabled()
    desk.choose(3, "Wh/km")
    assert desk.listed() == [("3", "km", "'many' is not a number")]
    desk.finish()
    assert [trip.kwh for trip in handed] == pytest.approx([13, 24])
    assert desk.day == DAY
    assert desk.open(LOG, start).import_button.text() == "Lear&n from 2 trips"
