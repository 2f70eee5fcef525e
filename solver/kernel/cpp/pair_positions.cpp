// The first tier of insertion.hpp for a pickup and its delivery.
#include "insertion.hpp"

// For each place of the pickup, drives on with its load until a window or the room runs out.
void Inserter::scanPair(const Route& route, Place place) {
    const Problem& p = problem_;
    const VehicleType& fleet = p.fleets[place.fleet];
    int pickup = customer_, delivery = p.nodes[pickup].partner, legs = route.legs();
    const Node &first = p.nodes[pickup], &second = p.nodes[delivery];
    const double grace = fleet.costs.lateness.ceiling + kTimeSlop, extra = place.cost;
    const double perKm = fleet.costs.distance.slope(), perSecond = fleet.perSecond();
    const bool timed = fleet.timed || !fleet.direct;
    auto hasRoom = [&](int slot) {
        for (int d = 0; d < p.dimensions && !second.delivers && !first.delivers; ++d) {
            double load =
                route.loads[slot * p.dimensions + d] + p.carried[pickup * p.dimensions + d];
            if (load > fleet.capacity[d] + fleet.costs.load.ceiling + kLoadSlop) return false;
        }
        return true;
    };
    // What it costs to drive from slot to slot by way of `node`, having got there from `from`.
    auto detour = [&](int from, int node, int to) {
        double cost = perKm * (neighbours_.kmInto(node, from) + p.km(node, to) - p.km(from, to)) +
                      p.enteringVia(from, node, to);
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
                    bool mayReload =
                        care_.thorough ||
                        (first.needsDepot && (!fleet.startsLoaded || first.depot != kNone));
                    for (size_t k = 0; mayReload && k < 2 * fleet.reloadDepots.size(); ++k) {
                        Place reloading = place;
                        reloading.reload = fleet.reloadDepots[k / 2], reloading.reloadFirst = k % 2;
                        bool isIdle = reloading.reloadFirst && p.isDepot(a.node) &&
                                      !(p.hasDepotRules && reloading.reload != a.node);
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
