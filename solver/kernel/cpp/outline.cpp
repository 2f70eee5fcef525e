#include "outline.hpp"

#include <tuple>

namespace {
constexpr size_t kLinksTried = 24;      // from each stop, to its nearest
constexpr double kMostJoined = 2.5;     // times the mean
constexpr double kShareOfWindow = 0.2;  // that a chain may take, and of the smallest van
// Some of the way along a chain is on the way to the next, which is counted from its middle.
constexpr double kShareOfLinks = 0.7;
}  // namespace

Outline::Outline(const Neighbours& whole, size_t stops)
    : whole_(whole.problem),
      chains_(whole_.nodes.size()),
      problem_(outlined(whole, stops)),
      neighbours_(problem_, whole) {}

bool Outline::mayJoin(int one, int other) const {
    auto isPlain = [](const Node& node) {
        return node.partner == kNone && node.group == kNone && node.rank == kNone &&
               node.position == Position::Any && !node.optional && !node.hasTimedRule();
    };
    auto kind = [](const Node& node) {
        return std::tie(node.spans, node.zone, node.depot, node.ready, node.needsDepot,
                        node.skipCost);
    };
    const Node &a = whole_.nodes[one], &b = whole_.nodes[other];
    auto treatsAlike = [&](const VehicleType& fleet) {
        return fleet.serves[one] == fleet.serves[other] &&
               (fleet.unfamiliar.empty() || fleet.unfamiliar[one] * fleet.unfamiliar[other] > 0 ||
                fleet.unfamiliar[one] == fleet.unfamiliar[other]);
    };
    return isPlain(a) && isPlain(b) && kind(a) == kind(b) &&
           (!whole_.backhaulsLast || (a.collects == b.collects && a.delivers == b.delivers)) &&
           std::ranges::all_of(whole_.fleets, treatsAlike);
}

// The shortest links first, each between the ends of two chains.
void Outline::joinChains(const Neighbours& whole, size_t stops) {
    const Problem& p = whole_;
    std::vector<std::tuple<double, int, int>> links;
    std::vector<int> chainOf(p.nodes.size());
    std::vector<double> seconds(p.nodes.size()), bulk = whole.bulk;
    for (int stop : p.customers) {
        chains_[chainOf[stop] = stop] = {stop};
        seconds[stop] = p.nodes[stop].service;
        size_t found = 0;
        for (int near : whole.closest[stop]) {
            if (near == stop || !mayJoin(stop, near)) continue;
            links.emplace_back((p.leastSeconds(stop, near) + p.leastSeconds(near, stop)) / 2, stop,
                               near);
            if (++found == kLinksTried) break;
        }
    }
    std::ranges::sort(links);
    size_t left = p.customers.size();
    double longest = kMostJoined * static_cast<double>(left) / static_cast<double>(stops);
    double room = kShareOfWindow * std::ranges::min(whole.room);
    for (auto [way, one, other] : links) {
        int head = chainOf[one], tail = chainOf[other];
        Nodes &a = chains_[head], &b = chains_[tail];
        const Span& window = p.nodes[one].spans[0];
        double together = seconds[head] + way + seconds[tail];
        if (left <= stops) break;
        if (head == tail || (a.front() != one && a.back() != one) ||
            (b.front() != other && b.back() != other) || std::ssize(a) + std::ssize(b) > longest ||
            bulk[head] + bulk[tail] > room ||
            together > kShareOfWindow * (window.close - window.open))
            continue;
        if (a.back() != one) std::ranges::reverse(a);
        if (b.front() != other) std::ranges::reverse(b);
        for (int stop : std::exchange(b, {})) a.push_back(stop), chainOf[stop] = head;
        seconds[head] = together, bulk[head] += bulk[tail], --left;
    }
}

Problem Outline::outlined(const Neighbours& whole, size_t stops) {
    joinChains(whole, stops);
    Problem p = whole_;
    p.customers.clear();
    for (const Nodes& chain : std::exchange(chains_, std::vector<Nodes>(p.nodes.size()))) {
        if (chain.empty()) continue;
        int middle = chain[chain.size() / 2];
        Node& node = p.nodes[middle];
        for (size_t i = 0; i < chain.size(); ++i) {
            int stop = chain[i];
            if (i > 0) {
                node.service +=
                    kShareOfLinks * p.seconds(chain[i - 1], stop) + p.parking(chain[i - 1], stop);
            }
            if (stop == middle) continue;
            const Node& other = p.nodes[stop];
            node.service += other.service, node.skipCost += other.skipCost;
            node.zoneCredit += other.zoneCredit;
            node.delivers |= other.delivers, node.collects |= other.collects;
            for (int d = 0; d < p.dimensions; ++d) {
                for (auto* amounts : {&p.fromDepot, &p.toDepot, &p.carried})
                    (*amounts)[middle * p.dimensions + d] += (*amounts)[stop * p.dimensions + d];
            }
            for (VehicleType& fleet : p.fleets) {
                if (!fleet.unfamiliar.empty()) fleet.unfamiliar[middle] += fleet.unfamiliar[stop];
            }
        }
        // The last of the chain must begin in time too.
        for (Span& span : node.spans)
            span.close -=
                std::min(node.service - whole_.nodes[chain.back()].service, span.close - span.open);
        node.close = node.spans.back().close;
        p.customers.push_back(middle);
        chains_[middle] = chain;
    }
    for (Nodes& zone : p.zones)
        std::erase_if(zone, [&](int stop) { return chains_[stop].empty(); });
    double share = static_cast<double>(p.customers.size()) / std::ssize(whole_.customers);
    for (VehicleType& fleet : p.fleets) {
        if (fleet.mostStops < std::ssize(p.nodes))
            fleet.mostStops = static_cast<int>(std::ceil(fleet.mostStops * share));
    }
    return p;
}

Nodes Outline::filledIn(const Round& round) const {
    const Problem& p = whole_;
    const VehicleType& fleet = p.fleets[round.fleet];
    Nodes nodes;
    for (size_t i = 0; i < round.nodes.size(); ++i) {
        const Nodes& chain = chains_[round.nodes[i]];
        if (chain.empty()) {
            nodes.push_back(round.nodes[i]);
            continue;
        }
        int from = nodes.empty() ? fleet.start : nodes.back();
        int to = i + 1 < round.nodes.size() ? round.nodes[i + 1] : fleet.start;
        if (p.seconds(from, chain.front()) + p.seconds(chain.back(), to) <=
            p.seconds(from, chain.back()) + p.seconds(chain.front(), to)) {
            nodes.insert(nodes.end(), chain.begin(), chain.end());
        } else {
            nodes.insert(nodes.end(), chain.rbegin(), chain.rend());
        }
    }
    return nodes;
}
