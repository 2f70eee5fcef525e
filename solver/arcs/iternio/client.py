"""Calls to Iternio. Only `plan` is billed."""

from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

from solver import web
from solver.arcs.iternio import version1, version2
from solver.arcs.iternio.keys import checked_key, find_key
from solver.arcs.iternio.legs import Leg, legs_of
from solver.arcs.iternio.profiles import Profile
from solver.arcs.servers import iternio_server
from solver.arcs.source import Position
from solver.model import InputError
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.storage.settings import Settings

SERVICE = "Iternio"
UNREADABLE = (LookupError, TypeError, ValueError, AttributeError)
_KNOWN_TYPECODE = "nissan:env200:18:40:none"


def secure_url(url: str) -> str:
    url = web.checked_url(url, SERVICE)
    if url.lower().startswith("http:") and not web.is_local(url):
        raise InputError(tr("the address of Iternio must start with https, to protect the key"))
    return url


class Client:
    def __init__(
        self, job: JobControl | None = None, *, key: str = "", settings: Settings | None = None
    ) -> None:
        url, self.version = iternio_server(settings)
        self._url = secure_url(url)
        self._key = checked_key(key or find_key())
        self.job = job or JobControl()

    def test_key(self) -> None:
        """Make a free call, and raise if the key is refused."""
        if self.version == 2:
            path = f"vehicle-model/by-typecode/{quote(_KNOWN_TYPECODE, safe=':')}/ref-cons"
            self.job.wait_for(lambda: self.ask(path))
        else:
            query = {"lat": "55.7", "lon": "13.19", "radius": "1000", "types": "ccs", "limit": "1"}
            self.job.wait_for(lambda: self.ask("get_chargers", query=query))

    def plan(self, points: Sequence[Position], profile: Profile) -> list[Leg | None] | None:
        """The legs between the points in their order, or None if there is no such route."""
        request = (version2 if self.version == 2 else version1).plan_request(points, profile)
        result = self.ask("plan", body=request)
        if result is None:
            return None
        try:
            if self.version == 2:
                trip = version2.read_trip(result, points)
            else:
                trip = version1.read_trip(result, len(points))
            return legs_of(trip, profile) if trip else None
        except UNREADABLE:
            raise web.ServiceError(
                tr("{} sent a plan that cannot be read{}", SERVICE, self._said(result))
            ) from None

    def ask(self, path: str, *, query: Mapping[str, str] | None = None, body: object = None) -> Any:
        """A reply's content, without version 1's wrapper. None if that says "no route"."""
        if self.version == 2:
            headers = {"X-API-KEY": self._key}
        else:
            headers = {"Authorization": f"APIKEY {self._key}"}
        url = f"{self._url}/{self.version}/{path}"
        reply = web.call(SERVICE, url, self.job, headers=headers, query=query, body=body)
        self._check(reply)
        if self.version == 2:
            return reply.body
        status = reply.body.get("status") if isinstance(reply.body, dict) else None
        if status in version1.NO_ROUTE:
            return None
        if status not in ("ok", "invalid") or not isinstance(reply.body.get("result"), dict | list):
            raise web.ServiceError(tr("{} reported an error{}", SERVICE, self._said(reply.body)))
        return reply.body["result"]

    def _check(self, reply: web.Reply) -> None:
        answer = f"(HTTP {reply.status}){self._said(reply.body)}"
        if reply.status == 401:
            raise web.NotServed(tr("{} refused the key {}", SERVICE, answer))
        if reply.status == 403:
            raise web.NotServed(
                tr("{} refused the key, which may lack planning rights {}", SERVICE, answer)
            )
        if 400 <= reply.status < 500 and reply.status != 408:
            raise web.NotServed(tr("{} refused the call {}", SERVICE, answer))
        if not 200 <= reply.status < 300:
            raise web.ServiceError(tr("{} failed {}", SERVICE, answer))
        if reply.body is None:
            raise web.ServiceError(tr("{} sent a reply that is not JSON", SERVICE))

    def _said(self, body: object) -> str:
        """The service's own words, on one line and without the key, which it may echo."""
        fields = body if isinstance(body, dict) else {}
        texts = (fields.get(name) for name in ("message", "fail_reason", "error", "result"))
        text = next((text for text in texts if text and isinstance(text, str)), "")
        for form in (self._key, quote(self._key, safe="")):
            text = text.replace(form, "[key]")
        text = " ".join("".join(c if c.isprintable() else " " for c in text).split())[:200]
        return f": {text}" if text else ""
