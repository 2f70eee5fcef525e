#include "pricer.hpp"

#include <bit>

namespace {
constexpr uint64_t kExact = 1, kCharges = 2, kOverruns = 4, kFlags = 7;
// The memory of prices and the table of detours grow with the pairs of nodes, within these bounds.
constexpr size_t kPricesPerPair = 40, kFewestPrices = 1 << 12, kMostPrices = 1 << 18;
constexpr size_t kDetoursPerPair = 2, kMostDetours = 1 << 17;
constexpr int kSpareWays = 2;    // looked at, in case some of the best turn out infeasible
constexpr int kCorrections = 3;  // of the amounts, each with more to spare than the last
constexpr double kFirstExtra = 0.05, kMoreExtra = 0.1;
constexpr double kWorthSaving = 0.002;  // of the battery

// The latest that the van could leave without making anything late.
double latestDeparture(const VehicleType& fleet, const Outcome& outcome) {
    const Progress& end = outcome.end;
    double untilShiftEnds = end.waited + std::max(fleet.shiftEnd - end.clock, 0.0);
    return outcome.departure + std::min(end.slack, untilShiftEnds);
}

// What a post in the yard can give between these times.
double yardLevel(const VehicleType& fleet, int post, double from, double departure) {
    const Curve& curve = fleet.curve(post);
    double seconds = std::max(departure - from - fleet.plugSeconds, 0.0);
    return std::min(curve.levelAt(curve.timeAt(fleet.startLevel) + seconds), fleet.fullLevel);
}

}  // namespace

Pricer::Pricer(const Problem& problem, bool refines)
    : problem_(problem),
      refines_(refines || problem.alwaysRefines),
      planner_(problem),
      memory_(1 << 10),
      pickedUp_(problem.nodes.size()) {}

