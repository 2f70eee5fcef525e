import pytest

from solver import build_arcs, solve
from solver.analysis.replan.doors import repriced_by_door
from solver.engine import Problem, reprice
from tests.analysis.days import VAN, at, day_of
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


def test_a_stop_that_the_locks_had_made_shorter_gets_the_break_that_it_needs():
    early = at("early", 30, windows=["09:00-11:00"], service_min=1)
    orders = [early, at("any", 30), at("late", 30, windows=["14:00-16:00"])]
    locks = [{"vehicle": "A", "stops": ["early"]}, {"vehicle": "B", "stops": ["late", "any"]}]
    day = day_of(orders, [VAN | {"id": "A"}, VAN | {"id": "B"}])
    route = solve(day.replace(locks=locks)).routes[-1]
    hours = (route.end - route.stops[0].departure + 60) / 3600  # a minute to spare
    day = day.replace(rules={"rest": {"after_hours": hours, "minutes": 20}})
    found, problem = solve(day.replace(locks=locks)), Problem(day, build_arcs(day))
    assert found.feasible and not reprice(problem, found).feasible
    mended = repriced_by_door(problem, found)
    assert mended.feasible
    assert [stop.kind for stop in mended.routes[-1].stops].count("break") == 1
