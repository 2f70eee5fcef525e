"""A day together with its plan, which may have been made before the day's last edits."""

from dataclasses import dataclass, replace
from functools import cached_property

from solver.model.arcs import Arcs
from solver.model.day import Day
from solver.model.plan import Plan
from solver.model.working_day import working_day


@dataclass(frozen=True, eq=False)
class DayState:
    """All that undo brings back."""

    day: Day
    plan: Plan | None = None
    arcs: Arcs | None = None  # of `planned_day`
    planned_day: Day | None = None  # the day that `plan` was made for

    @property
    def stale(self) -> bool:
        """Whether the day has been edited since it was planned."""
        return self.plan is not None and self.planned_day is not self.day

    @cached_property
    def working(self) -> Day:
        """The day that the plan drives, with its events applied."""
        return working_day(self.planned_day or self.day)

    def freshened(self) -> "DayState":
        """This state, no longer stale if nothing was edited that the plan depends on."""
        if not self.stale:
            return self
        bearing = Day.model_fields.keys() - {
            "name",
            "notes",
            "search",
            "locks",
            "promises",
            "learned",
            "unplaced",
        }
        same = all(getattr(self.day, key) == getattr(self.planned_day, key) for key in bearing)
        return replace(self, planned_day=self.day) if same else self


def idle_vans(day: Day, plan: Plan) -> list[str]:
    """The vans that the plan leaves at home; of a large fleet, a few of each kind."""
    used = {route.vehicle for route in plan.routes}
    return [
        van
        for vehicle in day.vehicles
        for van in [van for van in vehicle.van_ids if van not in used][:3]
    ]
