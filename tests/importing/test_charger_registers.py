"""National registers: their layouts, and reading one that is too large to hold."""

import json

import pytest

from solver.importing.charger_lists import large
from solver.importing.chargers import load_chargers
from solver.model import Day, InputError
from solver.text import decoding as text
from tests.importing.sheets import chargers_in, saved

DAY = Day(depots=[{"id": "hub", "lat": 50.0, "lon": 8.0}])


def summary(content):
    return [(c.name, c.power_kw, c.plugs, c.stalls) for c in chargers_in(content).accept(print)]


def test_the_american_file_with_a_row_for_each_port():
    assert summary(
        "Fuel Type Code,Station Name,ID,Street Address,Latitude,Longitude,EV DC Fast Count,"
        "EV Connector Types,EV CCS Connector Count,EV CCS Power Output (kW)\n"
        "ELEC,Slow,1,1 Elm St,47.1,-122,1,J1772COMBO,1,24\n"
        "ELEC,Fast,2,2 Elm St,47.2,-122,2,J1772COMBO,1,350\n"
        "ELEC,Fast,2,2 Elm St,47.2,-122,2,J1772COMBO,1,350\n"
        "ELEC,Lorries,3,3 Elm St,47.3,-122,1,J3271,0,\n"
    ) == [("Slow", 24, ("ccs",), 1), ("Fast", 350, ("ccs",), 2)]


def test_a_site_that_a_remark_reserves_is_kept_but_closed():
    [charger] = chargers_in(
        "Station Name,Latitude,Longitude,EV Connector Types,Access Days Time\n"
        "Yard,47.1,-122,J1772,24 hours daily; employee use only\n"
    ).places
    assert charger.closed and "employee use only" in charger.notes


def test_the_german_registers_hours_and_megawatt_sites():
    [shop] = chargers_in(
        "Betreiber;Breitengrad;Längengrad;Öffnungszeiten;Öffnungszeiten: Wochentage;"
        "Öffnungszeiten: Tageszeiten;Steckertypen1;Nennleistung Stecker1\n"
        'Laden;52,5;13,4;Eingeschränkt;"Montag; Dienstag; Mittwoch; Samstag";'
        '"10:00-16:00; 10:00-16:00; 10:00-16:00; 09:00-12:00";DC Combo 2 (CCS);150\n'
        "Hof;52,6;13,4;247;;;DC Megawatt Charging System (MCS);1000\n"
    ).places
    assert list(map(str, shop.hours)) == ["10:00-16:00"]
    assert shop.weekly_hours == "Mo-We 10:00-16:00, Sa 09:00-12:00"


def test_the_older_french_layout():
    assert summary(
        "id_station;n_station;Xlongitude;Ylatitude;nbre_pdc;id_pdc;puiss_max;type_prise\n"
        "FR*P1;Plume;6.9;43.5;2;FR*E1;50;Combo\nFR*P1;Plume;6.9;43.5;2;FR*E2;50;Combo\n"
        "FR*P2;Encre;6.8;43.5;1;FR*E3;22;T2-E/F\nFR*P3;Ancien;6.7;43.5;1;FR*E4;22;T3\n"
    ) == [("Plume", 50, ("ccs",), 2), ("Encre", 22, ("type2", "household"), 1)]


def test_a_french_point_that_is_listed_twice_counts_once_and_its_height_is_read():
    row = 'FRP1,FRE{},Plume,"[2.3, 48.8]",22000,true,"Hauteur maximale 1,90m"\n'
    [charger] = chargers_in(
        "id_station_itinerance,id_pdc_itinerance,nom_station,coordonneesXY,puissance_nominale,"
        "prise_type_2,restriction_gabarit\n" + "".join(map(row.format, (1, 2, 2)))
    ).places
    assert (charger.stalls, charger.power_kw, charger.max_height_m) == (2, 22, 1.9)


def test_the_british_layout():
    connectors = ",".join(
        f"connector{n}{part}" for n in (1, 2, 3) for part in ("Type", "RatedOutputKW", "Status")
    )
    type2, ccs = "Type 2 Mennekes (IEC62196)", "CCS Type 2 Combo (IEC62196)"
    reading = chargers_in(
        "chargeDeviceID,reference,name,latitude,longitude,chargeDeviceStatus,"
        f"accessMondayFrom,accessMondayTo,{connectors}\n"
        f"a,Q1,Lamp,51.4,0.03,In service,,,{type2},3.7,In service,{ccs},50,Out of service\n"
        f"b,Q2,Gone,51.5,0.03,Out of service,,,{type2},7,In service\n"
        f"c,Q3,Rapid,51.6,0.03,In service,08:00:00,20:00:00,{ccs},50,,JEVS G105 (CHAdeMO) DC,50,,"
        f"{type2},43,\n"
    )
    lamp, rapid = reading.places
    assert (lamp.id, lamp.power_kw, lamp.plugs, lamp.stalls) == ("Q1", 3.7, ("type2",), 1)
    assert (rapid.stalls, rapid.weekly_hours) == (2, "Mo 08:00-20:00")


