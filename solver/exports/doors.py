"""A route's calls as a driver makes them: each door once, and the doors of one parking together."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from solver.exports.calls import Call
from solver.exports.whereabouts import whereabouts
from solver.model.words import Words


def parkings(calls: Iterable[Call], words: Words) -> list[list[Call]]:
    """For each time that the van stops, a call for each door."""
    sites = groupby(calls, key=lambda call: _van_of(call) or call.stop.site or id(call))
    return [
        [_as_one(list(door), words) for _, door in groupby(site, key=lambda call: call.position)]
        for _, site in sites
    ]


def doors(calls: Iterable[Call], words: Words) -> list[Call]:
    return [door for parking in parkings(calls, words) for door in parking]


def parking_advice(parking: Sequence[Call], words: Words) -> str:
    if len(parking) < 2:
        return ""
    stand = next((call for call in parking if not call.stop.parked_at), None)
    return words.plural(
        "Park once, at {place}, and serve this door on foot.",
        "Park once, at {place}, and serve these {count} doors on foot.",
        len(parking),
        place=stand.address or stand.name if stand else whereabouts(parking[0].parking, None),
    )


def _van_of(call: Call) -> tuple[str, ...]:
    return ("van", call.order.from_van) if call.order and call.order.from_van else ()


def _as_one(calls: list[Call], words: Words) -> Call:
    first, last = calls[0], calls[-1]
    if van := _van_of(first):
        name = words.plural(
            "Take {count} order from van {van}",
            "Take {count} orders from van {van}",
            len(calls),
            van=van[1],
        )
        work = [task for call in calls for task in call.work]
    elif len(calls) == 1:
        return first
    else:
        name = ", ".join(dict.fromkeys(call.name for call in calls))
        work = [f"{c.stop.id}: {', '.join(filter(None, c.work))}" for c in calls if any(c.work)]
    ends = {key: getattr(last.stop, key) for key in ("departure", "soc_departure", "load")}
    return replace(
        first,
        stop=first.stop.model_copy(update=ends),
        name=name,
        address=" / ".join(dict.fromkeys(filter(None, (call.address for call in calls)))),
        km=sum(call.km for call in calls),
        done=last.done,
        charging=" ".join(filter(None, (call.charging for call in calls))),
        work=tuple(work),
        window=" · ".join(dict.fromkeys(filter(None, (call.window for call in calls)))),
        remarks=tuple(dict.fromkeys(remark for call in calls for remark in call.remarks)),
        faults=tuple(fault for call in calls for fault in call.faults),
        forbidden=any(call.forbidden for call in calls),
        collects=any(call.collects for call in calls),
        cash=sum(call.cash for call in calls),
        joined=tuple(calls),
    )
