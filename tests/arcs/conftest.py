import pytest

from tests.arcs.iternio_stand_in import KEY, Iternio


@pytest.fixture(autouse=True)
def no_servers(monkeypatch):
    """Blank rather than deleted, so that whatever a flag sets is undone too."""
    for variable in ("OSRM_BASE_URL", "ITERNIO_BASE_URL", "ITERNIO_API_VERSION"):
        monkeypatch.setenv(variable, "")


@pytest.fixture
def iternio(no_servers, monkeypatch):
    server = Iternio()
    monkeypatch.setenv("ITERNIO_BASE_URL", server.url)
    monkeypatch.setenv("ITERNIO_API_KEY", KEY)
    yield server
    server.close()


@pytest.fixture(params=[2, 1], ids=["v2", "v1"])
def version(request, no_servers, monkeypatch):
    monkeypatch.setenv("ITERNIO_API_VERSION", str(request.param))
    return request.param
