// The first tier of insertion.hpp: every position of a route, each judged in constant time.
#include "insertion.hpp"

namespace {
constexpr double kClearLateness = 0.5;  // of the most that is allowed
}  // namespace

void Inserter::scanRoute(const Route& route, int index) {
    const VehicleType& fleet = problem_.fleets[route.fleet];
    scanAs(route, index, route.fleet, 0);
    if (problem_.loadVaries) return;
    // A larger van of the same kind may take over the route.
    for (int twin : fleet.twins) {
        double extra = route.directCost(problem_.fleets[twin]) - route.estimate;
        if (solution_.idle[twin] > 0 && extra < best_.cost && extra > 0)
            scanAs(route, index, twin, extra);
    }
    // So may one that has the skills for all its stops and this one.
    if (fleet.standIns.empty() || fleet.serves[customer_]) return;
    for (int other : fleet.standIns) {
        const VehicleType& van = problem_.fleets[other];
        if (solution_.idle[other] > 0 && van.serves[customer_] &&
            std::ranges::all_of(route.round, [&](int stop) { return van.serves[stop]; }))
            scanAs(route, index, other, route.directCost(van) - route.estimate);
    }
}

void Inserter::scanAs(const Route& route, int index, int fleetIndex, double extra) {
    const Problem& p = problem_;
    const VehicleType& fleet = p.fleets[fleetIndex];
    const Node& node = p.nodes[customer_];
    if (!fleet.serves[customer_] || route.stops + 1 + (node.partner != kNone) > fleet.mostStops)
        return;
    extra += p.steering(fleet, customer_);
    if (node.partner != kNone) extra += p.steering(fleet, node.partner);
    if (!p.loadVaries) {
        double overload = route.overloadOn(p, fleet, customer_);
        if (overload == kNever) return;
        extra += fleet.overloadPrice * (overload - route.overload);
        if (overload > 0 && extra >= best_.cost) return;
    }
    if (node.group != kNone) {
        auto isServed = [&](int member) { return fleet.serves[member]; };
        bool isBarred =
            customer_ == members_[0] && std::ranges::count(barred_, std::pair(index, fleetIndex));
        if (isBarred || !std::ranges::all_of(members_, isServed)) return;
    }
    if (index == kNone && fleet.direct) extra += fleet.costs.distance.slope() * route.totals.km;
    Place place{extra, index, fleetIndex, 0};
    if (node.partner != kNone) {
        if (fleet.serves[node.partner]) scanPair(route, place);
        return;
    }
    int first = 0, last = route.legs();  // the slots that the customer may follow
    if (p.backhaulsLast && !p.loadVaries) {
        if (node.collects) first = route.lastDelivery;
        if (node.delivers) last = route.firstCollection;
    }
    for (int i = 1; node.rank != kNone && i < route.legs(); ++i) {
        int rank = p.nodes[route.slots[i].node].rank;
        if (rank != kNone && rank < node.rank) first = std::max(first, i);
        if (rank > node.rank) last = std::min(last, i);
    }
    if (!fleet.direct) {
        scanPriced(route, place, first, last);
    } else if (fleet.timed) {
        scanDirect<true>(route, place, first, last);
    } else {
        scanDirect<false>(route, place, first, last);
    }
}

