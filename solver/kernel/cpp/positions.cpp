// The first tier of insertion.hpp: every position of a route, each judged in constant time.
#include "insertion.hpp"

void Inserter::scanRoute(const Route& route, int index) {
    const Fleet& fleet = problem_.fleets[route.fleet];
    scanAs(route, index, route.fleet, 0);
    if (problem_.loadVaries) return;
    // A larger van of the same kind may take over the route.
    for (int twin : fleet.twins) {
        const Costs& costs = problem_.fleets[twin].costs;
        double extra = costs.fixed + costs.distance.slope() * route.totals.km - route.cost;
        if (solution_.idle[twin] > 0 && extra < best_.cost && extra > 0)
            scanAs(route, index, twin, extra);
    }
}

void Inserter::scanAs(const Route& route, int index, int fleetIndex, double extra) {
    const Problem& p = problem_;
    const Fleet& fleet = p.fleets[fleetIndex];
    const Node& node = p.nodes[customer_];
    for (int d = 0; d < p.dimensions && !p.loadVaries; ++d) {
        int cell = customer_ * p.dimensions + d;
        double most =
            std::max(route.fromDepot[d] + p.fromDepot[cell], route.toDepot[d] + p.toDepot[cell]);
        if (most > fleet.capacity[d] + fleet.costs.load.ceiling + 1e-7) return;
    }
    if (!fleet.serves[customer_]) return;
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
    const Fleet& fleet = problem_.fleets[place.fleet];
    const Node& node = problem_.nodes[customer_];
    const double *kmIn = vicinity_.kmInto.row(customer_), *kmOut = problem_.km.row(customer_);
    const double *timeIn = vicinity_.secondsInto.row(customer_),
                 *timeOut = problem_.seconds.row(customer_);
    const double perKm = fleet.costs.distance.slope(), extra = place.cost;
    const double close = node.close + kTimeSlop,
                 earliestLeave = node.open + node.service - kTimeSlop;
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
            if (start > close || start + node.service + timeOut[b.node] > b.latest + kTimeSlop)
                continue;
            if (fleet.limitsDuration &&
                totalsWith(route, i, b.node, 0, late).duration > fleet.maxDuration + kTimeSlop) {
                continue;
            }
        }
        if (random_.chance(care_.blink)) continue;
        best_ = place;
        best_.cost = cost;
        best_.after = i;
    }
}

void Inserter::scanPriced(const Route& route, Place place, int first, int last) {
    const Problem& p = problem_;
    const Fleet& fleet = p.fleets[place.fleet];
    const Node& node = p.nodes[customer_];
    double deficit = route.totals.kwh * p.thriftiest - (fleet.startLevel - fleet.lowestAllowed);
    double spare = fleet.lastEnd - fleet.earliest - route.leastWork - node.service + kTimeSlop;
    if (!care_.thorough) spare -= std::max(deficit, 0.0) * fleet.classPace[0];
    if (spare < 0 && !care_.thorough) return;
    if (p.loadVaries) markRoom(route);
    const double *kmIn = vicinity_.kmInto.row(customer_), *kmOut = p.km.row(customer_);
    const double *timeIn = vicinity_.secondsInto.row(customer_),
                 *timeOut = p.seconds.row(customer_);
    const double perKm = fleet.costs.distance.isLinear() ? fleet.costs.distance.slope() : 0;
    const double perSecond = fleet.costs.time.isLinear() ? fleet.costs.time.slope() : 0;
    const double waiting = route.totals.duration - route.outlook.back().workOut;
    const double unpaid = (p.serviceIsFree ? 0 : node.service) - waiting, extra = place.cost;

    double close = node.close + fleet.costs.lateness.ceiling + kTimeSlop;
    for (int i = first; i < last && route.slots[i].leave <= close; ++i) {
        const Slot &a = route.slots[i], &b = route.slots[i + 1];
        int next = i + 1 == route.legs() ? nearestEnd(p, fleet, customer_) : b.node;
        double longer = timeIn[a.node] + timeOut[next] - a.seconds;
        if (longer * p.quickest > spare && !p.hasParking) continue;
        double least = extra + perKm * (kmIn[a.node] + kmOut[next] - a.km) +
                       perSecond * std::max(longer * p.quickest + unpaid, 0.0);
        if (least >= worthALook_) continue;
        double in = timeIn[a.node] * p.quickest + p.parking(a.node, customer_);
        double start = std::max(a.leave + in, node.open);
        if (start > close ||
            start + node.service + p.leastSeconds(customer_, next) > b.latest + kTimeSlop) {
            continue;
        }
        place.after = i;
        auto add = [&](int reload, bool reloadFirst, double km, double seconds) {
            bool mayFit = true;
            place.cost = estimate(route, i, next, km, seconds, mayFit);
            place.reload = reload, place.reloadFirst = reloadFirst;
            if (mayFit && (reload == kNone || isAdmitted(place))) shortlist(place);
        };
        bool hasRoom = !p.loadVaries || hasRoom_[i];
        if (hasRoom) add(kNone, false, 0, 0);
        if (hasRoom && !care_.thorough) continue;
        for (int depot : fleet.reloadDepots) {
            auto via = [&](const Matrix& m, int from, int to) {
                return m(from, depot) + m(depot, to) - m(from, to);
            };
            if (!p.isDepot(a.node)) {
                add(depot, true, via(p.km, a.node, customer_),
                    via(p.seconds, a.node, customer_) + fleet.reloadSeconds);
            }
            if (!p.isDepot(next)) {
                add(depot, false, via(p.km, customer_, next),
                    via(p.seconds, customer_, next) + fleet.reloadSeconds);
            }
        }
    }
}

