"""No release takes a name, an argument or a flag away."""

from pathlib import Path

import pytest

from tests.released import surface
from tests.released.comparing import stored_json


@pytest.fixture(params=sorted(Path(__file__).parent.glob("v*_*_*")), ids=lambda path: path.name)
def release(request):
    return request.param


def test_no_flag_is_gone():
    assert set(Path("flags.txt").read_text().splitlines()) - set(surface.flags()) == set()


def test_each_name_takes_what_it_took_and_needs_no_more():
    for name, then in stored_json("surface.json").items():
        now = surface.described(name)
        assert now["positional"][: len(then["positional"])] == then["positional"], name
        assert set(then["keywords"]) <= set(now["keywords"]), name
        assert set(now["required"]) <= set(then["required"]), name
        assert set(then["attributes"]) <= set(now["attributes"]), name
