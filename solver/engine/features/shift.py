"""Working time, overtime, even workloads and time in hand."""

from collections.abc import Iterator

from solver.engine.features import TOLERANCE, Cost, Findings, Run, violation
from solver.engine.fleet import VehicleType
from solver.engine.obstacle import Obstacle, Stops
from solver.model import Day
from solver.model.clock import HOUR, MINUTE
from solver.model.words import Message, message

WORTH_A_WORD = 0.5 + TOLERANCE  # minutes of overtime; less is paid, but rounds to nothing


def is_used(day: Day) -> bool:
    return True


def evaluate(run: Run) -> Findings:
    fleet, costs, benchmark = run.fleet, run.fleet.costs, run.fleet.problem.day.benchmark
    end = run.end
    duration = paid = end - run.stops[0].departure
    if benchmark and benchmark.service_is_free:
        paid -= sum(stop.departure - stop.start for stop in run.stops if stop.kind == "customer")
    yield run.price("time", max(paid, (fleet.vehicle.paid_hours or 0.0) * HOUR) / MINUTE)
    yield Cost("balance", costs.balance * (duration / HOUR) ** 2)
    if run.is_too_much("time", paid / MINUTE, run.last):
        figures = {"work": paid, "most": costs.time.ceiling * MINUTE}
        said = message(
            "long day", "{work:duration} of work; at most {most:duration} is allowed", **figures
        )
        yield violation("time", run.last, said)
    overtime = max(end - fleet.vehicle.shift.end, duration - fleet.max_duration) / MINUTE
    yield run.price("overtime", overtime)
    yield Cost("time_margin", costs.time_margin.price(-overtime))
    hard = run.is_too_much("overtime", overtime, run.last)
    if hard or overtime >= WORTH_A_WORD:
        figures = {"end": end, "over": overtime * MINUTE}
        said = message("back late", "Back at {end:clock}, with {over:duration} overtime", **figures)
        if not fleet.vehicle.returns:
            said = message(
                "done late", "Done at {end:clock}, with {over:duration} overtime", **figures
            )
        if overtime < WORTH_A_WORD:
            said = message("barely over", "Under a minute of overtime")
        yield violation("overtime", run.last, said, hard=hard)


def obstacles(day: Day) -> Iterator[Obstacle]:
    if any(vehicle.leave == "early" for vehicle in day.vehicles):
        yield Obstacle("shift", "vehicles", lambda _: {"leave": "late"}, _too_early)


def _too_early(fleet: VehicleType, stops: Stops) -> Message:
    return message(
        "leaves early",
        "{van} must leave early, at {time:clock}, and this needs a later start",
        van=fleet.vans[0],
        time=fleet.earliest_departure,
    )
