"""Lateness at customers."""

from collections.abc import Iterator

from solver.engine.features import Findings, Run, violation
from solver.engine.fleet import VehicleType
from solver.engine.obstacle import Obstacle, Stops, earliest_arrival
from solver.model import Day
from solver.model.clock import MINUTE
from solver.model.words import Message, message


def is_used(day: Day) -> bool:
    return bool(day.under_way) or any(order.windows or order.ready for order in day.customers)


def evaluate(run: Run) -> Findings:
    for index, stop in enumerate(run.stops):
        if stop.late:
            yield run.price("lateness", stop.late / MINUTE)
            said = message(
                "late", "{late:duration} late at {name}", late=stop.late, name=stop.label
            )
            if stop.late < MINUTE:
                said = message("barely late", "Under a minute late at {name}", name=stop.label)
            hard = run.is_too_much("lateness", stop.late / MINUTE, index)
            yield violation("lateness", index, said, hard=hard)


def obstacles(day: Day) -> Iterator[Obstacle]:
    if any(order.ready is not None for order in day.customers):
        yield Obstacle("window", "customers", lambda _: {"ready": None}, _ready_too_late)
    if day.rules.finish_in_window:
        yield Obstacle("window", "rules", lambda _: {"finish_in_window": False}, _cannot_finish)


def _ready_too_late(fleet: VehicleType, stops: Stops) -> Message:
    orders = [fleet.problem.customer(node) for node in stops]
    times = {"ready": max(order.ready or 0.0 for order in orders), "end": fleet.vehicle.shift.end}
    if not orders[-1].windows:
        return message(
            "ready after shift",
            "The goods are ready at {ready:clock}, too late for a shift that ends at {end:clock}",
            **times,
        )
    return message(
        "ready after window",
        "The goods are ready at {ready:clock}, too late for the window {window} or a shift that "
        "ends at {end:clock}",
        window=str(orders[-1].windows[-1]),
        **times,
    )


def _cannot_finish(fleet: VehicleType, stops: Stops) -> Message:
    return message(
        "cannot finish",
        "A van can be there at {time:clock}, but cannot finish {minutes:g} min of service within "
        "the window",
        time=earliest_arrival(fleet, stops),
        minutes=fleet.problem.service_seconds(stops[-1]) / MINUTE,
    )
