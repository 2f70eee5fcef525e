"""How long each panel holds up the window when a large plan is streamed to it.

python -m benchmarks.panels
"""

import argparse
import random
import sys
import time
from dataclasses import replace

from PySide6.QtWidgets import QApplication

from gui.panels import PanelTabs
from gui.panels.tabs import Topic
from gui.shell.application import start_application
from gui.state.document import Document
from solver.arcs import build_arcs
from solver.engine import Itinerary, Problem, Visit, evaluate
from solver.model import Day
from solver.model.day_state import DayState

LIMIT_MS = 100
PLANS = 10


def invented_state(stops: int, vans: int) -> DayState:
    """Stops dealt out in turn: crossing routes with many broken limits are the most to draw."""
    draw = random.Random(1)

    def place(id_: str) -> dict[str, object]:
        return {"id": id_, "lat": draw.uniform(55.5, 55.9), "lon": draw.uniform(13.0, 13.7)}

    order = {"demand": {"kg": 20}, "windows": ["09:00-12:00"]}
    van = {"battery_kwh": 40, "consumption_kwh_per_km": 0.2, "capacity": {"kg": 650}}
    day = Day.model_validate(
        {
            "depots": [place("hub")],
            "vehicles": [van | {"id": "van", "count": vans}],
            "customers": [place(f"c{number}") | order for number in range(stops)],
            "chargers": [place("plug")],
        }
    )
    arcs = build_arcs(day)
    problem, plug = Problem(day, arcs), len(day.points) - 1
    itineraries = []
    for number, id_ in enumerate(day.vans):
        visits = [Visit(node) for node in problem.customers[number::vans]]
        visits.insert(len(visits) // 2, Visit(plug, 15, plug))
        itineraries.append(Itinerary(id_, 8 * 3600, (Visit(0), *visits, Visit(0))))
    return DayState(day, evaluate(problem, itineraries), arcs, day)


def longest_stall(tabs: PanelTabs, document: Document) -> float:
    """Milliseconds of the longest turn of the event loop, drawing and painting together."""
    longest = 0.0
    for _ in range(PLANS):
        plan = document.state.plan
        document.show(replace(document.state, plan=plan and plan.model_copy()))
        while not tabs.is_idle():
            started = time.perf_counter()
            QApplication.processEvents()
            if tabs.is_idle():
                tabs.repaint()
            longest = max(longest, time.perf_counter() - started)
            time.sleep(0.005)
    return 1000 * longest


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, default=1000)
    parser.add_argument("--vans", type=int, default=100)
    args = parser.parse_args()
    application, document = start_application(), Document()
    document.open(invented_state(args.stops, args.vans))
    tabs = PanelTabs(document)
    tabs.resize(950, 250)
    tabs.show()
    stalls = {}
    for title in (Topic.BATTERY, Topic.TIMELINE, Topic.LOAD, Topic.COSTS):
        tabs.show_panel(title)
        application.processEvents()
        stalls[title] = longest_stall(tabs, document)
        print(f"{title:10}{stalls[title]:6.0f} ms")
    return 0 if max(stalls.values()) < LIMIT_MS else 1


if __name__ == "__main__":
    sys.exit(main())
