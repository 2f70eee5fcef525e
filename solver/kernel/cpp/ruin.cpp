#include "ruin.hpp"

namespace {

// Each rebuild draws its longest string from this range.
constexpr double kLongestStringFrom = 2, kLongestStringTo = 8;
constexpr double kCompanionsChance = 0.4;   // of going by nearness in time, not on the map
constexpr double kSameSkillsChance = 0.75;  // of sparing routes whose van cannot serve the seed
constexpr double kCrossTailsChance = 0.2, kMoveTripChance = 0.25;
constexpr double kMeanRemoved = 10;
constexpr double kMeanRemovedIfPriced = 6;  // where each insertion takes a schedule
constexpr double kFewestStrings = 2;
constexpr double kLongStringChance = 0.1;
constexpr double kSparedEndChance = 0.1;
constexpr double kSwapTailsChance = 0.1;
constexpr double kReverseChance = 0.03;
constexpr double kChangeVanChance = 0.04;
constexpr double kHandOverChance = 0.01;
constexpr double kNearbyVanChance = 0.7;   // that a change of vans is with a route just cut
constexpr double kKeepReloadChance = 0.1;  // though the load no longer needs it
constexpr size_t kLongRoute = 12;          // stops

}  // namespace

bool Ruiner::ruin(int seed, bool mayOpen, Nodes& removed) {
    cuts_.clear();
    if (!problem_.zones.empty()) {
        turnZones(seed);
        removeZones(seed, removed);
    }
    if (cuts_.empty()) removeStrings(seed, removed);
    if (cuts_.empty()) return true;
    if (cuts_.size() > 1 && !problem_.hasWindows && random_.chance(kSwapTailsChance)) {
        swapTails(cuts_[0], cuts_[1 + random_.below(cuts_.size() - 1)]);
    } else if (!problem_.hasWindows && random_.chance(kReverseChance)) {
        // Turns the route round, or its tail: charging and traffic make the direction matter.
        Route& route = solution_.routes[cuts_[0].route];
        first_ = route.round;
        size_t from = random_.chance(0.5) ? 0 : std::min<size_t>(cuts_[0].position, first_.size());
        std::reverse(first_.begin() + from, first_.end());
        if (solution_.pricer.admits(route.fleet, first_)) route.round = first_;
    }
    for (const Cut& cut : cuts_) {
        dropReloads(solution_.routes[cut.route]);
        if (!solution_.update(cut.route)) return false;
    }
    if (cuts_.size() > 1 && random_.chance(kCrossTailsChance) &&
        !crossTails(cuts_[0], cuts_[1 + random_.below(cuts_.size() - 1)])) {
        return false;
    }
    if (problem_.hasReloads && random_.chance(kMoveTripChance) && !moveTrip(cuts_[0])) return false;
    if (problem_.fleets.size() > 1 && random_.chance(kChangeVanChance))
        changeVan(cuts_[0].route, removed);
    if (mayOpen && random_.chance(kHandOverChance))
        handOver(cuts_[0].route, cuts_[0].position, removed);
    return true;
}

void Ruiner::removeStrings(int seed, Nodes& removed) {
    double served = 0;
    for (int index : solution_.inUse) served += std::ssize(solution_.routes[index].round);
    double longest = std::clamp(served / std::max(solution_.used, 1), 1.0,
                                std::lerp(kLongestStringFrom, kLongestStringTo, random_.unit()));
    if (random_.chance(kLongStringChance))
        longest = std::min(longest * 3, served / std::max(solution_.used, 1) * 2 + 1);
    double meanRemoved = problem_.fleets[0].direct ? kMeanRemoved : kMeanRemovedIfPriced;
    double mostStrings = std::max(4 * meanRemoved / (1 + longest) - 1, kFewestStrings);
    size_t strings = static_cast<size_t>(1 + random_.unit() * mostStrings);
    bool mindsSkills = random_.chance(kSameSkillsChance);
    const auto& near =
        random_.chance(kCompanionsChance) ? neighbours_.companions : neighbours_.closest;
    for (int customer : near[seed]) {
        int index = solution_.routeOf[customer];
        if (index == kNone || solution_.routes[index].frozen ||
            std::ranges::count(cuts_, index, &Cut::route))
            continue;
        if (mindsSkills && !problem_.fleets[solution_.routes[index].fleet].serves[seed]) continue;
        removeString(customer, longest, removed);
        if (cuts_.size() == strings) break;
    }
}

