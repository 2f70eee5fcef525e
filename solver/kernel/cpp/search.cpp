#include "search.hpp"

#include "tune.hpp"

namespace {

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
        Care care{.thorough = thorough, .everywhere = thorough, .mostRoutes = mostRoutes_};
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
        // Drawing the threshold first lets a rebuild be given up as soon as it passes it.
        if (!rebuild(-temperature * std::log(random_.unit()), false)) {
            solution_.rollBack();
            continue;
        }
        double change = solution_.change() + skipChange_;
        cost_ += change;
        if (pooling && std::abs(change) > kSlop) {
            for (int index : solution_.touched) {
                const Route& route = solution_.routes[index];
                if (route.fleet != kNone) pool.add(route.fleet, route.round, route.cost, cost_);
            }
        }
        solution_.commit();
        if (cost_ < bestCost_ - 1e-7) keepIfBest();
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
    int seed = problem_.customers[random_.below(problem_.customers.size())];
    if (!s.absent.empty() && random_.chance(0.5)) {
        int absent = s.absent[random_.below(s.absent.size())];
        if (!hopeless_[absent]) seed = absent;
    }
    if (!ruiner_.ruin(seed, pending_)) return false;
    takeUpAbsent(squeezing ? 12 : 4);
    order();

    // Small days have few ways to go, so the search can afford to look at all of them.
    double smallness = 1.0 / static_cast<double>(problem_.customers.size());
    Care care{.blink = random_.chance(8 * smallness) ? TUNE(bigBlink, 0.15) : TUNE(blink, 0.01),
              .thorough = random_.chance(50 * smallness * smallness),
              .mostRoutes = mostRoutes_};
    // A first stop never pays for a new route, or for a far group of optional stops, by itself.
    care.onlyNewRoute = !squeezing && random_.chance(TUNE(newRoute, 0.02) + smallness);
    bool takesAll = random_.chance(0.1);
    bool mayShrink = problem_.fleets.size() > 1;
    for (int customer : pending_) {
        double room = allowance - s.change() - skipChange_, skip = skipCost(customer);
        if (room <= 0 && !mayShrink) return false;
        double cutoff = mayShrink ? kNever : room;
        if (!takesAll) cutoff = std::min(cutoff, skip);
        bool inserted = inserter_.insert(customer, cutoff, care);
        if (!inserted && std::exchange(care.onlyNewRoute, false))
            inserted = inserter_.insert(customer, cutoff, care);
        care.onlyNewRoute = false;
        if (!inserted) markAbsent(customer);
    }
    if (mayShrink) chooseCheaperVans();
    return s.change() + skipChange_ < allowance;
}

void Search::takeUpAbsent(size_t most) {
    Nodes& absent = solution_.absent;
    for (size_t left = absent.size(), tried = 0; left > 0 && tried < most; --left, ++tried) {
        std::swap(absent[random_.below(left)], absent[left - 1]);
        int customer = absent[left - 1];
        if (hopeless_[customer] && !random_.chance(0.02)) continue;
        absent.erase(absent.begin() + (left - 1));
        pending_.push_back(customer);
        skipChange_ -= skipCost(customer);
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

bool Search::dropRoute() {
    Solution& s = solution_;
    int shortest = kNone;
    double least = kNever;
    for (int index : s.inUse) {
        double size = static_cast<double>(s.routes[index].round.size()) * (1 + random_.unit() / 2);
        if (size < least && !problem_.fleets[s.routes[index].fleet].underWay)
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

void Search::markAbsent(int customer) {
    solution_.absent.push_back(customer);
    skipChange_ += skipCost(customer);
}

double Search::skipCost(int customer) const {
    const Node& node = problem_.nodes[customer];
    return node.skipCost + (node.partner == kNone ? 0 : problem_.nodes[node.partner].skipCost);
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

// Also clears the rounding that gathers in the running cost.
void Search::keepIfBest() {
    cost_ = solution_.routeCosts() + absentCost();
    if (!(cost_ < bestCost_ - 1e-7)) return;
    bestCost_ = cost_;
    best_.resize(solution_.inUse.size());
    for (size_t i = 0; i < best_.size(); ++i) {
        const Route& route = solution_.routes[solution_.inUse[i]];
        best_[i].round.fleet = route.fleet;
        best_[i].round.nodes = route.round;
        best_[i].booked = route.booked;
    }
}

void Search::forgetBest() {
    bestCost_ = kNever;
    keepIfBest();
}

std::vector<Round> Search::bestRounds() const {
    std::vector<Round> rounds;
    for (const Kept& kept : best_) rounds.push_back(kept.round);
    return rounds;
}

std::vector<std::pair<int, Itinerary>> Search::bestItineraries() {
    std::vector<std::pair<int, Itinerary>> itineraries;
    for (const auto& [round, booked] : best_) {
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
