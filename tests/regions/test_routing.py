import math
import threading

import numpy as np
import pytest

from solver.model import Cancelled
from solver.regions import router
from tests.regions.regions import STEP_KM, at

# Streets allow 45 km/h, of which the profile expects 80%.
SECONDS_PER_STEP = STEP_KM / 36 * 3600


def test_a_one_way_street_and_a_low_bridge_make_the_way_back_longer(town):
    table = town.table([at(0, 0.5), at(2, 0.5)])
    assert table.km == pytest.approx(STEP_KM * np.array([[0, 3], [5, 0]]), rel=0.01)
    assert table.seconds[1, 0] == pytest.approx(5 * SECONDS_PER_STEP, abs=20)
    assert not table.off_road and not table.notes


def test_a_ferry_takes_its_time_but_adds_no_driven_distance(town):
    table = town.table([at(0, 1.5), at(0, 7), at(0, 7.5)])
    assert table.km[0, 1] == table.km[1, 0] == pytest.approx(1.5 * STEP_KM, rel=0.01)
    assert table.km[1, 2] == pytest.approx(0.5 * STEP_KM, rel=0.01)
    assert table.seconds[0, 1] == pytest.approx(20 * 60 + 1.5 * SECONDS_PER_STEP, abs=20)
    assert "ferry" in table.notes[0]


def test_places_at_sea_or_cut_off_are_named_and_the_others_keep_their_arcs(town):
    table = town.table([at(0, 0.5), at(5, 1), at(-3, 0.1), at(0, 1.5)])
    assert set(table.off_road) == {1, 2}
    assert table.off_road[1].startswith("is 3.3 km from the nearest road of the region.")
    assert "cut off" in table.off_road[2]
    assert table.km[0].tolist() == pytest.approx([0, math.inf, math.inf, STEP_KM], rel=0.01)
    assert np.isinf(table.seconds[1, [0, 2, 3]]).all()


def test_a_depot_outside_the_region_is_blamed_and_not_its_stops(town):
    assert set(town.table([(55.7, 13.2), at(0, 0.5), at(0, 1.5)]).off_road) == {0}


def test_no_place_one_place_and_twins(town):
    assert town.table([]).km.shape == (0, 0)
    assert town.table([at(0, 1.5)]).km.tolist() == [[0]]
    assert town.table([at(1, 0), at(1, 0)]).seconds.tolist() == [[0, 0], [0, 0]]


def test_a_table_made_in_several_calls_is_the_same_and_can_be_stopped(town, monkeypatch):
    points = [at(0, 0.5), at(2, 0.5), at(1, 2), at(0, 7), at(5, 1)]
    whole = town.table(points)
    monkeypatch.setattr(router, "_CELLS_PER_CALL", 14)
    assert np.array_equal(town.table(points).km, whole.km)
    cancel = threading.Event()
    with pytest.raises(Cancelled):
        town.table(points, report=lambda *_: cancel.set(), cancel=cancel)


@pytest.mark.parametrize(
    ("language", "texts"),
    [
        (
            "en",
            [
                "Head east on Storgatan",
                "Turn left onto East Street",
                "Arrive; the stop is on your right",
            ],
        ),
        (
            "sv",
            [
                "Kör mot öster på Storgatan",
                "Sväng vänster in på East Street",
                "Du är framme; stoppet ligger på höger sida",
            ],
        ),
    ],
)
def test_a_leg_follows_the_streets_and_words_its_turns(town, language, texts):
    leg = town.leg(at(0, 1.5), at(0.5, 2.02), language)
    assert [turn.text for turn in leg.turns] == texts
    assert [turn.metres for turn in leg.turns] == pytest.approx([555, 555, 0], abs=5)
    assert leg.line == (at(0, 1.5), at(0, 2), at(0.5, 2), at(0.5, 2.02))


def test_the_driver_is_told_of_the_ferry(town):
    texts = [turn.text for turn in town.leg(at(0, 1.5), at(0, 7)).turns]
    assert texts[1:3] == ["Take the ferry", "Drive off the ferry onto Island Road"]


def test_there_is_no_leg_to_a_place_off_the_roads(town):
    assert town.leg(at(0, 1.5), at(5, 1)) is None


def test_the_charging_station_has_its_plug_and_power(town):
    (charger,) = town.chargers()
    assert (charger.name, charger.power_kw, charger.plugs) == ("Fast", 150, ("ccs",))
    assert (charger.lat, charger.lon) == at(2.01, 1.5)
