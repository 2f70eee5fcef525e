#include "solution.hpp"

#include <map>
#include <stdexcept>

namespace {

// The parts of `hours` in which fewer than `stalls` of the turns are under way.
Spans freeSpans(const Spans& hours, const Spans& turns, int stalls) {
    std::vector<std::pair<double, int>> changes;  // in the number of stalls taken
    for (const Span& turn : turns)
        changes.insert(changes.end(), {{turn.open, 1}, {turn.close, -1}});
    for (const Span& span : hours) {
        changes.insert(changes.end(), {{span.open, -stalls}, {span.close, stalls}});
    }
    std::ranges::sort(changes);
    Spans free;
    int taken = stalls;
    for (auto [time, change] : changes) {
        if (taken >= stalls && taken + change < stalls) free.push_back({time, kNever});
        if (taken < stalls && taken + change >= stalls) free.back().close = time;
        taken += change;
    }
    return free;
}

}  // namespace

Solution::Solution(const Problem& problem) : pricer(problem), problem_(problem) {
    size_t vans = 0;
    for (const VehicleType& fleet : problem.fleets) vans += fleet.count;
    routes.resize(vans);
    isTouched_.resize(vans);
    isListed_.resize(vans);
    clear();
}

void Solution::clear() {
    commit();
    for (int index : inUse) routes[index] = {};
    listChanged_ = true;
    tidy();
    used = frozen = 0;
    idle.clear();
    for (const VehicleType& fleet : problem_.fleets)
        idle.push_back(fleet.ends.empty() ? 0 : fleet.count);
    routeOf.assign(problem_.nodes.size(), kNone);
    absent = problem_.customers;
}

void Solution::begin() { savedAbsent_ = absent; }

void Solution::commit() {
    for (int index : touched) isTouched_[index] = 0;
    touched.clear();
    booksAtOnce = true;
    pricesRoughly = estimates = false;
    tidy();
}

void Solution::rollBack() {
    for (int index : touched) {
        for (int node : routes[index].round) routeOf[node] = kNone;
    }
    for (size_t i = 0; i < touched.size(); ++i) {
        int index = touched[i];
        if (routes[index].fleet != saved_[i].fleet) setFleet(index, saved_[i].fleet);
        std::swap(routes[index], saved_[i]);
        for (int node : routes[index].round) routeOf[node] = index;
    }
    std::swap(absent, savedAbsent_);
    commit();
}

void Solution::tidy() {
    if (!listChanged_) return;
    std::erase_if(inUse,
                  [&](int index) { return !(isListed_[index] = routes[index].fleet != kNone); });
    listChanged_ = false;
}

Route& Solution::touch(int index) {
    if (!isTouched_[index]) {
        isTouched_[index] = 1;
        if (saved_.size() == touched.size()) saved_.emplace_back();
        routes[index].missed = routes[index].cost - routes[index].estimate;
        saved_[touched.size()] = routes[index];
        touched.push_back(index);
    }
    return routes[index];
}

int Solution::open(int fleet) {
    int index = 0;
    while (routes[index].fleet != kNone) ++index;
    touch(index).round.clear();
    routes[index].missed = 0, routes[index].charges = false;
    setFleet(index, fleet);
    return index;
}

void Solution::setFleet(int index, int fleet) {
    int& current = routes[index].fleet;
    if (current != kNone) ++idle[current], --used;
    if (fleet != kNone) --idle[fleet], ++used;
    current = fleet;
    listChanged_ |= fleet == kNone;
    if (fleet != kNone && !isListed_[index]) {
        isListed_[index] = 1;
        inUse.push_back(index);
    }
}

bool Solution::update(int index, const Price* known) {
    Route& route = routes[index];
    const VehicleType& fleet = problem_.fleets[route.fleet];
    route.booked.visits.clear();
    route.overruns = route.isEstimated = route.awaitsPrice = route.awaitsBooking = false;
    if (route.round.empty() && !fleet.underWay) {
        route.cost = 0;
        setFleet(index, kNone);
        return true;
    }
    bool isBare = route.round.empty();
    if (isBare) problem_.addDepotCalls(fleet, route.round);
    for (int node : route.round) routeOf[node] = index;
    bool holds = route.refresh(problem_);
    if (fleet.direct) {
        route.priceDirectly(fleet);
        return holds;
    }
    if (!known && !isBare && mayEstimate(route)) {
        route.isEstimated = true;
        route.cost = route.estimate + route.missed;
        return holds;
    }
    Price price = known ? *known : Price{kNever, false};
    if (!known && holds) {
        // Most changes here are removals, for which the old cost is a bound that saves labels.
        if (route.cost > 0 && !pricesRoughly)
            price = pricer.price(route.fleet, route.round, route.cost + 1e-6);
        if (price.cost == kNever)
            price = pricer.price(route.fleet, route.round, kNever, pricesRoughly);
    }
    bool charges = route.charges = price.charges && price.cost < kNever;
    route.overruns = price.overruns;
    route.awaitsPrice = charges && pricesRoughly;
    route.awaitsBooking = charges && !pricesRoughly && problem_.hasStalls;
    if (route.awaitsBooking && booksAtOnce) price.cost = book(index);
    // A van on the road that cannot get home within its limits is left to the engine to report.
    bool stranded = price.cost == kNever && isBare;
    if (stranded) route.round.clear();
    route.cost = stranded ? 0 : price.cost;
    route.missed = route.cost - route.estimate;
    return route.cost < kNever;
}

