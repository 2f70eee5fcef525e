"""Courier jobs: which stop's goods are fetched at which other stop."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isclose

from solver.importing.orders.fields import Fields
from solver.importing.orders.selection import Reader
from solver.importing.tables.numbers import is_blank
from solver.importing.tables.outcome import Problem
from solver.importing.tables.reading import unused_id
from solver.importing.tables.sheet import Row
from solver.importing.tables.table import listed
from solver.importing.tables.vocabulary import says
from solver.model.words import tr
from solver.text.validation import shown


@dataclass(eq=False)
class Stop:
    key: int  # as `Reading` knows it
    row: Row
    fields: Fields
    is_sound: bool = True


Job = tuple[list[Row], list[Row]]  # pickups and deliveries


def grouped_jobs(reader: Reader, rows: Sequence[Row]) -> dict[str, Job]:
    """Rows with one group, or else one id, of which some are pickups and some deliveries."""
    jobs: dict[str, Job] = {}
    for row in rows if "kind" in reader.columns else ():
        name = reader.line(row, "group") or reader.line(row, "id")
        if not is_blank(name) and not reader.line(row, "pickup"):
            is_pickup = says(reader.line(row, "kind"), "collecting")
            jobs.setdefault(name, ([], []))[0 if is_pickup else 1].append(row)
    return {name: job for name, job in jobs.items() if all(job)}


def link_groups(
    reader: Reader, jobs: dict[str, Job], stops: list[Stop], taken: set[str]
) -> list[Stop]:
    by_key, parts = {stop.key: stop for stop in stops}, []
    groups = {
        name: ([by_key[row.number] for row in pickups], [by_key[row.number] for row in deliveries])
        for name, (pickups, deliveries) in jobs.items()
    }
    if not groups or not _are_jobs(reader, groups):
        return stops
    for name, (pickups, deliveries) in groups.items():
        if len(pickups) == 1:
            _link(reader, pickups[0], deliveries)
            continue
        for stop in (*pickups, *deliveries):
            stop.fields["together"] = stop.fields.get("together") or name
        if len(deliveries) == 1:
            parts += _gathered(pickups, deliveries[0], taken)
            continue
        cause = tr(
            "{name} has several pickups and several deliveries; give each delivery its pickup's "
            "id in a column 'pickup'",
            name=shown(name),
        )
        for stop in (*pickups, *deliveries):
            reader.fault(stop.row, reader.column("group", "id"), cause)
    return [*stops, *parts]


def link_named(reader: Reader, stops: Sequence[Stop]) -> None:
    """Follow the column that gives each delivery the id of its pickup."""
    wanted = {
        s: text for s in stops if s.key > 0 and not is_blank(text := reader.line(s.row, "pickup"))
    }
    by_id: dict[str, list[Stop]] = {}
    for stop in (stop for stop in stops if wanted and stop.key > 0):
        by_id.setdefault(reader.line(stop.row, "id") or stop.fields["id"], []).append(stop)
    served: dict[Stop, list[Stop]] = {}
    for stop, pickup in wanted.items():
        sources = by_id.get(pickup, [])
        if len(sources) != 1:
            cause = (
                tr("{count} rows have the id {pickup}", count=len(sources), pickup=shown(pickup))
                if sources
                else tr("no rows have the id {pickup}", pickup=shown(pickup))
            )
        elif sources[0] in wanted:
            cause = tr(
                "{pickup} is itself a delivery; a pickup needs a row of its own",
                pickup=shown(pickup),
            )
        else:
            served.setdefault(sources[0], []).append(stop)
            continue
        reader.fault(stop.row, reader.column("pickup"), cause)
    for source, deliveries in served.items():
        _link(reader, source, deliveries, is_whole=False)


def whole_jobs(reader: Reader, stops: Sequence[Stop]) -> list[Stop]:
    """The sound stops, without a delivery whose pickup is lost or a pickup with no delivery."""
    by_id = {stop.fields["id"]: stop for stop in stops}
    lost: dict[Stop, Stop] = {}
    fetched: set[Stop] = set()
    for stop in stops:
        if source := by_id.get(stop.fields.get("pickup")):
            if stop.is_sound and source.is_sound:
                fetched.add(source)
            else:
                lost |= {stop: source} if stop.is_sound else {source: stop}
    unplaced = {problem.row for problem in reader.reading.problems if problem.unplaced}
    for stop, other in lost.items():
        if stop.is_sound and stop not in fetched and stop.row.number != other.row.number:
            cause = tr(
                "the other end of its job, in row {number}, cannot be used", number=other.row.number
            )
            follows = other.row.number in unplaced
            reader.reading.problems.append(Problem(stop.row.number, None, cause, unplaced=follows))
    return [stop for stop in stops if stop.is_sound and (stop in fetched or stop not in lost)]


def _are_jobs(reader: Reader, groups: dict[str, tuple[list[Stop], list[Stop]]]) -> bool:
    """A group may also be a mere round. In a job, what is fetched is what is handed over."""

    def fits(pickups: list[Stop], deliveries: list[Stop]) -> bool:
        fetched = _summed(stop.fields["collect"] for stop in pickups)
        handed = _summed(stop.fields["demand"] for stop in deliveries)
        agrees = all(
            isclose(amount, handed.get(name) or amount) for name, amount in fetched.items()
        )
        return agrees and 1 in (len(pickups), len(deliveries))

    fitting = sum(fits(*group) for group in groups.values())
    text = tr(
        "Pickups and deliveries are grouped as {names}. Do the goods go from a group's pickup to "
        "its deliveries?",
        names=listed(list(map(shown, groups)), 3),
    )
    options = {"jobs": tr("Yes"), "separate": tr("No, by way of the depot")}
    default = "jobs" if fitting >= len(groups) / 2 else "separate"
    return reader.reading.ask("groups", text, options, default=default) == "jobs"


def _link(
    reader: Reader, pickup: Stop, deliveries: Sequence[Stop], *, is_whole: bool = True
) -> None:
    """A job's goods are stated once, on its deliveries. `is_whole`: the pickup has no others."""
    fetched = pickup.fields.get("collect") or {}
    for delivery in deliveries:
        delivery.fields["pickup"] = pickup.fields["id"]
    handed = _summed(delivery.fields.get("demand") or {} for delivery in deliveries)
    agrees = all(isclose(amount, handed.get(name, 0)) for name, amount in fetched.items())
    if not (agrees or is_whole):
        return
    pickup.fields["collect"] = {}
    if not any(handed.values()):
        for delivery in deliveries:
            delivery.fields["demand"] = {n: total / len(deliveries) for n, total in fetched.items()}
        if fetched and len(deliveries) > 1:
            reader.doubt(pickup.row, None, tr("its load is shared evenly between its deliveries"))
    elif not agrees:
        cause = tr("its load is not the sum of its deliveries' loads, which are the ones used")
        reader.doubt(pickup.row, None, cause)


def _gathered(pickups: Sequence[Stop], delivery: Stop, taken: set[str]) -> list[Stop]:
    """Several pickups for one door: a delivery for each, of which the first takes the time."""
    whole, counts = dict(delivery.fields), dict[str, int]()
    parts = [
        Stop(delivery.key, delivery.row, whole | {"id": unused_id(whole["id"], taken, counts)})
        for _ in pickups[1:]
    ]
    for part in parts:
        part.fields |= {"service_min": 0, "price": None, "cash": None}
    has_loads = any(pickup.fields.get("collect") for pickup in pickups)
    for pickup, part in zip(pickups, (delivery, *parts), strict=True):
        share = {name: total / len(pickups) for name, total in whole["demand"].items()}
        load = pickup.fields["collect"] if has_loads else share
        part.fields |= {"pickup": pickup.fields["id"], "demand": load}
        pickup.fields["collect"] = {}
    return parts


def _summed(loads: Iterable[dict[str, float]]) -> dict[str, float]:
    total: Counter[str] = Counter()
    for load in loads:
        total.update(load)
    return dict(total)
