"""The settings of the thesis's algorithms. The defaults are its Tables B.3 and B.4."""

from typing import Annotated, Literal

from pydantic import Field

from solver.model.base import Amount, Share, Value, setting

Count = Annotated[int, Field(ge=1, le=10**6)]
Relaxation = Annotated[float, Field(ge=-1, le=1)]  # below 0 counts as 0
Choice = Literal["constant", "cost"]
InterRouteName = Literal["swap_nodes", "two_opt", "insert", "insert_costly", "insert_endpoints"]
IntraRouteName = Literal[
    "two_opt", "reverse", "swap", "insert", "swap_chargers", "swap_vehicle", "swap_end_depot"
]


class Targets(Value):
    """How often an operator between routes is drawn, and which stops it is tried on."""

    weight: Amount = setting("Weight", "How often it is drawn. 0 turns it off.", default=1.0)
    routes: Count | None = setting("Routes", "All if empty.", default=None)
    nodes: Count | None = setting("Stops of each route", "All if empty.", default=None)
    route_choice: Choice = setting("Draw routes by", default="constant")
    node_choice: Choice = setting("Draw stops by", default="constant")


def _table_b4() -> dict[InterRouteName, Targets]:
    return {
        "swap_nodes": Targets(routes=5, nodes=5, route_choice="cost"),
        "two_opt": Targets(routes=3, nodes=5, route_choice="cost"),
        "insert_costly": Targets(routes=4, nodes=4, route_choice="cost", node_choice="cost"),
        "insert_endpoints": Targets(),
    }


class AntSettings(Value):
    """The MAX-MIN ant system. The thesis gives no values for it."""

    count: Count = setting("Ants", "Plans built before the trails are updated.", default=10)
    alpha: float = setting("Weight of the trail", default=1.0, ge=0, le=10)
    beta: float = setting("Weight of nearness", default=3.0, ge=0, le=10)
    persistence: float = setting(
        "Persistence", "The share of a trail that outlasts an update.", default=0.9, gt=0, lt=1
    )
    best_chance: float = setting(
        "Chance of the best plan",
        "That an ant rebuilds it once the trails have settled. Sets the weakest trail.",
        default=0.05,
        gt=0,
        lt=1,
    )
    global_best_after: Count = setting(
        "Best plan only after",
        "The best plan so far lays the trail ever more often, and always after so many updates.",
        default=200,
    )


class ThesisSettings(Value):
    constructor: Literal["cheapest_insertion", "nearest_neighbour"] = setting(
        "First plan", default="cheapest_insertion"
    )
    construction_relaxation: Relaxation = setting("Construction relaxation", default=0.1)
    permutations: Count = setting("Permutations", "In each pass, the restart included.", default=2)
    restart_operators: int = setting("Restart operators", default=3, ge=0, le=10**6)
    restart_relaxation: Relaxation = setting("Restart relaxation", default=0.2)
    restart_acceptance: Share = setting("Restart acceptance", default=0.9)
    permutation_operators: int = setting("Permutation operators", default=20, ge=0, le=10**6)
    permutation_relaxation: Relaxation = setting("Permutation relaxation", default=0.1)
    permutation_acceptance: Share = setting("Permutation acceptance", default=0.95)
    acceptance: Literal["factor", "annealing"] = setting(
        "Acceptance rule", "How a permutation takes a dearer move.", default="factor"
    )
    improvement_operators: Count = setting("Improvement operators", default=30)
    improvement_counter: bool = setting(
        "Count only idle operators", "An improvement then starts the count anew.", default=True
    )
    start_relaxation: Relaxation = setting("Improvement starts at relaxation", default=0.0)
    end_relaxation: Relaxation = setting("Improvement ends at relaxation", default=0.0)
    inter_route: dict[InterRouteName, Targets] = setting(
        "Operators between routes", default_factory=_table_b4
    )
    intra_route: tuple[IntraRouteName, ...] = setting(
        "Operators within a route",
        default=("two_opt", "reverse", "swap_chargers", "swap_vehicle", "swap_end_depot"),
    )
    repair_moves: bool = setting(
        "Repair chargers in moves",
        "Before a move is refused for the battery. Off is as in the thesis.",
        default=True,
    )
    neighbours: Count | None = setting(
        "Neighbours", "The nearest stops that may follow a stop. By size if empty.", default=None
    )
    kappa: Count = setting(
        "Dearer fleets tried", "The first search adds vans until so many did not help.", default=1
    )
    theta: float = setting("Preference for cheap fleets", default=4.0, ge=0, le=1000)
    fleet_shifts: tuple[int, ...] = setting(
        "Fleet size shifts", "One is added to each drawn fleet size.", default=(0,), min_length=1
    )
    stop_after_passes: Count | None = setting("Stop after passes", default=None)
    stop_after_idle_passes: Count | None = setting(
        "Stop after idle passes", "Passes in a row that found no better plan.", default=None
    )
    ants: AntSettings = setting("Ant system", default_factory=AntSettings)
