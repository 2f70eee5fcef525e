#include "charging.hpp"

namespace {

constexpr size_t kWideBeam = 200;
constexpr int kLongestChain = 12;  // of chargers on one leg
constexpr int kMostRivals = 6;  // ways into one charger of a chain, where labelling is a heuristic
constexpr int kMostSpans = 3;   // of a charger's opening hours that a van would wait for
constexpr double kFewerStops = 1e-8;  // of two ways that cost the same, the one with fewer wins

}  // namespace

int ChargePlanner::solve(const Request& request) {
    request_ = request;
    fleet_ = &problem_.fleets[request.fleet];
    last_ = static_cast<int>(request.stops->size()) - 1;
    perSecond_ = fleet_->costs.time.slope();
    perKm_ = fleet_->costs.distance.slope();
    earliest_ = request.start.clock;
    lookAhead();
    if (!fleet_->simple) narrowDetours();
    trails_.clear();
    next_.clear();
    leave({.clock = earliest_,
           .base = earliest_,
           .low = request.start.level,
           .high = request.start.level,
           .money = request.start.money,
           .curve = &noCharger_,
           .nextBreak = fleet_->firstBreak(request.departure),
           .mayFallShort = fleet_->mayFallShort && !request.start.hasCharged},
          0);
    for (int stop = 1; stop <= last_ && !next_.empty(); ++stop) {
        std::swap(labels_, next_);
        next_.clear();
        size_t beam = fleet_->simple ? kWideBeam : problem_.effort.beam;
        if (labels_.size() > beam) {
            // The label with the most range always stays, lest only hopeless ones be left.
            auto range = [](const Label& label) { return label.high - label.used; };
            std::iter_swap(labels_.begin(), std::ranges::max_element(labels_, {}, range));
            std::ranges::sort(labels_.begin() + 1, labels_.end(), {}, &Label::bound);
            labels_.resize(beam);
        }
        extendOverLeg(stop);
    }
    std::ranges::sort(next_, {}, &Label::bound);
    return static_cast<int>(next_.size());
}

void ChargePlanner::write(int way, std::vector<Visit>& visits) const {
    visits = *request_.stops;
    double level = next_[way].low;
    for (int index = next_[way].trail; index != kNone; index = trails_[index].previous) {
        const Trail& trail = trails_[index];
        auto place = visits.begin() + trail.stop;
        if (!trail.atStop)
            place = visits.insert(
                place, {.node = trail.charger, .kg = place->kg, .isWatched = place->isWatched});
        place->charger = trail.charger;
        place->target = level;
        level = trail.previousLevel;
    }
}

// Takes every label to the next stop: straight, and by each detour that its bounds leave open.
void ChargePlanner::extendOverLeg(int stop) {
    int from = (*request_.stops)[stop - 1].node, to = (*request_.stops)[stop].node;
    const Ahead& ahead = ahead_[stop - 1];
    for (const Label& label : labels_) {
        if (label.bound < request_.budget) driveOn(label, from, stop);
    }
    if (ahead.worthTrying == 0 || (request_.sparesWatchedLegs && (*request_.stops)[stop].isWatched))
        return;
    const Detours& options = detours.between(request_.fleet, from, to);
    hops_.clear();
    for (const Label& label : labels_) {
        double spare = label.low - label.used - request_.floor;
        double ample = levelToFinish(label, stop - 1, problem_.hasTraffic ? kAmpleForTraffic : 1);
        if (label.bound >= request_.budget || label.low >= ample) continue;
        double mostSpare =
            fleet_->reach(label.high - label.used - fleet_->buffer * label.drawn, request_.floor);
        double deficit = std::max(ahead.kwh - spare, 0.0);
        double money = label.money + perKm_ * ahead.km + deficit * fleet_->cheapestKwh;
        double charging = deficit * fleet_->classPace[0];
        double budget =
            std::min(request_.budget, fleet_->simple ? kNever : finishingCost(label, stop - 1));
        for (int item = 0; item < options.size; ++item) {
            const Detour& detour = options.items[item];
            if (!(ahead.worthTrying >> item & 1)) continue;
            double time =
                timeCost(label, ahead.work + detour.extraSeconds, ahead.endFloor, charging);
            if (money + perKm_ * detour.extraKm + time >= budget) continue;
            plugIn(label, from, detour.charger, stop, false, [&](const Label& plugged) {
                hops_.push_back({plugged, item, 1, spare,
                                 fleet_->buffer > 0 ? mostSpare : spare + label.high - label.low});
            });
        }
    }
    for (size_t hop = 0; hop < hops_.size(); ++hop) chain(hop, options, stop);
}

