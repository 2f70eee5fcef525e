"""The ground that a manager has given a driver, as a drawn outline."""

from itertools import pairwise

from pydantic import Field

from solver.firm.address_book import folded
from solver.firm.store import Firm, Shelf
from solver.model.base import Id, Value
from solver.model.directions import LatLon


class District(Value):
    driver: Id  # or the id of a van that has none
    corners: tuple[LatLon, ...] = Field(min_length=3)

    def holds(self, lat: float, lon: float) -> bool:
        """A line due east from a place inside crosses the outline an odd number of times."""
        crossings = sum(
            lon < a[1] + (lat - a[0]) / (b[0] - a[0]) * (b[1] - a[1])
            for a, b in pairwise((*self.corners, self.corners[0]))
            if (a[0] > lat) != (b[0] > lat)
        )
        return crossings % 2 == 1

    @property
    def size(self) -> float:
        """In square degrees: good only for telling which of two districts is the smaller."""
        sides = pairwise((*self.corners, self.corners[0]))
        return abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in sides)) / 2


DISTRICTS = Shelf("district", District)  # by the driver's folded name


def keep_district(firm: Firm, driver: str, corners: list[LatLon]) -> None:
    """With fewer than three corners, the driver has no district."""
    with firm.changing() as records:
        records.remove(DISTRICTS, folded(driver))
        if len(corners) >= 3:
            records.put(DISTRICTS, folded(driver), District(driver=driver, corners=tuple(corners)))
