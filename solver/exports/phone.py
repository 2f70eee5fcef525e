"""A driver's day as one small page for a phone. It needs no network and runs no script."""

import html
from collections.abc import Iterator, Sequence

from solver.exports.calls import Call, rounded_parts
from solver.exports.departure import charge_advice
from solver.exports.doors import parking_advice, parkings
from solver.exports.handover import Handover
from solver.exports.links import call_link, message_link
from solver.exports.loading import trips_to_load
from solver.model import Route
from solver.model.words import printable

_STYLE = """
:root { color-scheme: light dark; --page: #eef0f3; --card: #fff; --ink: #1c2026; --quiet: #555c66;
  --accent: #0b6bb0; --alarm: #c8202f; --charge: #fff5cc }
@media (prefers-color-scheme: dark) { :root { --page: #14171b; --card: #262a30; --ink: #eef1f4;
  --quiet: #b0b7c0; --accent: #7dbcf0; --alarm: #ff8a92; --charge: #453c14 } }
body { max-width: 34rem; margin: auto; padding: .6rem; background: var(--page); color: var(--ink);
  font: 1rem/1.35 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.4rem } h2 { margin: 0; font-size: 1.1rem } p { margin: .2rem 0 }
header, section { margin-bottom: .6rem; padding: .7rem .8rem; border-radius: .6rem;
  background: var(--card) }
label { display: flex; gap: .6rem; justify-content: space-between }
input { flex: none; width: 1.7rem; height: 1.7rem; margin: 0 }
section:has(input:checked) { opacity: .55 }
section:has(input:checked) > :not(label) { display: none }
nav { display: flex; gap: .5rem; margin-top: .5rem }
nav a { flex: 1; padding: .7rem .2rem; align-content: center;
  border: 2px solid var(--accent); border-radius: .5rem;
  color: var(--accent); font-weight: 600; text-align: center; text-decoration: none }
nav:not(.plain) a:first-child { background: var(--accent); color: var(--card) }
summary { padding: .5rem 0; color: var(--accent) } ol { margin: 0 }
.quiet { color: var(--quiet) } .strong, .alarm { font-weight: 700 } .alarm { color: var(--alarm) }
.charge { background: var(--charge) }
.tag { padding: .1rem .5rem; border-radius: .3rem; background: var(--ink); color: var(--card) }
.site { padding-left: .5rem; border-left: .3rem solid var(--accent) }
"""


def phone_page(handover: Handover, sheet: str = "") -> bytes:
    """It is meant for one van's part of a plan. `sheet` is the address of its PDF."""
    title = " · ".join((*map(handover.title, handover.plan.routes), handover.dated_name))
    parts = (
        f'<!DOCTYPE html><html lang="{handover.language}"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta name="format-detection" content="telephone=no">',  # order numbers look like them
        '<meta name="referrer" content="no-referrer">',
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">",
        _tag("title", title.strip(" ·")),
        f"<style>{_STYLE}</style></head><body>",
        *(part for route in handover.plan.routes for part in _route(handover, route, sheet)),
        "</body></html>\n",
    )
    return "\n".join(filter(None, parts)).encode("utf-8")


def _route(handover: Handover, route: Route, sheet: str) -> Iterator[str]:
    yield f'<header style="border-top: .4rem solid {handover.colour(route)}">'
    yield _tag("p", handover.warning(route), "alarm")
    yield _tag("h1", handover.title(route))
    yield _tag("p", handover.dated_name)
    yield _tag("p", handover.summary(route))
    yield _tag("p", charge_advice(handover.day, route, handover.words), "strong")
    yield _tag("p", handover.cash_advice(route), "strong")
    yield from _messages(handover, route)
    yield _buttons([(handover.words("The sheet as PDF"), sheet)], "plain")
    yield "</header>"
    loads = {id(trip.depot.stop): trip.deliveries for trip in trips_to_load(handover, route)}
    stops = parkings(handover.calls(route), handover.words)
    kms = rounded_parts([sum(call.km for call in parking) for parking in stops], 1)
    for parking, km in zip(stops, kms, strict=True):
        advice = _tag("p", parking_advice(parking, handover.words), "strong")
        yield advice and f"<div class=site>{advice}"
        for call in parking:
            yield f"<section{' class=charge' if call.charging else ''}>"
            yield from _call(handover, route, call, km if call is parking[0] else 0.0)
            items = (_load_line(handover, each) for each in loads.get(id(call.stop), ()))
            yield _folded(handover.words("Load the last stop first"), list(items))
            yield "</section>"
        yield advice and "</div>"
    yield _tag("p", handover.sources(route), "quiet")


def _messages(handover: Handover, route: Route) -> Iterator[str]:
    """Each opens the phone's own messages, with the text filled in."""
    words, van = handover.words, handover.title(route)
    links = [(words("I am late"), words("{van}: I am late. Minutes:", van=van))]
    if route.stops[0].soc_departure is not None:
        links.append((words("Charge now"), words("{van}: my charge now, in %:", van=van)))
    yield _tag("p", words("Tell the office"), "quiet")
    yield _buttons(
        [(title, message_link(handover.office_phone, text)) for title, text in links], "plain"
    )


def _buttons(links: Sequence[tuple[str, str]], look: str = "") -> str:
    buttons = [f'<a href="{html.escape(to)}">{html.escape(text)}</a>' for text, to in links if to]
    return f"<nav{look and f' class={look}'}>{''.join(buttons)}</nav>" if buttons else ""


def _call(handover: Handover, route: Route, call: Call, km: float) -> Iterator[str]:
    words = handover.words
    tick = f"<input type=checkbox{' checked' if call.done else ''}>"
    yield f"<label>{_tag('h2', call.title)}{tick}</label>"
    yield _tag("b", words("Collection"), "tag") if call.collects else ""
    yield _tag("p", call.address)
    far = f"{words.number(km)} km" if km else ""
    yield _tag("p", _dotted(call.times, far, call.battery and f"{words('Battery')} {call.battery}"))
    order = f"{words('Order no.')} {', '.join(call.order_numbers)}" if call.order_numbers else ""
    yield _tag("p", _dotted(order, call.phone), "quiet")
    yield _tag("p", " ".join(call.faults), "alarm")
    yield _tag("p", call.charging, "strong")
    yield _tag("p", _dotted(*call.tasks))
    way = handover.link(call.parking) if call.driven_to else ""
    links = [(words("Navigate"), way), (words("Call"), call_link(call.phone))]
    if orders := call.order_numbers:
        news = words("{van}: {orders:list} not delivered. Why:", van=route.vehicle, orders=orders)
        links.append((words("Not delivered"), message_link(handover.office_phone, news)))
    yield _buttons(links)
    yield _folded(words("Directions"), handover.turns(call) if handover.with_turns else [])


def _load_line(handover: Handover, call: Call) -> str:
    return _dotted(call.stop.id, call.name, handover.words.load(call.goods))


def _folded(title: str, lines: list[str]) -> str:
    items = "".join(_tag("li", line) for line in lines)
    return f"<details>{_tag('summary', title)}<ol>{items}</ol></details>" if items else ""


def _dotted(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def _tag(name: str, text: str, look: str = "") -> str:
    """The one way in which a day's text gets into the page."""
    opening = f"{name} class={look}" if look else name
    return f"<{opening}>{html.escape(printable(text))}</{name}>" if text else ""
