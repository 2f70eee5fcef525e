// Optional stops that each pay for their own detour may still not pay for the way to all of them.
#include "ruin.hpp"

void Ruiner::prune(int index, Nodes& removed) {
    Route& route = solution_.routes[index];
    while (route.fleet != kNone && !route.frozen) {
        auto [first, last] = worstString(route);
        if (first == last) return;
        solution_.touch(index);
        for (int i = first; i < last; ++i) release(route.round[i], removed);
        closeGaps(route);
        dropReloads(route);
        if (!solution_.update(index)) mend(index, removed);
    }
}

// The positions, from and before, of the string that seems to lose most. It is empty if none loses.
std::pair<int, int> Ruiner::worstString(const Route& route) const {
    const Problem& p = problem_;
    const VehicleType& fleet = p.fleets[route.fleet];
    const std::vector<Slot>& slots = route.slots;
    double perKm = fleet.costs.distance.slope(), perSecond = fleet.perSecond();
    auto way = [&](int from, int to) {
        int a = slots[from].node, b = slots[to].node;
        return perKm * p.km(a, b) + (perSecond > 0 ? perSecond * p.seconds(a, b) : 0);
    };
    int size = static_cast<int>(route.round.size());
    std::pair worst{0, 0};
    double worstLoss = kSlop;
    for (int first = 0; first < size; ++first) {
        double loss = way(first, first + 1);
        for (int last = first + 1; last <= size; ++last) {
            const Node& node = p.nodes[slots[last].node];
            if (!node.optional || node.partner != kNone || node.group != kNone) break;
            loss += way(last, last + 1) + perSecond * node.service - node.skipCost;
            bool endsRoute = last - first == size && !fleet.underWay;
            double net = endsRoute ? loss + fleet.costs.fixed : loss - way(first, last + 1);
            if (net > worstLoss) worstLoss = net, worst = {first, last};
        }
    }
    return worst;
}
