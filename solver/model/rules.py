"""The rules that hold for a whole day."""

from typing import Any, Literal

from pydantic import field_serializer, field_validator

from solver.model.base import Value, setting
from solver.model.words import tr

MOST_REST_RULES = 4  # as in the kernel


class RestRule(Value):
    """Nobody is on duty, or at the wheel, for longer without such a break."""

    after_hours: float = setting("After at most", unit="h", default=6.0, ge=0.25, le=24)
    minutes: float = setting("A break of", unit="min", default=30.0, ge=1, le=1440)
    of: Literal["duty", "driving"] = setting("Counting", default="duty")


_SIX_AND_NINE = (RestRule(), RestRule(after_hours=9, minutes=45))
# docs/costs.md gives the sources.
REST_PRESETS: dict[str, tuple[RestRule, ...]] = {
    "de": _SIX_AND_NINE,
    "uk": (RestRule(minutes=20),),
    "se": (RestRule(after_hours=5),),
    "eu": (*_SIX_AND_NINE, RestRule(after_hours=4.5, minutes=45, of="driving")),
}


def rest_for_country(code: str) -> str | RestRule:
    """What `Rules.rest` is for a new firm in the country with this ISO code."""
    name = code.strip().lower().replace("gb", "uk")
    return name if name in REST_PRESETS else RestRule()


def rest_choices() -> dict[str, tuple[RestRule, ...]]:
    """The rules to pick from in a form, by their names."""
    return {
        tr("No rule"): (),
        tr("30 min within 6 hours"): (RestRule(),),
        tr("Germany: 30 min within 6 hours, 45 within 9"): REST_PRESETS["de"],
        tr("Sweden: 30 min within 5 hours"): REST_PRESETS["se"],
        tr("UK: 20 min within 6 hours"): REST_PRESETS["uk"],
        tr("EU mobile workers, with driving time"): REST_PRESETS["eu"],
    }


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
    rest: tuple[RestRule, ...] = setting(
        "Rest",
        "Counted from when the driver starts. This is no legal advice.",
        default=(),
        max_length=MOST_REST_RULES,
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

    @field_validator("rest", mode="before")
    @classmethod
    def _rest_as_a_list(cls, given: Any) -> Any:
        rules: list[Any] = []
        for rule in given if isinstance(given, list | tuple) else [given] * (given is not None):
            if isinstance(rule, str) and rule.lower() not in REST_PRESETS:
                phrase = tr(
                    "{name!r} is no preset; choose from {presets:list}, or give after_hours "
                    "and minutes",
                    name=rule,
                    presets=REST_PRESETS,
                )
                raise ValueError(phrase)
            named = REST_PRESETS[rule.lower()] if isinstance(rule, str) else [rule]
            rules += [each for each in named if each not in rules]
        return rules

    @field_serializer("rest")
    def _rest_as_given(self, rules: tuple[RestRule, ...]) -> Any:
        """Figures are written even where they are the defaults, so that the file can be read."""
        preset = next((name for name, known in REST_PRESETS.items() if known == rules), None)
        rows = [rule.model_dump(exclude={"of"} if rule.of == "duty" else None) for rule in rules]
        return preset or (rows[0] if len(rows) == 1 else rows)
