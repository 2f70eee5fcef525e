#include "charging.hpp"

namespace {

constexpr size_t kWideBeam = 200;
constexpr int kLongestChain = 12;
constexpr double kFewerStops = 1e-8;  // of two ways that cost the same, the one with fewer wins

}  // namespace

int ChargePlanner::solve(const Request& request) {
    request_ = request;
    fleet_ = &problem_.fleets[request.fleet];
    last_ = static_cast<int>(request.stops->size()) - 1;
    perSecond_ = fleet_->costs.time.slope();
    perKm_ = fleet_->costs.distance.slope();
    lookAhead();
    if (!fleet_->simple) narrowDetours();
    trails_.clear();
    next_.clear();
    double level = fleet_->startLevel, clock = fleet_->earliest;
    double onDuty = fleet_->underWay ? fleet_->departed : request.departure;
    bool rested = fleet_->breakSeconds == 0 || onDuty >= fleet_->breakWindow.close;
    leave({.clock = clock,
           .base = clock,
           .low = level,
           .high = level,
           .curve = &noCharger_,
           .rested = rested},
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
        if (!trail.atStop) place = visits.insert(place, {.node = trail.charger, .kg = place->kg});
        place->charger = trail.charger;
        place->target = level;
        level = trail.previousLevel;
    }
}

void ChargePlanner::extendOverLeg(int stop) {
    int from = (*request_.stops)[stop - 1].node, to = (*request_.stops)[stop].node;
    const Ahead& ahead = ahead_[stop - 1];
    for (const Label& label : labels_) {
        if (label.bound < request_.budget) driveOn(label, from, stop);
    }
    if (ahead.worthTrying == 0) return;
    const Detours& options = detours.between(request_.fleet, from, to);
    hops_.clear();
    for (const Label& label : labels_) {
        double spare = label.low - label.used - request_.floor;
        if (label.bound >= request_.budget || spare >= ahead.kwh * (problem_.hasTraffic ? 1.3 : 1))
            continue;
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
                hops_.push_back({plugged, item, 1, spare, spare + label.high - label.low});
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
    straight.used += here.kwhOut * problem_.thriftiest;
    straight.money += perKm_ * problem_.km(here.charger, to);
    double bound = lowerBound(straight, stop, true);
    if (bound >= request_.budget) return;
    if (!here.onlyInChain) driveOn(hop.label, here.charger, stop);
    if (hop.depth == kLongestChain) return;

    for (int item = 0; item < options.size; ++item) {
        const Detour& other = options.items[item];
        bool isQuicker = other.pace < here.pace;
        if (!(other.kwhOut < here.kwhOut || isQuicker) ||
            !(ahead_[stop - 1].worthTrying >> item & 1))
            continue;
        // Stopping here first is of use only if it is needed, or if it is the quicker of the two.
        bool isNeedless = fleet_->simple
                              ? hop.spare >= other.kwhIn && other.pace <= here.pace
                              : hop.mostSpare >= other.kwhIn * (problem_.hasTraffic ? 1.1 : 1);
        if (isNeedless) continue;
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
                if (dominates(rival.label, plugged) || (!fleet_->simple && ++rivals == 6)) return;
            }
            hops_.push_back({plugged, item, hop.depth + 1, hop.spare, hop.mostSpare});
        });
    }
}

// Settles the amount at the label's last charger, and opens one at the next.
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
        double entry = level - label.used, entryTime = curve.timeAt(entry);
        if (entry >= full - kSlop) return;
        // The charger before would then be a stop for nothing.
        if (label.trail != kNone && level <= trails_[label.trail].entryLevel + 1e-6) return;
        trails_.push_back({label.trail, charger, stop, atStop, entry, level});
        int spansTried = 0;
        for (const Span& span : request_.openings->of(problem_, charger)) {
            Label plugged = settled;
            plugged.clock = std::max(settled.clock, span.open) + fleet_->plugSeconds;
            if (plugged.clock >= span.close) continue;
            plugged.base = plugged.clock - entryTime;
            double waited = plugged.clock - fleet_->plugSeconds - settled.base - settled.lowTime;
            plugged.idle = std::min(settled.idle + waited, request_.departure - fleet_->earliest);
            plugged.used = 0;
            plugged.money += kFewerStops;
            plugged.low = entry, plugged.lowTime = entryTime;
            plugged.high = full, plugged.highTime = curve.timeAt(full);
            plugged.easyTime = kNever;
            plugged.price = price;
            plugged.curve = &curve;
            plugged.trail = static_cast<int>(trails_.size()) - 1;
            arriveBy(plugged, span.close);
            double driverFree = settled.clock + (atStop ? fleet_->reloadSeconds : 0);
            plugged.clock = std::max(plugged.clock, driverFree);
            if (!problem_.fullRecharge || raise(plugged, full)) {
                Label resting = plugged;
                if (plugged.rested || driverFree <= fleet_->breakWindow.close) then(plugged);
                if (rest(resting, driverFree)) then(resting);
            }
            if (plugged.high == full || ++spansTried == 3) break;
        }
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

