// A route in the search, with running totals that judge an insertion in constant time.
#pragma once

#include "schedule.hpp"

struct Slot {
    int node;
    double km, seconds;  // to the next slot
    // Bounds that hold whatever the traffic, breaks and charging turn out to be.
    double leave, latest;
    // A `direct` route that is late goes back in time (Nagata et al. 2010): so far, up to and from
    // here.
    double warpTo = 0, warpFrom = 0;
    double parking = 0;  // on coming here
};

// A slot's times as they are likely to be. They are exact for a fleet that is `simple`.
struct Expected {
    double pace;             // traffic's factor on the leg to the next slot
    double leave;            // when starting at the earliest
    double workTo, workOut;  // time without waiting, up to the start of service and to leaving
    double easy;             // the latest start that makes nothing later than it is
    double endFloor;         // the earliest end that windows from here on allow
    double lastDeparture;    // the latest start of the route that windows up to here allow
    double ready;
};

// A slot within its trip, where goods are not all ready at once. The slot's `leave` then counts
// only the goods up to it, and so stays a bound if a reload is put in after it.
struct InTrip {
    double since = 0;           // the least time from leaving the depot to leaving here
    double lastLeave = kNever;  // the latest start of the trip that windows up to here allow
    double readyAhead = 0;      // of the goods for the rest of the trip
};

struct Totals {
    double km = 0, kwh = 0, service = 0, duration = 0, end = 0;
    double idle = 0, steering = 0, lateness = 0;  // the last two are costs
};

struct Route {
    int fleet = kNone;  // kNone while the route is not in use
    Nodes round;        // customers and reloads
    double cost = 0;
    bool overruns = false;  // a limit that is bent for a while
    bool awaitsPrice = false, awaitsBooking = false;
    bool charges = false;      // when it was last priced
    bool isEstimated = false;  // its cost is then its `estimate`, and what that last `missed`
    double missed = 0;
    Itinerary booked;  // kept only where its turns at chargers bear on other routes

    std::vector<Slot> slots;  // from the start to the end depot
    std::vector<Expected> expected;
    std::vector<InTrip> inTrip;
    int stops = 0;                           // customers, where their number is limited
    std::vector<double> fromDepot, toDepot;  // by dimension
    std::vector<double> loads;               // on leaving each slot, where the load varies
    Totals totals;
    double leastWork = 0, estimate = 0;
    double overload = 0, warp = 0;  // of a `direct` route: in shares of the van, and in seconds
    bool frozen = false;            // outside the part of the plan that the search is working on
    int lastDelivery = 0, firstCollection = 0;  // slots

    bool passesLimit() const { return fleet != kNone && (overruns || overload > 0); }
    int legs() const { return static_cast<int>(slots.size()) - 1; }
    // Works out all that follows from `round`. False if a limit is surely broken.
    bool refresh(const Problem& problem);

    // The same and quicker, for a `direct` route whose `round` has one more customer, here.
    void refreshAfterInsertion(const Problem& problem, int position);

    // What its overload would be on this van, with this customer's goods too unless it is kNone.
    double overloadOn(const Problem& problem, const VehicleType& van, int customer) const {
        double shares = 0;
        for (int d = 0; d < problem.dimensions; ++d) {
            double out = fromDepot[d], back = toDepot[d];
            if (int cell = customer * problem.dimensions + d; customer != kNone)
                out += problem.fromDepot[cell], back += problem.toDepot[cell];
            double load = std::max(out, back);
            if (load > van.mostLoad(d) + kLoadSlop) return kNever;
            if (van.mostOverload > 0 && load > van.capacity[d] + kLoadSlop)
                shares += load / van.capacity[d] - 1;
        }
        return shares;
    }
    double directCost(const VehicleType& van) const {
        return van.costs.fixed + van.costs.distance.slope() * totals.km + totals.steering;
    }
    void priceDirectly(const VehicleType& van) {
        cost = estimate + van.overloadPrice * overload + van.warpPrice * warp;
        overruns = warp > 0;
    }

  private:
    bool warpTimes(const Problem& problem);
    bool addUpLoads(const Problem& problem);
    bool boundTimes(const Problem& problem);
    bool waitForGoods(const Problem& problem, int slot, double drive);
    void expectTimes(const Problem& problem);
    void expectPlainTimes(const Problem& problem);
    void expectBackwards(double first);
};

inline int nearestEnd(const Problem& problem, const VehicleType& fleet, int from) {
    if (fleet.ends.size() == 1) return fleet.ends[0];
    return std::ranges::min(fleet.ends, {}, [&](int end) { return problem.seconds(from, end); });
}

inline double deficitOf(const VehicleType& fleet, const Totals& totals) {
    if (fleet.battery == 0) return 0;
    return std::max(totals.kwh - fleet.reach(fleet.startLevel, fleet.reserve), 0.0);
}

// At the best pace. Estimates for a `simple` fleet are bounds, and so count no detour.
inline double chargingSeconds(const VehicleType& fleet, double deficit) {
    bool stops = deficit > 0 && !fleet.simple && fleet.yardCharger == kNone;
    return deficit * fleet.classPace[0] + (stops ? fleet.plugSeconds : 0);
}

// A route's cost if its missing energy came at the best pace and price, with no detour.
inline double estimateCost(const Problem& problem, const VehicleType& fleet, const Totals& totals) {
    const Costs& costs = fleet.costs;
    double deficit = deficitOf(fleet, totals);
    double more = chargingSeconds(fleet, deficit);
    if (!fleet.restRules.empty() && fleet.breaks.empty())
        more = std::max(
            more, fleet.restSeconds(fleet.earliest, totals.duration, totals.idle) - totals.idle);
    double duration = totals.duration + more;
    double overtime = std::max(totals.end + more - fleet.shiftEnd, duration - fleet.maxDuration);
    double cost = costs.fixed + costs.distance(totals.km) +
                  costs.time(std::max(duration - (problem.serviceIsFree ? totals.service : 0),
                                      fleet.leastPaid)) +
                  costs.energy.slope() * (totals.kwh - deficit) + fleet.cheapestKwh * deficit;
    cost += fleet.overrunCost(overtime) + totals.steering;
    if (fleet.simple) return cost;
    return cost + totals.lateness + costs.overtime(overtime) + costs.timeMargin(-overtime) +
           costs.balance * (duration / kHour) * (duration / kHour) +
           fleet.unevenness(fleet.underWay ? totals.end + more - fleet.departed : duration);
}
