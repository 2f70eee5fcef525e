"""What every day starts from: depots, vans, drivers, chargers, costs, rules and roads."""

from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import ValidationError

from solver.firm import dates
from solver.firm.address_book import PARTICULARS, PLACES, POSITION, fields_in, folded, note
from solver.firm.districts import DISTRICTS
from solver.firm.languages import LANGUAGE
from solver.firm.learning import adopt
from solver.firm.store import Firm, Records, Shelf
from solver.firm.usual_drivers import FORMER_NAMES, Habits, Renamed
from solver.model import Customer, Day, InputError, Vehicle, VoltplanError, Window
from solver.model.base import Id, Value, setting
from solver.model.fields import defaults_of, faults_of
from solver.model.words import tr
from solver.regions.geometry import metres_between

_MOVED_DEPOT_METRES = 2000.0
_OF_ONE_DAY = (
    "name", "notes", "date", "customers", "locks", "under_way", "leg_changes", "learned",
    "charged_in_yard", "events", "unplaced", "promises", "night",
)  # fmt: skip


class Setup(Value):
    day: Day


class Driver(Value):
    name: Id = setting("Driver")
    shift: Window = setting("Usual hours")


SETUP = Shelf("setup", Setup)
DRIVERS = Shelf("driver", Driver)  # by folded name


def load_setup(firm: Firm) -> Day | None:
    setup = firm.get(SETUP, "")
    return setup.day if setup else None


def setup_of(day: Day) -> Day:
    """A day without all that holds for that day alone."""
    lasting = {place.id for place in day.depots} | {place.id for place in day.chargers}
    legs = [leg for leg in day.traffic.legs if {leg.origin, leg.destination} <= lasting]
    kept = {name: value for name, value in day if name not in _OF_ONE_DAY}
    kept["vehicles"] = [van.replace(parked=None) for van in day.vehicles]
    arcs = day.arcs.replace(temperature_c=None)
    return Day(**kept | {"arcs": arcs, "traffic": day.traffic.replace(legs=legs)})


def save_as_firm(firm: Firm, day: Day) -> None:
    """Replace the firm's setup by a day's, and add the day's drivers and places."""
    if day.benchmark:
        raise InputError(tr("a benchmark instance has no real places, so it cannot be the firm"))
    if not (day.depots and day.vehicles):
        raise InputError(tr("a firm needs at least one depot and one van"))
    habits = (
        Habits(firm, day.date or dates.today())
        if any(o.usual_driver for o in day.customers)
        else None
    )
    with firm.changing() as records:
        records.put(SETUP, "", Setup(day=setup_of(day)))
        _note_hours(records, day.vehicles)
        defaults = defaults_of(Customer)
        for order in (order for order in day.customers if not (order.doubt or order.from_van)):
            given = [name for name in PARTICULARS if getattr(order, name) != defaults[name]]
            given += ["service_min"] * order.has_own_time
            # A driver whom the firm filled in itself must stay free to fade.
            if habits and order.usual_driver == habits.driver_for(order, day):
                given = [name for name in given if name != "usual_driver"]
            note(records, order, fields_in(order, (*POSITION, *given)))
    adopt(firm, day)


def keep_changes(firm: Firm, before: Day, after: Day) -> None:
    """Make in the firm what was changed in a day, and leave all else as the firm has it now."""
    old, new = setup_of(before), setup_of(after)
    with firm.changing() as records:
        stored = records.get(SETUP, "")
        days = [old, new, stored.day if stored else old]
        if old.vehicles != new.vehicles and _differ_in_grouping(old, days[2]):
            days = [day.replace(vehicles=one_by_one(day.vehicles)) for day in days]
        try:
            merged = _merged(*days)
        except ValidationError as error:
            cause = " ".join(faults_of(error, Day).values())
            raise VoltplanError(tr("This does not fit the firm as it now is. {}", cause)) from error
        if not (merged.depots and merged.vehicles):
            raise VoltplanError(tr("The firm needs at least one depot and one van."))
        records.put(SETUP, "", Setup(day=merged))
        was = old.vans
        _note_hours(records, (v for id_, v in new.vans.items() if v.shift != was.get(id_, v).shift))
        note_new_drivers(records, new.vehicles)


