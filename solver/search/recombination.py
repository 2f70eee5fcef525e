"""The cheapest plan that pooled routes can make up, by set partitioning."""

import numpy as np

from solver.kernel import _native as native
from solver.search.monitor import Monitor, Rounds


def recombine(monitor: Monitor, pool: native.Pool, seconds: float) -> Rounds | None:
    return None
