"""The firm's time at a stop, how much it varies, and the customers who are always slow."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.firm.learning.sample import Flags, Floats, day_sd, leg_sd
from solver.model.experience import Stay
from solver.model.service import Service
from solver.model.spread import DAY_SERVICE_SD, SERVICE_SD, Spread, log_sd

_SDS_PER_MEDIAN_DEVIATION = 1.4826
_ODD_STOP_SDS, _LEAST_ODD_STOP = 3.5, 2.2  # and this many times the day's usual stop
_ODD_DAY_SDS, _LEAST_DAY_SD = 2.5, 0.12
_STOPS_OF_A_DAY = 5  # a day with fewer counts for less
_UNHEARD_DAYS, _HALF_TRUSTED_DAYS = 2.0, 1.4  # the first days move nothing; so many more, half
_NOTICEABLE = 0.03
_SLOW_DAYS, _SLOW_FACTOR, _SLOW_MIN, _SLOW_SDS = 3, 1.5, 2.0, 3.5
_ENOUGH_FOR_A_SPREAD = 50


class Stops(NamedTuple):
    service: Service | None
    spread: Spread
    slow: dict[str, float]  # minutes, by the customer's mark
    odd: frozenset[str]


def expected_min(stay: Stay, service: Service | None) -> float:
    service = service or Service()
    return stay.doors * service.stop_min + stay.orders * service.goods_min(stay.goods)


def fit_stops(stays: Sequence[Stay], stated: Service | None, spread: Spread) -> Stops:
    stays = [stay for stay in stays if stay.minutes and expected_min(stay, stated)]
    if not stays:
        return Stops(stated, spread, {}, frozenset())
    slow = _slow_customers(stays, stated)
    stays = [stay for stay in stays if stay.customer not in slow]
    expected, measured = np.array([(expected_min(s, stated), s.minutes) for s in stays]).T
    day = np.unique([str(stay.date) for stay in stays], return_inverse=True)[1]
    logged = np.array([not stay.is_round for stay in stays])
    kept = ~_odd_stops(np.log(measured / expected), day, logged)

    def by_day(values: Floats) -> Floats:
        return np.asarray(np.bincount(day, values * kept), dtype=np.float64)

    excess = np.log(by_day(measured) / by_day(expected))
    doors = by_day(np.array([stay.doors for stay in stays], dtype=np.float64))
    usual = np.abs(excess - np.median(excess)) <= _ODD_DAY_SDS * max(_sd(excess), _LEAST_DAY_SD)
    heard = max(float(np.minimum(doors / _STOPS_OF_A_DAY, 1)[usual].sum()) - _UNHEARD_DAYS, 0.0)
    trust = heard**2 / (heard**2 + _HALF_TRUSTED_DAYS**2)
    kept &= usual[day]
    ratio = float(measured[kept].sum() / expected[kept].sum())
    service = stated
    if abs(ratio**trust - 1) >= _NOTICEABLE:
        service = (stated or Service()).scaled(ratio**trust)
    if heard and (timed := kept & logged).sum() >= _ENOUGH_FOR_A_SPREAD:
        own = (np.log(measured / expected) - excess[day])[timed]
        days = np.unique(day[timed])
        spread = _spread(
            spread, own, ratio * expected[timed], excess[days] - math.log(ratio), doors[days]
        )
    odd = frozenset(stay.key for stay, is_kept in zip(stays, kept, strict=True) if not is_kept)
    return Stops(service, spread, slow, odd)


def _odd_stops(excess: Floats, day: np.ndarray, logged: Flags) -> Flags:
    """A second break, an unknown charger or a tracker left off. Only long stops are odd."""
    odd = np.zeros(len(excess), dtype=np.bool_)
    if logged.any():
        usual = {d: np.median(excess[logged & (day == d)]) for d in set(day[logged])}
        own = excess[logged] - [usual[d] for d in day[logged]]
        odd[logged] = own > max(_ODD_STOP_SDS * _sd(own), math.log(_LEAST_ODD_STOP))
    return odd


def _slow_customers(stays: Sequence[Stay], stated: Service | None) -> dict[str, float]:
    """Those who take far longer than the other stops of the same days, nearly every time."""
    days, visits = defaultdict(list), defaultdict(list)
    logged = [stay for stay in stays if not stay.is_round]
    excess = [math.log(stay.minutes / expected_min(stay, stated)) for stay in logged]
    for stay, own in zip(logged, excess, strict=True):
        days[stay.date].append(own)
    usual = {date: float(np.median(own)) for date, own in days.items()}
    over = np.array(excess) - [usual[stay.date] for stay in logged]
    for stay, own in zip(logged, over, strict=True):
        visits[stay.customer].append((stay.date, stay.minutes, own))
    slow, noise = {}, _sd(over) if logged else 0.0
    for customer, seen in visits.items():
        dates, minutes, more = zip(*seen, strict=True)
        if not customer or len(set(dates)) < _SLOW_DAYS:
            continue
        taken, factor = float(np.median(minutes)), math.exp(np.median(more))
        is_always = np.quantile(more, 0.25, method="lower") >= math.log(_SLOW_FACTOR)
        is_no_chance = math.log(factor) >= _SLOW_SDS * noise / math.sqrt(len(more))
        if is_always and is_no_chance and taken - taken / factor >= _SLOW_MIN:
            slow[customer] = round(taken, 1)
    return slow


def _spread(spread: Spread, own: Floats, minutes: Floats, days: Floats, doors: Floats) -> Spread:
    usual = Spread().with_service(True)
    scale = np.array([usual.stop_time_sd(each) for each in minutes]) / SERVICE_SD
    by_stop, by_day = spread.service_sd, spread.day_service_sd
    by_stop = leg_sd(SERVICE_SD if by_stop is None else by_stop, list(own / scale))
    noise = log_sd(by_stop) * float(scale.mean()) / np.sqrt(doors)
    by_day = day_sd(DAY_SERVICE_SD if by_day is None else by_day, days, noise)
    return spread.replace(service_sd=by_stop, day_service_sd=by_day)


def _sd(values: Floats) -> float:
    return _SDS_PER_MEDIAN_DEVIATION * float(np.median(np.abs(values - np.median(values))))
