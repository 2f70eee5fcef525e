#include "pricer.hpp"

#include <bit>

namespace {
constexpr uint64_t kExact = 1, kCharges = 2, kOverruns = 4, kFlags = 7;
}  // namespace

Pricer::Pricer(const Problem& problem)
    : problem_(problem), planner_(problem), memory_(1 << 10), pickedUp_(problem.nodes.size()) {}

void Pricer::expectHeavyUse() {
    size_t size = problem_.nodes.size();
    if (std::ranges::all_of(problem_.fleets, &Fleet::direct)) return;
    memory_.assign(std::bit_ceil(std::clamp<size_t>(40 * size * size, 1 << 12, 1 << 18)), {});
    planner_.detours.reserve(std::min<size_t>(2 * size * size * problem_.fleets.size(), 1 << 17));
}

Price Pricer::price(int fleet, const Nodes& round, double cutoff, bool rough) {
    uint64_t hash =
        mix(2 * fleet + 1 + rough + std::bit_cast<uint64_t>(problem_.fleets[fleet].overrunRate));
    for (int node : round) hash = mix(hash + node);
    Memory& memory = memory_[(hash >> 3) & (memory_.size() - 1)];
    if (((memory.key ^ hash) & ~kFlags) == 0) {
        if (memory.cost >= cutoff) return {kNever, false};
        if (memory.key & kExact)
            return {memory.cost, (memory.key & kCharges) != 0, (memory.key & kOverruns) != 0};
    }
    Price price{kNever, false};
    // A heuristic's result must not depend on the cutoff, or its plan could not be made again.
    double bound = rough || problem_.fleets[fleet].simple ? cutoff : kNever;
    if (rough) {
        price = priceRoughly(fleet, round, cutoff);
    } else if (plan(fleet, round, {}, bound).cost < kNever) {
        auto charges = [](const Visit& visit) { return visit.charger != kNone; };
        price = {best_.cost, std::ranges::any_of(best_.visits, charges), best_.overruns};
    }
    bool found = price.cost < bound;
    memory = {(hash & ~kFlags) | (found ? kExact : 0) | (price.charges ? kCharges : 0) |
                  (price.overruns ? kOverruns : 0),
              found ? price.cost : bound};
    if (price.cost >= cutoff) price.cost = kNever;
    return price;
}

Price Pricer::priceRoughly(int index, const Nodes& round, double cutoff) {
    const Fleet& fleet = problem_.fleets[index];
    double load = layOut(index, round);
    Price best{kNever, false};
    Openings openings;
    Scheduler scheduler(problem_, fleet, openings);
    for (size_t i = 0; i < fleet.ends.size() && load < kNever; ++i) {
        stops_.back().node = fleet.ends[i];
        Outcome plain = scheduler.best(stops_, false);
        const Progress& end = plain.end;
        if (plain.cost + load >= cutoff) continue;
        if (fleet.battery == 0 || end.lowest >= fleet.lowestAllowed - kSlop) {
            double cost = plain.cost + scheduler.batteryCost(end.lowest, end.level);
            if (cost < best.cost) best = {cost, best.charges, scheduler.overruns(plain)};
        }
        for (double floor : fleet.floors) {
            if (end.lowest >= floor - kSlop || fleet.chargers.empty()) continue;
            auto [money, seconds] = planner_.leastSurcharge(index, stops_, floor);
            if (seconds == kNever) continue;
            double later = end.clock + std::max(seconds - end.waited, 0.0);
            double closing = scheduler.closingCost(plain.departure, later, end.km) -
                             fleet.costs.time.slope() * (later - end.clock);
            best.cost = std::min(best.cost,
                                 end.money + closing + money + scheduler.batteryCost(floor, floor));
            best.charges = true;
        }
    }
    best.cost += load;
    return best;
}

const Itinerary& Pricer::plan(int fleet, const Nodes& round, const Openings& openings,
                              double cutoff, bool forDrivers) {
    best_.cost = kNever;
    forDrivers_ = forDrivers;
    double load = layOut(fleet, round);
    if (load == kNever) return best_;
    for (int end : problem_.fleets[fleet].ends) {
        stops_.back().node = end;
        planToEnd(fleet, openings, cutoff - load);
    }
    best_.cost += load;
    return best_;
}

// Fills `stops_` and returns the cost of the load.
double Pricer::layOut(int index, const Nodes& round) {
    const Fleet& fleet = problem_.fleets[index];
    if (fleet.ends.empty() || !isInOrder(fleet, round)) return kNever;
    stops_.clear();
    stops_.push_back({.node = fleet.start});
    for (int node : round) stops_.push_back({.node = node});
    stops_.push_back({.node = fleet.ends[0]});
    return loadCost(fleet);
}

bool Pricer::isInOrder(const Fleet& fleet, const Nodes& round) {
    bool hasLoaded = !fleet.underWay, collecting = false, inOrder = true;
    int rank = kNone, onBoard = 0;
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
            if (node.partner == kNone) continue;
            inOrder &= node.isPickup || pickedUp_[node.partner];
            pickedUp_[index] = 1;
            onBoard += node.isPickup ? 1 : -1;
        }
    }
    if (problem_.hasPairs) {
        for (int index : round) pickedUp_[index] = 0;
    }
    return inOrder && onBoard == 0;
}