void Pricer::expectHeavyUse() {
    size_t size = problem_.nodes.size();
    if (std::ranges::all_of(problem_.fleets, &VehicleType::direct)) return;
    memory_.assign(
        std::bit_ceil(std::clamp<size_t>(kPricesPerPair * size * size, kFewestPrices, kMostPrices)),
        {});
    planner_.detours.reserve(
        std::min<size_t>(kDetoursPerPair * size * size * problem_.fleets.size(), kMostDetours));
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
    const VehicleType& fleet = problem_.fleets[index];
    double load = layOut(index, round);
    Price best{kNever, false};
    Openings openings;
    Scheduler scheduler(problem_, fleet, openings);
    for (size_t i = 0; i < fleet.ends.size() && load < kNever; ++i) {
        if (!mayEndAt(fleet, fleet.ends[i])) continue;
        stops_.back().node = fleet.ends[i];
        Outcome plain = scheduler.best(stops_, false);
        const Progress& end = plain.end;
        if (plain.cost + load >= cutoff) continue;
        if (double cost = plain.cost + scheduler.batteryCost(end); cost < best.cost) {
            best = {cost, best.charges, scheduler.overruns(plain)};
        }
        for (double floor : fleet.floors) {
            if (end.shortOf(floor) <= kSlop || fleet.chargers.empty()) continue;
            double lacking = fleet.lowestAtEnd ? floor - stops_.back().level : end.shortOf(floor);
            auto [money, seconds] = planner_.leastSurcharge(index, stops_, floor, lacking);
            double endLevel = fleet.lowestAtEnd ? floor : end.level + lacking;
            if (fleet.yardCharger != kNone && lacking <= fleet.fullLevel - fleet.startLevel &&
                fleet.startLevel + lacking <= yardLevel(fleet, fleet.yardCharger, fleet.earliest,
                                                        latestDeparture(fleet, plain))) {
                money = std::min(money, lacking * problem_.nodes[fleet.yardCharger].price);
                seconds = 0;
            }
            if (seconds == kNever) continue;
            double later = end.clock + std::max(seconds - end.waited, 0.0);
            double closing = scheduler.closingCost(plain.departure, later, end.km) -
                             fleet.costs.time.slope() * (later - end.clock);
            best.cost = std::min(
                best.cost, end.money + closing + money + scheduler.depthCost(floor, endLevel));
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
        if (!mayEndAt(problem_.fleets[fleet], end)) continue;
        stops_.back().node = end;
        planToEnd(fleet, openings, cutoff - load);
    }
    best_.cost += load;
    return best_;
}

void Pricer::planToEnd(int index, const Openings& openings, double cutoff) {
    const VehicleType& fleet = problem_.fleets[index];
    Scheduler scheduler(problem_, fleet, openings);
    scheduler.timesChargesForBreaks = refines_;
    Outcome plain = planFromStart(index, scheduler, openings, cutoff);
    if (fleet.yardCharger != kNone && plain.cost < std::min(cutoff, best_.cost)) {
        for (int post : postsToTry(fleet, openings))
            planFromYard(index, post, scheduler, openings, plain, cutoff);
    }
    if (refines_ && !fleet.simple && !fleet.chargers.empty() && plain.cost < best_.cost &&
        plain.end.shortOf(fleet.floors[0]) > kSlop) {
        refineCharging(fleet, scheduler, plain);
    }
}

// Offers the stops as they are, and with chargers on the way. Returns the former.
Outcome Pricer::planFromStart(int index, Scheduler& scheduler, const Openings& openings,
                              double cutoff) {
    const VehicleType& fleet = problem_.fleets[index];
    Outcome plain = scheduler.best(stops_, forDrivers_);
    if (plain.cost >= std::min(cutoff, best_.cost)) return plain;  // charging only adds to it
    if (double battery = scheduler.batteryCost(plain.end); battery < kNever) {
        offer(scheduler, stops_, plain, plain.cost + battery);
    }
    if (fleet.chargers.empty()) return plain;
    for (double floor : fleet.floors) {
        if (plain.end.shortOf(floor) > kSlop)
            planCharging(index, scheduler, openings, plain, floor, cutoff);
    }
    return plain;
}

// Free posts come first, so that no van queues for nothing. Of those that are alike, one will do.
const Nodes& Pricer::postsToTry(const VehicleType& fleet, const Openings& openings) {
    posts_.clear();
    auto areAlike = [&](int a, int b) {
        const Node &one = problem_.nodes[a], &other = problem_.nodes[b];
        return fleet.curveOf[a] == fleet.curveOf[b] && one.price == other.price &&

               openings.of(problem_, a) == openings.of(problem_, b);
    };
    for (bool wantsFree : {true, false}) {
        for (int post : fleet.yardPosts) {
            bool isFree = openings.of(problem_, post) == problem_.nodes[post].spans;
            auto isLike = [&](int tried) { return areAlike(tried, post); };
            if (isFree == wantsFree && std::ranges::none_of(posts_, isLike)) posts_.push_back(post);
        }
    }
    return posts_;
}

// Time in the yard is not paid, so the van takes there all that it lacks. Where that does not see
// it home in time, it takes what the morning has room for, or half of it, and more on the way.
void Pricer::planFromYard(int index, int post, Scheduler& scheduler, const Openings& openings,
                          const Outcome& plain, double cutoff) {
    const VehicleType& fleet = problem_.fleets[index];
    double floor = fleet.floors[0], lacking = plain.end.shortOf(floor);
    if (lacking <= kSlop) return;
    double enough = problem_.fullRecharge ? fleet.fullLevel
                                          : std::min(fleet.startLevel + lacking, fleet.fullLevel);
    stops_[0].charger = post;
    stops_[0].target = enough;
    visits_ = stops_;
    Outcome outcome;
    double cost = settle(fleet, scheduler, floor, outcome);
    offer(scheduler, visits_, outcome, cost);

    double most = fleet.startLevel, latest = latestDeparture(fleet, plain);
    for (const Span& free : openings.of(problem_, post)) {
        double from = std::max(free.open, fleet.earliest);
        most = std::max(most, yardLevel(fleet, post, from, std::min(free.close, latest)));
    }
    most = std::min(most, enough);
    for (double target : {most, (fleet.startLevel + most) / 2}) {
        bool isAllowed =
            problem_.fullRecharge ? target == enough : target > fleet.startLevel + kSlop;
        if (cost < kNever || !isAllowed) break;
        stops_[0].target = target;
        planFromStart(index, scheduler, openings, cutoff);
    }
    stops_[0].charger = kNone;
}

void Pricer::planCharging(int index, Scheduler& scheduler, const Openings& openings,
                          const Outcome& plain, double floor, double cutoff) {
    const VehicleType& fleet = problem_.fleets[index];
    double perSecond = fleet.costs.time.slope();
    // What labels do not count is taken to be no less with charging than without.
    double uncounted = plain.cost - plain.end.money - fleet.costs.distance.slope() * plain.end.km -
                       perSecond * (plain.end.clock - plain.departure) -
                       fleet.overrunCost(plain.end.clock - fleet.shiftEnd) +
                       (fleet.lowestAtEnd ? fleet.costs.energy(fleet.morningLevel - floor) : 0);
    // Labels count all time as paid, which that in the yard or within the paid hours is not.
    bool isBounded = fleet.leastPaid == 0 && fleet.yardCharger == kNone;
    double budget = isBounded ? std::min(cutoff, best_.cost) - uncounted + 1e-7 : kNever;
    if (fleet.yardCharger != kNone) scheduler.best(stops_, false);  // for its `start`
    double departure = fleet.mindsDuration ? plain.departure : fleet.earliest;

    ChargePlanner::Request request{index,     &stops_, &openings, &scheduler, scheduler.start(),
                                   departure, floor,   budget};
    if (priceWays(fleet, scheduler, planner_.solve(request), floor)) return;
    // Labels know nothing of timed rules, so the van may have to charge outside what they watch.
    request.sparesWatchedLegs =
        problem_.hasTimedRules && std::ranges::any_of(stops_, &Visit::isWatched);
    if (request.sparesWatchedLegs) priceWays(fleet, scheduler, planner_.solve(request), floor);
}

// Where the labels' order is only a guess, several ways are priced. False if none is feasible.
bool Pricer::priceWays(const VehicleType& fleet, Scheduler& scheduler, int ways, double floor) {
    int wanted = fleet.simple ? 1 : problem_.effort.ways, found = 0;
    for (int way = 0; way < std::min(ways, problem_.effort.ways + kSpareWays) && found < wanted;
         ++way) {
        planner_.write(way, visits_);
        if (fleet.yardCharger != kNone && std::ranges::count(fleet.yardPosts, visits_[1].node)) {
            visits_[0].charger = visits_[1].node;
            visits_[0].target = visits_[1].target;
            visits_.erase(visits_.begin() + 1);
        }
        Outcome outcome;
        double cost = settle(fleet, scheduler, floor, outcome);
        if (cost == kNever) continue;
        offer(scheduler, visits_, outcome, cost);
        if (floor < fleet.floors[0]) {  // the same chargers, with less of a shortfall
            cost = settle(fleet, scheduler, fleet.floors[0], outcome);
            offer(scheduler, visits_, outcome, cost);
        }
        ++found;
    }
    return found > 0;
}

// Prices `visits_`. Traffic differs a little from what the labels met, so amounts are corrected:
// up where the van would fall under the floor, and down where it would come home with charge to
// spare.
double Pricer::settle(const VehicleType& fleet, Scheduler& scheduler, double floor,
                      Outcome& outcome) {
    for (int attempt = 0;; ++attempt) {
        outcome = scheduler.best(visits_, forDrivers_);
        if (outcome.cost == kNever) return kNever;
        bool hasSpare = attempt == 0 && problem_.hasTraffic && !problem_.fullRecharge &&
                        outcome.end.level > floor + kWorthSaving * fleet.battery;
        if ((outcome.end.shortOf(floor) <= kSlop && !hasSpare) || attempt == kCorrections) break;
        scheduler.record(visits_, outcome);
        double shortfall = hasSpare ? -kNever : 0;
        for (auto visit = visits_.rbegin(); visit != visits_.rend(); ++visit) {
            if (visit->charger != kNone) {
                // A little extra, since a longer or shorter charge shifts the traffic again.
                double more =
                    shortfall + std::abs(shortfall) * (kFirstExtra + kMoreExtra * attempt) + 1e-6;
                if (fleet.buffer > 0)
                    more = std::max(more, kLeastTopUp * fleet.battery - visit->charged);
                if (shortfall != 0)
                    visit->target = std::min(visit->level + visit->charged + more, fleet.fullLevel);
                shortfall = 0;
            }
            shortfall =
                std::max({shortfall, floor - std::min(visit->level, visit->lowest), visit->lack});
        }
    }
    return outcome.cost + scheduler.batteryCost(outcome.end);
}

void Pricer::offer(const Scheduler& scheduler, const std::vector<Visit>& visits,
                   const Outcome& outcome, double cost) {
    if (!(cost < best_.cost - kSlop)) return;
    best_.cost = cost;
    best_.departure = outcome.departure;
    best_.overruns = scheduler.overruns(outcome);
    best_.visits = visits;
    best_.rests = outcome.end.rests;
    best_.pauses = outcome.pauses;
    if (forDrivers_ || problem_.hasStalls) scheduler.record(best_.visits, outcome);
}
