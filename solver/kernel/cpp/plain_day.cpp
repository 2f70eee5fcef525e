#include "plain_day.hpp"

namespace {

constexpr double kLatenessUsed = 0.3, kOvertimeUsed = 0.8;  // of what the day allows
constexpr double kMostGrace = kHour;

// On a clock that stands still during the breaks.
double onDuty(const VehicleType& fleet, double time) {
    double paused = 0;
    for (const Break& rest : fleet.breaks) {
        double length = rest.window.close + rest.seconds - rest.window.open;
        paused +=
            rest.seconds * std::clamp((time - rest.window.open) / std::max(length, 1.0), 0.0, 1.0);
    }
    return time - paused;
}

VehicleType plainFleet(const VehicleType& fleet, const VehicleType& usual, bool reloads) {
    VehicleType plain;
    plain.count = fleet.count, plain.start = fleet.start, plain.ends = fleet.ends;
    plain.serves = fleet.serves, plain.unfamiliar = fleet.unfamiliar;
    plain.capacity = fleet.capacity, plain.carried = fleet.carried;
    plain.collected = fleet.collected, plain.peakDone = fleet.peakDone;
    plain.mostStops = fleet.mostStops;
    plain.curveOf = plain.chargerAt = Nodes(fleet.chargerAt.size(), kNone);
    if (reloads && fleet.reloads)
        plain.reloadDepots = fleet.reloadDepots, plain.reloadSeconds = fleet.reloadSeconds;
    plain.costs.distance.rate = 1, plain.costs.fixed = fleet.costs.fixed;
    plain.costs.overtime.ceiling = plain.costs.lateness.ceiling = plain.costs.load.ceiling = 0;
    double grace = kOvertimeUsed * std::min(fleet.costs.overtime.ceiling, kMostGrace);
    double length = std::min(fleet.shiftEnd - fleet.earliest, fleet.maxDuration) + grace;
    double paused = fleet.shiftEnd - onDuty(fleet, fleet.shiftEnd) -
                    (fleet.earliest - onDuty(fleet, fleet.earliest));
    paused = std::max(paused, fleet.restSeconds(fleet.earliest, length, 0));
    plain.earliest = onDuty(usual, fleet.earliest);
    plain.shiftEnd = plain.earliest + fleet.shiftEnd - fleet.earliest + grace - paused;
    plain.shiftEnd = std::max(plain.shiftEnd, plain.earliest);
    plain.maxDuration = fleet.maxDuration + grace - paused;
    return plain;
}

}  // namespace

Problem PlainDay::plain(const Problem& whole, double pace) {
    const VehicleType& usual = *std::ranges::max_element(whole.fleets, {}, &VehicleType::count);
    Problem p;
    p.nodes = whole.nodes, p.customers = whole.customers, p.groups = whole.groups;
    p.depots = whole.depots, p.firstCharger = whole.firstCharger, p.nowhere = whole.nowhere;
    p.dimensions = whole.dimensions, p.backhaulsLast = whole.backhaulsLast;
    p.fromDepot = whole.fromDepot, p.toDepot = whole.toDepot, p.carried = whole.carried;
    p.profiles = {{{kNever}, {1}, {1}}};
    double grace = kLatenessUsed * std::min(usual.costs.lateness.ceiling, kMostGrace);
    for (Node& node : p.nodes) {
        node.spans = {{onDuty(usual, node.open), onDuty(usual, node.close) + grace}};
        node.parking = node.zoneCredit = 0, node.zone = kNone, node.stalls = 0;
    }
    bool reloads = false;
    for (int d = 0; d < p.dimensions; ++d) {
        double room = 0;
        for (const VehicleType& fleet : whole.fleets) room += fleet.count * fleet.capacity[d];
        for (int stop : p.customers) room -= p.fromDepot[stop * p.dimensions + d];
        reloads |= room < 0;
    }
    for (const VehicleType& fleet : whole.fleets)
        p.fleets.push_back(plainFleet(fleet, usual, reloads));
    int size = static_cast<int>(whole.km.size);
    for (int from = 0; from < size; ++from) {
        for (int to = 0; to < size; ++to) {
            double seconds = pace * whole.seconds(from, to) + whole.parking(from, to);
            seconds_.push_back(seconds);
            costs_.push_back(usual.costs.distance.slope() * whole.km(from, to) +
                             usual.costs.time.slope() * seconds + whole.entering(from, to));
        }
    }
    p.km = {costs_.data(), whole.km.size}, p.seconds = {seconds_.data(), whole.km.size};
    p.prepare();
    return p;
}
