import shutil
import socket
from pathlib import Path

import pytest


@pytest.fixture
def release(request):
    """The folder that a test module names as `RELEASE`."""
    return Path(__file__).parent / request.module.RELEASE


@pytest.fixture(autouse=True)
def stored(release, own_home, tmp_path, monkeypatch):
    """Work in a copy of what a release stored, with its data folder."""
    folder = shutil.copytree(release, tmp_path / "stored")
    monkeypatch.chdir(folder)
    monkeypatch.setenv("VOLTPLAN_HOME", str(folder / "home"))
    for variable in ("OSRM_BASE_URL", "ITERNIO_BASE_URL", "ITERNIO_API_VERSION"):
        monkeypatch.setenv(variable, "")
    return folder


@pytest.fixture(autouse=True)
def no_network(request, monkeypatch):
    if "map_server" not in request.fixturenames:
        monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("it connected"))