// Takes a van at a charger on to the stop, and to further chargers on the same leg.
void ChargePlanner::chain(size_t index, const Detours& options, int stop) {
    const Hop hop = hops_[index];
    const Detour& here = options.items[hop.item];
    int to = (*request_.stops)[stop].node;
    // Driving straight on, whatever the charge, bounds every way on from here.
    Label straight = hop.label;
    double seconds = problem_.leastSeconds(here.charger, to) + problem_.nodes[to].service;
    straight.clock += seconds;
    straight.base += seconds;
    straight.used += problem_.leastKwh(here.kwhOut);
    straight.money += perKm_ * problem_.km(here.charger, to);
    double bound = lowerBound(straight, stop, true);
    if (bound >= request_.budget) return;
    if (!here.onlyInChain) driveOn(hop.label, here.charger, stop);
    if (hop.depth == kLongestChain) return;

    for (int item = 0; item < options.size; ++item) {
        const Detour& other = options.items[item];
        bool isQuicker = other.pace < here.pace;
        bool isNearer =
            other.kwhOut < here.kwhOut ||
            (fleet_->hilly && problem_.km(other.charger, to) < problem_.km(here.charger, to));
        if (!(isNearer || isQuicker) || !(ahead_[stop - 1].worthTrying >> item & 1)) continue;
        if (isNeedless(hop, here, other, stop)) continue;
        auto longer = [&](const Matrix& m) {
            return m(here.charger, other.charger) + m(other.charger, to) - m(here.charger, to);
        };
        double more = longer(problem_.seconds) * problem_.quickest + fleet_->plugSeconds;
        double time = timeCost(straight, ahead_[stop].work + more, 0, 0);
        if (straight.money + perKm_ * (longer(problem_.km) + ahead_[stop].km) + time >=
            request_.budget)
            continue;
        plugIn(hop.label, here.charger, other.charger, stop, false, [&](const Label& plugged) {
            int rivals = 0;
            for (const Hop& rival : hops_) {
                if (rival.item != item) continue;
                if (dominates(rival.label, plugged) || (!fleet_->simple && ++rivals == kMostRivals))
                    return;
            }
            hops_.push_back({plugged, item, hop.depth + 1, hop.spare, hop.mostSpare});
        });
    }
}

// Stopping here first is of use only if it is needed, or if it is the quicker of the two.
bool ChargePlanner::isNeedless(const Hop& hop, const Detour& here, const Detour& other,
                               int stop) const {
    if (fleet_->simple) return hop.spare >= other.kwhIn && other.pace <= here.pace;
    double kwh = other.kwhIn;
    if (fleet_->hilly) {
        const std::vector<Visit>& stops = *request_.stops;
        kwh = problem_.plainDrive(*fleet_, stops[stop - 1].node, other.charger, stops[stop].kg)
                  .drawn();
    }
    return hop.mostSpare >= kwh * (problem_.hasTraffic ? kLikelyInTraffic : 1);
}

