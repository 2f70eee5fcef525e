#include "search.hpp"

#include <chrono>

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

Search::Search(const Neighbours& neighbours, uint64_t seed)
    : problem_(neighbours.problem),
      neighbours_(neighbours),
      random_(seed),
      solution_(problem_),
      strict_(neighbours.problem),
      absences_(problem_),
      penalties_(neighbours.problem, problem_, solution_),
      rebuilder_(neighbours, solution_, absences_, random_),
      timesAbsent_(problem_.nodes.size()) {
    solution_.pricer.expectHeavyUse();
    load({});
}

void Search::load(const std::vector<Round>& rounds) {
    Solution& s = solution_;
    s.clear();
    absences_.allow(0);
    penalties_.forbid();
    favourOptional(1);
    problem_.bendShifts(bend_ = 0);
    inFocus_ = problem_.customers;
    Nodes removed;
    for (const auto& [fleet, nodes] : rounds) {
        if (s.idle[fleet] == 0) continue;
        int index = s.open(fleet);
        for (int node : nodes) {
            if (problem_.isCustomer(node) && s.routeOf[node] != kNone) continue;
            s.routes[index].round.push_back(node);
            s.routeOf[node] = index;
        }
        std::erase_if(s.routes[index].round, [&](int node) {
            bool isWhole = true;
            problem_.forJobOf(node, [&](int member) { isWhole &= s.routeOf[member] == index; });
            if (!isWhole) s.routeOf[node] = kNone;
            return !isWhole;
        });
        rebuilder_.ruiner.mend(index, removed);
    }
    for (int fleet = 0; fleet < std::ssize(problem_.fleets); ++fleet) {
        if (problem_.fleets[fleet].underWay && s.idle[fleet] > 0) s.update(s.open(fleet));
    }
    std::erase_if(s.absent, [&](int customer) {
        return s.routeOf[customer] != kNone || problem_.leaderOf(customer) != customer;
    });
    s.commit();
    toFill_.clear();
    keepIfBest();
}

bool Search::fill(double seconds, bool thorough, bool eager) {
    Stopwatch stopwatch;
    if (toFill_.empty()) {
        keepIfBest();
        toFill_ = solution_.absent;
        for (int customer : absences_.skipped) {
            if (solution_.frozen == 0 || std::ranges::count(inFocus_, customer))
                toFill_.push_back(customer);
        }
        rebuilder_.order(toFill_);
        // Stops that matter most go first, and of those the far ones, which are hard to fit later.
        std::ranges::stable_sort(toFill_, std::greater{}, [&](int customer) {
            return std::pair(absences_.trueCost(customer), neighbours_.depotKm[customer]);
        });
        std::ranges::reverse(toFill_);
    }
    Care care{.thorough = thorough,
              .everywhere = thorough,
              .desperate = true,
              .mostRoutes = rebuilder_.mostRoutes};
    for (; !toFill_.empty() && stopwatch.seconds() < seconds; toFill_.pop_back()) {
        int customer = toFill_.back();
        double cutoff = eager ? kNever : absences_.trueCost(customer);
        if (rebuilder_.inserter.insert(customer, cutoff, care)) {
            std::erase(solution_.absent, customer);
        } else {
            bool isPossible = true;
            problem_.forJobOf(customer, [&](int member) { isPossible &= isPossibleAlone(member); });
            absences_.hopeless[customer] = !isPossible;
        }
        solution_.commit();
    }
    if (eager && toFill_.empty()) {
        for (int index : solution_.inUse) rebuilder_.ruiner.prune(index, solution_.absent);
        solution_.commit();
    }
    keepIfBest();
    return toFill_.empty();
}

double Search::costToServe(int customer) {
    Solution& s = solution_;
    if (s.routeOf[customer] != kNone) return kNever;
    s.begin();
    Care care{.everywhere = true, .desperate = true};
    bool fits = rebuilder_.inserter.insert(problem_.leaderOf(customer), kNever, care);
    double added = fits ? s.change() : kNever;
    s.rollBack();
    return added;
}

