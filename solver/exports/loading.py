"""What goes into each van for each trip, in the order of loading: the last stop first."""

from collections import defaultdict
from dataclasses import dataclass

from solver.exports.calls import Call
from solver.exports.handover import Handover
from solver.exports.tables import ExportTable, Row, Time
from solver.model import Route
from solver.model.words import phrase

_BEFORE_GOODS = (
    phrase("Date"),
    phrase("Van"),
    phrase("Driver"),
    phrase("Trip"),
    phrase("Depot"),
    phrase("Departure"),
    phrase("Load as"),
    phrase("Number on map"),
    phrase("Order no."),
    phrase("Stop"),
    phrase("Address"),
)


@dataclass(frozen=True)
class Trip:
    number: int  # among the van's trips that have something to load
    depot: Call
    deliveries: list[Call]  # the last stop first

    @property
    def total(self) -> dict[str, float]:
        total: dict[str, float] = defaultdict(float)
        for call in self.deliveries:
            for unit, amount in call.goods.items():
                total[unit] += amount
        return dict(total)


def trips_to_load(handover: Handover, route: Route) -> list[Trip]:
    """Of a van under way, only the trips that it has yet to load."""
    state = next((s for s in handover.day.under_way if s.vehicle == route.vehicle), None)
    on_board = state.on_board if state else ()
    trips: list[tuple[Call, list[Call]]] = []
    for call in handover.calls(route):
        if call.stop.kind == "depot":
            trips.append((call, []))
        elif trips and call.from_depot and (trips[-1][0].done or call.stop.id not in on_board):
            trips[-1][1].insert(0, call)
    loaded = enumerate(((depot, calls) for depot, calls in trips if calls), start=1)
    return [Trip(number, depot, calls) for number, (depot, calls) in loaded if not depot.done]


def loading_table(handover: Handover) -> ExportTable:
    words, rows = handover.words, list[Row]()
    units: dict[str, float] = {}
    for route in handover.plan.routes:
        for trip in trips_to_load(handover, route):
            units |= trip.total
            rows += (
                {
                    "Date": handover.day.date,
                    "Van": route.vehicle,
                    "Driver": handover.driver(route),
                    "Trip": trip.number,
                    "Depot": trip.depot.name,
                    "Departure": Time(trip.depot.stop.departure),
                    "Load as": place,
                    "Number on map": call.number,
                    "Order no.": call.stop.id,
                    "Stop": call.name,
                    "Address": call.address,
                    "Zone": call.order.zone if call.order else "",
                    **{f"Goods {unit}": round(amount, 3) for unit, amount in call.goods.items()},
                    "Notes": " | ".join(filter(None, (handover.warning(route), call.load_notes))),
                }
                for place, call in enumerate(trip.deliveries, start=1)
            )
    headings = {heading: words(heading) for heading in _BEFORE_GOODS}
    headings |= {"Zone": words("Zone")} if any(row["Zone"] for row in rows) else {}
    headings |= {f"Goods {unit}": f"{words('Goods')} ({words.unit(unit)})" for unit in units}
    return ExportTable(words("Loading list"), headings | {"Notes": words("Notes")}, rows)