// Settles the amount at the label's last charger, and opens one at the next.
//
// The amount can be any between the label's `low` and `high`, but few can be best: those after
// which the next charger would be the quicker, and either end where prices or lateness differ.
template <class Then>
void ChargePlanner::plugIn(const Label& origin, int from, int charger, int stop, bool atStop,
                           Then then) {
    Label label = origin;
    double kg = (*request_.stops)[stop].kg;
    if (!atStop && !travel(label, problem_.drive(*fleet_, from, charger, kg, label.clock))) return;
    const Curve& curve = fleet_->curve(charger);
    double price = problem_.nodes[charger].price, full = fleet_->fullLevel;

    auto switchAt = [&](double level) {
        Label settled = label;
        raise(settled, level);
        double entry = level - label.used;
        if (entry >= full - kSlop) return;
        // The charger before would then be a stop for nothing.
        if (label.trail != kNone && level <= trails_[label.trail].entryLevel + 1e-6) return;
        double driverFree = atStop ? driverFreeAt(settled, stop) : settled.clock;
        if (driverFree == kNever) return;
        trails_.push_back({label.trail, charger, stop, atStop, entry, level});
        settled.trail = static_cast<int>(trails_.size()) - 1;
        openCharge(settled, charger, driverFree, atStop ? (*request_.stops)[stop].ready : 0, then);
    };

    // Time to any later level is `loss` plus the new curve's own, so only its dips can be best.
    auto loss = [&](double level) {
        return label.clockAt(level) - curve.timeAt(level - label.used);
    };
    double level = label.low, levelLoss = loss(level), bestLoss = kNever;
    bool tookLow = false, tookHigh = false;
    auto stepTo = [&](double higher, double higherLoss) {
        if (higherLoss >= levelLoss - kTimeSlop && levelLoss < bestLoss - kTimeSlop) {
            bestLoss = levelLoss;
            tookLow |= level == label.low;
            tookHigh |= level == label.high;
            switchAt(level);
        }
        level = higher, levelLoss = higherLoss;
    };
    double high = std::min(label.high, std::max(label.low, full + label.used));
    if (high > level + kSlop) {
        double free = std::min(label.curve->levelAt(label.clock - label.base), high);
        if (free > level + kSlop) stepTo(free, loss(free));
        for (double bend : label.curve->levels) {
            if (bend > level + kSlop && bend < high) stepTo(bend, loss(bend));
        }
        if (high > level + kSlop) stepTo(high, loss(high));
    }
    stepTo(kNever, kNever);
    if (!tookLow && (label.price > price || label.easyTime < label.highTime)) switchAt(label.low);
    if (!tookHigh && label.price < price && label.high > label.low) switchAt(label.high);
}

// Plugs a van in at each opening that may serve, with and without a break meanwhile.
template <class Then>
void ChargePlanner::openCharge(const Label& settled, int charger, double driverFree, double ready,
                               Then then) {
    const Curve& curve = fleet_->curve(charger);
    double full = fleet_->fullLevel, entry = trails_[settled.trail].entryLevel,
           entryTime = curve.timeAt(entry);
    double least =
        fleet_->buffer > 0 ? std::min(entry + kLeastTopUp * fleet_->battery, full) : entry;
    int spansTried = 0;
    for (const Span& span : request_.openings->of(problem_, charger)) {
        Label plugged = settled;
        plugged.clock = std::max(settled.clock, span.open) + fleet_->plugSeconds;
        if (plugged.clock >= span.close) continue;
        plugged.base = plugged.clock - entryTime;
        double waited = plugged.clock - fleet_->plugSeconds - settled.base - settled.lowTime;
        plugged.idle = std::min(settled.idle + waited, request_.departure - earliest_);
        plugged.used = plugged.drawn = 0;
        plugged.mayFallShort = false;
        plugged.money += kFewerStops;
        plugged.low = entry, plugged.lowTime = entryTime;
        plugged.high = full, plugged.highTime = curve.timeAt(full);
        plugged.easyTime = kNever;
        plugged.price = problem_.nodes[charger].price;
        plugged.curve = &curve;
        arriveBy(plugged, span.close);
        plugged.clock = std::max({plugged.clock, driverFree, ready});
        if (raise(plugged, problem_.fullRecharge ? full : least)) {
            Label resting = plugged;
            if (driverFree <= breakDue(plugged)) then(plugged);
            if (rest(resting, driverFree)) then(resting);
        }
        if (plugged.high == full || ++spansTried == kMostSpans) break;
    }
}

