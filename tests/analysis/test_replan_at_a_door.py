import pytest

from tests.test_features_together import QUICK, plan_day, stops_of, voltplan


@pytest.mark.parametrize("keep", ["most", "nothing"])
def test_a_van_that_is_at_a_door_does_not_stop_there_again(keep, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan_day(orders="abcde")
    hour, minute = divmod(int(stops_of("plan.json")[0]["arrival"] / 60) + 2, 60)
    flags = f"--at {hour:02}:{minute:02} --keep {keep} --out new.json {QUICK}"
    assert voltplan(f"replan day.yaml plan.json {flags}") == 0
    stops = stops_of("new.json")
    assert len(stops) == 5
    assert stops[-1]["departure"] - stops[0]["arrival"] == pytest.approx(300)
