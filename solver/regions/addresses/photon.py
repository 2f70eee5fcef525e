"""Address search by a Photon server, for users who have turned it on."""

from typing import Any

from solver import web
from solver.model.directions import LatLon
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions.addresses.postcodes import Postcodes, agree
from solver.regions.addresses.readings import Reading, reading_of, runs, street_runs, typed_text
from solver.regions.addresses.spelling import house_numbers, key, short_keys
from solver.regions.addresses.towns import town_keys
from solver.regions.addresses.vocabulary import LEGAL_FORMS
from solver.regions.geometry import metres_between
from solver.regions.results import Match

_RESULTS = 5
_SAME_PLACE_METRES = 50
_SECONDS_BETWEEN_CALLS = 1.0  # the public server asks for moderation
_MOST_REMEMBERED = 20_000

# Customers' addresses are not written to disk, but nothing is asked twice in one sitting.
_answers: dict[tuple[str, str, LatLon | None], Match | None] = {}


class Photon:
    def __init__(self, url: str, near: LatLon | None, job: JobControl) -> None:
        self._url = web.checked_url(url, tr("the address search")).removesuffix("/api")
        # The server need not learn just where the depot is.
        self._near = near and (round(near[0], 1), round(near[1], 1))
        self._job = job
        self._has_called = False

    def find(self, text: str) -> Match | None:
        question = (self._url, text, self._near)
        if question not in _answers:
            if len(_answers) > _MOST_REMEMBERED:
                _answers.clear()
            _answers[question] = _best(self._ask(text), self._near)
        return _answers[question]

    def _ask(self, text: str) -> list[Match]:
        if self._has_called and not web.is_local(self._url):
            self._job.pause(_SECONDS_BETWEEN_CALLS)
        self._has_called = True
        query = {"q": text, "limit": str(_RESULTS)}
        if self._near:
            query |= {"lat": str(self._near[0]), "lon": str(self._near[1])}
        reply = web.call(tr("the address search"), f"{self._url}/api", self._job, query=query)
        if reply.status != 200:
            raise web.ServiceError(
                tr("the address search answered HTTP {status}", status=str(reply.status))
            )
        try:
            return [_match(text, feature) for feature in reply.body["features"]]
        except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
            raise web.ServiceError(
                tr("the address search sent a reply that cannot be read")
            ) from None


def _match(text: str, feature: Any) -> Match:
    lon, lat = map(float, feature["geometry"]["coordinates"][:2])
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise ValueError("not on Earth")
    name, street, number, postcode, city, district = (
        str(feature["properties"].get(part) or "")
        for part in ("name", "street", "housenumber", "postcode", "city", "district")
    )
    parts = (f"{street or name} {number}".strip(), f"{postcode} {city}".strip())
    # Photon always answers with something and gives no score, so its answer is checked here.
    typed, forms = typed_text(text), {key(street), *short_keys(street)}
    towns = {form for town in (city, district) for form in frozenset.union(*town_keys(town))}
    doubts = [
        _doubt(reading_of(typed, run, (), Postcodes([postcode])), number, postcode, towns)
        for run in street_runs(typed)
        if run.name in forms
    ]
    doubt = min(doubts, key=bool, default=tr("the street is not the one given"))
    return Match(lat, lon, ", ".join(filter(None, parts)), doubt)


def _doubt(reading: Reading, number: str, postcode: str, towns: set[str]) -> str:
    """Names are compared as whole words: Lund is not in Lundavägen."""
    has_town = False
    for phrase in reading.phrases:
        words = phrase.words
        named = {n for name, span in runs(words) if name in towns for n in span}
        beside = 0 if phrase.is_after else len(words) - 1
        if phrase.touches and beside not in named and words[beside] not in LEGAL_FORMS:
            return tr("the street is not the one given")
        # A word before the town may be part of its name, as in Bad Homburg.
        if named and not any(word.isalpha() and word[1:] for word in words[: min(named)][-1:]):
            has_town = True
    fitting = [typed for typed in reading.numbers if typed.text in house_numbers(number)]
    if not fitting or fitting[0].doubt:
        return fitting[0].doubt if fitting else tr("the house number is not the one given")
    codes = [code for phrase in reading.phrases for code in phrase.postcodes]
    if any(agree(code, postcode) for code in codes):
        return ""
    if not has_town:
        return tr("neither town nor postcode confirms it")
    return tr("the postcode is not the one given") if postcode and codes else ""


def _best(matches: list[Match], near: LatLon | None) -> Match | None:
    if not matches:
        return None
    fitting = [match for match in matches if not match.doubt]
    if near:
        fitting.sort(key=lambda match: metres_between(near, (match.lat, match.lon)))
    best, *rest = *fitting, *(match for match in matches if match.doubt)
    at = (best.lat, best.lon)
    others = [m for m in rest if metres_between(at, (m.lat, m.lon)) > _SAME_PLACE_METRES]
    doubt = best.doubt or ("" if all(m.doubt for m in others) else tr("more than one place fits"))
    return Match(*at, best.label, doubt, tuple(others) if doubt else ())
