"""Small yards for the tests."""

from solver.model import Day

HUB = {"id": "hub", "lat": 55.7, "lon": 13.2}
CHEAP_NIGHTS = [{"window": "00:00-04:00", "price": 0.1}, {"window": "04:00-24:00", "price": 0.3}]


def van(id_, soc, since="18:00", **more):
    """At 10 kW it takes in 9 kWh, or 18 points, an hour."""
    usual = {"battery_kwh": 50, "consumption_kwh_per_km": 0.25, "shift": "06:00-15:00"}
    return usual | {"id": id_, "parked": {"since": since, "soc": soc}} | more


def post(**changes):
    return HUB | {"id": "yard", "power_kw": 10} | changes


def order(id_, km_north, **more):
    return {"id": id_, "lat": 55.7 + km_north / 111.2, "lon": 13.2} | more


def yard_day(vans, posts=None, customers=(), date=None, **depot):
    return Day.model_validate(
        {
            "date": date,
            "depots": [HUB | depot],
            "vehicles": vans,
            "chargers": [post()] if posts is None else posts,
            "customers": customers,
            "search": {"iterations": 60, "threads": 1},
        }
    )
