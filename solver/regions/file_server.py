"""HTTP for files on a map server: redirects are followed, and a failed try is made again."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from solver import web
from solver.model import InputError
from solver.model.job_control import JobControl
from solver.model.words import tr

if TYPE_CHECKING:
    import requests

PAUSES_SECONDS = (1.0, 3.0, 10.0)  # before each further try; a try that gains ground starts anew
_WAIT_SECONDS = 20
CHUNK_BYTES = 64 * 1024
_MISSING, _BUSY = (403, 404, 410), (408, 429, 500, 502, 503, 504)  # S3 says 403 of no such file
PARTIAL, BAD_RANGE = 206, 416


class Missing(InputError):
    """The server has no such file."""


class Broken(Exception):
    """A try failed in a way that the next may not."""

    def __init__(self, cause: str, retry_after: str = "") -> None:
        self.cause, self.retry_after = cause, retry_after


def size_of(url: str, job: JobControl, *, may_lack: bool = False) -> int:
    """0 if the server does not say. Some fail on HEAD alone, so only GET can find a fault.

    Of a file that `may_lack`, such as the heights of the open sea, HEAD's word is taken.
    """

    def ask() -> int:
        with reply_from(url, method="HEAD") as reply:
            return length_of(reply) if reply.ok else 0

    def touch() -> int:
        with reply_from(url, {"Range": "bytes=0-0"}):
            return 0

    try:
        return job.wait_for(ask)
    except (Broken, Missing) as error:
        if may_lack and isinstance(error, Missing):
            raise
        return with_retries(url, touch, job)


def small_file(url: str, job: JobControl, most_bytes: int = web.MAX_REPLY_BYTES) -> bytes:
    """A file's content, cut off after about `most_bytes`."""

    def read() -> bytes:
        content = bytearray()
        with reply_from(url, {"Accept-Encoding": "gzip"}) as reply:
            for chunk in reply.iter_content(CHUNK_BYTES):
                content += chunk
                if len(content) > most_bytes or job.stopped:
                    break
        return bytes(content)

    return with_retries(url, read, job)


def with_retries[T](
    url: str, attempt: Callable[[], T], job: JobControl, held: Callable[[], int] = lambda: 0
) -> T:
    failures, most = 0, held()
    while True:
        try:
            return job.wait_for(attempt)
        except Broken as broken:
            if held() > most:
                failures, most = 0, held()
            wait = web.seconds_to_wait(broken.retry_after, 0.0)
            if failures == len(PAUSES_SECONDS) or wait > web.LONGEST_WAIT_SECONDS:
                failed = tr(
                    "{url}: the download failed, because {cause}. Check the network and try "
                    "again, or use a map file from another computer.",
                    url=shown(url),
                    cause=broken.cause,
                )
                kept = tr("What has come so far is kept.") if most else ""
                raise web.ServiceError(f"{failed} {kept}".strip()) from None
            wait = max(wait, PAUSES_SECONDS[failures])
            job.pause(
                wait,
                tr("Trying again in {wait:.0f} s, because {cause}", wait=wait, cause=broken.cause),
            )
            failures += 1


@contextmanager
def reply_from(
    url: str, headers: Mapping[str, str] | None = None, method: str = "GET"
) -> Iterator["requests.Response"]:
    """Redirects are followed. The library's messages may quote a password, so none is passed on."""
    import requests  # slow to load, and most mornings need no network

    headers = {"User-Agent": web.USER_AGENT, "Accept-Encoding": "identity", **(headers or {})}
    try:
        with (
            web.session_for(url) as session,
            session.request(
                method, url, headers=headers, stream=True, timeout=_WAIT_SECONDS
            ) as reply,
        ):
            status = reply.status_code
            answer = tr("the server answered {status}", status=f"{status} {reply.reason}")
            advice = tr("{answer}; check the address", answer=answer)
            if status in _BUSY:
                raise Broken(answer, reply.headers.get("Retry-After", ""))
            if status in _MISSING:
                raise Missing(advice, file=shown(url))
            if not reply.ok and status != BAD_RANGE and method == "GET":
                raise InputError(advice, file=shown(url))
            yield reply
    except (ValueError, requests.TooManyRedirects):
        raise InputError(tr("this web address leads nowhere"), file=shown(url)) from None
    except requests.exceptions.SSLError:
        raise Broken(tr("no secure connection could be made")) from None
    except requests.RequestException:
        raise Broken(tr("the connection could not be made or broke")) from None


def length_of(reply: "requests.Response") -> int:
    length = reply.headers.get("Content-Length", "")
    return int(length) if length.isdecimal() else 0


def shown(url: str) -> str:
    """Without password or key. A file's sum goes by the name of the file."""
    return re.sub(r"(?<=//)[^/]*@|(\.md5)?(\?.*)?$", "", url)
