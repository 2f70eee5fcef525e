"""Who drives which van."""

import unicodedata
from collections import defaultdict

from solver.model import Day


def name_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def working_vans(day: Day) -> list[str]:
    """Those that can still take an order."""
    off = {lock.vehicle for lock in day.locks if lock.closed}
    off -= {lock.vehicle for lock in day.locks if lock.stops}
    off |= {state.vehicle for state in day.under_way if state.finished}
    return [van for van in day.vans if van not in off]


def vans_by_name(day: Day) -> dict[str, frozenset[str]]:
    """The working vans that an order's `usual_driver` may mean. A name goes before an id."""
    by_id, by_driver, vans = defaultdict(set), defaultdict(set), day.vans
    for van in working_vans(day):
        by_id[name_key(van)].add(van)
        by_id[name_key(vans[van].id)].add(van)
        by_driver[name_key(vans[van].driver)].add(van)
    return {name: frozenset(found) for name, found in (by_id | by_driver).items() if name}


def shared_drivers(day: Day) -> list[list[str]]:
    """The vans of each driver who is named on more than one."""
    vans = defaultdict[str, list[str]](list)
    for vehicle in day.vehicles:
        vans[name_key(vehicle.driver)] += vehicle.van_ids
    return [own for name, own in vans.items() if name and len(own) > 1]
