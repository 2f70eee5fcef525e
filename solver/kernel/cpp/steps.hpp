// A van's steps from one visit to the next. The search spends most of its time here, so they are
// kept where the compiler can put them into the loops that call them.
#pragma once

#include "schedule.hpp"

#ifdef _MSC_VER
#define ALWAYS_INLINE __forceinline
#else
#define ALWAYS_INLINE inline __attribute__((always_inline))
#endif

constexpr double kLateFrom = 1e-5;  // seconds; as in the engine

ALWAYS_INLINE bool Scheduler::drive(Progress& van, int from, Visit& visit) const {
    Drive leg = problem_.drive(fleet_, from, visit.node, visit.kg, van.clock);
    if (leg.seconds == kNever) return false;
    van.km += leg.km;
    visit.arrival = van.driverFree = van.clock += leg.seconds;
    if (fleet_.battery == 0) return true;
    double before = van.level;
    visit.level = van.level = std::min(before - leg.kwh, leg.ceiling);
    double lowest = std::min(before - leg.drawn(), van.level), drawn = before - lowest;
    if (drawn <= 0) return true;  // only driving counts against the reserve
    visit.lowest = lowest;
    van.lowest = std::min(van.lowest, visit.lowest);
    if (fleet_.buffer > 0) {
        visit.lack = fleet_.buffer * (van.drawn += drawn) - visit.lowest;
        van.lack = std::max(van.lack, visit.lack);
    }
    return true;
}

// What happens at a visit. A charge there runs alongside.
ALWAYS_INLINE bool Scheduler::work(Progress& van, std::vector<Visit>& visits, int index) const {
    if (index + 1 == std::ssize(visits)) return true;
    Visit& visit = visits[index];
    double arrival = van.clock;
    if (problem_.isCustomer(visit.node)) {
        if (!serve(van, visits[index - 1].node, visit)) return false;
    } else if (problem_.isDepot(visit.node)) {
        van.driverFree = van.clock += fleet_.reloadSeconds;
    }
    if (visit.charger != kNone && !charge(van, visit, arrival)) return false;
    if (visit.ready > van.clock) van.waited += visit.ready - std::exchange(van.clock, visit.ready);
    return true;
}

ALWAYS_INLINE bool Scheduler::serve(Progress& van, int from, Visit& visit) const {
    const Node& node = problem_.nodes[visit.node];
    double start = van.clock + problem_.parking(from, visit.node);
    if (problem_.hasWindows) {
        const CostFunction& lateness = fleet_.costs.lateness;
        const Span& window = problem_.windowFor(node, start, lateness.ceiling);
        van.waited += std::max(window.open - start, 0.0);
        start = std::max(start, window.open);
        van.slack = std::min(van.slack, van.waited + std::max(window.close - start, 0.0));
        if (start > window.close + lateness.ceiling + kTimeSlop) return false;
        if (start > window.close + kLateFrom)
            van.money += fleet_.latenessCost(start - window.close);
        van.isTooLate |= start > window.close + fleet_.lateFrom + kTimeSlop / 4;
    }
    visit.start = start;
    van.driverFree = van.clock = start + node.service;
    return true;
}
