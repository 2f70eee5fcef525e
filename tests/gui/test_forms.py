import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtWidgets import QLabel, QPushButton, QVBoxLayout, QWidget

from gui.widgets.forms import ModelForm
from gui.widgets.theme import Note
from solver.model import Charger, Costs, Customer, SearchSettings, Traffic, Vehicle, Window
from solver.model.fields import fields_of
from tests.gui.driving import type_in

VAN = Vehicle(id="van", battery_kwh=40, consumption_kwh_per_km=0.2)


def form_of(qtbot, value):
    form = ModelForm(type(value))
    qtbot.addWidget(form)
    form.set_value(value)
    edits = []
    form.edited.connect(edits.append)
    return form, edits


@pytest.mark.parametrize(
    ("model", "name", "text", "value"),
    [
        (Customer, "demand", "12,5 kg, 3 parcels", {"kg": 12.5, "parcels": 3}),
        (Customer, "demand", "kg: 12; m3: 0.5", {"kg": 12, "m3": 0.5}),
        (Customer, "demand", "12", {"kg": 12}),
        (Customer, "windows", "9-12,13:00-15:00", ("9-12", "13:00-15:00")),
        (Customer, "skip_cost", " ", None),
        (Customer, "service_min", "7,5 min", 7.5),
        (Vehicle, "start_soc", "85%", 0.85),
        (Vehicle, "charge_curve", "0: 50, 0.8: 20", ((0, 50), (0.8, 20))),
        (Charger, "plugs", "chademo, Type 2", ("chademo", "type2")),
        (Charger, "plug_kw", "Type 2: 22", {"type2": 22}),
    ],
)
def test_text_is_read_as_people_type_it(model, name, text, value):
    assert fields_of(model)[name].from_text(text) == value


@pytest.mark.parametrize("text", ["heavy", "1 kg, 2 kg", "12 kg,3 parcels", "1 200 kg"])
def test_an_unclear_load_is_refused_not_guessed(text):
    with pytest.raises(ValueError, match="12 kg, 3 parcels"):
        fields_of(Customer)["demand"].from_text(text)


@given(st.dictionaries(st.sampled_from(["kg", "m3", "eggs"]), st.integers(0, 10**7)))
def test_a_load_reads_back_as_it_is_shown(thousandths):
    load = {unit: amount / 1000 for unit, amount in thousandths.items()}
    field = fields_of(Customer)["demand"]
    assert field.from_text(field.to_text(load)) == load


@pytest.mark.parametrize(
    "value",
    [
        VAN.replace(break_={"minutes": 45}, plugs=["type2", "ccs"], start_soc=1 / 3),
        Customer(id="a", lat=1 / 3, lon=2, skills=["a, b"], notes="two\r\nlines"),
        Charger(id="s", lat=1, lon=2, current="ac", curve=[(0, 0), (1, 60)]),
        Costs(penalties={"lateness": {"rate": 3}}),
        Traffic(legs=[{"from": "a", "to": "b", "periods": [{"window": "22-2", "time": 2}]}]),
        SearchSettings(seed=2**62 + 1),
    ],
    ids=lambda value: type(value).__name__,
)
def test_every_field_has_an_editor_and_an_untouched_form_changes_nothing(qtbot, value):
    form, _ = form_of(qtbot, value)
    assert form.editors.keys() == type(value).model_fields.keys()
    assert form.is_valid()
    assert form.value() == value


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("start_soc", "120", "Must be at most 100."),
        ("battery_kwh", "0", "Must be more than 0."),
        ("battery_kwh", "nan", "finite"),
        ("count", "2.5", "Type a whole number."),
        ("shift", "8", "is not a span of time"),
        ("id", "", "This is needed."),
    ],
)
def test_a_fault_shows_under_its_field_and_nothing_is_sent(qtbot, name, text, fault):
    form, edits = form_of(qtbot, VAN)
    type_in(form, name, text)
    assert fault in form.faults[name].text()
    assert (edits, form.value()) == ([], VAN)


def test_fields_that_need_each_other_can_be_filled_one_by_one(qtbot):
    form, edits = form_of(qtbot, Vehicle(id="van", electric=False))
    form.editors["electric"].box.click()
    assert "“Battery” is missing" in form.faults[""].text()
    type_in(form, "battery_kwh", "40")
    type_in(form, "consumption_kwh_per_km", "0,2")
    assert edits == [VAN]
    assert form.faults[""].isHidden()


def test_an_optional_part_is_added_by_its_tick_box(qtbot):
    form, edits = form_of(qtbot, VAN)
    form.editors["break_"].box.click()
    type_in(form.editors["break_"].form, "minutes", "45")
    form.editors["break_"].box.click()
    assert [van.break_ and van.break_.minutes for van in edits] == [30, 45, None]


def test_a_list_grows_refuses_overlap_and_shrinks(qtbot):
    form, edits = form_of(qtbot, Traffic(periods=[{"window": "7-9", "time": 1.5}]))
    periods = form.editors["periods"]
    periods.add_button.click()
    type_in(periods.forms[1], "window", "8-10")
    assert "overlap" in form.faults["periods"].text()
    type_in(periods.forms[1], "window", "16-18")
    periods.forms[0].parentWidget().findChild(QPushButton).click()
    assert [len(traffic.periods) for traffic in edits] == [2, 1]
    assert edits[-1].periods[0].window == Window(start=16 * 3600, end=18 * 3600)


def test_money_is_shown_in_the_currency_as_plain_text(qtbot):
    form, _ = form_of(qtbot, VAN)
    form.set_currency("<b>kr")
    label = form.editors["cost_per_km"].findChild(QLabel)
    assert (label.text(), label.textFormat().name) == ("<b>kr/km", "PlainText")


def test_a_note_that_is_filled_before_it_has_a_place_opens_no_window_of_its_own(qtbot):
    note, page = Note(), QWidget()
    note.say("Planned 84")
    assert not note.isVisible()
    qtbot.addWidget(page)
    QVBoxLayout(page).addWidget(note)
    page.show()
    assert note.isVisible()
