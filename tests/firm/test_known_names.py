"""A sheet with names alone is placed from the address book."""

import pytest

from solver import load_day
from solver.cli import main
from tests.firm.firms import ADA, BO, founded


@pytest.mark.parametrize(("names", "status"), [((ADA.name, BO.name), 0), (("Nobody", "Else"), 2)])
def test_names_alone(tmp_path, names, status):
    founded(customers=[ADA, BO])
    (sheet := tmp_path / "names.csv").write_text(
        "Order,Customer\n1,{}\n2,{}\n".format(*names), "utf-8"
    )
    out = tmp_path / "day.yaml"
    assert main(["new", "--customers", str(sheet), "--out", str(out)], None) == status
    assert status or [o.lat for o in load_day(out).customers] == [ADA.lat, BO.lat]
