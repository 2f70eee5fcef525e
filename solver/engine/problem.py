"""A day and its arcs in the numbers that the engine and the kernel both work from."""

from functools import cached_property

from solver.engine.fleet import group_vans
from solver.engine.network import Network
from solver.engine.posts import posts_by_day
from solver.model import Arcs, Charger, Day, Plan
from solver.model.night import after_night


class Problem(Network):
    """The network, and the fleets that drive on it."""

    def __init__(self, day: Day, arcs: Arcs) -> None:
        super().__init__(day, arcs)
        self.fleets = group_vans(self)
        self.fleet_of = {van: fleet for fleet in self.fleets for van in fleet.vans}

    @cached_property
    def _posts(self) -> dict[str, Charger]:
        return posts_by_day(self.day)

    def charger(self, node: int) -> Charger:
        given = super().charger(node)
        return self._posts.get(given.id, given)

    def after_night(self, plan: Plan) -> "Problem":
        """This problem with the charge that the plan's night gives to the parked vans."""
        day = after_night(self.ordered, plan)
        return self if day is self.ordered else Problem(day, self.arcs)
