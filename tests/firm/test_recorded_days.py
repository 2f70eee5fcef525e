"""The recorded days, and the usual drivers that they teach."""

import datetime
import sqlite3
from contextlib import closing

import pytest

from solver import solve
from solver.analysis.steadiness import trials
from solver.cli import main
from solver.firm import left_over
from solver.firm.address_book import AddressBook
from solver.firm.backup import back_up, restore
from solver.firm.districts import keep_district
from solver.firm.erasing import erasure_of
from solver.firm.history import History
from solver.firm.recorded import RecordedDays
from solver.firm.setup import save_as_firm
from solver.firm.store import Firm
from solver.firm.stores import erase
from solver.firm.usual_drivers import Habits, with_usual_drivers
from solver.storage.day_file import load_day, save_day
from solver.storage.plan_file import save_plan
from tests.firm.firms import ADA, BO, MONDAY, TUESDAY, WEDNESDAY, firms_day, founded
from tests.firm.test_firm_erasing import HER, traces_in

NEIGHBOUR = ADA.replace(id="3", name="Cy", address="", lat=ADA.lat + 0.001)
STRANGER = ADA.replace(id="4", name="Di", address="", lat=ADA.lat + 0.01)


def crew(*drivers, **more):
    vans = [{"id": f"van{n}", "driver": name, "electric": False} for n, name in enumerate(drivers)]
    return firms_day(**{"vehicles": vans, "customers": [ADA, BO]} | more)


def drive(date, **rounds):
    day = crew(*rounds, date=date)
    locks = [{"vehicle": f"van{n}", "stops": [*ids]} for n, ids in enumerate(rounds.values())]
    RecordedDays().keep(day, solve(day.replace(locks=locks), iterations=5))


def usual(date, *drivers, customers=(ADA, BO)):
    day = with_usual_drivers(Habits(Firm(), date), crew(*drivers, customers=customers))
    return [order.usual_driver for order in day.customers]


def test_customers_and_their_neighbours_follow_the_driver_and_not_the_van():
    drive(MONDAY, Kim="1", Alex="2")
    everyone = ADA.replace(id="9"), BO, NEIGHBOUR, STRANGER, BO.replace(id="5", usual_driver="Kim")
    assert usual(TUESDAY, "alex", "Kim", customers=everyone) == ["Kim", "alex", "Kim", "", "Kim"]
    assert usual(MONDAY, "Kim", "Alex") == ["", ""]


def test_customers_are_theirs_again_after_a_holiday_but_not_for_ever():
    drive(MONDAY, Kim="1", Alex="2")
    for days in range(1, 11):
        drive(MONDAY + datetime.timedelta(days), Alex="2", Sam="1")
    back = MONDAY + datetime.timedelta(11)
    assert usual(back, "Alex", "Sam") == ["Sam", "Alex"]
    assert usual(back + datetime.timedelta(weeks=9), "Kim", "Alex", "Sam") == ["", ""]


def test_a_stand_in_does_not_keep_the_absent_drivers_customers():
    drive(MONDAY, Kim="1", Alex="2")
    drive(TUESDAY, Alex="12")
    assert usual(WEDNESDAY, "Kim", "Alex") == ["Kim", "Alex"]


def test_a_recent_change_outweighs_an_old_habit():
    for days in (0, 1, 2):
        drive(MONDAY + datetime.timedelta(days), Kim="1", Alex="2")
    drive(MONDAY + datetime.timedelta(35), Kim="2", Alex="1")
    assert usual(MONDAY + datetime.timedelta(36), "Kim", "Alex") == ["Alex", "Kim"]


def test_a_drawn_district_comes_before_what_was_learned():
    drive(MONDAY, Kim="1", Alex="2")
    keep_district(Firm(), "Alex", [(55.6, 13.0), (55.62, 13.0), (55.61, 13.03)])
    assert usual(TUESDAY, "Kim", "Alex") == ["Alex", "Alex"]
    assert usual(TUESDAY, "Kim") == ["Kim", ""]