// Marks the slots after which load, and the order of deliveries and collections, allow the
// customer.
void Inserter::markRoom(const Route& route) {
    const Problem& p = problem_;
    const Fleet& fleet = p.fleets[route.fleet];
    const Node& node = p.nodes[customer_];
    int legs = route.legs();
    hasRoom_.assign(legs, 1);
    auto exceeds = [&](int slot, const std::vector<double>& amounts) {
        for (int d = 0; d < p.dimensions; ++d) {
            double amount = amounts[customer_ * p.dimensions + d];
            double room =
                fleet.capacity[d] + fleet.costs.load.ceiling - route.loads[slot * p.dimensions + d];
            if (amount > 0 && amount > room + 1e-7) return true;
        }
        return false;
    };
    bool blocked = node.needsDepot && fleet.underWay;
    for (int i = 0; i < legs; ++i) {
        if (p.isDepot(route.slots[i].node)) blocked = false;
        blocked |= exceeds(i, p.fromDepot) ||
                   (p.backhaulsLast && node.delivers && p.nodes[route.slots[i].node].collects);
        hasRoom_[i] = !blocked;
    }
    for (int i = legs - 1; i >= 0 && node.collects; --i) {
        if (p.isDepot(route.slots[i + 1].node)) blocked = false;
        // A stop that also delivers frees the room that it then fills, so pricing must judge it.
        blocked |=
            exceeds(i, p.toDepot) || (p.backhaulsLast && p.nodes[route.slots[i + 1].node].delivers);
        hasRoom_[i] &= !blocked;
    }
}

Totals Inserter::totalsWith(const Route& route, int after, int next, double moreSeconds,
                            double& late) const {
    const Problem& p = problem_;
    const Fleet& fleet = p.fleets[route.fleet];
    const Node& node = p.nodes[customer_];
    const Outlook &a = route.outlook[after], &b = route.outlook[after + 1];
    int from = route.slots[after].node;
    double in = vicinity_.secondsInto(customer_, from) * a.pace + p.parking(from, customer_);
    double out = node.service + p.seconds(customer_, next) * a.pace + p.parking(customer_, next) +
                 moreSeconds;
    const Span& window = p.windowFor(node, a.leave + in, fleet.costs.lateness.ceiling);
    double start = std::max(a.leave + in, window.open);
    double workAfter = route.outlook.back().workOut - b.workTo;
    double lastStart = std::min(window.close, b.easy - out);
    double departure =
        std::max(std::min(a.lastDeparture, lastStart - a.workOut - in), fleet.earliest);
    late = std::max(start - window.close, 0.0);
    if (after + 1 < route.legs()) late += std::max(start + out - b.easy, 0.0);
    Totals totals = route.totals;
    totals.service += node.service;
    totals.end = std::max(start + out + workAfter, b.endFloor);
    totals.duration = std::max(a.workOut + in + out + workAfter, totals.end - departure);
    return totals;
}