bool Search::isPossibleAlone(int customer) {
    const Node& node = problem_.nodes[customer];
    if (node.isPickup) return true;  // it is tried with its deliveries
    for (int index = 0; index < std::ssize(problem_.fleets); ++index) {
        const VehicleType& fleet = problem_.fleets[index];
        if (fleet.ends.empty()) continue;
        Nodes round = node.pickup == kNone ? Nodes{customer} : Nodes{node.pickup, customer};
        problem_.addDepotCalls(fleet, round);
        if (fleet.underWay && problem_.nodes[round[0]].needsDepot && !fleet.reloadDepots.empty())
            round.insert(round.begin(), fleet.reloadDepots[0]);
        if (solution_.pricer.price(index, round).cost < kNever) return true;
    }
    return false;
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
        absences_.adapt(solution_.absent, inFocus_.size());
        if (penalties_.adapt()) mendRoutes(false);
        // Drawing the threshold first lets a rebuild be given up as soon as it passes it.
        if (!rebuilder_.rebuild(inFocus_, -temperature * std::log(random_.unit()), false)) {
            solution_.rollBack();
            continue;
        }
#ifdef VOLTPLAN_VERIFY
        solution_.verify();
#endif
        bool isSame = std::abs(solution_.change()) <= kSlop && solution_.absent.empty() &&
                      rebuilder_.absenceChange() == 0;
        if (!isSame) keepIfBest();
        if (!isSame && pooling) addToPool(solution_.touched);
        solution_.commit();
    }
    if (pooling) addToPool(solution_.inUse);
    return done;
}

void Search::addToPool(const std::vector<int>& routes) {
    for (int index : routes) {
        const Route& route = solution_.routes[index];
        if (route.fleet != kNone && !route.passesLimit())
            pool.add(route.fleet, route.round, route.cost, cost_);
    }
}

