#include "rebuild.hpp"

namespace {

constexpr double kBlink = 0.01, kWideBlink = 0.15;
constexpr double kNewRouteChance = 0.02, kTakeAllChance = 0.1, kHopelessChance = 0.02;
// Of booking stalls at each insertion, which is slow, and not only once the rebuild has passed.
constexpr double kBookingChance = 0.02, kBookingChanceIfSqueezing = 0.5;
constexpr size_t kAbsentTried = 4, kAbsentTriedIfSqueezing = 12;
constexpr double kSkippedTried = 6;  // the seed's nearest, at the least
constexpr double kVentureChance = 0.5, kPruneChance = 0.05;
constexpr double kRoughChance = 0.97;
constexpr double kEstimatingChance = 0.99;  // of those; less on a small day
constexpr size_t kEstimatingFrom = 40;      // stops
// Rough prices miss what charging does to hard limits.
constexpr double kRoughChanceIfHard = 0.6;

}  // namespace

bool Rebuilder::rebuild(const Nodes& seeds, double allowance, bool squeezing) {
    Solution& s = solution_;
    s.begin();
    pending_.clear();
    absenceChange_ = 0;
    int usedBefore = s.used;
    double roughChance = problem_.fleets[0].simple ? kRoughChanceIfHard : kRoughChance;
    s.booksAtOnce =
        random_.chance(squeezing ? kBookingChanceIfSqueezing : kBookingChance + 2 * smallness());
    s.pricesRoughly = !s.booksAtOnce && random_.chance(roughChance);
    s.estimates = s.pricesRoughly && !squeezing && !problem_.fleets[0].simple &&
                  problem_.customers.size() >= kEstimatingFrom &&
                  random_.chance(kEstimatingChance - 4 * smallness());

    int seed = chooseSeed(seeds);
    if (!squeezing) takeUpSkipped(seed);
    if (!ruiner.ruin(seed, s.used < mostRoutes, pending_)) return false;
    takeUpAbsent(squeezing ? kAbsentTriedIfSqueezing : kAbsentTried);
    order(pending_);
    if (!recreate(allowance, squeezing)) return false;
    if (absences_.hasOptional() && (hasVentured_ || random_.chance(kPruneChance))) prune();
    chooseCheaperVans();
    // Leaving stops out must not pass for a way to save a van.
    if (absences_.isLenient() && s.used < usedBefore && absences_.countMissed(s.absent) > 0)
        return false;
    double room = allowance - s.change() - absenceChange_;
    return room > 0 && s.settle(room);
}

int Rebuilder::chooseSeed(const Nodes& seeds) {
    int seed = seeds[random_.below(seeds.size())];
    if (solution_.absent.empty() || !random_.chance(0.5)) return seed;
    int absent = solution_.absent[random_.below(solution_.absent.size())];
    return absences_.hopeless[absent] ? seed : absent;
}

void Rebuilder::takeUpAbsent(size_t most) {
    Nodes& absent = solution_.absent;
    for (size_t left = absent.size(), tried = 0; left > 0 && tried < most; --left, ++tried) {
        std::swap(absent[random_.below(left)], absent[left - 1]);
        int customer = absent[left - 1];
        if (absences_.hopeless[customer] && !random_.chance(kHopelessChance)) continue;
        absent.erase(absent.begin() + (left - 1));
        pending_.push_back(customer);
        absenceChange_ -= absences_.cost(customer);
    }
}

// Mostly a few near the seed, and now and then a whole town. One from anywhere may be worth more
// than a stop that has its room.
void Rebuilder::takeUpSkipped(int seed) {
    const Nodes& skipped = absences_.skipped;
    if (skipped.empty()) return;
    auto takeUp = [&](int customer) {
        if (solution_.routeOf[customer] != kNone || !problem_.nodes[customer].optional) return;
        int leader = problem_.leaderOf(customer);
        if (absences_.hopeless[leader] && !random_.chance(kHopelessChance)) return;
        if (std::ranges::count(pending_, leader)) return;
        pending_.push_back(leader);
        absenceChange_ -= absences_.cost(leader);
    };
    const Nodes& near = neighbours_.closest[seed];
    double reach = std::min<double>(kSkippedTried / random_.unit(), near.size());
    for (int i = 0; i < reach; ++i) takeUp(near[i]);
    takeUp(skipped[random_.below(skipped.size())]);
}

void Rebuilder::leaveOut(int customer) {
    if (!problem_.nodes[customer].optional) solution_.absent.push_back(customer);
    absenceChange_ += absences_.cost(customer);
}

void Rebuilder::prune() {
    pending_.clear();
    for (int index : solution_.touched) ruiner.prune(index, pending_);
    for (int customer : pending_) leaveOut(customer);
}

