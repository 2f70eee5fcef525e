"""What is made of Iternio's replies, over HTTP."""

import json
from itertools import pairwise

import numpy as np
import pytest
import requests

from solver.arcs.iternio.client import Client
from solver.arcs.iternio.profiles import profiles_of
from tests.arcs import iternio_world as world
from tests.arcs.days import HUB, VAN, day_of, scattered
from tests.arcs.iternio_stand_in import KEY

PROFILE = profiles_of(day_of([]))["van"]
TOWN = scattered(12, spread=0.005)


def truth(points):
    return np.array([world.road(a, b) for a, b in pairwise(points)])


def test_each_leg_of_a_chain_has_the_services_figures(iternio, version):
    assert np.array(Client().plan(TOWN, PROFILE)) == pytest.approx(truth(TOWN))
    assert [request.path for request in iternio.requests] == [f"/{version}/plan"]


def test_the_stand_in_refuses_malformed_requests(iternio):
    Client().plan(TOWN, PROFILE)
    good = iternio.requests[0].body.decode()
    for old, new in (('"long"', '"lon"'), ('SocFrac": 1.0', 'SocFrac": 100'), ("TYPECODE", "ID")):
        body = json.loads(good.replace(old, new))
        reply = requests.post(f"{iternio.url}/2/plan", json=body, headers={"X-API-KEY": KEY})
        assert reply.status_code == 400
    reply = requests.post(
        f"{iternio.url}/1/plan", json=json.loads(good), headers={"Authorization": f"APIKEY {KEY}"}
    )
    assert (reply.status_code, reply.json()["status"]) == (200, "error")
    assert len(iternio.billed) == 1


def test_whole_percent_charge_does_not_make_town_legs_free(iternio, monkeypatch):
    monkeypatch.setenv("ITERNIO_API_VERSION", "1")
    iternio.omit = {"path"}
    kwh, true = np.array(Client().plan(TOWN, PROFILE))[:, 2], truth(TOWN)[:, 2]
    assert true.min() < 0.37 / 2  # it would round to 0%
    assert kwh.sum() == pytest.approx(true.sum())
    assert kwh == pytest.approx(true, rel=0.3)


@pytest.mark.parametrize(
    "omitted", [{"consumedW"}, {"consumedW", "summary"}, {"arrivalSocFrac", "summary"}]
)
def test_version_2_energy_is_found_whichever_field_is_missing(iternio, omitted):
    iternio.omit = omitted
    points = scattered(6)
    assert np.array(Client().plan(points, PROFILE)) == pytest.approx(truth(points), rel=0.03)


def test_a_leg_energy_in_another_unit_gives_way_to_the_charge(iternio):
    def in_watts(request):
        status, body = iternio.answer(request)
        for leg in body["routes"][1]["legs"][:-1]:
            leg["driveDetails"]["consumedW"] *= 3600 / leg["driveDetails"]["durationSec"]
        return status, body

    iternio.script[1] = in_watts
    points = scattered(6)
    assert np.array(Client().plan(points, PROFILE)) == pytest.approx(truth(points), rel=0.03)


def test_only_the_leg_with_an_added_charger_is_discarded(iternio, version):
    points = [HUB, (56.1, 13.2), (55.6, 13.2), (55.62, 13.2)]
    first, detour, last = Client().plan(points, PROFILE)
    assert detour is None
    assert np.array([first, last]) == pytest.approx(truth(points)[[0, 2]])


def test_a_leg_that_cannot_be_driven_is_discarded(iternio, version):
    iternio.thirst = 9
    assert Client().plan([(56.9, 13.2), (57.2, 13.2)], PROFILE) == [None]


@pytest.mark.parametrize("omitted", [set(), {"name", "type"}])
def test_a_ferry_takes_time_but_neither_km_nor_energy(iternio, version, omitted):
    iternio.omit = omitted
    points = [(56.9, 13.2), (56.95, 13.2), (57.1, 13.2), (57.12, 13.2)]
    expected = truth(points)
    expected[1, 1] += world.FERRY_SECONDS + world.FERRY_WAIT
    assert np.array(Client().plan(points, PROFILE)) == pytest.approx(expected)


def test_no_route_is_an_answer_and_not_a_fault(iternio, version):
    assert Client().plan([HUB, (55.7, 10.0)], PROFILE) is None


def test_a_van_without_a_typecode_borrows_one_and_states_its_own_consumption(iternio):
    van = {**VAN, "typecode": "", "battery_kwh": 65, "consumption_kwh_per_km": 0.31}
    Client().plan(TOWN, profiles_of(day_of([], [van], arcs={"temperature_c": -5}))["van"])
    sent = json.loads(iternio.requests[0].body)
    assert sent["vehicle"]["identifier"]["value"] == "ford:etransit:22:67:med"
    assert 400 < sent["vehicle"]["referenceConsumption"] < 550  # at 110 km/h
    assert sent["weather"]["temperatureC"] == -5


def test_the_recorded_version_1_reply_parses(iternio, monkeypatch, data):
    monkeypatch.setenv("ITERNIO_API_VERSION", "1")
    result = json.loads((data / "iternio/v1-plan-result-lund-berlin.json").read_text("utf-8"))
    lund, charger, berlin = (55.70664, 13.1876), (54.899885, 11.89693), (52.52, 13.404954)
    iternio.script = dict.fromkeys((1, 2), (200, {"status": "ok", "result": result}))
    assert Client().plan([lund, berlin], PROFILE) == [None]  # it charges on the way

    # Had the charger been one of our places, both legs would count; the second has the ferry.
    steps = result["routes"][0]["steps"]
    steps[1]["waypoint_idx"], steps[-1]["waypoint_idx"] = 1, 2
    first, second = Client().plan([lund, charger, berlin], PROFILE)
    assert first[:2] == (166.576, 6086)
    assert second[:2] == pytest.approx((40.898 + 230.021, 2100 + 1815 + 6282 + 903 + 7371))
    assert first.kwh + second.kwh == pytest.approx(81.3648, abs=1e-3)
    assert first.kwh == pytest.approx(81.3648 * 40 / 114, rel=0.04)  # 40 of 114 points of charge
