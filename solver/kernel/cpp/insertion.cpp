#include "insertion.hpp"

namespace {

constexpr int kManyRoutes = 12;         // from here on, only nearby routes are looked at first
constexpr size_t kLongRouteStops = 40;  // and so they are where routes are this long
constexpr size_t kNearby = 40;          // stops whose routes count as nearby
constexpr double kFarChance = 0.15;     // of looking further, where that means pricing
constexpr size_t kTouchedNearby = 16;   // so do this many of the routes just changed
constexpr size_t kShortlist = 7, kShortlistIfEstimating = 3;
constexpr size_t kLongShortlist = 30;
constexpr size_t kPrices = 6;  // after which a place that fits is good enough
constexpr double kMissCarriesOver = 0.7;

}  // namespace

Inserter::Inserter(const Neighbours& neighbours, Solution& solution, Random& random)
    : problem_(solution.pricer.problem()),
      neighbours_(neighbours),
      solution_(solution),
      random_(random),
      empty_(problem_.fleets.size()),
      scannedIn_(solution.routes.size()) {
    for (int fleet = 0; fleet < std::ssize(empty_); ++fleet) {
        empty_[fleet].fleet = fleet;
        if (!problem_.fleets[fleet].ends.empty()) empty_[fleet].refresh(problem_);
    }
}

bool Inserter::insert(int customer, double cutoff, const Care& care) {
    if (problem_.nodes[customer].group != kNone) return insertGroup(customer, cutoff, care);
    return insertOne(customer, cutoff, care);
}

void Inserter::begin(int customer, double cutoff, const Care& care) {
    customer_ = customer;
    care_ = care;
    best_ = {cutoff, kNone, kNone, 0};
    ++insertions_;
    worthALook_ = care.thorough ? kNever : cutoff;
    mostCandidates_ = care.desperate        ? kLongShortlist
                      : solution_.estimates ? kShortlistIfEstimating
                                            : kShortlist;
}

bool Inserter::addToRoute(int customer, int index, double cutoff, const Care& care) {
    begin(customer, cutoff, care);
    scanRoute(solution_.routes[index], index);
    priceCandidates();
    if (best_.fleet != kNone) apply();
    return best_.fleet != kNone;
}

bool Inserter::insertOne(int customer, double cutoff, const Care& care) {
    begin(customer, cutoff, care);
    auto scan = [&](int index) {
        if (index == kNone || scannedIn_[index] == insertions_) return;
        scannedIn_[index] = insertions_;
        const Route& route = solution_.routes[index];
        if (route.fleet != kNone && !route.frozen) scanRoute(route, index);
    };
    if (!care.onlyNewRoute) {
        bool hasLongRoutes =
            problem_.customers.size() > kLongRouteStops * static_cast<size_t>(solution_.used) &&
            !care.desperate;
        bool isLarge =
            (solution_.used - solution_.frozen > kManyRoutes || hasLongRoutes) && !care.everywhere;
        if (isLarge) {
            const Nodes& near = neighbours_.closest[customer];
            size_t count = std::min<size_t>(near.size(), kNearby);
            for (size_t i = 1; i < count; ++i) scan(solution_.routeOf[near[i]]);
            for (size_t i = 0; i < std::min<size_t>(solution_.touched.size(), kTouchedNearby);
                 ++i) {
                scan(solution_.touched[i]);
            }
            priceCandidates();
        }
        auto looksFar = [&] {
            return care.desperate || problem_.fleets[0].direct || random_.chance(kFarChance);
        };
        if (!isLarge || (best_.fleet == kNone && looksFar())) {
            for (int index : solution_.inUse) scan(index);
            priceCandidates();
        }
    }
    for (int fleet = 0; fleet < std::ssize(empty_) && solution_.used < care.mostRoutes; ++fleet) {
        if (solution_.idle[fleet] > 0 && problem_.fleets[fleet].costs.fixed < best_.cost) {
            scanAs(empty_[fleet], kNone, fleet, problem_.fleets[fleet].costs.fixed);
        }
    }
    priceCandidates();
    if (best_.fleet != kNone) apply();
    return best_.fleet != kNone;
}

bool Inserter::isAdmitted(const Place& place) {
    if (!(place.cost < worthALook_)) return false;
    build(place, round_);
    return solution_.pricer.admitsSoFar(place.fleet, round_);
}

