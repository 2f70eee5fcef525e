"""The compiled hot loops. The kernel proposes; the engine verifies."""

from solver.kernel.pricer import Pricer
from solver.kernel.translation import Translation
from solver.kernel.weights import Weights

__all__ = ["Pricer", "Translation", "Weights"]
