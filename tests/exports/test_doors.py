"""What the sheets say of shared doors, walks, pickups, hand-overs, cash and other scripts."""

import io
import json

import pytest
from pypdf import PdfReader

from gui.routes.lines import verdict
from solver import solve
from solver.analysis.bare_plans import completed
from solver.analysis.replan import Changes, replan
from solver.exports.formats import FORMATS, unprintable
from solver.exports.handover import Handover
from solver.exports.whereabouts import whereabouts
from solver.storage.plan_file import plan_from_text, plan_to_text
from tests.analysis.days import VAN, at, day_of, without_details


def pages(day, plan=None, flag="pdf", **options):
    pdf = FORMATS[flag].render(Handover(day, plan or solve(day), **options))
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def test_each_driver_picks_up_their_own_part():
    orders = [at("yard", 3), at("site", 9, pickup="yard", demand={"kg": 1000}, split=True)]
    text = " ".join(pages(day_of(orders, [VAN | {"count": 2, "capacity": {"kg": 600}}])))
    assert "Pick up 600 kg" in text and "Pick up 400 kg" in text and "Pick up 1000" not in text
    assert text.count("Part of an order of") == text.count("Part of an order of 1000 kg") == 4


def test_a_shared_pickup_is_no_order_and_loads_all_its_deliveries():
    drops = [
        at(id_, km, pickup="P", demand={"kg": kg}) for id_, km, kg in (("a", 6, 100), ("b", 9, 10))
    ]
    day = day_of(
        [at("P", 3), *drops], locks=[{"vehicle": "van", "stops": ["P", "a", "b"], "ordered": True}]
    )
    plan = solve(day)
    bare = plan_from_text(json.dumps(without_details(json.loads(plan_to_text(plan, day)))), day)
    assert [stop.load.get("kg", 0) for stop in completed(day, bare).routes[0].stops] == [
        0,
        110,
        10,
        0,
        0,
    ]
    assert verdict(day, plan)[0] == "All 2 orders served"


def test_a_hand_over_is_one_stop_and_the_van_that_is_out_is_told():
    orders = [
        at(id_, km, name=id_.title(), address=f"Chalk Road {km}", demand={"kg": 30})
        for id_, km in (("school", 3), ("dentist", 9), ("garage", 12))
    ]
    vans = [VAN | {"id": "A", "driver": "Kim"}, VAN | {"id": "B"}]
    day = day_of(
        orders, vans, locks=[{"vehicle": "A", "stops": [o["id"] for o in orders], "ordered": True}]
    )
    plan = solve(day)
    new = replan(day, plan, Changes(at=plan.routes[0].stops[1].start + 60, vans_out=["A"]))
    out, helper = pages(new.day, new.plan)
    assert "Taken out at School." in out and "B fetches 2 orders at" in out
    assert "Take 2 orders from van A Chalk Road 3. Driver: Kim" in helper and "@" not in helper
    assert "dentist, Dentist, 30 kg" in helper and " 3 stops " in helper


def test_orders_at_one_parking_are_one_block():
    orders = [
        at("1041", 5, demand={"parcels": 1}, cash=12.5),
        at("1042", 5, collect={"kg": 4}, cash=5),
        at("1043", 5.05),
    ]
    day = day_of(
        orders,
        date="2027-03-01",
        name="Monday 1 March 2027",
        locks=[{"vehicle": "van", "stops": ["1041", "1042", "1043"], "ordered": True}],
    )
    (route,) = (plan := solve(day)).routes
    stops = [
        s.replace(site="s", walk_m=50 * (s.id == "1043")) if s.kind == "customer" else s
        for s in route.stops
    ]
    (text,) = pages(day, plan.replace(routes=[route.replace(stops=stops)]), with_signatures=True)
    for words in (
        "these 2 doors on foot",
        "1041, 1042",
        "Deliver 1 parcel,",
        "Walk 50 m",
        "COLLECTION",
        "Cash to hand in: 17.50 EUR",
        "Signature",
    ):
        assert text.count(words) >= 1, words
    assert text.count("Monday") == 1


def test_loading_lists_follow_the_zones():
    orders = [at(str(km), km, zone=zone) for km, zone in ((2, "A-1"), (3, "A-1"), (9, "B-2"))]
    day = day_of(orders, locks=[{"vehicle": "van", "stops": ["2", "3", "9"], "ordered": True}])
    (text,) = pages(day, flag="loading")
    assert text.count("Zone") == 2 and text.index("Zone B-2") < text.index("Zone A-1")


def test_a_place_without_an_address_is_named_by_its_street_and_town():
    class Streets:
        def streets(self, box, zoom):
            return [
                ("street", "Mill Lane", [[(55.7003, 13.1), (55.7003, 13.3)]]),
                ("street", "Rose Street", [[(55.7008, 13.2), (55.71, 13.2)]]),
                ("town", "Lund", [[(55.71, 13.19)]]),
            ]

    assert whereabouts((55.7, 13.2), Streets()) == "Mill Lane, Lund (55.70000, 13.20000)"
    day = day_of([at("far", 70)], [VAN | {"start_soc": 0.6}], chargers=[at("post", 40)])
    assert "55.70000, 13.83837" in pages(day)[0]


@pytest.mark.parametrize("name", ["مخبز النور", "さくら商店", "\U00013000"])
def test_no_script_prints_blank(name):
    day = day_of([at("a", 5, name=name)])
    (text,) = pages(day)
    drawn = [letter for letter in text if ord(letter) > 0x5FF and letter not in "–»"]
    assert len(drawn) >= len(name.replace(" ", "")) - 1
    assert bool(unprintable(Handover(day))) == ("\ufffd" in text)
