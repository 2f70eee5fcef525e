"""A plan on many random days, and what it takes to make it safer."""

from solver.analysis.simulation.risk import Band, Simulation
from solver.analysis.simulation.running import simulate

__all__ = ["Band", "Simulation", "simulate"]