def keep_drivers(firm: Firm, before: Sequence[Driver], after: Sequence[Driver]) -> None:
    """Apply an edit of the list of drivers. One who is renamed or gone is so on their van too."""
    names = {folded(driver.name) for driver in after}
    renamed = {folded(old.name): "" for old in before if folded(old.name) not in names}
    if len(before) == len(after):
        renamed = {folded(old.name): new.name for old, new in zip(before, after, strict=True)}
    with firm.changing() as records:
        records.remove(DRIVERS, renamed.keys() - names)
        for key, district in records.all(DISTRICTS).items():
            if (name := renamed.get(key, district.driver)) != district.driver:
                records.remove(DISTRICTS, key)
                if name:
                    records.put(DISTRICTS, folded(name), district.replace(driver=name))
        _pass_on(records, {old: new for old, new in renamed.items() if new and folded(new) != old})
        for driver in after:
            if driver not in before:
                records.put(DRIVERS, folded(driver.name), driver)
        if setup := records.get(SETUP, ""):
            vans = [
                van.replace(driver=renamed.get(folded(van.driver), van.driver))
                for van in setup.day.vehicles
            ]
            records.put(SETUP, "", Setup(day=setup.day.replace(vehicles=vans)))


def _pass_on(records: Records, renamed: dict[str, str]) -> None:
    """Drivers keep their customers and their language under their new names."""
    if not renamed:
        return
    former, languages = records.all(FORMER_NAMES), records.all(LANGUAGE)
    for key, earlier in former.items():
        if earlier.to in renamed:
            records.put(FORMER_NAMES, key, earlier.replace(to=folded(renamed[earlier.to])))
    records.remove(LANGUAGE, renamed.keys() & languages.keys())
    for old, new in renamed.items():
        records.put(FORMER_NAMES, old, Renamed(to=folded(new), on=dates.today()))
        if old in languages:
            records.put(LANGUAGE, folded(new), languages[old])
    for key, entry in records.all(PLACES).items():
        if name := renamed.get(folded(entry.usual_driver)):
            records.put(PLACES, key, entry.replace(usual_driver=name))


def is_the_firms(day: Day, setup: Day | None) -> bool:
    """Whether a day starts from one of the firm's depots, which an example does not."""
    return any(
        metres_between((depot.lat, depot.lon), (own.lat, own.lon))
        <= (_MOVED_DEPOT_METRES if depot.id == own.id else 0)
        for depot in day.depots
        for own in (setup.depots if setup and not day.benchmark else ())
    )


def one_by_one(vehicles: Iterable[Vehicle]) -> list[Vehicle]:
    """A row for each van, under the id that plans already use for it."""
    return [
        vehicle if vehicle.count == 1 else vehicle.replace(id=van, count=1)
        for vehicle in vehicles
        for van in vehicle.van_ids
    ]


def note_new_drivers(records: Records, vehicles: Iterable[Vehicle]) -> None:
    _note_hours(records, (van for van in vehicles if not records.get(DRIVERS, folded(van.driver))))


def _note_hours(records: Records, vehicles: Iterable[Vehicle]) -> None:
    for vehicle in vehicles:
        if key := folded(vehicle.driver):
            records.put(DRIVERS, key, Driver(name=vehicle.driver[:200], shift=vehicle.shift))


def _differ_in_grouping(day: Day, other: Day) -> bool:
    return any(van in other.vans and other.vans[van].id != v.id for van, v in day.vans.items())


def _merged(old: Any, new: Any, stored: Any) -> Any:
    if new == old:
        return stored
    if stored == old:
        return new
    if isinstance(new, Value) and type(old) is type(new) is type(stored) is not Window:
        fields = {n: _merged(getattr(old, n), value, getattr(stored, n)) for n, value in new}
        return new.replace(**fields)
    tables = (old, new, stored)
    if all(isinstance(rows, tuple) and all(hasattr(r, "id") for r in rows) for rows in tables):
        return _merged_rows(old, new, stored)
    return new


def _merged_rows(old: tuple[Any, ...], new: tuple[Any, ...], stored: tuple[Any, ...]) -> list[Any]:
    before, after = {row.id: row for row in old}, {row.id: row for row in new}
    if len(old) == len(new):  # a new id in the place of one that has gone is a renamed row
        for was, now in zip(old, new, strict=True):
            if was.id not in after and now.id not in before:
                after[was.id] = after.pop(now.id)
    rows = {}
    for row in stored:
        if row.id not in before:
            rows[row.id] = row
        elif row.id in after:
            merged = _merged(before[row.id], after[row.id], row)
            rows[merged.id] = merged
    rows |= {id_: row for id_, row in after.items() if id_ not in before}
    return list(rows.values())
