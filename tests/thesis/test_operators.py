"""Each part on its own. Places lie on a line, and a route costs its km."""

from collections import Counter
from random import Random

import pytest

from solver.engine import Problem
from solver.model.thesis_settings import AntSettings, Targets, ThesisSettings
from solver.search.thesis import Parts, Search, Solution, inter_route, intra_route
from solver.search.thesis.ants import Colony
from solver.search.thesis.fleet_size import FleetSearch, fewest_vans, size_weights
from solver.search.thesis.graph import Graph, neighbourhood_size
from solver.search.thesis.phases import accept_by_factor
from solver.search.thesis.pricing import Pricing
from tests.analysis.days import VAN, at, day_of, paper_arcs

ONLY_KM = {"vehicle": 0, "time": {}, "distance": {"rate": 1}, "energy": {}, "public_kwh": 0}


class Line:
    """A search on stops whose ids are their km from the hub."""

    def __init__(self, kms, vehicles=(VAN | {"count": 9},), each=None, **more):
        stops = [at(str(km), km, **(each or {}).get(km, {})) for km in kms]
        day = day_of(stops, vehicles, costs=ONLY_KM, **more)
        self.ids = [point.id for point in day.points]
        self.graph = Graph(Problem(day, paper_arcs(day)))
        pricing = Pricing(self.graph, lambda: False)
        self.search = Search(self.graph, pricing, ThesisSettings(), Random(1))

    def solution(self, *rounds):
        nodes = [tuple(self.ids.index(id_) for id_ in text.split()) for text in rounds]
        return Solution([self.search.pricing.route(0, each) for each in nodes])

    def text(self, route):
        return " ".join(self.ids[node] for node in route.nodes)

    def within(self, operator, text):
        solution = self.solution(text)
        return operator(self.search, solution, solution.routes[0])

    def between(self, operator, id_, *rounds):
        moves = operator(self.search, self.solution(*rounds), self.ids.index(id_))
        return {tuple(self.text(move[index]) for index in sorted(move)) for move in moves}


@pytest.mark.parametrize("operator", [intra_route.two_opt, intra_route.swap, intra_route.insert])
def test_sequence_operators_untangle_a_route(operator):
    line = Line([1, 2, 3, 4])
    assert line.solution("3 1 4 2").routes[0].cost == 3 + 2 + 3 + 2 + 2
    assert line.within(operator, "3 1 4 2").cost == 8


def test_reverse_turns_a_route_towards_its_end_depot():
    line = Line([2, 8], [VAN | {"end_depots": ["yard"]}], depots=[at("hub", 0), at("yard", 10)])
    assert line.text(line.within(intra_route.reverse, "8 2")) == "2 8"


@pytest.mark.parametrize(
    ("before", "after"),
    [("10 beyond", "10"), ("30 beyond", "30 near"), ("30", "30 near")],
    ids=["removed", "replaced", "repaired"],
)
def test_swap_chargers(before, after):
    # The van goes 45 km on a charge, so the trip to 30 needs one stop, and that to 10 none.
    line = Line([10, 30], [VAN | {"battery_kwh": 10}], chargers=[at("near", 29), at("beyond", 35)])
    assert line.text(line.within(intra_route.swap_chargers, before)) == after


def test_repair_steps_back_to_where_a_charger_is_in_reach():
    # From the stop at 40, both home and the charger at 30 are beyond the 45 km of a full battery.
    line = Line([40], [VAN | {"battery_kwh": 10}], chargers=[at("s", 30)])
    repaired = line.search.pricing.repaired(line.solution("40").routes[0])
    assert (line.text(repaired), repaired.cost) == ("s 40 s", 80)


def test_swap_vehicle_takes_the_cheapest_van_that_may_do_the_route():
    vans = [
        VAN | {"id": name, "cost_per_km": price, "skills": skills}
        for name, price, skills in (("dear", 3, ["ice"]), ("unfit", 1, []), ("fair", 2, ["ice"]))
    ]
    route = Line([5], vans, {5: {"skills": ["ice"]}}).within(intra_route.swap_vehicle, "5")
    assert (route.fleet, route.cost) == (2, 20)


def test_swap_end_depot():
    van = VAN | {"end_depots": ["hub", "yard"]}
    line = Line([8], [van], depots=[at("hub", 0), at("yard", 10)])
    solution = line.solution("8")
    homeward = solution.routes[0]._replace(end=0, cost=16)
    route = intra_route.swap_end_depot(line.search, solution, homeward)
    assert (line.ids[route.end], route.cost) == ("yard", 10)