template <bool Timed>
void Inserter::scanDirect(const Route& route, Place place, int first, int last) {
    const VehicleType& fleet = problem_.fleets[place.fleet];
    const Node& node = problem_.nodes[customer_];
    const double *kmIn = neighbours_.kmInto.row(customer_), *kmOut = problem_.km.row(customer_);
    const double *timeIn = neighbours_.secondsInto.row(customer_),
                 *timeOut = problem_.seconds.row(customer_);
    const double perKm = fleet.costs.distance.slope(), extra = place.cost;
    // More lateness than this cannot be the best choice.
    double leeway = kTimeSlop;
    if (Timed && fleet.mostWarp > 0)
        leeway += std::min(fleet.mostWarp, std::max(best_.cost - extra, 0.0) / fleet.warpPrice);
    const double close = node.close + leeway, earliestLeave = node.open + node.service - leeway;
    const Slot* slots = route.slots.data();
    if constexpr (Timed) {
        while (first < last && slots[first + 1].latest < earliestLeave) ++first;
    }
    for (int i = first; i < last; ++i) {
        const Slot &a = slots[i], &b = slots[i + 1];
        if (Timed && a.leave > close) break;
        double cost = extra + perKm * (kmIn[a.node] + kmOut[b.node] - a.km);
        if (cost >= best_.cost) continue;
        if constexpr (Timed) {
            double start = std::max(a.leave + timeIn[a.node], node.open), late = 0;
            double arrival = std::min(start, node.close) + node.service + timeOut[b.node];
            double warp = a.warpTo + b.warpFrom + std::max(start - node.close, 0.0) +
                          std::max(arrival - b.latest, 0.0);
            auto isOut = [&] {
                return warp > fleet.mostWarp + kTimeSlop ||
                       cost + fleet.warpPrice * (warp - route.warp) >= best_.cost;
            };
            if (isOut()) continue;
            if (fleet.limitsDuration) {
                double duration = totalsWith(route, i, b.node, 0, late).duration;
                warp += std::max(duration - fleet.maxDuration, 0.0);
                if (isOut()) continue;
            }
            cost += fleet.warpPrice * (warp - route.warp);
        }
        if (random_.chance(care_.blink)) continue;
        best_ = place;
        best_.cost = cost;
        best_.after = i;
    }
}

// Shortlists each position that the route's bounds allow, with a reload beside it if it needs one.
void Inserter::scanPriced(const Route& route, Place place, int first, int last) {
    const Problem& p = problem_;
    const VehicleType& fleet = p.fleets[place.fleet];
    const Node& node = p.nodes[customer_];
    double deficit = route.totals.kwh * p.thriftiest - (fleet.startLevel - fleet.lowestAllowed);
    double spare = fleet.lastEnd - fleet.earliest - route.leastWork - node.service + kTimeSlop;
    if (!care_.thorough) spare -= std::max(deficit, 0.0) * fleet.classPace[0];
    if (spare < 0 && !care_.thorough) return;
    while (first < last && route.slots[first + 1].latest < node.open + node.service - kTimeSlop)
        ++first;
    bool knowsRoom = !p.loadVaries;
    const double *kmIn = neighbours_.kmInto.row(customer_), *kmOut = p.km.row(customer_);
    const double *timeIn = neighbours_.secondsInto.row(customer_),
                 *timeOut = p.seconds.row(customer_);
    const double perKm = fleet.costs.distance.isLinear() ? fleet.costs.distance.slope() : 0;
    const double perSecond = fleet.costs.time.isLinear() ? fleet.perSecond() : 0;
    const double waiting = route.totals.duration - route.expected.back().workOut;
    const double unpaid = (p.serviceIsFree ? 0 : node.service) - waiting, extra = place.cost;

    double close = node.close + fleet.costs.lateness.ceiling + kTimeSlop;
    const Slot* slots = route.slots.data();
    const int legs = route.legs(), end = nearestEnd(p, fleet, customer_);
    // Most positions of a long route are ruled out by the time that they add.
    auto longestDetour = [&] {
        if (!solution_.estimates || perSecond == 0) return kNever;
        return ((worthALook_ - extra) / perSecond - unpaid) / p.quickest;
    };
    double longest = longestDetour();
    if (longest <= 0 && unpaid >= 0) return;
    for (int i = first; i < last && slots[i].leave <= close; ++i) {
        const Slot &a = slots[i], &b = slots[i + 1];
        int next = i + 1 == legs ? end : b.node;
        double longer = timeIn[a.node] + timeOut[next] - a.seconds;
        if (longer >= longest) continue;
        if (fleet.secondsPerKm > 0) {
            longer = p.plainSeconds(fleet, a.node, customer_) +
                     p.plainSeconds(fleet, customer_, next) - a.seconds;
        }
        if (longer * p.quickest > spare && !p.hasParking) continue;
        double least = extra + perKm * (kmIn[a.node] + kmOut[next] - a.km) +
                       perSecond * std::max(longer * p.quickest + unpaid, 0.0) +
                       p.enteringVia(a.node, customer_, next);
        if (least >= worthALook_) continue;
        double in = timeIn[a.node] * p.quickest + p.parking(a.node, customer_);
        double start = std::max(a.leave + in, node.open);
        if (start > close ||
            start + node.service + p.leastSeconds(customer_, next) > b.latest + kTimeSlop) {
            continue;
        }
        if (!std::exchange(knowsRoom, true)) markRoom(route);
        place.after = i;
        auto add = [&](int reload, bool reloadFirst, double km, double seconds) {
            if (p.hasReady && reload != kNone &&
                !goodsAreInTime(route, i, next, reload, reloadFirst))
                return;
            bool mayFit = estimate(route, place, next, km, seconds);
            place.reload = reload, place.reloadFirst = reloadFirst;
            if (mayFit && (reload == kNone || isAdmitted(place))) shortlist(place);
            longest = longestDetour();
        };
        bool hasRoom = (!p.loadVaries || hasRoom_[i]) &&
                       (!p.hasReady || goodsAreInTime(route, i, next, kNone, false));
        if (hasRoom) add(kNone, false, 0, 0);
        if (hasRoom && !care_.thorough) continue;
        for (int depot : fleet.reloadDepots) {
            auto via = [&](const Matrix& m, int from, int to) {
                return m(from, depot) + m(depot, to) - m(from, to);
            };
            if (!p.isDepot(a.node) || (p.hasDepotRules && depot != a.node)) {
                add(depot, true, via(p.km, a.node, customer_),
                    via(p.seconds, a.node, customer_) + fleet.reloadSeconds);
            }
            if (!p.endsTrip(next)) {
                add(depot, false, via(p.km, customer_, next),
                    via(p.seconds, customer_, next) + fleet.reloadSeconds);
            }
        }
    }
}