double Inserter::estimate(const Route& route, int after, int next, double reloadKm,
                          double reloadSeconds, bool& mayFit) const {
    const Problem& p = problem_;
    const Fleet& fleet = p.fleets[route.fleet];
    int from = route.slots[after].node, to = route.slots[after + 1].node;
    double late = 0;
    Totals totals = totalsWith(route, after, next, reloadSeconds, late);
    totals.km += vicinity_.kmInto(customer_, from) + p.km(customer_, next) - route.slots[after].km +
                 reloadKm;
    if (fleet.battery > 0) {
        totals.kwh += fleet.kwh(from, customer_) + fleet.kwh(customer_, next) - fleet.kwh(from, to);
        double deficit = totals.kwh * p.thriftiest - (fleet.startLevel - fleet.lowestAllowed);
        if (deficit > kSlop && totals.kwh > 0) {
            double work = route.leastWork + p.leastSeconds(from, customer_) +
                          p.nodes[customer_].service + p.leastSeconds(customer_, next) -
                          p.leastSeconds(from, to);
            mayFit =
                !fleet.chargers.empty() &&
                fleet.earliest + work + deficit * fleet.classPace[0] <= fleet.lastEnd + kTimeSlop;
        }
    }
    return estimateCost(p, fleet, totals) - route.estimate + fleet.costs.lateness(late);
}

void Inserter::scanPair(const Route& route, Place place) {
    const Problem& p = problem_;
    const Fleet& fleet = p.fleets[place.fleet];
    int pickup = customer_, delivery = p.nodes[pickup].partner, legs = route.legs();
    const Node &first = p.nodes[pickup], &second = p.nodes[delivery];
    const double grace = fleet.costs.lateness.ceiling + kTimeSlop, extra = place.cost;
    const double perKm = fleet.costs.distance.slope(), perSecond = fleet.costs.time.slope();
    const bool timed = fleet.timed || !fleet.direct;
    auto hasRoom = [&](int slot) {
        for (int d = 0; d < p.dimensions && !second.delivers && !first.delivers; ++d) {
            double load =
                route.loads[slot * p.dimensions + d] + p.carried[pickup * p.dimensions + d];
            if (load > fleet.capacity[d] + fleet.costs.load.ceiling + 1e-7) return false;
        }
        return true;
    };
    // What it costs to drive from slot to slot by way of `node`, having got there from `from`.
    auto detour = [&](int from, int node, int to) {
        double cost = perKm * (vicinity_.kmInto(node, from) + p.km(node, to) - p.km(from, to));
        if (perSecond == 0) return cost;
        return cost +
               perSecond * (p.seconds(from, node) + p.seconds(node, to) - p.seconds(from, to));
    };
    for (int i = 0; i < legs && !(timed && route.slots[i].leave > first.close + grace); ++i) {
        const Slot& a = route.slots[i];
        if (timed && route.slots[i + 1].latest + kTimeSlop < first.open + first.service) continue;
        double pickupCost = extra + detour(a.node, pickup, route.slots[i + 1].node);
        if (pickupCost >= best_.cost && !care_.thorough) continue;
        double clock = std::max(a.leave + p.leastSeconds(a.node, pickup), first.open);
        if (timed && clock > first.close + grace) continue;
        double late = std::max(clock - first.close, 0.0);
        clock += first.service;
        for (int j = i, from = pickup; j < legs && hasRoom(j); from = route.slots[++j].node) {
            const Slot& b = route.slots[j + 1];
            int next = j + 1 == legs ? nearestEnd(p, fleet, delivery) : b.node;
            place.cost = pickupCost + detour(from, delivery, b.node);
            if (place.cost < best_.cost || care_.thorough) {
                double start = std::max(clock + p.leastSeconds(from, delivery), second.open);
                bool inTime = !timed || (start <= second.close + grace &&
                                         start + second.service + p.leastSeconds(delivery, next) <=
                                             b.latest + kTimeSlop);
                place.after = i, place.deliveryAfter = j;
                if (inTime && !fleet.direct) {
                    place.cost += fleet.costs.lateness(late + std::max(start - second.close, 0.0));
                    shortlist(place);
                    bool mayReload = care_.thorough || (fleet.underWay && first.needsDepot);
                    for (size_t k = 0; mayReload && k < 2 * fleet.reloadDepots.size(); ++k) {
                        Place reloading = place;
                        reloading.reload = fleet.reloadDepots[k / 2], reloading.reloadFirst = k % 2;
                        bool isIdle = reloading.reloadFirst && p.isDepot(a.node);
                        if (!isIdle && isAdmitted(reloading)) shortlist(reloading);
                    }
                } else if (inTime && !random_.chance(care_.blink)) {
                    best_ = place;
                }
            }
            if (!timed) continue;
            clock = std::max(clock + p.leastSeconds(from, b.node), p.nodes[b.node].open);
            if (clock > b.latest + kTimeSlop || clock > second.close + grace) break;
            clock += p.nodes[b.node].service;
        }
    }
}