void Ruiner::removeString(int customer, double longest, Nodes& removed) {
    int index = solution_.routeOf[customer];
    Route& route = solution_.touch(index);
    int size = static_cast<int>(route.round.size());
    int at = static_cast<int>(std::ranges::find(route.round, customer) - route.round.begin());
    int length =
        std::min(size, static_cast<int>(1 + random_.unit() * std::min<double>(size, longest)));
    int spared = 0;  // a stretch inside the string that stays
    if (length > 1 && length < size && random_.chance(0.5)) {
        for (spared = 1; length + spared < size && !random_.chance(kSparedEndChance);) ++spared;
    }
    int lowest = std::max(at - length - spared + 1, 0),
        highest = std::min(at, size - length - spared);
    int first = lowest + random_.below(highest - lowest + 1);
    int before = spared ? 1 + random_.below(length - 1) : length;
    first_.assign(route.round.begin() + first, route.round.begin() + first + before);
    auto rest = route.round.begin() + first + before + spared;
    first_.insert(first_.end(), rest, rest + (length - before));
    for (int node : first_) release(node, removed);
    closeGaps(route);
    cuts_.push_back({index, first});
}

void Ruiner::release(int node, Nodes& removed) {
    if (problem_.isDepot(node) || solution_.routeOf[node] == kNone) return;
    problem_.forJobOf(node, [&](int member) { solution_.routeOf[member] = kNone; });
    removed.push_back(problem_.leaderOf(node));
}

void Ruiner::closeGaps(Route& route) const {
    std::erase_if(route.round, [&](int node) {
        return !problem_.isDepot(node) && solution_.routeOf[node] == kNone;
    });
}

void Ruiner::swapTails(const Cut& one, const Cut& other) {
    Route &a = solution_.routes[one.route], &b = solution_.routes[other.route];
    auto cutA = a.round.begin() + std::min<size_t>(one.position, a.round.size());
    auto cutB = b.round.begin() + std::min<size_t>(other.position, b.round.size());
    first_.assign(a.round.begin(), cutA);
    if (problem_.hasWindows || random_.chance(0.5)) {
        first_.insert(first_.end(), cutB, b.round.end());
        second_.assign(b.round.begin(), cutB);
    } else {  // head meets head, and tail meets tail
        first_.insert(first_.end(), std::make_reverse_iterator(cutB), b.round.rend());
        second_.assign(b.round.rbegin(), std::make_reverse_iterator(cutB));
    }
    second_.insert(second_.end(), cutA, a.round.end());
    if (!solution_.pricer.admits(a.fleet, first_) || !solution_.pricer.admits(b.fleet, second_))
        return;
    std::swap(a.round, first_);
    std::swap(b.round, second_);
    if (a.refresh(problem_) && b.refresh(problem_)) return;
    std::swap(a.round, first_);
    std::swap(b.round, second_);
}

// Gives a route to another kind of van: an idle one, or that of another route in exchange.
void Ruiner::changeVan(int index, Nodes& removed) {
    int own = solution_.routes[index].fleet, fleet = random_.below(problem_.fleets.size());
    if (own == kNone || fleet == own || problem_.fleets[own].underWay) return;
    int other = kNone;
    if (solution_.idle[fleet] == 0 || random_.chance(0.5)) {
        other = cuts_.size() > 1 && random_.chance(kNearbyVanChance)
                    ? cuts_.back().route
                    : solution_.inUse[random_.below(solution_.inUse.size())];
        fleet = solution_.routes[other].fleet;
        if (fleet == kNone || fleet == own || problem_.fleets[fleet].underWay ||
            solution_.routes[other].frozen)
            return;
        solution_.touch(other);
        solution_.setFleet(other, own);
    }
    solution_.setFleet(index, fleet);
    mend(index, removed);
    if (other != kNone) mend(other, removed);
}