// Whether the windows hold when each trip waits for its goods, with the customer after this slot.
bool Inserter::goodsAreInTime(const Route& route, int after, int next, int reload,
                              bool reloadFirst) const {
    const Problem& p = problem_;
    const VehicleType& fleet = p.fleets[route.fleet];
    const Node& node = p.nodes[customer_];
    const InTrip& trip = route.inTrip[after];
    int from = route.slots[after].node;
    bool endsTrip = reload != kNone && !reloadFirst;
    double ready = endsTrip ? node.ready : std::max(node.ready, trip.readyAhead);
    double clock = route.slots[after].leave;
    auto callAtDepot = [&](double goods) {
        clock = std::max(clock + p.leastSeconds(from, reload) + fleet.reloadSeconds, goods);
        from = reload;
    };
    if (reloadFirst) {
        callAtDepot(ready);
    } else {
        if (ready > trip.lastLeave + kTimeSlop) return false;
        clock = std::max(clock, ready + trip.since);
    }
    clock = std::max(clock + p.leastSeconds(from, customer_), node.open);
    if (clock > node.close + fleet.costs.lateness.ceiling + kTimeSlop) return false;
    clock += node.service, from = customer_;
    if (endsTrip) callAtDepot(trip.readyAhead);
    return clock + p.leastSeconds(from, next) <= route.slots[after + 1].latest + kTimeSlop;
}

// Marks the slots after which load, and the order of deliveries and collections, allow the
// customer.
void Inserter::markRoom(const Route& route) {
    const Problem& p = problem_;
    const VehicleType& fleet = p.fleets[route.fleet];
    const Node& node = p.nodes[customer_];
    int legs = route.legs();
    hasRoom_.assign(legs, 1);
    auto exceeds = [&](int slot, const std::vector<double>& amounts) {
        for (int d = 0; d < p.dimensions; ++d) {
            if (fleet.capacity[d] == kNever) continue;
            double amount = amounts[customer_ * p.dimensions + d];
            double room =
                fleet.capacity[d] + fleet.costs.load.ceiling - route.loads[slot * p.dimensions + d];
            if (amount > 0 && amount > room + kLoadSlop) return true;
        }
        return false;
    };
    bool blocked = node.needsDepot && !fleet.startsLoaded;
    for (int i = 0; i < legs; ++i) {
        if (int depot = route.slots[i].node; p.isDepot(depot) && (i > 0 || fleet.startsLoaded)) {
            blocked = node.depot != kNone && node.depot != depot;
        }
        blocked |= exceeds(i, p.fromDepot) ||
                   (p.backhaulsLast && node.delivers && p.nodes[route.slots[i].node].collects);
        hasRoom_[i] = !blocked;
    }
    for (int i = legs - 1; i >= 0 && node.collects; --i) {
        if (p.endsTrip(route.slots[i + 1].node)) blocked = false;
        // A stop that also delivers frees the room that it then fills, so pricing must judge it.
        blocked |=
            exceeds(i, p.toDepot) || (p.backhaulsLast && p.nodes[route.slots[i + 1].node].delivers);
        hasRoom_[i] &= !blocked;
    }
}

