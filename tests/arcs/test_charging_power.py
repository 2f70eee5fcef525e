"""What a van draws from a charger, and the catalogue's figures for it."""

import pytest

from solver.engine.curves import charger_fault, charging_curve
from solver.model import Charger, Vehicle
from solver.storage.van_catalogue import van_catalogue


def van(model, **changes):
    return Vehicle(**{**van_catalogue()[model], "id": "van", **changes})


def charger(**fields):
    return Charger(id="post", lat=0, lon=0, **fields)


def minutes(vehicle, site, low, high):
    battery = vehicle.battery_kwh
    return charging_curve(vehicle, site).between(low * battery, high * battery) / 60


@pytest.mark.parametrize(
    ("phases", "post_kw", "plugs", "drawn"),
    [
        (1, 11, ["type2"], 11 / 3),
        (1, 11, [], 11 / 3),
        (1, 22, ["type2"], 6.6),
        (1, 7.4, ["type2"], 6.6),
        (1, 3.7, ["type2"], 3.7),
        (1, 11, ["type1"], 6.6),
        (2, 11, ["type2"], 6.6),
        (3, 11, ["type2"], 6.6),
    ],
)
def test_a_van_draws_on_its_own_phases_alone(phases, post_kw, plugs, drawn):
    nissan = van("Nissan e-NV200 40 kWh", ac_phases=phases)
    taken = minutes(nissan, charger(power_kw=post_kw, plugs=plugs), 0, 1)
    assert taken == pytest.approx(60 * 37 / (0.9 * drawn))


def test_a_high_van_cannot_use_a_low_garage():
    garage = charger(max_height_m=2.0)
    assert charging_curve(van("Ford E-Transit 68 kWh"), garage) is None
    assert charger_fault(van("Ford E-Transit 68 kWh"), garage).code == "too low"
    assert charging_curve(van("Ford E-Transit Courier"), garage)
    assert charging_curve(van("Ford E-Transit 68 kWh", height_m=None), garage)


def test_the_catalogues_twins_charge_alike_and_its_nissan_on_one_phase():
    twins = van("Citroën ë-Berlingo 50 kWh"), van("Peugeot e-Partner 50 kWh")
    for twin in twins:
        assert minutes(twin, charger(power_kw=150), 0.1, 0.8) == pytest.approx(26, abs=0.6)
    assert van("Nissan e-NV200 40 kWh").ac_phases == 1
