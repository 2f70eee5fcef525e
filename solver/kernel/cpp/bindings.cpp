#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <stdexcept>

#include "outline.hpp"
#include "plain_day.hpp"
#include "search.hpp"

namespace nb = nanobind;

namespace {

template <class T>
using Square = nb::ndarray<const T, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;
using Rounds = std::vector<std::pair<int, Nodes>>;

// The kernel indexes without checks, so whatever comes from Python is checked here.
void check(const Problem& problem, int fleet, const Nodes& nodes, bool chargersToo = false) {
    int end = chargersToo ? static_cast<int>(problem.nodes.size()) : problem.firstCharger;
    if (fleet < 0 || fleet >= std::ssize(problem.fleets)) throw std::out_of_range("no such fleet");
    for (int node : nodes) {
        if (node < 0 || node >= end)
            throw std::out_of_range("a round holds a node that it may not");
    }
}

// A route that does not return ends at the first depot here, where the engine does not drive it.
auto plain(const Problem& problem, const Itinerary& itinerary) {
    std::vector<std::tuple<int, int, double, double, std::vector<int>,
                           std::vector<std::tuple<int, double, double>>>>
        visits;
    for (int i = 0; itinerary.cost < kNever && i < std::ssize(itinerary.visits); ++i) {
        const Visit& v = itinerary.visits[i];
        std::vector<int> rests;
        for (const Rested& rest : itinerary.rests) {
            if (rest.visit == i) rests.push_back(static_cast<int>(rest.when));
        }
        std::vector<std::tuple<int, double, double>> pauses;
        for (const Pause& pause : itinerary.pauses) {
            if (pause.visit == i)
                pauses.emplace_back(static_cast<int>(pause.when), pause.seconds, pause.driven);
        }
        visits.emplace_back(v.node == problem.nowhere ? 0 : v.node, v.charger, v.charged,
                            v.turn.open, rests, pauses);
    }
    return std::tuple(itinerary.cost, itinerary.departure, visits);
}

template <class T>
auto toNumpy(std::vector<T> values) {
    auto* owned = new std::vector<T>(std::move(values));
    nb::capsule owner(owned, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
    return nb::ndarray<nb::numpy, T, nb::ndim<1>>(owned->data(), {owned->size()}, owner);
}

// A column for each route: its cost, and ones in the rows of its customers and of its fleet.
// Fleets' rows follow those of the nodes.
auto matrixOf(const Pool& pool, const Problem& problem) {
    std::vector<double> costs, planCosts;
    std::vector<int> starts{0}, rows;
    for (const auto& [round, cost, planCost] : pool.columns()) {
        costs.push_back(cost);
        planCosts.push_back(planCost);
        for (int node : round.nodes) {
            if (problem.isCustomer(node)) rows.push_back(node);
        }
        rows.push_back(static_cast<int>(problem.nodes.size()) + round.fleet);
        starts.push_back(static_cast<int>(rows.size()));
    }
    return std::tuple(toNumpy(std::move(costs)), toNumpy(std::move(planCosts)),
                      toNumpy(std::move(starts)), toNumpy(std::move(rows)));
}

#define FIELD(Type, name) def_rw(#name, &Type::name)

void bindProblem(nb::module_& m) {
    nb::class_<Span>(m, "Span").def(nb::init<double, double>());
    nb::class_<CostFunction>(m, "CostFunction")
        .def(nb::init<double, double, double, double, double, double>());
    nb::class_<Margin>(m, "Margin").def(nb::init<double, double>());
    using F = CostFunction;
    nb::class_<Costs>(m, "Costs")
        .def(nb::init<F, F, F, F, F, F, F, Margin, Margin, double, double>());
    using Numbers = std::vector<double>;
    nb::class_<Profile>(m, "Profile").def(nb::init<Numbers, Numbers, Numbers>());
    nb::class_<Curve>(m, "Curve").def("__init__", [](Curve* self, Numbers levels, Numbers seconds) {
        new (self) Curve{std::move(levels), std::move(seconds), {}};
    });
    nb::class_<RestRule>(m, "RestRule").def(nb::init<double, double, bool, double, double>());
    // The caller keeps every array alive for as long as the problem.
    nb::class_<Matrix>(m, "Matrix")
        .def(
            "__init__",
            [](Matrix* self, Square<double> cells) {
                new (self) Matrix{cells.data(), cells.shape(0)};
            },
            nb::arg().noconvert());
    nb::class_<Hills>(m, "Hills").def(nb::init<Matrix, Matrix, Matrix, Matrix, Matrix>());
    nb::class_<Break>(m, "Break").def(nb::init<Span, double>());
    nb::enum_<Position>(m, "Position")
        .value("any", Position::Any)
        .value("first", Position::First)
        .value("last", Position::Last);
    // clang-format off
    nb::class_<Node>(m, "Node").def(nb::init<>())
        .FIELD(Node, service).FIELD(Node, parking).FIELD(Node, site).FIELD(Node, spans)
        .FIELD(Node, partner).FIELD(Node, rank).FIELD(Node, isPickup).FIELD(Node, needsDepot)
        .FIELD(Node, delivers).FIELD(Node, collects).FIELD(Node, optional).FIELD(Node, skipCost)
        .FIELD(Node, price).FIELD(Node, stalls).FIELD(Node, booked).FIELD(Node, group)
        .FIELD(Node, pickup).FIELD(Node, depot).FIELD(Node, ready).FIELD(Node, longestRide)
        .FIELD(Node, loadedAt).FIELD(Node, position).FIELD(Node, zone).FIELD(Node, zoneCredit);
    nb::class_<VehicleType>(m, "VehicleType").def(nb::init<>())
        .FIELD(VehicleType, count).FIELD(VehicleType, start).FIELD(VehicleType, ends).FIELD(VehicleType, reloadDepots)
        .FIELD(VehicleType, serves).FIELD(VehicleType, costs).FIELD(VehicleType, earliest).FIELD(VehicleType, shiftEnd)
        .FIELD(VehicleType, maxDuration).FIELD(VehicleType, reloadSeconds).FIELD(VehicleType, breaks)
        .FIELD(VehicleType, startsLoaded).FIELD(VehicleType, capacity).FIELD(VehicleType, carried)
        .FIELD(VehicleType, collected).FIELD(VehicleType, battery).FIELD(VehicleType, startLevel)
        .FIELD(VehicleType, reserve).FIELD(VehicleType, fullLevel).FIELD(VehicleType, plugSeconds)
        .FIELD(VehicleType, lowestAllowed).FIELD(VehicleType, floors).FIELD(VehicleType, kwh)
        .FIELD(VehicleType, kwhPerKgKm).FIELD(VehicleType, curves).FIELD(VehicleType, curveOf)
        .FIELD(VehicleType, chargerAt).FIELD(VehicleType, underWay).FIELD(VehicleType, departed).FIELD(VehicleType, kmDone)
        .FIELD(VehicleType, spent).FIELD(VehicleType, morningLevel).FIELD(VehicleType, lowestDone)
        .FIELD(VehicleType, peakDone).FIELD(VehicleType, reloads).FIELD(VehicleType, loadsOnce)
        .FIELD(VehicleType, mustUnload).FIELD(VehicleType, homes).FIELD(VehicleType, leavesEarly)
        .FIELD(VehicleType, mostStops).FIELD(VehicleType, leastPaid).FIELD(VehicleType, secondsPerKm)
        .FIELD(VehicleType, hilly).FIELD(VehicleType, hills).FIELD(VehicleType, buffer).FIELD(VehicleType, mayFallShort)
        .FIELD(VehicleType, mayFallShortHome).FIELD(VehicleType, shortfallJump).FIELD(VehicleType, shortfallRate)
        .FIELD(VehicleType, hasCollected).FIELD(VehicleType, unfamiliar).FIELD(VehicleType, restRules)
        .FIELD(VehicleType, evenFrom).FIELD(VehicleType, evenRate).FIELD(VehicleType, yardPosts);
    nb::class_<Problem>(m, "Problem").def(nb::init<>())
        .FIELD(Problem, nodes).FIELD(Problem, fleets).FIELD(Problem, customers)
        .FIELD(Problem, depots).FIELD(Problem, firstCharger).FIELD(Problem, km)
        .FIELD(Problem, seconds).FIELD(Problem, dimensions).FIELD(Problem, kgDimension)
        .FIELD(Problem, fromDepot).FIELD(Problem, toDepot).FIELD(Problem, carried)
        .FIELD(Problem, profiles).FIELD(Problem, backhaulsLast).FIELD(Problem, fullRecharge)
        .FIELD(Problem, serviceIsFree).FIELD(Problem, groups).FIELD(Problem, nowhere)
        .FIELD(Problem, zones).FIELD(Problem, zonePrice)
        .def("set_profile_of_arc", [](Problem& self, Square<uint16_t> cells) {
            self.profileOfArc = cells.data();
        }, nb::arg().noconvert())
        .def_rw("has_own_legs", &Problem::hasOwnLegs)
        .def_rw("always_refines", &Problem::alwaysRefines)
        .def("be_careful", [](Problem& self) { self.effort = kCareful; })
        .def("is_simple", [](const Problem& self) {
            return std::ranges::all_of(self.fleets, &VehicleType::simple);
        })
        .def("prepare", &Problem::prepare);
    // clang-format on
}

void bindPricer(nb::module_& m) {
    nb::class_<Pricer>(m, "Pricer")
        .def(nb::init<const Problem&, bool>(), nb::keep_alive<1, 2>())
        .def("price",
             [](Pricer& self, int fleet, const Nodes& round) {
                 check(self.problem(), fleet, round);
                 return self.problem().hasWholeGroups(round) ? self.price(fleet, round).cost
                                                             : kNever;
             })
        .def("price_part",
             [](Pricer& self, int fleet, const Nodes& round) {
                 check(self.problem(), fleet, round);
                 return self.price(fleet, round).cost;
             })
        .def("plan",
             [](Pricer& self, int fleet, const Nodes& round) {
                 check(self.problem(), fleet, round);
                 if (!self.problem().hasWholeGroups(round)) return plain(self.problem(), {});
                 return plain(self.problem(), self.plan(fleet, round, {}, kNever, true));
             })
        .def("price_with_chargers",
             [](Pricer& self, int fleet, const Nodes& round, int end) {
                 check(self.problem(), fleet, round, true);
                 return self.priceWithChargers(fleet, round, end);
             })
        .def("first_shortfall", [](Pricer& self, int fleet, const Nodes& round) {
            check(self.problem(), fleet, round, true);
            return self.firstShortfall(fleet, round);
        });
}

Rounds paired(std::vector<Round> given) {
    Rounds rounds;
    for (Round& round : given) rounds.emplace_back(round.fleet, std::move(round.nodes));
    return rounds;
}

void bindSearch(nb::module_& m) {
    nb::class_<Neighbours>(m, "Neighbours")
        .def(nb::init<const Problem&>(), nb::keep_alive<1, 2>(), Unlocked());
    nb::class_<Pool>(m, "Pool")
        .def(nb::init<>())
        .def(
            "collect", [](Pool& self, Search& search) { self.absorb(search.pool); }, Unlocked())
        .def("include_best", [](Pool& self, const Search& search) { return search.poolBest(self); })
        .def("round",
             [](const Pool& self, size_t index) {
                 const Round& round = self.columns().at(index).round;
                 return std::pair(round.fleet, round.nodes);
             })
        .def("matrix", &matrixOf);
    nb::class_<Outline>(m, "Outline")
        .def(nb::init<const Neighbours&, size_t>(), nb::keep_alive<1, 2>(), Unlocked())
        .def_prop_ro("neighbours", &Outline::neighbours)
        .def_prop_ro("stops",
                     [](const Outline& self) { return self.neighbours().problem.customers.size(); })
        .def("filled_in", [](const Outline& self, int fleet, const Nodes& nodes) {
            check(self.neighbours().problem, fleet, nodes);
            return self.filledIn({fleet, nodes});
        });
    nb::class_<PlainDay>(m, "PlainDay")
        .def(nb::init<const Problem&, double>(), Unlocked())
        .def_prop_ro("neighbours", &PlainDay::neighbours);
    nb::class_<Search>(m, "Search")
        .def(nb::init<const Neighbours&, uint64_t>(), nb::keep_alive<1, 2>(), Unlocked())
        .def(
            "load",
            [](Search& self, const Rounds& given) {
                std::vector<Round> rounds;
                for (const auto& [fleet, nodes] : given) {
                    check(self.problem(), fleet, nodes);
                    rounds.push_back({fleet, nodes});
                }
                self.load(rounds);
            },
            Unlocked())
        .def("fill", &Search::fill, Unlocked())
        .def(
            "anneal",
            [](Search& self, long long iterations, double seconds, double hot, double cold,
               bool pooling) { return self.anneal({iterations, seconds}, hot, cold, pooling); },
            Unlocked())
        .def(
            "squeeze",
            [](Search& self, long long iterations, double seconds) {
                return self.squeeze({iterations, seconds});
            },
            Unlocked())
        .def("cost_to_serve",
             [](Search& self, int customer) {
                 if (customer < 0 || !self.problem().isCustomer(customer))
                     throw nb::index_error("no such customer");
                 return self.costToServe(customer);
             })
        .def("drop_route", &Search::dropRoute)
        .def("split_route", &Search::splitRoute)
        .def("allow_absence", &Search::allowAbsence)
        .def("allow_penalties", &Search::allowPenalties)
        .def("aim_penalties", &Search::aimPenalties)
        .def("forbid_penalties", &Search::forbidPenalties, Unlocked())
        .def("favour_optional", &Search::favourOptional)
        .def("passes_limit", &Search::passesLimit)
        .def("focus", &Search::focus)
        .def("focus_on", &Search::focusOn)
        .def("empty_focus", &Search::emptyFocus)
        .def("bend_shifts", &Search::bendShifts, Unlocked())
        .def("allow_routes", &Search::allowRoutes)
        .def("forget_best", &Search::forgetBest)
        .def("best_cost", &Search::bestCost)
        .def("best_rounds", [](const Search& self) { return paired(self.bestRounds()); })
        .def("rounds_in_focus", [](const Search& self) { return paired(self.roundsInFocus()); })
        .def(
            "best_itineraries",
            [](Search& self) {
                std::vector<std::pair<int, decltype(plain(self.problem(), {}))>> itineraries;
                for (const auto& [fleet, itinerary] : self.bestItineraries())
                    itineraries.emplace_back(fleet, plain(self.problem(), itinerary));
                return itineraries;
            },
            Unlocked())
        .def("missing", &Search::missing)

        .def("typical_costs", &Search::typicalCosts);
}

}  // namespace

NB_MODULE(_native, m) {
    bindProblem(m);
    bindPricer(m);
    bindSearch(m);
}