Totals Inserter::totalsWith(const Route& route, int after, int next, double moreSeconds,
                            double& late) const {
    const Problem& p = problem_;
    const VehicleType& fleet = p.fleets[route.fleet];
    const Node& node = p.nodes[customer_];
    const Expected &a = route.expected[after], &b = route.expected[after + 1];
    int from = route.slots[after].node;
    double into = std::max(neighbours_.secondsInto(customer_, from),
                           fleet.secondsPerKm * neighbours_.kmInto(customer_, from));
    double in = into * a.pace + p.parking(from, customer_);
    double out = node.service + p.plainSeconds(fleet, customer_, next) * a.pace +
                 p.parking(customer_, next) + moreSeconds;
    const Span& window = p.windowFor(node, a.leave + in, fleet.costs.lateness.ceiling);
    double start = std::max(a.leave + in, window.open);
    double workAfter = route.expected.back().workOut - b.workTo;
    double lastStart = std::min(window.close, b.easy - out);
    double departure =
        std::max(std::min(a.lastDeparture, lastStart - a.workOut - in), fleet.earliest);
    late = std::max(start - window.close, 0.0);
    if (after + 1 < route.legs()) late += std::max(start + out - b.easy, 0.0);
    Totals totals = route.totals;
    totals.service += node.service;
    totals.end = std::max(start + out + workAfter, b.endFloor);
    totals.duration = std::max(a.workOut + in + out + workAfter, totals.end - departure);
    totals.idle = totals.duration - (a.workOut + in + out + workAfter);
    return totals;
}

// Fills the place's cost in. False if the charging that it calls for surely cannot be fitted in.
bool Inserter::estimate(const Route& route, Place& place, int next, double reloadKm,
                        double reloadSeconds) const {
    int after = place.after;
    bool mayFit = true;
    const Problem& p = problem_;
    const VehicleType& fleet = p.fleets[route.fleet];
    int from = route.slots[after].node, to = route.slots[after + 1].node;
    double late = 0;
    Totals totals = totalsWith(route, after, next, reloadSeconds, late);
    totals.km += neighbours_.kmInto(customer_, from) + p.km(customer_, next) -
                 route.slots[after].km + reloadKm;
    totals.steering += p.steering(fleet, customer_) + p.enteringVia(from, customer_, next);
    if (fleet.battery > 0) {
        totals.kwh += fleet.kwh(from, customer_) + fleet.kwh(customer_, next) - fleet.kwh(from, to);
        double deficit = totals.kwh * p.thriftiest - (fleet.startLevel - fleet.lowestAllowed);
        if (fleet.chargers.empty()) {
            deficit =
                totals.kwh * p.thriftiest - fleet.reach(fleet.startLevel, fleet.lowestAllowed);
        }
        // A load that goes downhill gains more than the empty van that the totals count.
        bool isSure = !fleet.mayFallShortHome && !(fleet.hilly && care_.thorough);
        if (deficit > kSlop && totals.kwh > 0 && isSure) {
            double work = route.leastWork + p.leastSeconds(from, customer_) +
                          p.nodes[customer_].service + p.leastSeconds(customer_, next) -
                          p.leastSeconds(from, to);
            mayFit =
                !fleet.chargers.empty() &&
                fleet.earliest + work + deficit * fleet.classPace[0] <= fleet.lastEnd + kTimeSlop;
        }
    }
    place.cost = estimateCost(p, fleet, totals) - route.estimate + fleet.latenessCost(late);
    double lacking = deficitOf(fleet, totals), more = chargingSeconds(fleet, lacking);
    place.isClear =
        late <= kClearLateness * std::min(fleet.costs.lateness.ceiling, fleet.lateFrom) &&
        reloadSeconds == 0 && totals.end + more <= fleet.lastEnd &&
        totals.duration + more <= fleet.maxDuration && (lacking == 0 || route.charges);
    return mayFit;
}
