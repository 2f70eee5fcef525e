// Rules that only a route's finished times can tell: how long goods are on board.
#include "schedule.hpp"

namespace {

// The visit where the ride to this one begins: its pickup, or else the start of its trip.
int rideOrigin(const Problem& problem, const std::vector<Visit>& visits, int index) {
    int pickup = problem.nodes[visits[index].node].pickup;
    auto isOrigin = [&](int node) {
        return pickup == kNone ? problem.isDepot(node) : node == pickup;
    };
    while (index > 0 && !isOrigin(visits[index].node)) --index;
    return index;
}

}  // namespace

bool Node::hasTimedRule() const { return longestRide < kNever; }

void watchLegs(const Problem& problem, std::vector<Visit>& visits) {
    for (int i = 1; i + 1 < std::ssize(visits); ++i) {
        const Node& node = problem.nodes[visits[i].node];
        if (node.longestRide == kNever) continue;
        int origin = node.loadedAt < kNever ? 0 : rideOrigin(problem, visits, i);
        for (int j = origin + 1; j <= i; ++j) visits[j].isWatched = true;
    }
}

bool Scheduler::keepsTimedRules(std::vector<Visit>& visits, const Outcome& outcome) const {
    if (std::ranges::none_of(visits, &Visit::isWatched)) return true;
    record(visits, outcome);
    for (int i = 1; i + 1 < std::ssize(visits); ++i) {
        const Node& node = problem_.nodes[visits[i].node];
        if (node.longestRide == kNever) continue;
        double since = node.loadedAt;
        if (since == kNever) since = visits[rideOrigin(problem_, visits, i)].departure;
        if (visits[i].start - since > node.longestRide + kTimeSlop) return false;
    }
    return true;
}
