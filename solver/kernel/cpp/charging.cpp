#include "charging.hpp"

namespace {

constexpr size_t kBeam = 4;       // labels kept per stop where the labelling is a heuristic anyway
constexpr double kStretches = 5;  // of the battery, each with its own best detours
constexpr size_t kWideBeam = 200;
constexpr int kLongestChain = 12;
constexpr double kFewerStops = 1e-8;  // of two ways that cost the same, the one with fewer wins

// Charging on a leg is free for as long as the driver would wait or rest there anyway.
double freeSeconds(const Problem& problem, const Fleet& fleet, const Visit& from, const Visit& to) {
    bool mayRest = to.arrival + fleet.breakSeconds > fleet.breakWindow.open &&
                   from.arrival < fleet.breakWindow.close;
    return std::max(problem.nodes[to.node].open - to.arrival, mayRest ? fleet.breakSeconds : 0);
}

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
    leave({clock, clock, 0, level, level, 0, 0, kNever, 0, 0, 0, 0, 0, &noCharger_, kNone, rested},
          0);
    for (int stop = 1; stop <= last_ && !next_.empty(); ++stop) {
        std::swap(labels_, next_);
        next_.clear();
        size_t beam = fleet_->simple ? kWideBeam : kBeam;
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

ChargePlanner::Surcharge ChargePlanner::leastSurcharge(int index, const std::vector<Visit>& stops,
                                                       double floor) {
    const Fleet& fleet = problem_.fleets[index];
    double perSecond = fleet.costs.time.slope(), perKm = fleet.costs.distance.slope();
    double endLevel = stops.back().level, level = fleet.startLevel;
    Surcharge once{kNever, kNever}, anywhere = once, secondStop = once;
    auto lower = [](Surcharge& least, double money, double seconds) {
        least = {std::min(least.money, money), std::min(least.seconds, seconds)};
    };
    for (size_t i = 1; i < stops.size(); level = stops[i++].level) {
        const Detours& leg = detours.between(index, stops[i - 1].node, stops[i].node);
        double free = freeSeconds(problem_, fleet, stops[i - 1], stops[i]);
        for (int item = 0; item < leg.size; ++item) {
            const Detour& detour = leg.items[item];
            double amount = floor - endLevel + detour.extraKwh, entry = level - detour.kwhIn;
            double money = perKm * detour.extraKm + amount * detour.price;
            auto add = [&](Surcharge& least, double charging) {
                double seconds = detour.extraSeconds + std::max(charging - free, 0.0);
                lower(least, money + perSecond * seconds, seconds);
            };
            add(anywhere, amount * detour.pace);
            lower(secondStop, perKm * detour.extraKm + perSecond * detour.extraSeconds,
                  detour.extraSeconds);
            if (entry >= floor - 1e-4 && entry + amount <= fleet.fullLevel + 1e-4) {
                const Curve& curve = fleet.curve(detour.charger);
                add(once, curve.timeAt(entry + amount) - curve.timeAt(entry));
            }
        }
    }
    lower(once, anywhere.money + secondStop.money, anywhere.seconds + secondStop.seconds);
    return once;
}

void ChargePlanner::lookAhead() {
    const std::vector<Visit>& stops = *request_.stops;
    const Problem& p = problem_;
    ahead_.resize(stops.size());
    ahead_[last_] = {0, 0, 0, fleet_->lastEnd, 0, kNever, kNever, {kNever, kNever, kNever}, ~0u};
    for (int i = last_ - 1; i >= 0; --i) {
        int from = stops[i].node, to = stops[i + 1].node;
        const Ahead& next = ahead_[i + 1];
        Ahead& here = ahead_[i] = next;
        bool reloads = i + 1 < last_ && p.isDepot(to);
        bool chargesThere = reloads && fleet_->chargerAt[to] != kNone;
        // Reloading may overlap a charge, so that a bound cannot count both.
        double stay = reloads && !chargesThere ? fleet_->reloadSeconds : p.nodes[to].service;
        double km = p.km(from, to);
        here.km += km;
        here.work += p.leastSeconds(from, to) + stay;
        here.kwh +=
            (fleet_->kwh(from, to) + fleet_->kwhPerKgKm * stops[i + 1].kg * km) * p.thriftiest;
        here.endFloor = std::max(next.endFloor, p.nodes[to].open + stay + next.work);
        const Node& node = p.nodes[from];
        here.latestArrival = std::min(node.close + fleet_->costs.lateness.ceiling,
                                      next.latestArrival - p.leastSeconds(from, to) - node.service);
        const Detours& options = detours.between(request_.fleet, from, to);
        here.detourKm = chargesThere ? 0 : std::min<double>(here.detourKm, options.leastKm);
        here.detourDrive =
            chargesThere ? 0 : std::min<double>(here.detourDrive, options.leastDrive);
        for (int k = 0; k < kPaceClasses; ++k) {
            double least = chargesThere ? 0 : options.leastSeconds[k];
            here.detourSeconds[k] = std::min(here.detourSeconds[k], least);
        }
    }
}

// Where the labelling is a heuristic, only the best detours on each stretch of the battery stay.
void ChargePlanner::narrowDetours() {
    constexpr int kFew = 12, kPerStretch = 2;
    const std::vector<Visit>& stops = *request_.stops;
    const Fleet& fleet = *fleet_;
    double range = fleet.fullLevel - request_.floor, reach = fleet.startLevel - request_.floor;
    double amount = std::clamp(ahead_[0].kwh - reach, 0.02 * range, 0.6 * range);
    double stretch = range / kStretches;
    int options = 0;
    Pick nearestStart{kNever, kNone, 0}, nearestEnd = nearestStart;
    picks_.assign(kPerStretch * static_cast<size_t>(std::min(2 + ahead_[0].kwh / stretch, 500.0)),
                  nearestStart);
    for (int stop = 0; stop < last_; ++stop) {
        int from = stops[stop].node, to = stops[stop + 1].node;
        const Detours& leg = detours.between(request_.fleet, from, to);

        double free = freeSeconds(problem_, fleet, stops[stop], stops[stop + 1]);
        options += leg.size;
        for (int item = 0; item < leg.size; ++item) {
            const Detour& detour = leg.items[item];
            double used = ahead_[0].kwh - ahead_[stop].kwh + detour.kwhIn;
            double left = detour.kwhOut + ahead_[stop + 1].kwh;
            if (used < nearestStart.score) nearestStart = {used, stop, item};
            if (left < nearestEnd.score) nearestEnd = {left, stop, item};
            double score = perKm_ * detour.extraKm + (amount + detour.extraKwh) * detour.price +
                           std::max(perSecond_, 1e-7) *
                               (detour.extraSeconds +
                                std::max((amount + detour.extraKwh) * detour.pace - free, 0.0));
            // Stretches are counted so that one ends where the first battery does.
            double index = std::floor((used - reach) / stretch) + std::ceil(reach / stretch);
            Pick* best = &picks_[kPerStretch * static_cast<size_t>(std::clamp<double>(
                                                   index, 0, picks_.size() / kPerStretch - 1))];
            if (score < best[1].score) best[1] = {score, stop, item};
            if (score < best[0].score) std::swap(best[0], best[1]);
        }
    }
    if (options <= kFew) return;
    for (Ahead& ahead : ahead_) ahead.worthTrying = 0;
    picks_.insert(picks_.end(), {nearestStart, nearestEnd});
    for (const Pick& pick : picks_) {
        if (pick.stop != kNone) ahead_[pick.stop].worthTrying |= 1u << pick.item;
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
        trails_.push_back({label.trail, charger, stop, atStop, level});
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

// What the route's time costs with this much more work and charging; kNever if it ends too late.
// Labels leave at the earliest, but waiting that a later departure saves is not paid for.
double ChargePlanner::timeCost(const Label& label, double more, double endFloor,
                               double charging) const {
    double unbroken = label.base + label.lowTime + charging + more;
    double end = std::max({label.clock + more, unbroken, endFloor});
    if (!(end <= fleet_->lastEnd + kTimeSlop)) return kNever;
    return perSecond_ *
           std::max(end - request_.departure, unbroken - label.idle - fleet_->earliest);
}

// The quickest charger that a way uses costs its detour, and no energy comes faster than there.
double ChargePlanner::lowerBound(const Label& label, int stop, bool mayChargeHere) const {
    const Ahead& ahead = ahead_[stop];
    double needed = request_.floor + label.used + ahead.kwh, deficit = needed - label.low;
    double money = label.money + perKm_ * ahead.km, seconds = 0;
    if (deficit > kSlop) {
        bool needsAnother = needed > label.high + kSlop && !mayChargeHere;
        seconds = kNever;
        for (int k = 0; k < kPaceClasses; ++k) {
            double detour = mayChargeHere ? 0 : ahead.detourSeconds[k];
            seconds = std::min(seconds, detour + deficit * fleet_->classPace[k]);
        }
        if (label.high > label.low) {
            double own = deficit * label.curve->bestPace + (needsAnother ? ahead.detourDrive : 0);
            seconds = std::min(seconds, own);
        }
        if (seconds == kNever) return kNever;
        money += deficit * fleet_->cheapestKwh + (needsAnother ? perKm_ * ahead.detourKm : 0);
    }
    if (!label.rested && label.clock + ahead.work > fleet_->breakWindow.close) {
        seconds = std::max(seconds, fleet_->breakSeconds);
    }
    return money + timeCost(label, ahead.work, ahead.endFloor, seconds);
}

// The label's cost if its last charger gives all that is still needed and makes nobody late.
double ChargePlanner::finishingCost(Label label, int stop) const {
    const Ahead& ahead = ahead_[stop];
    double kwh = ahead.kwh * (problem_.hasTraffic ? 1.1 : 1);
    if (!label.rested || !raise(label, request_.floor + label.used + kwh)) return kNever;
    int from = (*request_.stops)[stop].node, to = (*request_.stops)[stop + 1].node;
    if (label.clock + problem_.seconds(from, to) > ahead_[stop + 1].latestArrival ||
        (!fleet_->simple && label.lowTime > label.easyTime)) {
        return kNever;
    }
    return label.money + perKm_ * ahead.km + timeCost(label, ahead.work, ahead.endFloor, 0);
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

// Whether `a` can have every charge that `b` can, as early and as cheaply.
bool ChargePlanner::dominates(const Label& a, const Label& b) {
    double top = b.high - b.used, bottom = b.low - b.used;
    if (a.clock > b.clock + kTimeSlop || a.money > b.money + kSlop || a.rested < b.rested ||
        a.clock - a.idle > b.clock - b.idle + kTimeSlop || a.high - a.used < top - kSlop) {
        return false;
    }
    auto holdsAt = [&](double charge, double clock) {
        double more = charge + a.used - a.low;
        return more <= 0 ||
               (a.clockAt(charge + a.used) <= clock + kTimeSlop &&
                a.money + more * a.price <= b.money + (charge - bottom) * b.price + kSlop);
    };
    if (!holdsAt(top, std::max(b.clock, b.base + b.highTime))) return false;
    if (b.high == b.low) return true;
    if (!holdsAt(bottom, b.clock)) return false;
    double free = b.curve->levelAt(b.clock - b.base);
    if (free > b.low && free < b.high && !holdsAt(free - b.used, b.clock)) return false;
    for (double bend : b.curve->levels) {
        if (bend > b.low && bend < b.high && !holdsAt(bend - b.used, b.clockAt(bend))) return false;
    }
    return true;
}
