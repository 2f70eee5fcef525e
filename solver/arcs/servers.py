"""The services' addresses. The environment overrides the user's settings."""

import os

from solver.model import InputError
from solver.model.words import tr
from solver.storage.settings import Settings, load_settings

OSRM_URL = "OSRM_BASE_URL"
ITERNIO_URL = "ITERNIO_BASE_URL"
ITERNIO_VERSION = "ITERNIO_API_VERSION"


def osrm_url() -> str:
    return os.environ.get(OSRM_URL) or load_settings().osrm_url


def iternio_server(settings: Settings | None = None) -> tuple[str, int]:
    """The base address and the version. An address that ends in /1 or /2 names its version."""
    settings = settings or load_settings()
    url = (os.environ.get(ITERNIO_URL) or settings.iternio_url).strip().rstrip("/")
    version = str(settings.iternio_version)
    if url.endswith(("/1", "/2")):
        url, version = url[:-2], url[-1]
    version = os.environ.get(ITERNIO_VERSION) or version
    if version not in ("1", "2"):
        raise InputError(tr("this must be 1 or 2"), place=ITERNIO_VERSION)
    return url, int(version)
