import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws constants from the modules that happen to be loaded, so its examples would
# change with the order of the tests.
providers.is_local_module_file = lambda _: False


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """Keep every test away from the user's history, settings and keys."""
    monkeypatch.setenv("VOLTPLAN_HOME", str(tmp_path_factory.mktemp("home")))
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "keyring.backends.null.Keyring")
    monkeypatch.delenv("ITERNIO_API_KEY", raising=False)


@pytest.fixture(scope="session")
def data():
    """The folder of public benchmarks and real files, which is not part of the project."""
    folder = os.environ.get("VOLTPLAN_TEST_DATA")
    if not folder:
        pytest.skip("VOLTPLAN_TEST_DATA does not name the folder of public test data")
    return Path(folder).resolve()