// When the work at a stop is done, for a van whose arrival is settled. kNever if it is too late.
double ChargePlanner::driverFreeAt(Label& label, int stop) const {
    int from = (*request_.stops)[stop - 1].node, to = (*request_.stops)[stop].node;
    if (problem_.isDepot(to)) return label.clock + fleet_->reloadSeconds;
    const CostFunction& lateness = fleet_->costs.lateness;
    double start = label.clock + problem_.parking(from, to);
    const Span& window = problem_.windowFor(problem_.nodes[to], start, lateness.ceiling);
    start = std::max(start, window.open);
    if (start > window.close + lateness.ceiling + kTimeSlop) return kNever;
    label.money += fleet_->latenessCost(start - window.close);
    return start + problem_.nodes[to].service;
}

void ChargePlanner::driveOn(Label label, int from, int stop) {
    const Visit& visit = (*request_.stops)[stop];
    if (!travel(label, problem_.drive(*fleet_, from, visit.node, visit.kg, label.clock))) return;
    if (!arriveBy(label, ahead_[stop].latestArrival)) return;
    if (stop == last_) {
        if (label.clock <= breakDue(label) && !(label.mayFallShort && label.shortfall > 0))
            keep(label, stop);
        return;
    }
    if (int charger = fleet_->chargerAt[visit.node]; charger != kNone) {
        plugIn(label, visit.node, charger, stop, true, [&](Label at) { keep(at, stop); });
    }
    if (problem_.isDepot(visit.node)) {
        label.clock = std::max(label.clock + fleet_->reloadSeconds, visit.ready);
        label.base += fleet_->reloadSeconds;
        leave(label, stop);
    } else {
        serve(label, from, stop, true);
    }
}

void ChargePlanner::serve(Label label, int from, int stop, bool mayRest) {
    int customer = (*request_.stops)[stop].node;
    const Node& node = problem_.nodes[customer];
    const CostFunction& lateness = fleet_->costs.lateness;
    if (mayRest && fleet_->owes(label.nextBreak) &&
        node.open > std::max(label.clock, fleet_->breaks[label.nextBreak].window.open)) {
        Label resting = label;
        if (rest(resting, kNone)) serve(resting, from, stop, false);
    }
    double parking = problem_.parking(from, customer);
    label.clock += parking;
    label.base += parking;
    // Charging for longer may mean a later window.
    for (const Span* span = &problem_.windowFor(node, label.clock, lateness.ceiling);; ++span) {
        bool isLast = span == &node.spans.back();
        Label served = label;
        served.clock = std::max(label.clock, span->open);
        double limit =
            isLast ? span->close + lateness.ceiling : Problem::lastMoment(span, lateness.ceiling);
        if (!arriveBy(served, limit)) return;
        served.money += fleet_->latenessCost(served.clock - span->close);
        served.easyTime = std::min(served.easyTime, span->close - served.base);
        served.clock += node.service;
        served.base += node.service;
        leave(served, stop);
        if (isLast || served.high == label.high) return;
    }
}

void ChargePlanner::leave(Label label, int stop) {
    if (fleet_->owes(label.nextBreak)) {
        const auto& [window, seconds] = fleet_->breaks[label.nextBreak];
        Label resting = label;
        // A break now would only idle if the next stop is reached before its window opens.
        double nextFree = label.clock + ahead_[stop].work - ahead_[stop + 1].work;
        bool isDue = nextFree + seconds >= window.open ||
                     problem_.nodes[(*request_.stops)[stop + 1].node].open > label.clock;
        if (isDue && rest(resting, kNone)) leave(resting, stop);
        if (!arriveBy(label, window.close)) return;
    }
    keep(label, stop);
}
