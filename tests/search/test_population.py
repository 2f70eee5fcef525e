"""Which plans are kept, and what new plans are made of them."""

import random

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from solver.search.population import Member, Population, crossed, merged


def rounds(*routes):
    return [(0, list(route)) for route in routes]


def stops_of(plan):
    return sorted(tuple(nodes) for _, nodes in plan)


IN_ORDER = Member(10, rounds([1, 2, 3, 4, 5, 6, 7, 8]))
NEARLY_IN_ORDER = Member(11, rounds([1, 2, 3, 4, 5, 6, 8, 7]))
SHUFFLED = Member(20, rounds([2, 4, 6, 8, 1, 3, 5, 7]))


def test_distance_counts_legs_and_ignores_direction():
    assert IN_ORDER.distance(Member(10, rounds([8, 7, 6, 5, 4, 3, 2, 1]))) == 0
    # 6-7 and 8-depot give way to 6-8 and 7-depot.
    assert IN_ORDER.distance(NEARLY_IN_ORDER) == 4
    assert IN_ORDER.distance(SHUFFLED) == 18


def test_a_near_copy_of_the_best_plan_gets_a_place_only_late_in_the_search():
    population = Population([SHUFFLED, IN_ORDER], most=2)
    population.admit([NEARLY_IN_ORDER], progress=0)
    assert population.members == [IN_ORDER, SHUFFLED]
    population.admit([NEARLY_IN_ORDER], progress=0.6)
    assert population.members == [IN_ORDER, NEARLY_IN_ORDER]
    population.admit([], progress=1)
    assert population.members == [IN_ORDER]


def test_a_cheaper_plan_takes_the_place_of_the_one_most_like_it():
    population, cheaper = Population([SHUFFLED, IN_ORDER], 2), Member(9, NEARLY_IN_ORDER.rounds)
    population.admit([cheaper], progress=0)
    assert population.members == [cheaper, SHUFFLED]


def test_gains_in_different_routes_are_merged():
    base = rounds([1, 2], [3, 4], [5, 6])
    changed, best = rounds([2, 1], [3, 4], [5, 6]), rounds([1, 2], [3, 5], [4, 6])
    assert stops_of(merged(base, changed, best)) == [(2, 1), (3, 5), (4, 6)]
    assert merged(base, rounds([1, 2], [4, 3], [5, 6]), best) is None


@given(st.permutations(range(1, 13)), st.permutations(range(1, 13)), st.integers(0, 99))
def test_a_child_has_whole_routes_of_its_parents_and_names_what_changed(first, second, seed):
    base, donor = (rounds(*(p[i : i + 3] for i in range(0, 12, 3))) for p in (first, second))
    km = np.abs(np.subtract.outer(np.arange(13.0), np.arange(13.0)))
    child, changed = crossed(base, donor, km, random.Random(seed))
    assert len(child) == 4 and all(route in base or route in donor for route in child)
    assert (stops_of(child) == stops_of(base)) == (stops_of(donor) == stops_of(base))
    visits = [node for _, nodes in child for node in nodes]
    assert {node for node in first if visits.count(node) != 1} <= set(changed)
