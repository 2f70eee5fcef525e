// The rules that a round keeps or breaks whatever its times: order, depots and load.
#include "pricer.hpp"

// Fills `stops_` and returns the costs that do not depend on times: load and steering.
double Pricer::layOut(int index, const Nodes& round) {
    const VehicleType& fleet = problem_.fleets[index];
    if (fleet.ends.empty() || !isInOrder(fleet, round)) return kNever;
    if (problem_.hasRoundRules && !(keepsDepotRules(fleet, round) && keepsPositions(round)))
        return kNever;
    stops_.clear();
    stops_.push_back({.node = fleet.start});
    for (int node : round) stops_.emplace_back().node = node;
    stops_.push_back({.node = fleet.ends[0]});
    if (problem_.hasReady) markTrips();
    if (problem_.hasTimedRules) watchLegs(problem_, stops_);
    return loadCost(fleet) + problem_.steering(fleet, round);
}

bool Pricer::isInOrder(const VehicleType& fleet, const Nodes& round) {
    bool hasLoaded = fleet.startsLoaded, collecting = false, inOrder = true;
    int rank = kNone, onBoard = 0, stops = 0;
    for (int index : round) {
        const Node& node = problem_.nodes[index];
        if (problem_.isDepot(index)) {
            inOrder &= std::ranges::count(fleet.reloadDepots, index) > 0;
            hasLoaded = true;
            collecting = false;
        } else if (problem_.isCustomer(index)) {
            inOrder &= fleet.serves[index] && (hasLoaded || !node.needsDepot) &&
                       (node.rank == kNone || node.rank > rank) &&
                       !(problem_.backhaulsLast && collecting && node.delivers);
            rank = std::max(rank, node.rank);
            collecting |= node.collects;
            ++stops;
            if (node.partner == kNone && node.group == kNone) continue;
            inOrder &= node.pickup == kNone || pickedUp_[node.pickup];
            pickedUp_[index] = 1;
            if (node.partner != kNone) onBoard += node.isPickup ? 1 : -1;
        }
    }
    if (problem_.hasPairs || !problem_.groups.empty()) {
        for (int index : round) pickedUp_[index] = 0;
    }
    return inOrder && onBoard == 0 && stops <= fleet.mostStops;
}

bool Pricer::keepsDepotRules(const VehicleType& fleet, const Nodes& round) {
    int loadedAt = fleet.start, calls = 0;
    endsWithGoods_ = fleet.hasCollected;
    for (const int& index : round) {
        const Node& node = problem_.nodes[index];
        if (problem_.isDepot(index)) {
            bool isAllowed = fleet.reloads || (fleet.loadsOnce && calls == 0) ||
                             (fleet.mustUnload && &index == &round.back());
            if (!isAllowed) return false;
            loadedAt = index, endsWithGoods_ = false, ++calls;
        }
        if (node.depot != kNone && node.depot != loadedAt) return false;
        endsWithGoods_ |= node.collects;
    }
    return !(endsWithGoods_ && fleet.mustUnload);
}

bool Pricer::keepsPositions(const Nodes& round) const {
    bool hasBegun = false, hasEnded = false;
    for (int index : round) {
        if (!problem_.isCustomer(index)) continue;
        Position position = problem_.nodes[index].position;
        if (hasEnded || (hasBegun && position == Position::First)) return false;
        hasBegun = true, hasEnded = position == Position::Last;
    }
    return true;
}

// Notes in `stops_` when each trip's goods are ready.
void Pricer::markTrips() {
    for (int i = 1, first = 0; i + 1 < std::ssize(stops_); ++i) {
        const Node& node = problem_.nodes[stops_[i].node];
        if (problem_.isDepot(stops_[i].node)) first = i;
        stops_[first].ready = std::max(stops_[first].ready, node.ready);
    }
}

double Pricer::loadCost(const VehicleType& fleet) {
    const Problem& p = problem_;
    double cost = 0;
    for (int d = 0; d < p.dimensions; ++d) {
        if (fleet.capacity[d] == kNever && d != p.kgDimension) continue;
        double peak = 0;
        p.followLoad(fleet, d, stops_, [&](int i, double load) {
            if (i > 0 || !fleet.underWay) peak = std::max(peak, load);
            if (d == p.kgDimension) stops_[i + 1].kg = load;
        });
        if (peak > fleet.mostLoad(d) + kLoadSlop) return kNever;
        cost += fleet.costs.load(std::max(peak, fleet.peakDone[d]) - fleet.capacity[d]);
    }
    return cost;
}

bool Problem::hasWholeGroups(const Nodes& round) const {
    if (groups.empty()) return true;
    return std::ranges::all_of(round, [&](int node) {
        int group = nodes[node].group;
        auto isMember = [&](int other) { return nodes[other].group == group; };
        return group == kNone ||
               std::ranges::count_if(round, isMember) == std::ssize(groups[group]);
    });
}

void Problem::addDepotCalls(const VehicleType& fleet, Nodes& round) const {
    if (!hasDepotRules || fleet.reloadDepots.empty()) return;
    // A round taken over from a van that starts at home need not load where this one already has.
    if (fleet.startsLoaded && !round.empty() && round[0] == fleet.start) round.erase(round.begin());
    auto between = [&](int from, int to) {
        return std::ranges::min(fleet.reloadDepots, {}, [&](int depot) {
            return seconds(from, depot) + seconds(depot, to);
        });
    };
    auto fetched = std::ranges::find_if(
        round, [&](int node) { return isDepot(node) || nodes[node].needsDepot; });
    if (fetched != round.end() && !isDepot(*fetched)) {
        int depot = nodes[*fetched].depot;
        if (depot == kNone && !fleet.startsLoaded) depot = between(fleet.start, round[0]);
        if (depot != kNone && !(fleet.startsLoaded && depot == fleet.start))
            round.insert(round.begin(), depot);
    }
    auto last = std::find_if(round.rbegin(), round.rend(),
                             [&](int node) { return isDepot(node) || nodes[node].collects; });
    bool hasGoods = last == round.rend() ? fleet.hasCollected : !isDepot(*last);
    if (fleet.mustUnload && hasGoods) {
        round.push_back(between(round.empty() ? fleet.start : round.back(), fleet.ends[0]));
    }
}
