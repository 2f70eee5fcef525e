"""How far real days stray from the plan. docs/analysis.md says where the figures come from."""

import math
from functools import lru_cache
from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from solver.model.base import Value, setting

# The spreads of a leg are stated for legs of this size. Shorter ones vary more.
USUAL_LEG_MIN, USUAL_LEG_KWH = 5.0, 2.0
TIME_EVENS_OUT = 0.4  # a leg's spread falls with this power of its minutes
ENERGY_EVENS_OUT = 0.5  # so that a round varies as much in few legs as in many
SERVICE_SD, DAY_SERVICE_SD = 0.62, 0.17  # docs/accuracy.md has the fit
USUAL_SERVICE_MIN, SERVICE_EVENS_OUT = 2.0, 0.25  # a longer stop varies less; assumed
WIDEST = 1.0  # of the shortest legs

_STRETCHES = 8  # between the charges of a long day, each of which may end at its limit
_SHORTEST_STRETCH_KWH = 8.0
_SHARE_OF_THE_RISK = (
    0.7  # that one stretch may take, so that 10,000 days seldom show more by chance
)
_DEVIATIONS = np.linspace(-6, 6, 241)


class Spread(Value):
    """Random factors on each leg's time and energy: one for the leg, one for the whole day."""

    time_mean: float = setting(
        "Driving time",
        "1.25 is a quarter slower than planned.",
        unit="×",
        default=1.0,
        ge=0.1,
        le=10,
    )
    time_sd: float = setting(
        "Time varies by leg", "On a leg of five minutes.", unit="%", default=0.4, ge=0, le=1
    )
    day_time_sd: float = setting(
        "Time varies by day", "Rain slows every leg.", unit="%", default=0.11, ge=0, le=1
    )
    energy_mean: float = setting(
        "Energy use", "1.25 is a quarter more than planned.", unit="×", default=1.0, ge=0.1, le=10
    )
    energy_sd: float = setting(
        "Energy varies by leg", "On a leg of 2 kWh.", unit="%", default=0.13, ge=0, le=1
    )
    day_energy_sd: float = setting(
        "Energy varies by day", "A cold day hits every leg.", unit="%", default=0.09, ge=0, le=1
    )
    service_sd: float | None = setting(
        "Time at stops varies by stop",
        "On a stop of two minutes. If empty, as measured, for a day that states its service.",
        unit="%",
        default=None,
        ge=0,
        le=1,
    )
    day_service_sd: float | None = setting(
        "Time at stops varies by day",
        "On a bad day every door takes longer.",
        unit="%",
        default=None,
        ge=0,
        le=1,
    )
    shape: Literal["measured", "normal"] = setting(
        "Shape",
        "Measured: bad days stray further than good ones, and short legs more than long ones.",
        advanced=True,
        default="measured",
    )

    def leg_time_sd(self, minutes: float) -> float:
        return self._scaled(self.time_sd, minutes / USUAL_LEG_MIN, TIME_EVENS_OUT)

    def leg_energy_sd(self, kwh: float) -> float:
        return self._scaled(self.energy_sd, abs(kwh) / USUAL_LEG_KWH, ENERGY_EVENS_OUT)

    def with_service(self, is_stated: bool) -> "Spread":
        """With both figures for stops. A day from before they existed keeps its fixed stops."""
        varies = is_stated and self.shape == "measured"
        usual = {"service_sd": SERVICE_SD * varies, "day_service_sd": DAY_SERVICE_SD * varies}
        return self.replace(**{k: sd for k, sd in usual.items() if getattr(self, k) is None})

    def stop_time_sd(self, minutes: float) -> float:
        size = max(minutes / USUAL_SERVICE_MIN, 1.0)
        return self._scaled(self.service_sd or 0.0, size, SERVICE_EVENS_OUT)

    def factors(self, mean: float, sd: float, scores: NDArray[np.float64]) -> NDArray[np.float64]:
        """The factors that lie these many standard deviations out."""
        if self.shape == "normal":
            return np.maximum(mean + sd * scores, 0.05)  # the tail would give negative times
        sigma = log_sd(sd / mean)
        return np.asarray(mean * np.exp(sigma * scores - sigma**2 / 2))

    def energy_buffer(
        self, confidence: float, reserve_kwh: float = 0.0, only_kwh: float | None = None
    ) -> float:
        """The charge to keep in hand, as a share of the energy driven since the last charge.

        A short stretch varies more than a long one, but the reserve covers it. So the buffer is
        set for the shortest stretch on which it asks for more than the reserve. A van that cannot
        charge has one stretch, on the `only_kwh` that it starts with, and needs less.
        """
        return _buffer(self, confidence, reserve_kwh, only_kwh)

    def _scaled(self, sd: float, size: float, power: float) -> float:
        if self.shape == "normal" or size <= 0:
            return sd
        return min(sd / math.pow(size, power), WIDEST)


def log_sd(sd: float) -> float:
    """The deviation of the logarithm of a log-normal factor whose mean is 1."""
    return math.sqrt(math.log1p(sd**2))


@lru_cache(maxsize=256)
def _buffer(spread: Spread, confidence: float, reserve_kwh: float, only_kwh: float | None) -> float:
    day = spread.factors(1.0, spread.day_energy_sd, _DEVIATIONS)
    weights = np.exp(-(_DEVIATIONS**2) / 2)

    def share_home(buffer: float) -> float:
        shortest = max(reserve_kwh / buffer, _SHORTEST_STRETCH_KWH)
        sd = spread.leg_energy_sd(shortest if only_kwh is None else only_kwh / (1 + buffer))
        stretch = spread.factors(spread.energy_mean, sd or 1e-9, _DEVIATIONS)
        scores = np.interp((1 + buffer) / day, stretch, _DEVIATIONS)
        holds = np.array([NormalDist().cdf(score) for score in scores])
        holds = holds**_STRETCHES if only_kwh is None else 1 - (1 - holds) / _SHARE_OF_THE_RISK
        return float(np.average(holds, weights=weights))

    too_little, enough = 0.0, 100.0
    for _ in range(24):
        middle = (too_little + enough) / 2
        too_little, enough = (
            (too_little, middle) if share_home(middle) >= confidence else (middle, enough)
        )
    return round(enough, 4)