def test_only_a_driver_whom_the_manager_named_is_kept_in_the_address_book():
    drive(MONDAY, Kim="1", Alex="2")
    named = [order.replace(usual_driver="Kim") for order in (ADA, BO)]
    save_as_firm(Firm(), crew("Kim", "Alex", customers=named, date=TUESDAY))
    known = AddressBook(Firm()).recall([(order.name, order.address) for order in named])
    assert [entry.get("usual_driver") for entry in known] == [None, "Kim"]


def test_steadiness_has_its_price():
    named = [ADA.replace(usual_driver="Kim"), NEIGHBOUR.replace(usual_driver="Alex")]
    steadiest, *_, cheapest = trials(crew("Kim", "Alex", customers=named))
    assert (steadiest.familiar, cheapest.familiar) == (1, 0.5)
    assert steadiest.money > cheapest.money + 40  # a second van


@pytest.mark.parametrize(("costs", "price"), [({}, 4.2), ({"unfamiliar": 0}, 0)])
def test_new_fills_in_what_record_was_given(tmp_path, monkeypatch, costs, price):
    monkeypatch.chdir(tmp_path)
    day = crew("Kim", "Alex", date=MONDAY, costs=costs)
    save_day(day, "day.yaml")
    main(["firm", "save", "day.yaml"], None)
    for van in ("van0", "van1"):
        save_plan(solve(day.replace(locks=[{"vehicle": van, "stops": ["1", "2"]}])), day, "p.json")
        assert main(["firm", "record", "day.yaml", "p.json"], None) == 0
    (tmp_path / "s.csv").write_text(f"Order,Name,Lat,Lon\n7,Bo Fern,{BO.lat},{BO.lon}\n")
    main(["new", "--date", str(TUESDAY), "--customers", "s.csv", "--out", "new.yaml"], None)
    new = load_day("new.yaml")
    assert RecordedDays().dates() == [MONDAY]
    assert (new.customers[0].usual_driver, new.costs.unfamiliar) == ("Alex", price)  # 9 min at 28


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"date": None}, "day.yaml: the day has no date"),
        ({"customers": [ADA]}, "p.json: the plan is"),
    ],
)
def test_what_cannot_be_recorded_is_refused(tmp_path, monkeypatch, capsys, change, said):
    monkeypatch.chdir(tmp_path)
    day = crew("Kim", date=MONDAY)
    save_plan(solve(day), day, "p.json")
    save_day(day.replace(**change), "day.yaml")
    assert main(["firm", "record", "day.yaml", "p.json"], None) == 2
    assert said in capsys.readouterr().err and not RecordedDays().dates()


def test_the_evening_amends_it_and_erasure_and_a_backup_leave_its_figures(tmp_path):
    firm = founded()
    day = firms_day(customers=[HER.replace(account=HER.name, price=9), BO], date=MONDAY)
    day, plan = day.replace(promises={HER.id: "08:00-09:00"}), solve(day)
    RecordedDays().keep(day, plan)
    left_over.mark_undelivered(firm, day, [HER.id])
    assert RecordedDays().on(MONDAY).served_and_missed() == ({BO.id}, {HER.id})
    erase(firm, History(), erasure_of(firm, [], HER.name))
    assert not traces_in(firm.folder)
    back_up(firm, tmp_path / "firm.voltplan")
    restore(other := Firm(tmp_path / "elsewhere"), tmp_path / "firm.voltplan")
    record = RecordedDays(other.folder).on(MONDAY)
    assert (record.plan.money, record.plan.km, record.day.customers[0].price) == (
        plan.money,
        plan.km,
        9,
    )
    assert record.served_and_missed() == ({BO.id}, {"erased"})


def test_a_damaged_day_is_named_and_the_others_are_read():
    drive(MONDAY, Kim="12")
    drive(TUESDAY, Kim="12")
    recorded = RecordedDays(warn=(said := []).append)
    with closing(sqlite3.connect(recorded.path)) as file, file:
        file.execute("UPDATE days SET content = x'0000' WHERE date = '2027-03-01'")
    assert [record.date for record in recorded.between(MONDAY, TUESDAY)] == [TUESDAY]
    assert said == ["The record of 2027-03-01 is damaged, and is left out."]