// Keeps the best few estimates in order, or all of them for a thorough insertion.
void Inserter::shortlist(const Place& place) {
    if (!(place.cost < worthALook_)) return;
    if (problem_.hasRoundRules && !isAdmitted(place)) return;
    // Its estimate stands for its price, so no dearer place needs a look.
    if (place.isClear && !care_.thorough && place.route != kNone &&
        solution_.mayEstimate(solution_.routes[place.route])) {
        if (random_.chance(care_.blink)) return;
        best_ = place;
        worthALook_ = place.cost;
        return;
    }
    candidates_.push_back(place);
    if (care_.thorough) return;
    for (size_t i = candidates_.size() - 1; i > 0 && place.cost < candidates_[i - 1].cost; --i) {
        std::swap(candidates_[i], candidates_[i - 1]);
    }
    if (candidates_.size() > mostCandidates_) candidates_.pop_back();
    if (candidates_.size() == mostCandidates_)
        worthALook_ = std::min(worthALook_, candidates_.back().cost);
}

void Inserter::priceCandidates() {
    if (care_.thorough) std::ranges::stable_sort(candidates_, {}, &Place::cost);
    size_t tries = 0;
    for (auto it = candidates_.begin(); it != candidates_.end(); ++it) {
        const Place& place = *it;
        bool isEnough =
            best_.fleet != kNone && tries >= (care_.thorough ? kLongShortlist : kPrices);
        if (isEnough) break;
        if (!care_.thorough && place.cost >= best_.cost) continue;
        if (random_.chance(care_.blink)) continue;
        const Route* route = place.route == kNone ? nullptr : &solution_.routes[place.route];
        build(place, round_);

        ++tries;
        double before = route ? route->cost : 0;
        bool rough = solution_.pricesRoughly;
        if (rough && route && !route->awaitsPrice) {
            double least = solution_.pricer.price(place.fleet, route->round, kNever, true).cost;
            before = route->isEstimated && least < kNever ? least : std::min(before, least);
        }
        double cutoff = before + best_.cost;
        Price price = solution_.pricer.price(place.fleet, round_, cutoff, rough);
        if (price.cost < cutoff && price.charges && problem_.hasStalls && solution_.booksAtOnce) {
            price.cost = solution_.planAroundOthers(place.route, place.fleet, round_).cost;
        }
        if (price.cost >= cutoff) continue;
        // What the estimate missed here, it mostly misses elsewhere in the same route too.
        double missed = kMissCarriesOver * (price.cost - before - place.cost);
        for (auto later = it + 1; later != candidates_.end(); ++later) {
            if (later->route == place.route && later->fleet == place.fleet) later->cost += missed;
        }
        best_ = place;
        best_.cost = price.cost - before;
        best_.isClear = false;
        bestPrice_ = price;
    }
    candidates_.clear();
    if (!care_.thorough) worthALook_ = best_.cost;
}

void Inserter::build(const Place& place, Nodes& round) const {
    if (place.route == kNone) round.clear();
    if (place.route != kNone) round = solution_.routes[place.route].round;
    if (place.deliveryAfter != kNone) {
        round.insert(round.begin() + place.deliveryAfter, problem_.nodes[customer_].partner);
    }
    auto at = round.insert(round.begin() + place.after, customer_);
    if (place.reload != kNone) round.insert(at + !place.reloadFirst, place.reload);
    problem_.addDepotCalls(problem_.fleets[place.fleet], round);
}

void Inserter::apply() {
    const VehicleType& fleet = problem_.fleets[best_.fleet];
    if (fleet.direct && !problem_.loadVaries && !problem_.backhaulsLast && best_.route != kNone) {
        Route& route = solution_.touch(best_.route);
        if (route.fleet != best_.fleet) solution_.setFleet(best_.route, best_.fleet);
        route.round.insert(route.round.begin() + best_.after, customer_);
        solution_.routeOf[customer_] = best_.route;
        return route.refreshAfterInsertion(problem_, best_.after);
    }
    build(best_, round_);
    if (!members_.empty() && customer_ == members_[0]) {
        beforeGroup_ = best_.route == kNone ? Route{} : solution_.routes[best_.route];
    }
    int index = best_.route == kNone ? solution_.open(best_.fleet) : best_.route;
    Route& route = solution_.touch(index);
    if (route.fleet != best_.fleet) solution_.setFleet(index, best_.fleet);
    route.round = round_;
    solution_.update(index, best_.isClear ? nullptr : &bestPrice_);
}
