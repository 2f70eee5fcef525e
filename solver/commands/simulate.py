"""`voltplan simulate`: test a plan against random delays and energy use."""

import argparse
import json
from dataclasses import asdict
from typing import Any

from solver.analysis.simulation import Band, Simulation, simulate
from solver.analysis.simulation.outlook import outlook
from solver.arcs.building import arcs_of_plan
from solver.commands import analysis_options as shared
from solver.commands.options import add_day_arguments, day_from
from solver.model.spread import Spread
from solver.storage.atomic import write_atomically

FORMAT = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser)
    shared.add_plan_argument(parser)
    add = parser.add_argument
    add("--runs", type=int, default=10_000, metavar="N", help="days to simulate (10,000)")
    add("--seed", type=int, default=1, metavar="N", help="the same seed gives the same days")
    add("--out", metavar="REPORT.json", help="write every figure, stop by stop")
    shared.add_spread_arguments(parser)


def run(args: argparse.Namespace) -> None:
    spread, day = shared.spread_from(args), day_from(args)
    plan, spread = shared.plan_for(day, args.plan), spread or day.spread
    simulation = simulate(
        day, arcs_of_plan(day, plan), plan, spread, runs=args.runs, seed=args.seed
    )
    if args.out:
        report = _report(simulation, spread, args.seed)
        write_atomically(args.out, json.dumps(report, indent=1, ensure_ascii=False) + "\n")
    print(simulation.summary)
    print(outlook(simulation))
    for van in simulation.vans:
        print(van.sentence)


def _report(simulation: Simulation, spread: Spread, seed: int) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "runs": simulation.runs,
        "seed": seed,
        "spread": spread.model_dump(),
        "planned_cost": simulation.planned_cost,
        "mean_cost": simulation.mean_cost,
        "cost": simulation.cost._asdict(),
        "trouble_free": simulation.trouble_free,
        "late_stops": simulation.late_stops,
        "summary": simulation.summary,
        "vans": [asdict(van, dict_factory=_with_named_bands) for van in simulation.vans],
    }


def _with_named_bands(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {key: value._asdict() if isinstance(value, Band) else value for key, value in fields}
