"""Where a day's arcs come from. Servers and keys belong to the user, so a day names neither."""

from typing import Literal

from solver.model.base import Value, setting

ArcSource = Literal["estimate", "roads", "iternio", "osrm", "matrix"]
Fetch = Literal["plan", "nearest", "all"]


class ArcSettings(Value):
    source: ArcSource = setting("Roads", "Where times and distances come from.", default="estimate")
    region: str = setting("Region", "A prepared region, for offline roads.", default="")
    matrix_file: str = setting("Matrix file", "Your own times and distances.", default="")
    temperature_c: float = setting(
        "Outside temperature", "Cold days use more energy.", unit="°C", default=15.0, ge=-50, le=55
    )
    fetch: Fetch = setting(
        "Fetch from Iternio",
        "The legs that the plan drives, those to each stop's nearest, or all.",
        default="plan",
    )
    nearest: int = setting(
        "Nearest stops", "How many to fetch from each stop.", default=5, ge=1, le=5000
    )