// A plan is taken if its absent stops have been absent less often, so the hard ones get in first.
long long Search::squeeze(const Slice& slice) {
    Stopwatch stopwatch;
    absences_.allow(0);
    auto burden = [&] {
        double stubborn = 0, count = 0;
        for (int customer : solution_.absent) {
            if (!absences_.isMissed(customer)) continue;
            stubborn += timesAbsent_[customer];
            ++count;
        }
        return std::pair(count, stubborn);
    };
    long long done = 0;
    for (auto before = burden(); done < slice.iterations && before.first > 0;
         ++done, before = burden()) {
        if (done % kBetweenClockReads == 0 && stopwatch.seconds() >= slice.seconds) break;
        bool built = rebuilder_.rebuild(inFocus_, kNever, true);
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

void Search::focus(size_t stops, Nodes centres) {
    Solution& s = solution_;
    if (stops >= problem_.customers.size() || s.inUse.empty() || s.frozen > 0) return;
    for (int index : s.inUse) s.routes[index].frozen = true;
    s.frozen = s.used;
    inFocus_.clear();
    if (centres.empty()) {  // one stop, or all stops of one route
        centres = {problem_.customers[random_.below(problem_.customers.size())]};
        if (int index = s.routeOf[centres[0]]; index != kNone && random_.chance(0.5))
            centres = s.routes[index].round;
    }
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
        if (inFocus_.size() >= stops && s.used - s.frozen >= 3 && km > 0) break;
        s.routes[index].frozen = false;
        --s.frozen;
        for (int node : s.routes[index].round) {
            if (problem_.isCustomer(node)) inFocus_.push_back(node);
        }
    }
    addSkippedToFocus();
    if (inFocus_.empty()) inFocus_ = problem_.customers;
}

void Search::focusOn(const Nodes& stops) {
    Solution& s = solution_;
    for (int index : s.inUse) s.routes[index].frozen = true;
    s.frozen = s.used;
    inFocus_.clear();
    for (int stop : stops) {
        if (!problem_.isCustomer(stop) || s.routeOf[stop] == kNone) continue;
        s.frozen -= std::exchange(s.routes[s.routeOf[stop]].frozen, false);
        inFocus_.push_back(stop);
    }
    addSkippedToFocus();
    if (inFocus_.empty()) inFocus_ = problem_.customers;
}

// Those whose nearest served stop is in focus, or that have none.
void Search::addSkippedToFocus() {
    const Solution& s = solution_;
    for (int customer : absences_.skipped) {
        const Nodes& near = neighbours_.closest[customer];
        auto served = std::ranges::find_if(near, [&](int c) { return s.routeOf[c] != kNone; });
        if (served == near.end() || !s.routes[s.routeOf[*served]].frozen)
            inFocus_.push_back(customer);
    }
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
    empty(shortest);
    s.commit();
    keepIfBest();
    rebuilder_.mostRoutes = s.used;
    std::ranges::fill(timesAbsent_, 0);
    return true;
}

void Search::emptyFocus() {
    for (int index : solution_.inUse) {
        if (!solution_.routes[index].frozen) empty(index);
    }
    solution_.commit();
}

void Search::empty(int index) {
    Route& route = solution_.touch(index);
    for (int node : route.round) rebuilder_.ruiner.release(node, solution_.absent);
    route.round.clear();
    solution_.update(index);
}

bool Search::splitRoute() {
    Solution& s = solution_;
    s.begin();
    Nodes removed;
    int index = s.routeOf[inFocus_[random_.below(inFocus_.size())]];
    if (index == kNone || s.routes[index].frozen) return false;
    bool split = rebuilder_.ruiner.handOver(
        index, static_cast<int>(s.routes[index].round.size()) / 2, removed);
    for (int customer : removed) split = split && rebuilder_.inserter.insert(customer, kNever, {});
    split ? s.commit() : s.rollBack();
    keepIfBest();
    return split;
}

void Search::bendShifts(double multiple) {
    if (std::exchange(bend_, multiple) == multiple || !problem_.bendShifts(multiple)) return;
    mendRoutes(true);
}

void Search::favourOptional(double multiple) {
    if (!absences_.hasOptional()) return;
    for (int customer : problem_.customers) {
        const Node& node = neighbours_.problem.nodes[customer];
        if (node.optional) problem_.nodes[customer].skipCost = multiple * node.skipCost;
    }
}

void Search::forbidPenalties() {
    if (!penalties_.isAllowed()) return;
    penalties_.forbid();
    mendRoutes(true);
}

// Prices again the routes in focus that pass a limit, or all of them.
void Search::mendRoutes(bool all) {
    Solution& s = solution_;
    for (int index : s.inUse) {
        if (s.routes[index].frozen || !(all || s.routes[index].passesLimit())) continue;
        s.touch(index);
        rebuilder_.ruiner.mend(index, s.absent);
    }
    s.commit();
    keepIfBest();
}

// Charging that is found by a heuristic under bent limits may not be found again without them.
double Search::strictCost(const Route& route) {
    bool isSure = problem_.fleets[route.fleet].simple || !route.booked.visits.empty() ||
                  route.round.empty() || !penalties_.isAllowed();
    return isSure ? route.cost : strict_.price(route.fleet, route.round).cost;
}

void Search::keepIfBest() {
    std::erase_if(solution_.absent, [&](int leader) { return problem_.nodes[leader].optional; });
    double absentCost = absences_.countSkipped(solution_.routeOf);
    for (int customer : solution_.absent) absentCost += absences_.trueCost(customer);
    cost_ = solution_.routeCosts() + absentCost;
    if (!(cost_ < bestCost_ - 1e-7) || solution_.overruns()) return;
    double cost = absentCost;
    for (int index : solution_.inUse) {
        if (solution_.routes[index].fleet != kNone) cost += strictCost(solution_.routes[index]);
    }
    if (!(cost < bestCost_ - 1e-7)) return;
    bestCost_ = cost;
    best_.resize(solution_.used);
    for (size_t i = 0; int index : solution_.inUse) {
        const Route& route = solution_.routes[index];
        if (route.fleet == kNone) continue;
        best_[i].round.fleet = route.fleet;
        best_[i].round.nodes = route.round;
        best_[i].cost = strictCost(route);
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

std::vector<Round> Search::roundsInFocus() const {
    std::vector<Round> rounds;
    for (int index : solution_.inUse) {
        const Route& route = solution_.routes[index];
        if (route.fleet != kNone && !route.frozen) rounds.push_back({route.fleet, route.round});
    }
    return rounds;
}

std::vector<std::pair<int, Itinerary>> Search::bestItineraries() {
    std::vector<std::pair<int, Itinerary>> itineraries;
    for (const auto& [round, cost, booked] : best_) {
        itineraries.emplace_back(round.fleet,
                                 booked.visits.empty()
                                     ? strict_.plan(round.fleet, round.nodes, {}, kNever, true)
                                     : booked);
    }
    return itineraries;
}

std::pair<double, double> Search::typicalCosts() const {
    double driving = 0, other = 0, legs = 0;
    for (int index : solution_.inUse) {
        const Route& route = solution_.routes[index];
        const Costs& costs = problem_.fleets[route.fleet].costs;
        double seconds = 0;
        for (int i = 0; i < route.legs(); ++i) {
            seconds += problem_.seconds(route.slots[i].node, route.slots[i + 1].node);
        }
        double own =
            costs.distance(route.totals.km) + costs.time(seconds) + costs.energy(route.totals.kwh);
        driving += own;
        // Time beyond an even share is so much dearer, on the road as at a stop.
        const VehicleType& fleet = problem_.fleets[route.fleet];
        double steeper = 2 * fleet.evenRate * std::max(route.totals.duration - fleet.evenFrom, 0.0);
        driving += steeper * seconds;
        other += steeper * route.totals.service;
        // One stop more adds twice its mean share to a cost that grows with the square.
        double hours = route.totals.duration / kHour;
        other += route.cost - costs.fixed - own + costs.balance * hours * hours;
        legs += route.legs();
    }
    if (legs == 0) return {0, 0};
    return {driving / legs, other > 1e-6 * driving ? other / legs : 0};
}