def test_moves_between_routes():
    line, rounds = Line([1, 2, 3, 4]), ("1 2", "3 4")
    assert line.between(inter_route.swap_nodes, "1", *rounds) == {("3 2", "1 4"), ("4 2", "3 1")}
    assert line.between(inter_route.two_opt, "1", *rounds) == {("1 3 4", "2"), ("1 4", "3 2")}
    inserts = {("2", "1 3 4"), ("2", "3 1 4"), ("2", "3 4 1")}
    assert line.between(inter_route.insert, "1", *rounds) == inserts
    assert line.between(inter_route.insert_endpoints, "1", *rounds) == inserts
    assert line.between(inter_route.insert_endpoints, "2", "1 2 3", "4") == set()


def test_pairs_move_as_pairs():
    line = Line([1, 2, 3, 4], each={1: {"pickup": "2"}, 4: {"pickup": "3"}})
    rounds = ("2 1", "3 4")
    assert line.between(inter_route.swap_nodes, "1", *rounds) == {("3 4", "2 1")}
    assert line.between(inter_route.two_opt, "2", *rounds) == set()
    assert line.between(inter_route.two_opt, "1", *rounds) == {("2 1 3 4", "")}
    inserts = {("", "2 3 4 1"), ("", "3 2 4 1"), ("", "3 4 2 1")}
    assert line.between(inter_route.insert, "2", *rounds) == inserts


def test_routes_and_stops_are_drawn_in_proportion_to_cost():
    # The routes cost 20 and 60. On the second, 30 adds 20 km and 20 adds none.
    line = Line([10, 20, 30])
    solution = line.solution("10", "20 30")
    targets = Targets(routes=1, nodes=1, route_choice="cost", node_choice="cost")
    draws = [inter_route.draw_customers(line.search, solution, targets) for _ in range(2000)]
    counts = Counter(line.ids[node] for (node,) in draws)
    assert counts == pytest.approx({"10": 500, "30": 1500}, abs=70)


def test_the_neighbourhood_follows_table_b3():
    sizes = {20: 20, 21: 10, 50: 25, 51: 17, 100: 33, 160: 40, 320: 64}
    assert {n: neighbourhood_size(n) for n in sizes} == sizes


def test_a_permutation_accepts_what_the_factor_makes_cheaper():
    assert accept_by_factor(None, 100, 111, 0.9)
    assert not accept_by_factor(None, 100, 112, 0.9)


def test_cheap_fleet_sizes_are_favoured():
    assert size_weights([200, 100], theta=4) == [1 / 16, 1]


@pytest.mark.parametrize(
    ("stop", "vans"), [({"demand": {"kg": 70}}, 3), ({"service_min": 150}, 2), ({}, 1)]
)
def test_the_fewest_vans(stop, vans):
    # Four stops: 280 kg in vans of 100 kg, or ten hours of service in shifts of nine.
    kms = [1, 2, 3, 4]
    line = Line(kms, [VAN | {"count": 9, "capacity": {"kg": 100}}], dict.fromkeys(kms, stop))
    assert fewest_vans(line.graph) == vans


@pytest.mark.parametrize("kappa", [1, 3])
def test_the_first_search_adds_vans_until_kappa_did_not_help(kappa):
    line = Line([1, 2, 3, 4, 5, 6])
    fleet_search, sizes = FleetSearch(line.graph, Parts(), kappa), []
    for _ in range(8):
        *_, last = fleet_search.begin(line.search)
        fleet_search.learn(last)
        sizes.append(len(last.routes))
    assert sizes[: kappa + 1] == list(range(1, kappa + 2))
    assert max(sizes) == kappa + 1


def test_trails_evaporate_down_to_their_floor_and_the_best_plans_stay():
    line = Line([1, 2, 3, 4])
    colony = Colony(line.graph, Parts(), AntSettings(persistence=0.5, best_chance=0.8**4))
    colony.learn(line.solution("1 2 3 4"))
    assert (colony.trails[1, 2], colony.trails[2, 1]) == (2, 1)
    for _ in range(9):
        colony.learn(line.solution("1 2 3 4"))
    # The ceiling is 1 / (1 - 0.5), and the floor 2 * (1 - 0.8) / ((4 / 2 - 1) * 0.8).
    assert (colony.trails[1, 2], colony.trails[2, 1]) == (2, pytest.approx(0.5))


def test_a_soft_reserve_ends_at_an_empty_battery():
    # A full battery lasts 50 km, the last 5 of them under the reserve.
    day = day_of([at("24", 24), at("26", 26)], [VAN | {"battery_kwh": 10}])
    day = day.replace(costs=ONLY_KM | {"battery": {"rate": 1}})
    pricing = Pricing(Graph(Problem(day, paper_arcs(day))), lambda: False)
    assert pricing.route(0, (1,)).cost == pytest.approx(48 + 6)
    assert pricing.route(0, (2,)).cost == float("inf")
