"""Where a day's arcs come from."""

from typing import Literal

from solver.model.base import Value, setting


class ArcSettings(Value):
    source: Literal["estimate", "roads", "iternio", "osrm", "matrix"] = setting(
        "Roads", "Where times and distances come from.", default="estimate"
    )
    region: str = setting("Region", "A prepared region, for offline roads.", default="")
    temperature_c: float = setting(
        "Outside temperature", "Cold days use more energy.", unit="°C", default=15.0, ge=-50, le=55
    )
