// Changes to whole zones. Stop by stop, each would have to pass through plans that split one.
#include "ruin.hpp"

namespace {
constexpr double kZonesChance = 0.3, kTurnZonesChance = 0.15;
constexpr double kUsualZone = 8;  // stops; larger zones are taken out more rarely
constexpr int kMostZonesTaken = 3;
}  // namespace

// Now and then, takes out the seed's zone and those nearest to it.
void Ruiner::removeZones(int seed, Nodes& removed) {
    int own = problem_.nodes[seed].zone;
    if (own == kNone || !cuts_.empty()) return;
    double size = static_cast<double>(problem_.zones[own].size());
    if (!random_.chance(kZonesChance * std::min(kUsualZone / size, 1.0))) return;
    auto isInPlay = [&](int node) {
        return solution_.routeOf[node] != kNone &&
               !solution_.routes[solution_.routeOf[node]].frozen;
    };
    int left = 1 + random_.below(kMostZonesTaken);
    for (int near : neighbours_.closest[seed]) {
        if (problem_.nodes[near].zone == kNone || !isInPlay(near)) continue;
        for (int node : problem_.zones[problem_.nodes[near].zone]) {
            if (!isInPlay(node)) continue;
            if (int index = solution_.routeOf[node];
                !std::ranges::count(cuts_, index, &Cut::route)) {
                const Nodes& round = solution_.touch(index).round;
                cuts_.push_back(
                    {index, static_cast<int>(std::ranges::find(round, node) - round.begin())});
            }
            release(node, removed);
        }
        if (--left == 0 || std::ssize(removed) > kMostZonesTaken * kUsualZone) break;
    }
    for (Cut& cut : cuts_) {
        Route& route = solution_.routes[cut.route];
        closeGaps(route);
        cut.position = std::min(cut.position, static_cast<int>(route.round.size()));
    }
}

// Now and then, turns round the zones from the seed's to a neighbour's (2-opt).
void Ruiner::turnZones(int seed) {
    int index = solution_.routeOf[seed];
    if (index == kNone || solution_.routes[index].frozen || !random_.chance(kTurnZonesChance))
        return;
    const Nodes& near = neighbours_.closest[seed];
    int other = near[random_.below(1 + random_.below(near.size()))];
    if (solution_.routeOf[other] != index) return;
    first_ = solution_.routes[index].round;
    auto from = std::ranges::find(first_, seed), to = std::ranges::find(first_, other);
    if (from > to) std::swap(from, to);
    auto joins = [&](auto at) {
        int zone = problem_.nodes[*at].zone;
        return zone != kNone && zone == problem_.nodes[at[-1]].zone;
    };
    while (from != first_.begin() && joins(from)) --from;
    while (++to != first_.end() && joins(to)) continue;
    std::reverse(from, to);
    if (!solution_.pricer.admits(solution_.routes[index].fleet, first_)) return;
    solution_.touch(index).round = first_;
    cuts_.push_back({index, static_cast<int>(from - first_.begin())});
}