bool Rebuilder::recreate(double allowance, bool squeezing) {
    Care care{.blink = random_.chance(8 * smallness()) ? kWideBlink : kBlink,
              .thorough = random_.chance(50 * smallness() * smallness()),
              .desperate = squeezing,
              .mostRoutes = mostRoutes};
    // A first stop never pays for a new route by itself.
    care.onlyNewRoute = !squeezing && random_.chance(kNewRouteChance + smallness());
    bool takesAll = random_.chance(kTakeAllChance);
    // With a cheaper van or another window, a further stop can lower the cost again.
    auto hasTwins = [](const VehicleType& fleet) { return !fleet.twins.empty(); };
    bool mayShrink = care.thorough || std::ranges::any_of(problem_.fleets, hasTwins);
    // So can a van that is meant to go out, and each stop of a zone.
    for (size_t i = 0; i < problem_.fleets.size(); ++i)
        mayShrink |= problem_.fleets[i].costs.fixed < 0 && solution_.idle[i] > 0;
    double credit = 0;
    for (int customer : pending_) credit += zoneCredit(customer);
    // Optional stops may pay only together, so one may lose a share of what the rest could earn.
    double venture = 0, toEarn = 0;
    if (absences_.hasOptional() && random_.chance(kVentureChance)) {
        venture = std::pow(random_.unit(), 2);
        for (int customer : pending_)
            toEarn += problem_.nodes[customer].optional ? absences_.cost(customer) : 0;
    }
    hasVentured_ = false;
    for (int customer : pending_) {
        double change = solution_.change(), worth = absences_.cost(customer), stake = 0;
        double cutoff = mayShrink ? kNever : allowance - change - absenceChange_;
        if (cutoff + credit <= 0) return false;
        cutoff += credit -= zoneCredit(customer);
        bool isOptional = problem_.nodes[customer].optional;
        if (isOptional) stake = venture * (toEarn -= worth);
        if (!takesAll) cutoff = std::min(cutoff, worth + stake);
        bool inserted = inserter.insert(customer, cutoff, care);
        if (std::exchange(care.onlyNewRoute, false) && !inserted) {
            inserted = inserter.insert(customer, cutoff, care);
        }
        if (!inserted) leaveOut(customer);
        hasVentured_ |= inserted && isOptional && solution_.change() - change > worth;
    }
    return true;
}

double Rebuilder::zoneCredit(int leader) const {
    double credit = 0;
    if (!problem_.zones.empty())
        problem_.forJobOf(leader, [&](int member) { credit += problem_.nodes[member].zoneCredit; });
    return credit;
}

void Rebuilder::order(Nodes& customers) {
    for (size_t i = customers.size(); i > 1; --i)
        std::swap(customers[i - 1], customers[random_.below(i)]);
    auto by = [&](auto key) {
        for (size_t i = 1; i < customers.size() && customers.size() < 100; ++i) {
            for (size_t j = i; j > 0 && key(customers[j]) < key(customers[j - 1]); --j) {
                std::swap(customers[j], customers[j - 1]);
            }
        }
    };
    const std::vector<Node>& nodes = problem_.nodes;
    int draw = random_.below(problem_.hasWindows ? 17 : 11);
    if (draw < 4) return;
    if (draw < 8) return by([&](int c) { return -neighbours_.bulk[c]; });
    if (draw < 10) return by([&](int c) { return -neighbours_.depotKm[c]; });
    if (draw < 11) return by([&](int c) { return neighbours_.depotKm[c]; });
    if (draw < 13) return by([&](int c) { return nodes[c].close - nodes[c].open; });
    if (draw < 15) return by([&](int c) { return nodes[c].open; });
    by([&](int c) { return -nodes[c].close; });
}

// A rebuilt route may now suit a cheaper idle van.
void Rebuilder::chooseCheaperVans() {
    for (int index : solution_.touched) {
        Route& route = solution_.routes[index];
        if (route.fleet == kNone) continue;
        int best = kNone;
        double bestCost = route.cost - kSlop;
        double late = problem_.fleets[route.fleet].warpPrice * route.warp;
        for (int twin : problem_.fleets[route.fleet].twins) {
            const VehicleType& van = problem_.fleets[twin];
            double cost = route.directCost(van) + late;
            if (van.mostOverload > 0)
                cost += van.overloadPrice * route.overloadOn(problem_, van, kNone);
            if (solution_.idle[twin] > 0 && cost < bestCost &&
                solution_.pricer.admits(twin, route.round)) {
                best = twin, bestCost = cost;
            }
        }
        if (best == kNone) continue;
        solution_.setFleet(index, best);
        solution_.update(index);
    }
}
