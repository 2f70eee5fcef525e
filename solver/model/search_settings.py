"""How long and in which way to search."""

from typing import Literal

from solver.model.base import Positive, Value, setting
from solver.model.thesis_settings import ThesisSettings

DEFAULT_SECONDS = 30.0


class SearchSettings(Value):
    algorithm: Literal["default", "thesis", "aco"] = setting(
        "Method", advanced=True, default="default"
    )
    seconds: Positive | None = setting(
        "Time limit", "30 s if neither this nor iterations is set.", unit="s", default=None
    )
    iterations: int | None = setting(
        "Iterations",
        "For each thread. The same seed then gives the same plan, unless time runs short.",
        advanced=True,
        default=None,
        ge=0,
        le=10**12,
    )
    stop_early: bool = setting(
        "Stop when it stops improving",
        "A small day then does not wait for the clock.",
        default=True,
    )
    seed: int = setting("Seed", advanced=True, default=1, ge=0, lt=2**63)
    threads: int | None = setting(
        "Threads", "One per core, up to 8, if empty.", advanced=True, default=None, ge=1, le=256
    )
    thesis: ThesisSettings = setting(
        "The thesis's algorithms",
        "Used by the methods thesis and aco.",
        advanced=True,
        default_factory=ThesisSettings,
    )

    @property
    def time_limit(self) -> float | None:
        """In seconds; None where iterations alone end the search."""
        return self.seconds or (DEFAULT_SECONDS if self.iterations is None else None)
