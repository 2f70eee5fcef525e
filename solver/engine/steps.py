"""What each visit of a route involves, whatever the clock says.

The engine drives these steps once, and the simulation drives them on many days at a time.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from solver.engine.cargo import Amounts
from solver.engine.fleet import VehicleType
from solver.engine.itinerary import Visit
from solver.model.clock import MINUTE


class Step(NamedTuple):
    visit: Visit
    kind: Literal["start", "customer", "call", "end"]  # a call is at a charger or a depot
    parking: float  # seconds
    work: float  # seconds of service, or of reloading
    goods_ready: float  # when the goods of the trip that starts here can leave
    load: Amounts  # on leaving


def steps_of(fleet: VehicleType, visits: Sequence[Visit]) -> list[Step]:
    """Without the last visit, if the van does not return."""
    problem, nodes = fleet.problem, [visit.node for visit in visits]
    loads, ready, trip = fleet.loads_along(nodes), [0.0] * len(nodes), 0
    for index, node in enumerate(nodes):
        trip = index if node in problem.depots else trip
        ready[trip] = max(ready[trip], problem.ready.get(node, 0.0))
    steps = [Step(visits[0], "start", 0.0, 0.0, ready[0], loads[0])]
    for index, node in enumerate(nodes[1:-1], 1):
        if node in problem.all_customers:
            times = problem.parking_seconds(nodes[index - 1], node), problem.service_seconds(node)
            steps.append(Step(visits[index], "customer", *times, 0.0, loads[index]))
        else:
            work = (fleet.vehicle.reload_min or 0.0) * MINUTE if node in problem.depots else 0.0
            steps.append(Step(visits[index], "call", 0.0, work, ready[index], loads[index]))
    return [*steps, *[Step(visits[-1], "end", 0.0, 0.0, 0.0, loads[-1])] * fleet.vehicle.returns]
