"""Depot calls in a round that has been changed by hand."""

from collections.abc import Sequence

import numpy as np

from solver.engine import VehicleType


def with_reloads(fleet: VehicleType, round_: Sequence[int]) -> list[int]:
    """The round without the reloads that it no longer needs, and with those that it now does."""
    problem, nodes = fleet.problem, list(round_)
    for index in reversed(range(len(nodes))):
        shorter = nodes[:index] + nodes[index + 1 :]
        if nodes[index] in problem.depots and _faults(fleet, shorter) <= _faults(fleet, nodes):
            nodes = shorter
    km = problem.legs.km
    while fleet.reload_depots and (faults := _faults(fleet, nodes)):
        path = [fleet.start, *nodes]
        options = []
        for index, node in enumerate(nodes):
            for depot in fleet.reload_depots:
                longer = [*nodes[:index], depot, *nodes[index:]]
                detour = km[path[index], depot] + km[depot, node] - km[path[index], node]
                options.append((_faults(fleet, longer), detour, longer))
        if not options or min(options)[0] >= faults:
            break
        nodes = min(options)[2]
    return nodes


def _faults(fleet: VehicleType, nodes: Sequence[int]) -> float:
    """Each trip's overload, plus one for each depot call that goods need and lack."""
    problem, cargo = fleet.problem, fleet.problem.cargo
    excess = fleet.loads_along([fleet.start, *nodes]) - fleet.capacity
    trips = [0, *(index for index, node in enumerate(nodes, 1) if node in problem.depots)]
    faults = round(float(np.maximum.reduceat(excess.clip(min=0), trips).sum()), 6)
    loaded_at, collecting = fleet.start if fleet.starts_loaded else None, False
    for node in nodes:
        if node in problem.depots:
            loaded_at, collecting = node, False
        faults += node in cargo.needs_depot and (
            loaded_at is None or loaded_at != problem.waits_at.get(node, loaded_at)
        )
        if problem.day.rules.backhauls_last:
            faults += collecting and bool(cargo.from_depot[node].any())
        collecting = collecting or bool(cargo.to_depot[node].any())
    return faults + (collecting and fleet.must_unload)