double Pricer::loadCost(const Fleet& fleet) {
    const Problem& p = problem_;
    double cost = 0;
    for (int d = 0; d < p.dimensions; ++d) {
        double peak = 0;
        p.followLoad(fleet, d, stops_, [&](int i, double load) {
            if (i > 0 || !fleet.underWay) peak = std::max(peak, load);
            if (d == p.kgDimension) stops_[i + 1].kg = load;
        });
        if (peak - fleet.capacity[d] > fleet.costs.load.ceiling + 1e-7) return kNever;
        cost += fleet.costs.load(std::max(peak, fleet.peakDone[d]) - fleet.capacity[d]);
    }
    return cost;
}

void Pricer::planToEnd(int index, const Openings& openings, double cutoff) {
    const Fleet& fleet = problem_.fleets[index];
    Scheduler scheduler(problem_, fleet, openings);
    Outcome plain = scheduler.best(stops_, forDrivers_);
    if (plain.cost >= std::min(cutoff, best_.cost)) return;  // charging only adds to it
    if (fleet.battery == 0 || plain.end.lowest >= fleet.lowestAllowed - kSlop) {
        visits_ = stops_;
        offer(scheduler, plain,
              plain.cost + scheduler.batteryCost(plain.end.lowest, plain.end.level));
    }
    if (fleet.chargers.empty()) return;
    for (double floor : fleet.floors) {
        if (plain.end.lowest < floor - kSlop) {
            planCharging(index, scheduler, openings, plain, floor, cutoff);
        }
    }
}

void Pricer::planCharging(int index, Scheduler& scheduler, const Openings& openings,
                          const Outcome& plain, double floor, double cutoff) {
    const Fleet& fleet = problem_.fleets[index];
    double perSecond = fleet.costs.time.slope();
    // What labels do not count is taken to be no less with charging than without.
    double uncounted = plain.cost - plain.end.money - fleet.costs.distance.slope() * plain.end.km -
                       perSecond * (plain.end.clock - plain.departure) -
                       fleet.overrunCost(plain.end.clock - fleet.shiftEnd) +
                       fleet.costs.energy(fleet.morningLevel - floor);
    double budget = std::min(cutoff, best_.cost) - uncounted + 1e-7;
    double departure = fleet.mindsDuration ? plain.departure : fleet.earliest;

    int ways = planner_.solve({index, &stops_, &openings, &scheduler, departure, floor, budget});
    // Where the labels' order is only a guess, several ways are priced.
    int wanted = fleet.simple ? 1 : problem_.effort.ways;
    for (int way = 0; way < std::min(ways, problem_.effort.ways + 2) && wanted > 0; ++way) {
        planner_.write(way, visits_);
        Outcome outcome;
        double cost = settle(fleet, scheduler, floor, outcome);
        if (cost == kNever) continue;
        offer(scheduler, outcome, cost);
        if (floor < fleet.floors[0]) {  // the same chargers, with less of a dip
            cost = settle(fleet, scheduler, fleet.floors[0], outcome);
            offer(scheduler, outcome, cost);
        }
        --wanted;
    }
}

// Prices `visits_`. Traffic differs a little from what the labels met, so amounts are corrected:
// up where the van would fall under the floor, and down where it would come home with charge to
// spare.
double Pricer::settle(const Fleet& fleet, Scheduler& scheduler, double floor, Outcome& outcome) {
    for (int attempt = 0;; ++attempt) {
        outcome = scheduler.best(visits_, forDrivers_);
        if (outcome.cost == kNever) return kNever;
        bool hasSpare = attempt == 0 && problem_.hasTraffic && !problem_.fullRecharge &&
                        outcome.end.level > floor + 0.002 * fleet.battery;
        if ((outcome.end.lowest >= floor - kSlop && !hasSpare) || attempt == 3) break;
        scheduler.record(visits_, outcome);
        double shortfall = hasSpare ? -kNever : 0;
        for (auto visit = visits_.rbegin(); visit + 1 != visits_.rend(); ++visit) {
            if (visit->charger != kNone) {
                // A little extra, since a longer or shorter charge shifts the traffic again.
                double more = shortfall + std::abs(shortfall) * (0.05 + 0.1 * attempt) + 1e-6;
                if (shortfall != 0)
                    visit->target = std::min(visit->level + visit->charged + more, fleet.fullLevel);
                shortfall = 0;
            }
            shortfall = std::max(shortfall, floor - visit->level);
        }
    }
    if (outcome.end.lowest < fleet.lowestAllowed - kSlop) return kNever;
    return outcome.cost + scheduler.batteryCost(outcome.end.lowest, outcome.end.level);
}

void Pricer::offer(const Scheduler& scheduler, const Outcome& outcome, double cost) {
    if (!(cost < best_.cost - kSlop)) return;
    best_.cost = cost;
    best_.departure = outcome.departure;
    best_.overruns = scheduler.overruns(outcome);
    best_.visits = visits_;
    if (forDrivers_ || problem_.hasStalls) scheduler.record(best_.visits, outcome);
}