def test_a_towns_boundary_among_its_chargers_is_none():
    def feature(coordinates, **properties):
        return {"geometry": {"coordinates": coordinates}, "properties": properties}

    ring = [[[5, 53], [6, 53], [6, 54], [5, 53]]]
    features = [feature([5.8, 53.4], name="Duin", maxPowerKw=11), feature(ring, code="GM1")]
    assert summary({"features": features}) == [("Duin", 11, (), None)]


def rows(count, bad=()):
    """Sites 1.1 km apart, from the depot northwards."""
    return [(f"Säule {n}", "?" if n in bad else round(50 + n / 100, 2), 8.0) for n in range(count)]


def as_csv(sites):
    lines = (f'{name};{lat};{lon};50;"Zeile 1\r\nZeile; 2"\r\n' for name, lat, lon in sites)
    return "sep=;\r\nLadesäulen\r\nname;lat;lon;kW;notes\r\n" + "".join(lines)


def as_register(sites):
    lines = (f"{name};{lat};{lon};CCS\n".replace(".", ",") for name, lat, lon in sites)
    return "Betreiber;Breitengrad;Längengrad;Steckertypen1\n" + "".join(lines)


def as_json(sites):
    records = [{"name": name, "lat": lat, "lon": lon} for name, lat, lon in sites]
    return json.dumps({"meta": [{"a": 1}], "data": records}, ensure_ascii=False, indent=1)


def test_a_few_bad_rows_of_a_large_list_are_reported_and_left_out(tmp_path):
    warnings = []
    chargers = load_chargers(saved(tmp_path, as_csv(rows(60, bad=[7]))), warn=warnings.append)
    assert (
        len(chargers) == 59 and "row 10, column lat" in warnings[-1] and "left out" in warnings[-1]
    )
    for sites in (rows(5, bad=[2]), rows(60, bad=range(30))):
        with pytest.raises(InputError, match="column lat"):
            load_chargers(saved(tmp_path, as_csv(sites)))


@pytest.fixture
def shrink(monkeypatch):
    """Makes a list of some hundred rows count as a national register."""

    def apply():
        monkeypatch.setattr(large, "WHOLE_BYTES", 1000)
        monkeypatch.setattr(large, "HELD_ROWS", 300)
        monkeypatch.setattr(text, "_PIECE_BYTES", 1999)

    return apply


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize("write", [as_csv, as_register, as_json])
def test_a_list_read_piece_by_piece_gives_what_it_gives_whole(write, encoding, shrink, tmp_path):
    path = saved(
        tmp_path, write(rows(700, bad=[3])[::-1][:-50] + rows(50, bad=[30])).encode(encoding)
    )
    whole, everything = load_chargers(path, DAY), load_chargers(path)
    assert [charger.name for charger in whole] == ["Säule 0", "Säule 1", "Säule 2"]
    shrink()
    warnings = []
    assert load_chargers(path, DAY, warn=warnings.append) == whole
    assert any("of 700 rows, read the 201 round" in warning for warning in warnings)
    row = {as_csv: "row 683", as_register: "row 682", as_json: "entry 681"}[write]
    assert any(row in warning and "left out" in warning for warning in warnings)
    assert load_chargers(path) == everything


def test_a_city_does_not_crowd_out_the_charger_by_a_far_stop(shrink, tmp_path):
    city = [(f"City {n}", 50 + n / 1e5, 8 + n % 30 / 1e3) for n in range(900)]
    day = DAY.replace(customers=[{"id": "far", "lat": 51.5, "lon": 8}])
    shrink()
    chargers = load_chargers(saved(tmp_path, as_csv([*city, ("Country", 51.7, 8)])), day)
    assert "Country" in [charger.name for charger in chargers]


def test_rows_without_a_position_are_all_kept_while_the_list_is_not_sifted(shrink, tmp_path):
    shrink()
    large.HELD_ROWS = 1000  # restored with the rest
    sheet = large.open_chargers(saved(tmp_path, as_csv(rows(700, bad=range(400, 700)))), DAY)
    assert (len(sheet.rows), sheet.notes) == (702, ())


def test_a_large_json_file_that_is_cut_short_is_refused(shrink, tmp_path):
    shrink()
    with pytest.raises(InputError, match=r"entry 700.*cut short"):
        load_chargers(saved(tmp_path, as_json(rows(700))[:-20]), DAY)