void ChargePlanner::driveOn(Label label, int from, int stop) {
    const Visit& visit = (*request_.stops)[stop];
    if (!travel(label, problem_.drive(*fleet_, from, visit.node, visit.kg, label.clock))) return;
    if (!arriveBy(label, ahead_[stop].latestArrival)) return;
    if (stop == last_) {
        if (label.rested || label.clock <= fleet_->breakWindow.close) keep(label, stop);
    } else if (problem_.isDepot(visit.node)) {
        if (int charger = fleet_->chargerAt[visit.node]; charger != kNone) {
            plugIn(label, visit.node, charger, stop, true, [&](Label at) { keep(at, stop); });
        }
        label.clock += fleet_->reloadSeconds;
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
    if (mayRest && !label.rested && node.open > std::max(label.clock, fleet_->breakWindow.open)) {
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
        served.money += lateness(served.clock - span->close);
        served.easyTime = std::min(served.easyTime, span->close - served.base);
        served.clock += node.service;
        served.base += node.service;
        leave(served, stop);
        if (isLast || served.high == label.high) return;
    }
}

void ChargePlanner::leave(Label label, int stop) {
    if (!label.rested) {
        Label resting = label;
        // A break now would only idle if the next stop is reached before its window opens.
        double nextFree = label.clock + ahead_[stop].work - ahead_[stop + 1].work;
        bool isDue = nextFree + fleet_->breakSeconds >= fleet_->breakWindow.open ||
                     problem_.nodes[(*request_.stops)[stop + 1].node].open > label.clock;
        if (isDue && rest(resting, kNone)) keep(resting, stop);
        if (!arriveBy(label, fleet_->breakWindow.close)) return;
    }
    keep(label, stop);
}

bool ChargePlanner::travel(Label& label, const Drive& leg) const {
    if (leg.seconds == kNever) return false;
    label.used += leg.kwh;
    if (leg.kwh > 0 && !raise(label, request_.floor + label.used)) return false;
    label.clock += leg.seconds;
    label.base += leg.seconds;
    label.km += leg.km;
    label.money += perKm_ * leg.km;
    return true;
}

bool ChargePlanner::raise(Label& label, double level) const {
    if (level <= label.low) return true;
    if (level > label.high + kSlop) return false;
    level = std::min(level, label.high);
    double time = label.curve->timeAt(level);
    double late = time - std::max(label.easyTime, label.lowTime);
    if (late > 0) label.money += late * fleet_->costs.lateness.slope();
    label.money += (level - label.low) * label.price;
    label.clock = std::max(label.clock, label.base + time);
    label.low = level;
    label.lowTime = time;
    return true;
}

bool ChargePlanner::arriveBy(Label& label, double time) const {
    if (label.clock > time + kTimeSlop / 2) return false;
    if (label.base + label.highTime > time && label.high > label.low) {
        label.highTime = std::max(time - label.base, label.lowTime);
        label.high = std::max(label.curve->levelAt(label.highTime), label.low);
    }
    return true;
}

// At a charger the driver is free from `driverFree`; elsewhere (kNone) the break adds its length.
bool ChargePlanner::rest(Label& label, double driverFree) const {
    if (label.rested) return false;
    const Span& window = fleet_->breakWindow;
    if (driverFree == kNone) {
        if (!arriveBy(label, window.close)) return false;
        label.base += fleet_->breakSeconds;
        driverFree = label.clock;
    }
    if (driverFree > window.close) return false;
    label.clock = std::max(label.clock, std::max(driverFree, window.open) + fleet_->breakSeconds);
    label.rested = true;
    return true;
}

void ChargePlanner::keep(Label& label, int stop) {
    label.bound = lowerBound(label, stop, false);
    if (!(label.bound < request_.budget)) return;
    if (stop == last_) {
        double work = label.base + label.lowTime - label.idle - fleet_->earliest;
        double departure = std::min(request_.departure, label.clock - work);
        double closing = request_.scheduler->closingCost(departure, label.clock, label.km);
        // A later departure may yet bring a long day within its limit.
        if (closing == kNever) closing = 1e12 + label.clock;
        label.bound = label.money - perKm_ * label.km + closing;
        next_.push_back(label);
        return;
    }
    for (size_t i = 0; i < next_.size(); ++i) {
        if (dominates(next_[i], label)) return;
        if (dominates(label, next_[i])) {
            next_[i--] = next_.back();
            next_.pop_back();
        }
    }
    next_.push_back(label);

    // A label that can finish without another charger sets a price for the others to beat.
    if (fleet_->simple) {
        request_.budget = std::min(request_.budget, finishingCost(label, stop) + 1e-7);
    }
}