bool Ruiner::handOver(int index, int position, Nodes& removed) {
    int fleet = kNone;
    for (int other = 0, seen = 0; other < std::ssize(problem_.fleets); ++other) {
        if (solution_.idle[other] > 0 && random_.below(++seen) == 0) fleet = other;
    }
    if (fleet == kNone || solution_.routes[index].fleet == kNone) return false;
    int opened = solution_.open(fleet);
    Route &from = solution_.touch(index), &to = solution_.routes[opened];
    auto cut = from.round.begin() + std::min<size_t>(position, from.round.size());
    bool head = random_.chance(0.5);
    auto first = head ? from.round.begin() : cut, last = head ? cut : from.round.end();
    to.round.assign(first, last);
    from.round.erase(first, last);
    for (int node : to.round) solution_.routeOf[node] = opened;
    for (int node : to.round) {
        problem_.forJobOf(node, [&](int member) {
            if (solution_.routeOf[member] != opened) release(node, removed);
        });
    }
    for (int changed : {index, opened}) {
        closeGaps(solution_.routes[changed]);
        dropReloads(solution_.routes[changed]);
        mend(changed, removed);
    }
    return true;
}

void Ruiner::mend(int index, Nodes& removed) {
    Route& route = solution_.routes[index];
    const VehicleType& fleet = problem_.fleets[route.fleet];
    std::erase_if(route.round, [&](int node) {
        return problem_.isDepot(node) && !std::ranges::count(fleet.reloadDepots, node);
    });
    for (int node : route.round) {
        if (!fleet.serves[node]) release(node, removed);
    }
    closeGaps(route);
    problem_.addDepotCalls(fleet, route.round);
    if (route.round.size() > kLongRoute) keepWhatFits(route, removed);
    bool fromFront = random_.chance(0.5);
    while (!((route.round.empty() || solution_.pricer.admits(route.fleet, route.round)) &&
             solution_.update(index))) {
        int node = fromFront ? route.round.front() : route.round.back();
        if (!problem_.isDepot(node)) {
            release(node, removed);
            closeGaps(route);
        } else {
            route.round.erase(fromFront ? route.round.begin() : route.round.end() - 1);
        }
    }
}

// One late stop in the middle of a long route must not cost it all the stops on one side.
void Ruiner::keepWhatFits(Route& route, Nodes& removed) {
    auto fits = [&](const Nodes& round) {
        return solution_.pricer.price(route.fleet, round, kNever, true).cost < kNever;
    };
    if (problem_.hasPairs || problem_.hasRoundRules || solution_.estimates ||
        problem_.fleets[route.fleet].simple || fits(route.round))
        return;
    trial_.clear();
    for (int node : route.round) {
        trial_.push_back(node);
        if (problem_.isDepot(node) || fits(trial_)) continue;
        trial_.pop_back();
        release(node, removed);
    }
    closeGaps(route);
}

void Ruiner::dropReloads(Route& route) {
    const VehicleType& fleet = problem_.fleets[route.fleet];
    if (fleet.reloadDepots.empty()) return;
    Nodes& round = route.round;
    for (int i = static_cast<int>(round.size()) - 1; i >= 0; --i) {
        if (!problem_.isDepot(round[i])) continue;
        bool isIdle = i + 1 == std::ssize(round) ||
                      (i == 0 ? !fleet.underWay : problem_.isDepot(round[i - 1]));
        if (!isIdle && random_.chance(kKeepReloadChance)) continue;
        int depot = round[i];
        round.erase(round.begin() + i);
        bool isNeeded =
            (!isIdle || problem_.hasDepotRules) && !solution_.pricer.admits(route.fleet, round);
        // One trip has to wait for the goods of both.
        if (isNeeded || (problem_.hasReady && !isIdle && !route.refresh(problem_)))
            round.insert(round.begin() + i, depot);
    }
}
