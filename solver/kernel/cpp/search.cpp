#include "search.hpp"

namespace {

constexpr double kBlink = 0.01;
constexpr double kWideBlink = 0.15;
constexpr double kNewRouteChance = 0.02;
constexpr double kRoughChance = 0.97;
constexpr double kRoughChanceInWindows =
    0.4;                                  // rough prices miss what charging does to hard windows
constexpr double kFirstAbsencePrice = 3;  // times the least
constexpr double kAbsenceGrowth = 0.002;  // for each iteration absent
constexpr double kAbsenceEasing = 0.004;  // for as many iterations as there are stops

class Stopwatch {
  public:
    double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

constexpr int kBetweenClockReads = 4;

}  // namespace

Search::Search(const Vicinity& vicinity, uint64_t seed)
    : problem_(vicinity.problem),
      vicinity_(vicinity),
      random_(seed),
      solution_(problem_),
      inserter_(vicinity, solution_, random_),
      ruiner_(vicinity, solution_, random_),
      hopeless_(problem_.nodes.size()),
      timesAbsent_(problem_.nodes.size()) {
    solution_.pricer.expectHeavyUse();
    load({});
}

// `absent` lists a pair by its pickup alone.
void Search::load(const std::vector<Round>& rounds) {
    Solution& s = solution_;
    s.clear();
    leniency_ = 0;
    inFocus_ = problem_.customers;
    pending_.clear();
    for (const auto& [fleet, nodes] : rounds) {
        if (s.idle[fleet] == 0) continue;
        int index = s.open(fleet);
        for (int node : nodes) {
            if (problem_.isCustomer(node) && s.routeOf[node] != kNone) continue;
            s.routes[index].round.push_back(node);
            s.routeOf[node] = index;
        }
        std::erase_if(s.routes[index].round, [&](int node) {
            int partner = problem_.nodes[node].partner;
            if (partner == kNone || s.routeOf[partner] == index) return false;
            s.routeOf[node] = kNone;
            return true;
        });
        ruiner_.mend(index, pending_);
    }
    for (int fleet = 0; fleet < std::ssize(problem_.fleets); ++fleet) {
        if (problem_.fleets[fleet].underWay && s.idle[fleet] > 0) s.update(s.open(fleet));
    }
    std::erase_if(s.absent, [&](int customer) {
        const Node& node = problem_.nodes[customer];
        return s.routeOf[customer] != kNone || (node.partner != kNone && !node.isPickup);
    });
    s.commit();
    toFill_.clear();
    keepIfBest();
}

bool Search::fill(double seconds, bool thorough) {
    Stopwatch stopwatch;
    if (toFill_.empty()) {
        pending_ = solution_.absent;
        order();
        // Stops with tight windows, far from home, are the hard ones to fit in later.
        std::ranges::stable_sort(pending_, std::greater{}, [&](int c) {
            return std::pair(skipCost(c), vicinity_.depotKm[c]);
        });
        toFill_.assign(pending_.rbegin(), pending_.rend());
    }
    while (!toFill_.empty() && stopwatch.seconds() < seconds) {
        int customer = toFill_.back();
        toFill_.pop_back();
        Care care{.thorough = thorough,
                  .everywhere = thorough,
                  .desperate = true,
                  .mostRoutes = mostRoutes_};
        if (inserter_.insert(customer, skipCost(customer), care)) {
            std::erase(solution_.absent, customer);
        } else {
            Nodes alone{customer};
            if (problem_.nodes[customer].isPickup)
                alone.push_back(problem_.nodes[customer].partner);
            hopeless_[customer] = 1;
            for (int fleet = 0; fleet < std::ssize(problem_.fleets) && hopeless_[customer];
                 ++fleet) {
                const Fleet& van = problem_.fleets[fleet];
                Nodes round = alone;
                if (van.underWay && problem_.nodes[customer].needsDepot &&
                    !van.reloadDepots.empty()) {
                    round.insert(round.begin(), van.reloadDepots[0]);
                }
                hopeless_[customer] = solution_.pricer.price(fleet, round).cost == kNever;
            }
        }
        solution_.commit();
    }
    keepIfBest();
    return toFill_.empty();
}

long long Search::anneal(const Slice& slice, double hot, double cold, bool pooling) {
    Stopwatch stopwatch;
    double temperature = hot;
    long long done = 0;
    for (; done < slice.iterations && !problem_.customers.empty(); ++done) {
        if (done % kBetweenClockReads == 0) {
            double share =
                std::max(stopwatch.seconds() / slice.seconds,
                         static_cast<double>(done) / static_cast<double>(slice.iterations));
            if (share >= 1) break;
            temperature = hot + (cold - hot) * share;
        }
        adaptAbsencePrices();
        // Drawing the threshold first lets a rebuild be given up as soon as it passes it.
        if (!rebuild(-temperature * std::log(random_.unit()), false)) {
            solution_.rollBack();
            continue;
        }
        if (std::abs(solution_.change() + skipChange_) <= kSlop && solution_.absent.empty() &&
            skipChange_ == 0) {
            solution_.commit();
            continue;
        }
        keepIfBest();
        for (int index : solution_.touched) {
            const Route& route = solution_.routes[index];
            if (pooling && route.fleet != kNone)
                pool.add(route.fleet, route.round, route.cost, cost_);
        }
        solution_.commit();
    }
    for (int index : solution_.inUse) {
        const Route& route = solution_.routes[index];
        if (pooling) pool.add(route.fleet, route.round, route.cost, cost_);
    }
    return done;
}

// A plan is taken if its absent stops have been absent less often, so the hard ones get in first.
long long Search::squeeze(const Slice& slice) {
    Stopwatch stopwatch;
    leniency_ = 0;
    auto burden = [&] {
        double stubborn = 0, count = 0;
        for (int customer : solution_.absent) {
            if (hopeless_[customer] || problem_.nodes[customer].optional) continue;
            stubborn += timesAbsent_[customer];
            ++count;
        }
        return std::pair(count, stubborn);
    };
    long long done = 0;
    for (auto before = burden(); done < slice.iterations && before.first > 0;
         ++done, before = burden()) {
        if (done % kBetweenClockReads == 0 && stopwatch.seconds() >= slice.seconds) break;
        bool built = rebuild(kNever, true);
        auto after = burden();
        bool isLighter = after.first < before.first || after.second < before.second ||
                         (after == before && solution_.change() < 0);
        if (built && isLighter) {
            solution_.commit();
        } else {
            solution_.rollBack();
        }
        for (int customer : solution_.absent) ++timesAbsent_[customer];
    }
    keepIfBest();
    return done;
}

// One ruin and recreate. False if the plan would grow dearer by the allowance or more.
bool Search::rebuild(double allowance, bool squeezing) {
    Solution& s = solution_;
    s.begin();
    pending_.clear();
    skipChange_ = 0;
    int usedBefore = s.used;
    // Small days have few ways to go, so the search can afford to look at all of them.
    double smallness = 1.0 / static_cast<double>(problem_.customers.size());

    s.booksAtOnce = random_.chance(squeezing ? 0.5 : 0.02 + 2 * smallness);
    s.pricesRoughly =
        !s.booksAtOnce &&
        random_.chance(problem_.hasWindows && problem_.fleets[0].simple ? kRoughChanceInWindows
                                                                        : kRoughChance);
    int seed = inFocus_[random_.below(inFocus_.size())];
    if (!s.absent.empty() && random_.chance(0.5)) {
        int absent = s.absent[random_.below(s.absent.size())];
        if (!hopeless_[absent]) seed = absent;
    }
    if (!ruiner_.ruin(seed, s.used < mostRoutes_, pending_)) return false;
    takeUpAbsent(squeezing ? 12 : 4);
    order();

    Care care{.blink = random_.chance(8 * smallness) ? kWideBlink : kBlink,
              .thorough = random_.chance(50 * smallness * smallness),
              .desperate = squeezing,
              .mostRoutes = mostRoutes_};
    // A first stop never pays for a new route, or for a far group of optional stops, by itself.
    care.onlyNewRoute = !squeezing && random_.chance(kNewRouteChance + smallness);
    bool takesAll = random_.chance(0.1);
    // With a cheaper van or another window, a further stop can lower the cost again.
    bool mayShrink = care.thorough || std::ranges::any_of(problem_.fleets, [](const Fleet& f) {
                         return !f.twins.empty();
                     });
    for (int customer : pending_) {
        double room = allowance - s.change() - skipChange_, skip = absenceCost(customer);
        if (room <= 0 && !mayShrink) return false;
        double cutoff = mayShrink ? kNever : room;
        if (!takesAll) cutoff = std::min(cutoff, skip);
        bool inserted = inserter_.insert(customer, cutoff, care);
        if (!inserted && std::exchange(care.onlyNewRoute, false))
            inserted = inserter_.insert(customer, cutoff, care);
        care.onlyNewRoute = false;
        if (!inserted) markAbsent(customer);
    }
    chooseCheaperVans();
    // Leaving stops out must not pass for a way to save a van.
    if (leniency_ > 0 && s.used < usedBefore && missing() > 0) return false;
    double room = allowance - s.change() - skipChange_;
    return room > 0 && s.settle(room);
}

void Search::takeUpAbsent(size_t most) {
    Nodes& absent = solution_.absent;
    for (size_t left = absent.size(), tried = 0; left > 0 && tried < most; --left, ++tried) {
        std::swap(absent[random_.below(left)], absent[left - 1]);
        int customer = absent[left - 1];
        if (hopeless_[customer] && !random_.chance(0.02)) continue;
        absent.erase(absent.begin() + (left - 1));
        pending_.push_back(customer);
        skipChange_ -= absenceCost(customer);
    }
}

void Search::order() {
    for (size_t i = pending_.size(); i > 1; --i)
        std::swap(pending_[i - 1], pending_[random_.below(i)]);
    auto by = [&](auto key) {
        for (size_t i = 1; i < pending_.size() && pending_.size() < 100; ++i) {
            for (size_t j = i; j > 0 && key(pending_[j]) < key(pending_[j - 1]); --j) {
                std::swap(pending_[j], pending_[j - 1]);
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
void Search::chooseCheaperVans() {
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

void Search::focus(size_t stops) {
    Solution& s = solution_;
    if (stops >= problem_.customers.size() || s.inUse.empty() || s.frozen > 0) return;
    for (int index : s.inUse) s.routes[index].frozen = true;
    s.frozen = s.used;
    inFocus_.clear();
    // The routes that pass nearest to one stop, or to any stop of one route.
    Nodes centres{problem_.customers[random_.below(problem_.customers.size())]};
    if (int index = s.routeOf[centres[0]]; index != kNone && random_.chance(0.5))
        centres = s.routes[index].round;
    std::vector<std::pair<double, int>> nearest;
    for (int index : s.inUse) {
        double km = kNever;
        for (int node : s.routes[index].round) {
            for (int centre : centres) {
                if (problem_.isCustomer(node) && problem_.isCustomer(centre))
                    km = std::min(km, problem_.km(centre, node));
            }
        }
        nearest.emplace_back(km * (1 + random_.unit()), index);
    }
    std::ranges::sort(nearest);
    for (auto [km, index] : nearest) {
        if (inFocus_.size() >= stops && s.used - s.frozen >= 3) break;
        s.routes[index].frozen = false;
        --s.frozen;
        for (int node : s.routes[index].round) {
            if (problem_.isCustomer(node)) inFocus_.push_back(node);
        }
    }
    if (inFocus_.empty()) inFocus_ = problem_.customers;
}

bool Search::dropRoute() {
    Solution& s = solution_;
    int shortest = kNone;
    double least = kNever;
    for (int index : s.inUse) {
        double size = static_cast<double>(s.routes[index].round.size()) * (1 + random_.unit() / 2);
        if (size < least && !s.routes[index].frozen &&
            !problem_.fleets[s.routes[index].fleet].underWay)
            least = size, shortest = index;
    }
    if (shortest == kNone || s.used < 2) return false;
    Route& route = s.touch(shortest);
    for (int node : route.round) ruiner_.release(node, s.absent);
    route.round.clear();
    s.update(shortest);
    s.commit();
    mostRoutes_ = s.used;
    std::ranges::fill(timesAbsent_, 0);
    return true;
}

bool Search::splitRoute() {
    Solution& s = solution_;
    s.begin();
    pending_.clear();
    int index = s.routeOf[inFocus_[random_.below(inFocus_.size())]];
    if (index == kNone) return false;
    bool split =
        ruiner_.handOver(index, static_cast<int>(s.routes[index].round.size()) / 2, pending_);
    for (int customer : pending_) split = split && inserter_.insert(customer, kNever, {});
    split ? s.commit() : s.rollBack();
    keepIfBest();
    return split;
}

void Search::markAbsent(int customer) {
    solution_.absent.push_back(customer);
    skipChange_ += absenceCost(customer);
}

double Search::skipCost(int customer) const {
    const Node& node = problem_.nodes[customer];
    return node.skipCost + (node.partner == kNone ? 0 : problem_.nodes[node.partner].skipCost);
}

double Search::absenceCost(int customer) const {
    if (leniency_ == 0 || hopeless_[customer] || problem_.nodes[customer].optional)
        return skipCost(customer);
    return std::min(std::max(absencePrice_[customer] * leniency_, leastAbsencePrice_),
                    skipCost(customer));
}

void Search::allowAbsence(double price) {
    leniency_ = price > 0;
    leastAbsencePrice_ = price;
    absencePrice_.assign(problem_.nodes.size(), 0);
    for (int customer : problem_.customers) absencePrice_[customer] = kFirstAbsencePrice * price;
}

// A stop's price grows while it is absent, and all prices ease while none is.
void Search::adaptAbsencePrices() {
    if (leniency_ == 0) return;
    if (missing() == 0) leniency_ *= 1 - kAbsenceEasing / static_cast<double>(inFocus_.size());
    if (leniency_ < 0.5) {
        for (double& price : absencePrice_) price *= leniency_;
        leniency_ = 1;
    }
    for (int customer : solution_.absent) {
        absencePrice_[customer] = absenceCost(customer) * (1 + kAbsenceGrowth) / leniency_;
    }
}

double Search::absentCost() const {
    double total = 0;
    for (int customer : solution_.absent) total += skipCost(customer);
    return total;
}

int Search::missing() const {
    return static_cast<int>(std::ranges::count_if(solution_.absent, [&](int customer) {
        return !hopeless_[customer] && !problem_.nodes[customer].optional;
    }));
}

void Search::keepIfBest() {
    cost_ = solution_.routeCosts() + absentCost();
    if (!(cost_ < bestCost_ - 1e-7)) return;
    bestCost_ = cost_;
    best_.resize(solution_.used);
    for (size_t i = 0; int index : solution_.inUse) {
        const Route& route = solution_.routes[index];
        if (route.fleet == kNone) continue;
        best_[i].round.fleet = route.fleet;
        best_[i].round.nodes = route.round;
        best_[i].cost = route.cost;
        best_[i++].booked = route.booked;
    }
}

void Search::forgetBest() {
    bestCost_ = kNever;
    keepIfBest();
}

std::vector<size_t> Search::poolBest(Pool& into) const {
    std::vector<size_t> columns;
    for (const Kept& kept : best_) {
        columns.push_back(into.add(kept.round.fleet, kept.round.nodes, kept.cost, bestCost_));
    }
    return columns;
}

std::vector<Round> Search::bestRounds() const {
    std::vector<Round> rounds;
    for (const Kept& kept : best_) rounds.push_back(kept.round);
    return rounds;
}

std::vector<std::pair<int, Itinerary>> Search::bestItineraries() {
    std::vector<std::pair<int, Itinerary>> itineraries;
    for (const auto& [round, cost, booked] : best_) {
        itineraries.emplace_back(
            round.fleet, booked.visits.empty()
                             ? solution_.pricer.plan(round.fleet, round.nodes, {}, kNever, true)
                             : booked);
    }
    return itineraries;
}

// What a typical leg costs to drive: the scale of the changes that the search makes.
double Search::meanLegCost() const {
    double total = 0, legs = 0;
    for (int index : solution_.inUse) {
        const Route& route = solution_.routes[index];
        const Costs& costs = problem_.fleets[route.fleet].costs;
        double seconds = 0;
        for (int i = 0; i < route.legs(); ++i) {
            seconds += problem_.seconds(route.slots[i].node, route.slots[i + 1].node);
        }
        total +=
            costs.distance(route.totals.km) + costs.time(seconds) + costs.energy(route.totals.kwh);
        legs += route.legs();
    }
    return legs > 0 ? total / legs : 0;
}
