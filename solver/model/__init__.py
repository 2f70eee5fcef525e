"""Frozen, typed values. This package imports no sibling."""

from solver.model.arc_settings import ArcSettings
from solver.model.arcs import ARC_ORIGINS, ArcOrigin, Arcs, Energy
from solver.model.benchmark import Benchmark
from solver.model.clock import Window
from solver.model.costs import CostFunction, Costs, Margin, Penalties
from solver.model.day import Day
from solver.model.errors import Cancelled, InputError, VoltplanError
from solver.model.places import Charger, Customer, Depot, Place
from solver.model.plan import Plan, Route, Stop, Unassigned, Violation
from solver.model.progress import Progress, Report
from solver.model.rules import Rules
from solver.model.search_settings import SearchSettings
from solver.model.traffic import LegChange, LegTraffic, Period, Traffic
from solver.model.vehicles import Break, Lock, VanState, Vehicle

__all__ = [
    "ARC_ORIGINS",
    "ArcOrigin",
    "ArcSettings",
    "Arcs",
    "Benchmark",
    "Break",
    "Cancelled",
    "Charger",
    "CostFunction",
    "Costs",
    "Customer",
    "Day",
    "Depot",
    "Energy",
    "InputError",
    "LegChange",
    "LegTraffic",
    "Lock",
    "Margin",
    "Penalties",
    "Period",
    "Place",
    "Plan",
    "Progress",
    "Report",
    "Route",
    "Rules",
    "SearchSettings",
    "Stop",
    "Traffic",
    "Unassigned",
    "VanState",
    "Vehicle",
    "Violation",
    "VoltplanError",
    "Window",
]
