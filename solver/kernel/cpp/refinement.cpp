// Labels only guess what traffic, breaks and soft limits will cost. So the routes that people get
// have their chargers chosen again by exact prices, among all ways with one or two.
#include "pricer.hpp"

namespace {
constexpr size_t kMostPlugs = 600;   // of those that add least
constexpr int kMostTrials = 4000;    // schedules, for one route
constexpr double kRangeDoubt = 1.1;  // energy is known only once the times are
}  // namespace

// The least that so much more way adds. Time that the driver would wait or rest anyway is free.
double Pricer::leastAdded(const VehicleType& fleet, double km, double seconds, double free) const {
    return fleet.costs.distance.slope() * km +
           fleet.costs.time.slope() * std::max(seconds * problem_.quickest - free, 0.0);
}

// Every charger on every leg that could pay, with the least costly first.
std::vector<Pricer::Plug> Pricer::plugsWithin(const VehicleType& fleet, double slack,
                                              double free) const {
    const Problem& p = problem_;
    std::vector<Plug> plugs;
    double used = 0;
    for (int stop = 1; stop < std::ssize(stops_); ++stop) {
        int from = stops_[stop - 1].node, to = stops_[stop].node;
        if (to == p.nowhere) break;
        for (int charger : fleet.chargers) {
            auto longer = [&](const Matrix& m) {
                return m(from, charger) + m(charger, to) - m(from, to);
            };
            Plug plug{stop,
                      charger,
                      longer(p.km),
                      longer(p.seconds) + fleet.plugSeconds,
                      used + fleet.kwh(from, charger),
                      used + fleet.kwh(from, to) - fleet.kwh(charger, to)};
            if (leastAdded(fleet, plug.km, plug.seconds, free) < slack) plugs.push_back(plug);
        }
        used += fleet.kwh(from, to);
    }
    std::ranges::stable_sort(
        plugs, {}, [&](const Plug& plug) { return leastAdded(fleet, plug.km, plug.seconds, 0); });
    plugs.resize(std::min(plugs.size(), kMostPlugs));
    return plugs;
}

void Pricer::refineCharging(const VehicleType& fleet, Scheduler& scheduler, const Outcome& plain) {
    double free = plain.end.waited, kwh = 0;
    for (const Break& rest : fleet.breaks) free += rest.seconds;
    for (const Pause& pause : plain.pauses) free += pause.seconds;
    for (size_t i = 1; i < stops_.size(); ++i) kwh += fleet.kwh(stops_[i - 1].node, stops_[i].node);
    double energy =
        std::min(fleet.cheapestKwh, fleet.costs.energy.slope()) * problem_.leastKwh(kwh);
    auto slack = [&] { return best_.cost - plain.cost - std::max(energy, 0.0); };
    auto reach = [&](double level) {
        return kRangeDoubt * (level - fleet.lowestAllowed) / problem_.thriftiest;
    };
    double first = fleet.mayFallShort ? kNever : reach(fleet.startLevel),
           later = reach(fleet.fullLevel);

    const std::vector<Plug> plugs = plugsWithin(fleet, slack(), free);
    int trials = 0;
    auto consider = [&](const std::vector<Plug>& way) {
        const Plug &one = way.front(), &last = way.back();
        // Two on one leg add at least as much as either does.
        bool sharesLeg = one.stop == last.stop;
        double km = sharesLeg ? std::max(one.km, last.km) : one.km + last.km;
        double seconds =
            sharesLeg ? std::max(one.seconds, last.seconds) : one.seconds + last.seconds;
        bool isInRange = one.kwhIn <= first && kwh - last.kwhOut <= later &&
                         (sharesLeg || last.kwhIn - one.kwhOut <= later);
        if (!isInRange || leastAdded(fleet, km, seconds, free) >= slack()) return;
        if (++trials <= kMostTrials) offerPlugs(fleet, scheduler, way);
    };
    std::vector<Plug> way;
    for (const Plug& plug : plugs) consider(way = {plug});
    for (size_t j = 0; j < plugs.size() && trials < kMostTrials; ++j) {
        for (size_t i = 0; i <= j; ++i) {
            if (plugs[i].stop <= plugs[j].stop) consider(way = {plugs[i], plugs[j]});
            if (plugs[j].stop <= plugs[i].stop && i < j) consider(way = {plugs[j], plugs[i]});
        }
    }
}

void Pricer::offerPlugs(const VehicleType& fleet, Scheduler& scheduler,
                        const std::vector<Plug>& way) {
    visits_ = stops_;
    for (auto plug = way.rbegin(); plug != way.rend(); ++plug) {
        const Visit& next = stops_[plug->stop];
        visits_.insert(visits_.begin() + plug->stop,
                       {.node = plug->charger, .kg = next.kg, .isWatched = next.isWatched});
    }
    std::swap(stops_, visits_);
    chargeByThesisRule(fleet, false);
    std::swap(stops_, visits_);
    // Nobody is sent to a second charger for next to nothing.
    for (Visit& visit : visits_) {
        if (visit.charger == kNone || way.size() == 1) continue;
        double least = std::min(visit.level + kLeastTopUp * fleet.battery, fleet.fullLevel);
        visit.target = std::max(visit.target, least);
    }
    Outcome outcome = scheduler.best(visits_, forDrivers_);
    if (outcome.cost >= best_.cost) return;
    offerUnlessIdle(scheduler, outcome, outcome.cost + scheduler.batteryCost(outcome.end));
    double cost = settle(fleet, scheduler, fleet.floors[0], outcome);
    offerUnlessIdle(scheduler, outcome, cost);
}

// A call at a charger that takes nothing can shift a break for the better, but would be absurd.
void Pricer::offerUnlessIdle(const Scheduler& scheduler, const Outcome& outcome, double cost) {
    if (!(cost < best_.cost)) return;
    scheduler.record(visits_, outcome);
    auto isIdle = [](const Visit& visit) { return visit.charger != kNone && visit.charged <= 0; };
    if (std::ranges::none_of(visits_, isIdle)) offer(scheduler, visits_, outcome, cost);
}
