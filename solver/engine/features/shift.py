"""Working time, overtime, even workloads and time in hand."""

from solver.engine.features import TOLERANCE, Cost, Findings, Run
from solver.model import Violation
from solver.model.clock import HOUR, MINUTE, format_clock, format_duration


def evaluate(run: Run) -> Findings:
    fleet, costs, benchmark = run.fleet, run.fleet.costs, run.fleet.problem.day.benchmark
    end = run.end
    duration = paid = end - run.stops[0].departure
    if benchmark and benchmark.service_is_free:
        paid -= sum(stop.departure - stop.start for stop in run.stops if stop.kind == "customer")
    yield run.price("time", max(paid, (fleet.vehicle.paid_hours or 0.0) * HOUR) / MINUTE)
    yield Cost("balance", costs.balance * (duration / HOUR) ** 2)
    if run.is_too_much("time", paid / MINUTE, run.last):
        limit = format_duration(costs.time.ceiling * MINUTE)
        message = f"{format_duration(paid)} of work; at most {limit} is allowed"
        yield Violation(kind="time", stop=run.last, hard=True, message=message)

    overtime = max(end - fleet.vehicle.shift.end, duration - fleet.max_duration) / MINUTE
    yield run.price("overtime", overtime)
    yield Cost("time_margin", costs.time_margin.price(-overtime))
    if overtime > TOLERANCE:
        ends = "Back" if fleet.vehicle.returns else "Done"
        message = (
            f"{ends} at {format_clock(end)}, with {format_duration(overtime * MINUTE)} overtime"
        )
        hard = run.is_too_much("overtime", overtime, run.last)
        yield Violation(kind="overtime", stop=run.last, hard=hard, message=message)
