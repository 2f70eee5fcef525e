// Two routes exchange their tails where that adds the least way (2-opt*). Insertion alone would
// have to move a tail stop by stop, through plans that are far dearer.
#include "ruin.hpp"

namespace {

constexpr int kTailReach = 8;  // slots on either side of a cut
constexpr double kTailBlink = 0.3;

// The slots after which a route can be cut, so that another van may serve all that is on one side.
struct Sides {
    int firstTail, lastHead;
};

Sides sidesFor(const Route& route, const VehicleType& other) {
    Sides sides{route.legs() - 1, 0};
    while (sides.firstTail > 0 && other.serves[route.slots[sides.firstTail].node])
        --sides.firstTail;
    while (sides.lastHead + 1 < route.legs() && other.serves[route.slots[sides.lastHead + 1].node])
        ++sides.lastHead;
    return sides;
}

}  // namespace

// The bulk of each slot's trip, up to it and after it. A cut between a pair is too much for any
// van.
void Ruiner::weighSides(const Route& route, std::vector<Loads>& loads) const {
    const Problem& p = problem_;
    auto bulk = [&](int slot) { return p.hasPairs ? 0 : neighbours_.bulk[route.slots[slot].node]; };
    loads.assign(route.legs(), {});
    for (int i = route.legs() - 1; i > 0; --i) {
        if (!p.isDepot(route.slots[i].node)) loads[i - 1].tail = loads[i].tail + bulk(i);
    }
    for (int i = 1, onBoard = 0; i < route.legs(); ++i) {
        const Node& node = p.nodes[route.slots[i].node];
        if (!p.isDepot(route.slots[i].node)) loads[i].head = loads[i - 1].head + bulk(i);
        if (node.partner != kNone) onBoard += node.isPickup ? 1 : -1;
        if (onBoard > 0) loads[i].tail = kNever;
    }
}

bool Ruiner::crossTails(const Cut& cutA, const Cut& cutB) {
    int first = cutA.route, second = cutB.route;
    const Problem& p = problem_;
    Route &a = solution_.routes[first], &b = solution_.routes[second];
    if (a.fleet == kNone || b.fleet == kNone) return true;
    const VehicleType &vanA = p.fleets[a.fleet], &vanB = p.fleets[b.fleet];
    weighSides(a, loadsA_);
    weighSides(b, loadsB_);
    auto room = [&](int fleet) {
        return neighbours_.room[fleet] * (1 + p.fleets[fleet].mostOverload);
    };
    double roomA = room(a.fleet), roomB = room(b.fleet);
    Sides ofA = sidesFor(a, vanB), ofB = sidesFor(b, vanA);
    bool mayTrade =
        a.fleet != b.fleet && vanA.start == vanB.start && !vanA.underWay && !vanB.underWay;
    struct {
        double km = kNever;
        int i = 0, j = 0;
        bool trades = false;
    } best;
    auto isInTime = [&](const Slot& from, const Slot& to) {
        return !(vanA.timed || vanB.timed) ||
               from.leave + p.leastSeconds(from.node, to.node) <= to.latest + kTimeSlop;
    };
    for (int i = std::max(cutA.position - kTailReach, 0);
         i < std::min(cutA.position + kTailReach, a.legs()); ++i) {
        const Slot &headA = a.slots[i], &tailA = a.slots[i + 1];
        for (int j = std::max(cutB.position - kTailReach, 0);
             j < std::min(cutB.position + kTailReach, b.legs()); ++j) {
            const Slot &headB = b.slots[j], &tailB = b.slots[j + 1];
            double km =
                p.km(headA.node, tailB.node) + p.km(headB.node, tailA.node) - headA.km - headB.km;
            bool isWhole = (i == 0 && j == 0) || (i + 1 == a.legs() && j + 1 == b.legs());
            if (km >= best.km || isWhole || !isInTime(headA, tailB) || !isInTime(headB, tailA))
                continue;
            double one = loadsA_[i].head + loadsB_[j].tail,
                   other = loadsB_[j].head + loadsA_[i].tail;
            bool keeps = i >= ofA.firstTail && j >= ofB.firstTail && one <= roomA && other <= roomB;
            bool trades = mayTrade && i <= ofA.lastHead && j <= ofB.lastHead && one <= roomB &&
                          other <= roomA;
            if ((keeps || trades) && !random_.chance(kTailBlink)) best = {km, i, j, !keeps};
        }
    }
    if (best.km == kNever) return true;
    first_.assign(a.round.begin(), a.round.begin() + best.i);
    first_.insert(first_.end(), b.round.begin() + best.j, b.round.end());
    second_.assign(b.round.begin(), b.round.begin() + best.j);
    second_.insert(second_.end(), a.round.begin() + best.i, a.round.end());
    if (best.trades) std::swap(first_, second_);
    if (!solution_.pricer.admits(a.fleet, first_) || !solution_.pricer.admits(b.fleet, second_))
        return true;
    std::swap(a.round, first_);
    std::swap(b.round, second_);
    dropReloads(a);
    dropReloads(b);
    return solution_.update(first) && solution_.update(second);
}
