"""New days from the firm, with its address book and its waiting orders."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import cli, load_day
from solver.firm import left_over, morning, standing
from solver.firm.address_book import PLACES, AddressBook, OrderEdits, key_of
from solver.firm.new_day import new_day
from solver.firm.setup import DRIVERS, keep_drivers
from solver.firm.store import Firm
from solver.importing.draft import Imported
from solver.model import Plan, Unassigned, Window
from solver.storage.day_file import save_day
from tests.firm.firms import ADA, BO, MONDAY, TUESDAY, WEDNESDAY, firms_day, founded


def run(*arguments):
    return cli.main(list(map(str, arguments)), None)


def test_a_new_day_has_the_firm_and_the_books_gaps_filled_but_nothing_of_the_old_day(tmp_path):
    known = ADA.replace(service_min=12, windows=["09:00-11:00"], notes="Back door")
    old = firms_day(
        name="Old",
        customers=[known, BO.replace(service_min=9)],
        costs={"vehicle": 55},
        locks=[{"vehicle": "van-1", "stops": ["1"]}],
        arcs={"temperature_c": -20},
    )
    save_day(old, tmp_path / "old.yaml")
    sheet, out = tmp_path / "orders.csv", tmp_path / "new.yaml"
    sheet.write_text(
        "Order;Name;Address;Service (min)\n"
        "A;ADA  QUILL;storgatan 1 - 3 21218 MALMÖ;\nB;bo fern;Lillgatan 7 Lund;3\n",
        encoding="utf-8",
    )
    assert run("firm", "save", tmp_path / "old.yaml") == 0
    assert run("new", "--date", "2027-03-02", "--customers", sheet, "--out", out) == 0
    day = load_day(out)
    assert (day.date, day.name, day.rules.confidence) == (TUESDAY, "Tuesday 2 March 2027", 0.995)
    assert (day.depots, day.vehicles, day.chargers) == (old.depots, old.vehicles, old.chargers)
    assert day.costs.vehicle == 55 and not day.locks and not day.arcs.temperature_given
    a, b = day.customers
    assert (a.lat, a.service_min, a.windows, a.notes) == (55.61, 12, known.windows, "Back door")
    assert (b.lon, b.service_min) == (13.19, 3)


def test_the_commands_say_what_is_missing(tmp_path, capsys):
    assert run("new", "--out", tmp_path / "day.yaml") == 2
    assert "there is no firm yet" in capsys.readouterr().err
    save_day(firms_day(vehicles=[]), tmp_path / "empty.yaml")
    assert run("firm", "save", tmp_path / "empty.yaml") == 2
    assert "empty.yaml: a firm needs at least one depot and one van" in capsys.readouterr().err


@settings(max_examples=25)
@given(st.data())
def test_capitals_and_spaces_never_matter(data):
    def mangled(text):
        shapes = (st.sampled_from([c.lower(), c.upper(), f"{c} ", f"\u00a0{c}"]) for c in text)
        return "".join(map(data.draw, shapes))

    assert key_of(mangled(ADA.name), mangled(ADA.address)) == key_of(ADA.name, ADA.address)


def test_what_the_book_knows_of_other_spellings_and_other_people():
    book = AddressBook(Firm())
    orders = (ADA.replace(notes="Today only"), BO.replace(doubt="X"))
    book.remember_import(Imported(orders, (ADA.replace(address="Stoorgatan 1"),), {}, ()))
    assert book.recall([(BO.name, BO.address)]) == [None]
    book.remember(ADA, service_min=9)
    there = {"lat": ADA.lat, "lon": ADA.lon}
    rows = [
        (ADA.name, "stoorgatan 1"),
        (ADA.name, ""),
        ("A neighbour", ADA.address),
        (ADA.name, "Storgatan 13, 212 18 Malmö"),
    ]
    hers = there | {"service_min": 9, "address": ADA.address}
    assert book.recall(rows) == [hers, hers, there, None]
    nameless = ADA.replace(name="")
    book.remember_import(Imported((nameless,), (), {}, ()))
    assert book.recall([("", ADA.address)]) == [there | {"service_min": 9}]
    book.remember(ADA.replace(address="Elsewhere 2"))
    assert book.recall([(ADA.name, "")]) == [None]


def test_undoing_an_edit_does_not_keep_the_sheets_window_for_ever():
    edits, sheets = OrderEdits(AddressBook(Firm())), ADA.replace(windows=["08:00-09:00"])
    typed = ADA.replace(windows=["13:00-15:00"])
    edits.note(sheets, typed)
    assert [entry.windows for entry in Firm().all(PLACES).values()] == [typed.windows]
    edits.note(typed, sheets)
    assert [entry.windows for entry in Firm().all(PLACES).values()] == [()]


def leaving_out(*ids):
    out = [Unassigned(id=id_, reason="load", message="") for id_ in ids]
    return Plan(cost=0, feasible=True, routes=(), unassigned=out)


def offered(firm, date, orders=()):
    day = new_day(firm, date).replace(customers=orders)
    return day, morning.offers(firm, day, date)


def test_waiting_orders_are_offered_until_a_day_takes_them():
    firm = founded()
    monday = new_day(firm, MONDAY).replace(customers=[ADA, BO])
    left_over.keep_unplanned(firm, monday, leaving_out("1", "2"))
    left_over.keep_unplanned(firm, monday, leaving_out("2"))
    left_over.mark_undelivered(firm, monday, ["1"])
    left_over.keep_unplanned(firm, monday, leaving_out("2"))
    assert offered(firm, MONDAY)[1] == []
    day, offers = offered(firm, TUESDAY, [BO.replace(id="1", name="Someone else")])
    reasons = [offer.reason for offer in offers]
    assert reasons == ["Not delivered on Monday 1 March", "Left over on Monday 1 March"]
    day = morning.with_offers(day, offers[:1])
    assert [(o.id, o.name) for o in day.customers] == [("1", "Someone else"), ("1 (2)", ADA.name)]
    morning.note_taken(firm, day, TUESDAY)
    assert [offer.order for offer in morning.offers(firm, day, TUESDAY)] == [BO]
    assert len(offered(firm, TUESDAY)[1]) == 2  # the day is begun again
    assert [offer.order for offer in offered(firm, WEDNESDAY)[1]] == [BO]


def test_a_standing_order_comes_on_its_weekdays_and_never_twice(tmp_path):
    standing.add(firm := founded(), ADA, weekday=1)
    for date, names in ((MONDAY, []), (TUESDAY, [ADA.name])):
        assert run("new", "--date", date, "--out", tmp_path / "day.yaml") == 0
        assert [order.name for order in load_day(tmp_path / "day.yaml").customers] == names
    assert offered(firm, TUESDAY, [ADA])[1] == []


def test_the_morning_keeps_names_and_drivers_but_not_the_charge_or_who_stayed_home():
    day = new_day(firm := founded(), MONDAY)
    first, second, third = morning.van_lines(firm, day, MONDAY)
    today = first.usual.replace(id="ABC 123", driver="Kim", shift="7-15", start_soc=0.6)
    lines = [morning.VanLine(first.usual, today, True), second]
    lines.append(morning.VanLine(third.usual, third.usual, False))
    day = morning.with_vans(day, lines)
    assert day.vehicles == (today, second.usual)
    morning.remember(firm, day, lines)
    assert [line.going for line in morning.van_lines(firm, day, MONDAY)] == [True, True, False]
    usual = (today.replace(start_soc=1), second.usual, third.usual)
    assert new_day(firm, TUESDAY).vehicles == usual

    (kim,) = firm.all(DRIVERS).values()
    keep_drivers(firm, [kim], [kim.replace(name="Kim L", shift="6-14")])
    van = new_day(firm, TUESDAY).vehicles[0]
    assert (van.driver, van.shift) == ("Kim L", Window(start=6 * 3600, end=14 * 3600))
    with pytest.raises(ValueError, match="Tick at least one van"):
        morning.with_vans(day, lines[2:])
