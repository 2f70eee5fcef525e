"""Van and stops in; schedule, cost and broken limits out."""

from solver.engine.fleet import VehicleType
from solver.engine.itinerary import Itinerary, Visit, itinerary_of
from solver.engine.pricing import evaluate, reprice
from solver.engine.problem import Problem

__all__ = ["Itinerary", "Problem", "VehicleType", "Visit", "evaluate", "itinerary_of", "reprice"]
