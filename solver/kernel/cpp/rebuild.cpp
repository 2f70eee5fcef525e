#include "rebuild.hpp"

namespace {

constexpr double kBlink = 0.01, kWideBlink = 0.15;
constexpr double kNewRouteChance = 0.02, kTakeAllChance = 0.1, kHopelessChance = 0.02;
constexpr double kRoughChance = 0.97;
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
    s.booksAtOnce = random_.chance(squeezing ? 0.5 : 0.02 + 2 * smallness());
    s.pricesRoughly = !s.booksAtOnce && random_.chance(roughChance);

    if (!ruiner.ruin(chooseSeed(seeds), s.used < mostRoutes, pending_)) return false;
    takeUpAbsent(squeezing ? 12 : 4);
    order(pending_);
    if (!recreate(allowance, squeezing)) return false;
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

bool Rebuilder::recreate(double allowance, bool squeezing) {
    Care care{.blink = random_.chance(8 * smallness()) ? kWideBlink : kBlink,
              .thorough = random_.chance(50 * smallness() * smallness()),
              .desperate = squeezing,
              .mostRoutes = mostRoutes};
    // A first stop never pays for a new route, or for a far group of optional stops, by itself.
    care.onlyNewRoute = !squeezing && random_.chance(kNewRouteChance + smallness());
    bool takesAll = random_.chance(kTakeAllChance);
    // With a cheaper van or another window, a further stop can lower the cost again.
    auto hasTwins = [](const Fleet& fleet) { return !fleet.twins.empty(); };
    bool mayShrink = care.thorough || std::ranges::any_of(problem_.fleets, hasTwins);
    for (int customer : pending_) {
        double cutoff = mayShrink ? kNever : allowance - solution_.change() - absenceChange_;
        if (cutoff <= 0) return false;
        if (!takesAll) cutoff = std::min(cutoff, absences_.cost(customer));
        bool inserted = inserter.insert(customer, cutoff, care);
        if (std::exchange(care.onlyNewRoute, false) && !inserted) {
            inserted = inserter.insert(customer, cutoff, care);
        }
        if (inserted) continue;
        solution_.absent.push_back(customer);
        absenceChange_ += absences_.cost(customer);
    }
    return true;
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
    if (draw < 8) return by([&](int c) { return -vicinity_.bulk[c]; });
    if (draw < 10) return by([&](int c) { return -vicinity_.depotKm[c]; });
    if (draw < 11) return by([&](int c) { return vicinity_.depotKm[c]; });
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
        for (int twin : problem_.fleets[route.fleet].twins) {
            const Costs& costs = problem_.fleets[twin].costs;
            double cost = costs.fixed + costs.distance.slope() * route.totals.km;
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
