"""HTTP for the arc services: one try, no redirects, and faults in plain words."""

import ipaddress
import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

from solver.model import InputError, VoltplanError
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.version import __version__

if TYPE_CHECKING:
    import requests

USER_AGENT = f"Voltplan/{__version__}"
CONNECT_SECONDS, ANSWER_SECONDS = 10.0, 60.0
MAX_REPLY_BYTES = 64 * 1024 * 1024
TRIES_WHEN_BUSY, LONGEST_WAIT_SECONDS = 5, 120.0


class ServiceError(VoltplanError):
    """A service could not be reached, refused a call or answered nonsense."""


class NotServed(ServiceError):
    """The call certainly had no effect, so it cannot have been billed."""


@dataclass(frozen=True)
class Reply:
    status: int
    body: Any  # None if it is not JSON
    retry_after: str = ""


def checked_url(url: str, service: str) -> str:
    url = url.strip().rstrip("/")
    try:
        parts = urlsplit(url)
        fits = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        fits = False
    if not fits or re.search(r"[\s?#]", url):
        raise InputError(
            tr(
                "the address of {service} must look like https://host or http://host:5000",
                service=service,
            )
        )
    return url


def host_of(url: str) -> str:
    """The part of an address that is safe to show: it may also hold a password."""
    return urlsplit(url).hostname or ""


def is_local(url: str) -> bool:
    try:
        return ipaddress.ip_address(host_of(url)).is_loopback
    except ValueError:
        return host_of(url) == "localhost"


def session_for(url: str) -> "requests.Session":
    """It trusts the system's certificates, which a firm's proxy needs, beside those of requests."""
    import ssl

    import requests  # slow to load, and most mornings need no network
    import truststore

    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)

    class Adapter(requests.adapters.HTTPAdapter):
        def init_poolmanager(self, *args: Any, **named: Any) -> None:
            super().init_poolmanager(*args, ssl_context=context, **named)

        def proxy_manager_for(self, proxy: str, **named: Any) -> Any:
            return super().proxy_manager_for(proxy, ssl_context=context, **named)

    session = requests.Session()
    session.mount("https://", Adapter())
    session.trust_env = not is_local(url)
    return session


def call(
    service: str,
    url: str,
    job: JobControl,
    *,
    headers: Mapping[str, str] | None = None,
    query: Mapping[str, str] | None = None,
    body: object = None,
) -> Reply:
    """POST if there is a body, else GET. Only a call turned away with 429 is sent again."""
    for tries in range(1, TRIES_WHEN_BUSY + 1):
        reply = _send(service, url, headers or {}, query, body)
        if reply.status != 429:
            return reply
        wait = seconds_to_wait(reply.retry_after, default=2.0**tries)
        if wait > LONGEST_WAIT_SECONDS:
            minutes = math.ceil(wait / 60)
            raise NotServed(
                tr(
                    "{service} has had too many calls; try again in {minutes} minutes",
                    service=service,
                    minutes=minutes,
                )
            )
        if tries < TRIES_WHEN_BUSY:
            job.pause(
                wait, tr("{service} is busy; waiting {wait:.0f} s", service=service, wait=wait)
            )
    raise NotServed(
        tr("{service} has had too many calls (HTTP 429); try again later", service=service)
    )


def _send(
    service: str,
    url: str,
    headers: Mapping[str, str],
    query: Mapping[str, str] | None,
    body: object,
) -> Reply:
    import requests  # slow to load, and most mornings need no network

    # The library's own messages quote addresses and headers, so none of them is passed on.
    try:
        with session_for(url) as session:
            if "Authorization" in headers:
                session.auth = lambda request: request  # or a .netrc file would replace the header
            response = session.request(
                "GET" if body is None else "POST",
                url,
                params=query,
                json=body,
                headers={"User-Agent": USER_AGENT, **headers},
                timeout=(CONNECT_SECONDS, ANSWER_SECONDS),
                allow_redirects=False,
                stream=True,
            )
            content = _content(service, response)
    except (requests.RequestException, ValueError) as error:
        raise _fault(service, url, error) from None
    try:
        parsed = json.loads(content)
    except (ValueError, RecursionError):
        parsed = None
    return Reply(response.status_code, parsed, response.headers.get("Retry-After", ""))


def _content(service: str, response: "requests.Response") -> bytes:
    content = bytearray()
    for chunk in response.iter_content(1 << 16):
        content += chunk
        if len(content) > MAX_REPLY_BYTES:
            raise ServiceError(
                tr(
                    "{service} sent more than {size} MB in one reply",
                    service=service,
                    size=MAX_REPLY_BYTES >> 20,
                )
            )
    return bytes(content)


def _fault(service: str, url: str, error: Exception) -> ServiceError:
    import requests  # slow to load, and most mornings need no network

    # A failure to connect comes wrapped with its `reason`; one after sending does not.
    wrapped = error.args[0] if error.args else None
    if hasattr(wrapped, "reason") or isinstance(error, requests.exceptions.InvalidURL):
        insecure = isinstance(error, requests.exceptions.SSLError)
        advice = tr("no secure connection could be made") if insecure else tr("check the network")
        return NotServed(
            tr(
                "{service} could not be reached at {host}; {advice}",
                service=service,
                host=host_of(url),
                advice=advice,
            )
        )
    if isinstance(error, requests.Timeout):
        return ServiceError(
            tr(
                "{service} did not answer within {seconds:g} s",
                service=service,
                seconds=ANSWER_SECONDS,
            )
        )
    return ServiceError(
        tr("the connection to {service} broke before it had answered", service=service)
    )


def seconds_to_wait(retry_after: str, default: float) -> float:
    if re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", retry_after.strip()):
        return float(retry_after)
    try:
        moment = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return default
    moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return max(0.0, (moment - datetime.now(UTC)).total_seconds())
