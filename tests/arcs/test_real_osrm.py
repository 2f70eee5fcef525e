"""The offline source against OSRM's own server program, which is run on loopback."""

from importlib.resources import files

import numpy as np
import pytest

from solver.arcs import build_arcs, describe
from solver.model import InputError
from solver.regions import region_for
from solver.storage.day_file import load_day
from tests.arcs.days import day_of
from tests.regions.osrm_routed import serving


@pytest.fixture
def helsinki(monkeypatch):
    day = load_day(files("instances") / "helsinki.yaml")
    with serving(region_for(day), monkeypatch, "--max-table-size", "20"):
        yield day


def test_a_server_gives_the_same_arcs_as_its_region(helsinki):
    at_sea = {"id": "sea", "lat": 60.0, "lon": 24.9}
    # A server knows no addresses, and so cannot stop on their own streets.
    bare = {
        key: [p.replace(address="") for p in getattr(helsinki, key)]
        for key in ("depots", "customers", "chargers")
    }
    day = helsinki.replace(**bare | {"customers": [at_sea, *bare["customers"]]})
    offline, served = build_arcs(day), build_arcs(day.replace(arcs=day.arcs.replace(source="osrm")))
    assert (describe(offline), describe(served)) == ("offline road map", "OSRM server")
    assert list(offline.off_road) == list(served.off_road) == [len(day.depots)]
    on_land = np.ix_(*[np.delete(np.arange(len(day.points)), len(day.depots))] * 2)
    assert served.seconds[on_land] == pytest.approx(offline.seconds[on_land], abs=1)
    assert served.km[on_land] == pytest.approx(offline.km[on_land], abs=0.01)


def test_offline_roads_need_a_region():
    with pytest.raises(InputError, match="--region"):
        build_arcs(day_of([], arcs={"source": "roads"}))
