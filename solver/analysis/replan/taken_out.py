"""What became of a van that was taken out, and of its goods."""

from solver.model import Day, Plan
from solver.model.words import tr, trn


def taken_out_line(day: Day, plan: Plan, van: str) -> str:
    """As "Taken out at School. B fetches 2 orders at 10:27." Empty if the van is not out.

    `day` is the day with its events.
    """
    event = next((event for event in day.events if van in event.vans_out), None)
    if event is None:
        return ""
    state = next((state for state in day.under_way if state.vehicle == van), None)
    if state is None:
        return tr("Taken out before leaving.")
    last = next(stop for stop in reversed(state.done) if stop.kind != "break")
    if (last.lat, last.lon) == (state.lat, state.lon):
        lines = [tr("Taken out at {place}.", place=last.label)]
    else:
        lines = [tr("Taken out on the road after {place}.", place=last.label)]
    at_the_van = {each.stop for e in day.events for each in e.hand_overs if each.van == van}
    for route in plan.routes:
        if calls := [s for s in route.stops if s.kind == "customer" and s.id in at_the_van]:
            lines.append(
                trn(
                    "{van} fetches {count} order at {time:clock}.",
                    "{van} fetches {count} orders at {time:clock}.",
                    len(calls),
                    van=route.vehicle,
                    time=calls[0].arrival,
                )
            )
    return " ".join(lines)