double Solution::book(int index) {
    Route& route = routes[index];
    route.awaitsBooking = false;
    route.booked = planAroundOthers(index, route.fleet, route.round);
    if (route.booked.cost == kNever) route.booked.visits.clear();
    route.overruns = route.booked.overruns;
    return route.booked.cost;
}

// Many rebuilds put a route back as it was, whose price and turns at chargers still stand.
// Returns what that adds to the costs.
double Solution::restoreUnchanged() {
    double added = 0;
    for (size_t i = 0; i < touched.size() && !booksAtOnce; ++i) {
        Route &route = routes[touched[i]], &was = saved_[i];
        bool awaits = route.isEstimated || route.awaitsPrice || route.awaitsBooking;
        if (!awaits || route.fleet != was.fleet || route.round != was.round) continue;
        added += was.cost - std::exchange(route.cost, was.cost);
        route.booked = was.booked;
        route.overruns = was.overruns;
        route.charges = was.charges;
        route.isEstimated = route.awaitsPrice = route.awaitsBooking = false;
    }
    return added;
}

// Returns what rough prices add to the estimates.
double Solution::replaceEstimates() {
    double added = 0;
    for (int index : touched) {
        Route& route = routes[index];
        if (!std::exchange(route.isEstimated, false)) continue;
        Price price = pricer.price(route.fleet, route.round, kNever, true);
        if (price.cost == kNever) return kNever;
        added += price.cost - std::exchange(route.cost, price.cost);
        route.overruns = price.overruns;
        route.awaitsPrice = route.charges = price.charges;
    }
    return added;
}

bool Solution::settle(double room) {
    room -= restoreUnchanged();
    if (!((room -= replaceEstimates()) > 0)) return false;
    for (int index : touched) {
        Route& route = routes[index];
        if (!std::exchange(route.awaitsPrice, false)) continue;
        Price price = pricer.price(route.fleet, route.round, route.cost + room);
        if (price.cost == kNever) return false;
        room -= price.cost - std::exchange(route.cost, price.cost);
        route.overruns = price.overruns;
        route.charges = price.charges;
        route.awaitsBooking = price.charges && problem_.hasStalls;
    }
    for (int index : touched) {
        Route& route = routes[index];
        if (!route.awaitsBooking) continue;
        double before = std::exchange(route.cost, book(index));
        if (!((room -= route.cost - before) > 0)) return false;
    }
    return true;
}

Openings Solution::openingsFor(int index) const {
    std::map<int, Spans> turns;
    for (int charger = problem_.firstCharger; charger < std::ssize(problem_.nodes); ++charger) {
        if (!problem_.nodes[charger].booked.empty())
            turns[charger] = problem_.nodes[charger].booked;
    }
    for (int other : inUse) {
        if (other == index || routes[other].fleet == kNone) continue;
        for (const Visit& visit : routes[other].booked.visits) {
            if (visit.charger != kNone) turns[visit.charger].push_back(visit.turn);
        }
    }
    Openings openings;
    for (const auto& [charger, taken] : turns) {
        const Node& node = problem_.nodes[charger];
        if (node.stalls > 0 && std::ssize(taken) >= node.stalls) {
            openings.narrowed.emplace_back(charger, freeSpans(node.spans, taken, node.stalls));
        }
    }
    return openings;
}

const Itinerary& Solution::planAroundOthers(int index, int fleet, const Nodes& round) {
    return pricer.plan(fleet, round, openingsFor(index), kNever, true);
}

void Solution::verify() const {
    auto expect = [](double kept, double fresh, const char* fault) {
        if (std::abs(kept - fresh) > 1e-6 * (1 + std::abs(fresh))) throw std::logic_error(fault);
    };
    Pricer full(problem_);
    for (int index : touched) {
        const Route& route = routes[index];
        if (route.fleet == kNone || route.round.empty()) continue;
        Route fresh = route;
        fresh.refresh(problem_);
        expect(route.totals.km, fresh.totals.km, "a route's running km are wrong");
        expect(route.overload + route.warp, fresh.overload + fresh.warp, "its excess is wrong");
        for (int node : route.round) {
            if (problem_.isCustomer(node)) expect(routeOf[node], index, "a stop has two routes");
        }
        if (route.passesLimit() || !route.booked.visits.empty()) continue;
        expect(route.cost, full.plan(route.fleet, route.round).cost, "a route's price is wrong");
    }
}

double Solution::routeCosts() const {
    double total = 0;
    for (int index : inUse) total += routes[index].cost;
    return total;
}

bool Solution::overruns() const {
    return std::ranges::any_of(inUse, [&](int index) { return routes[index].passesLimit(); });
}

double Solution::change() const {
    double total = 0;
    for (size_t i = 0; i < touched.size(); ++i) total += routes[touched[i]].cost - saved_[i].cost;
    return total;
}
