"""The rules that hold for a whole day."""

from solver.model.base import Value, setting


class Rules(Value):
    backhauls_last: bool = setting(
        "Deliver before collecting",
        "On each trip, collect only after the last delivery.",
        default=False,
    )
    full_recharge: bool = setting("Always charge to full", rare=True, default=False)
    finish_in_window: bool = setting(
        "Finish within the window", "Service must also end in time.", rare=True, default=False
    )
    confidence: float | None = setting(
        "Sure to get home",
        "The share of days on which each van must get home without running flat.",
        unit="%",
        default=None,
        ge=0.5,
        le=0.9999,
    )
    walk_m: float = setting(
        "Walk up to",
        "Doors this near to the van may be served on foot.",
        unit="m",
        default=0.0,
        ge=0,
        le=500,
    )
    whole_zones: bool = setting(
        "Finish each zone", "A van finishes a zone before it leaves it.", rare=True, default=False
    )
    share_evenly: bool = setting(
        "Share the work evenly", "Every van goes out, for about equally long.", default=False
    )
