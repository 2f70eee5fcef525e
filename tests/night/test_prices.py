import datetime

import pytest

from solver.model import InputError
from solver.night.prices import SeveralPrices, load_prices

TUESDAY = datetime.date(2027, 3, 2)


@pytest.fixture
def read(tmp_path):
    def read(text, name="prices.csv", **more):
        (tmp_path / name).write_text(text, "utf-8")
        found = load_prices(tmp_path / name, **more)
        return {date: [(str(b.window), b.price) for b in bands] for date, bands in found.items()}

    return read


@pytest.mark.parametrize(
    ("text", "date"),
    [
        ("time,price\n00:00,0.12\n01:00,-0.03", None),
        ("00:00;0,12\n01:00;−0,03", None),
        ("Hour,EUR/MWh\n0,120\n1,-30", None),
        ("Timme;öre/kWh\n00-01;12,0\n01-02;-3,0", None),
        ("From,To,Rate\n00:00,01:00,12p/kWh\n01:00,02:00,-3p/kWh", None),
        (
            "Spot\n\nDatum;von;bis;Preis "
            "(ct/kWh)\n02.03.2027;00:00;01:00;12\n02.03.2027;01:00;02:00;-3",
            TUESDAY,
        ),
        ("start,price\n2027-03-02T00:00:00+01:00,0.12\n2027-03-02T01:00:00+01:00,-0.03", TUESDAY),
        (
            "MTU (CET),Day-ahead price [EUR/MWh],Currency\n"
            "02.03.2027 00:00 - 02.03.2027 01:00,120.00,EUR\n"
            "02.03.2027 01:00 - 02.03.2027 02:00,-30.00,EUR",
            TUESDAY,
        ),
        (
            '[{"EUR_per_kWh": 0.12, "time_start": "2027-03-02T00:00:00+01:00"},'
            ' {"EUR_per_kWh": -0.03, "time_start": "2027-03-02T01:00:00+01:00"}]',
            TUESDAY,
        ),
    ],
)
def test_tables_as_suppliers_write_them(read, text, date):
    assert read(text) == {date: [("00:00-01:00", 0.12), ("01:00-02:00", -0.03)]}


def test_quarter_hours_with_a_gap(read):
    found = read("time,price\n23:00,0.1\n23:15,\n23:30,0.3\n23:45,0.4")
    assert found == {None: [("23:00-23:15", 0.1), ("23:30-23:45", 0.3), ("23:45-24:00", 0.4)]}


def test_hours_numbered_from_one(read):
    bands = read("hour,price\n" + "\n".join(f"{n},0.{n:02}" for n in range(1, 25)))[None]
    assert (bands[0], bands[-1]) == (("00:00-01:00", 0.01), ("23:00-24:00", 0.24))


def test_of_the_hour_that_comes_twice_the_dearer_counts(read):
    notes = []
    found = read("time,price\n02:00,0.1\n02:00,0.2\n03:00,0.1", warn=notes.append)
    assert found[None][0] == ("02:00-03:00", 0.2) and "02:00" in notes[0]


def test_one_of_several_areas_must_be_chosen(read):
    text = "time,SE3,SE4\n00:00,0.5,0.7\n01:00,0.4,0.6"
    with pytest.raises(SeveralPrices, match="SE3, SE4"):
        read(text)
    assert read(text, column="SE4")[None][1] == ("01:00-02:00", 0.6)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,kg\nAda,3", "no column holds times"),
        ("time,price\n00:00,0.1\n01:00,dear\n02:00,0.1", "row 3"),
        ("time,price\n00:00,95\n01:00,80", "name no unit"),
        ("time,note\n00:00,cheap", "no column holds prices"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(read, text, said):
    with pytest.raises(InputError, match=said):
        read(text)
