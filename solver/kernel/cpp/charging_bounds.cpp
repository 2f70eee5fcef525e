// What lets the labelling of charging.cpp leave labels and detours out.
#include "charging.hpp"

namespace {

// A typical charge, by which detours are ranked, lies between these shares of the range.
constexpr double kSmallCharge = 0.02, kLargeCharge = 0.6;
constexpr double kMostStretches = 500;
constexpr double kFloatSlop = 1e-4;  // kWh, since detours are kept as floats

// Charging on a leg is free for as long as the driver would wait, rest or work there anyway.
double freeSeconds(const Problem& problem, const VehicleType& fleet, const Visit& from,
                   const Visit& to) {
    const Node& node = problem.nodes[to.node];
    double free = std::max(node.open - to.arrival, 0.0);
    for (const auto& [window, seconds] : fleet.breaks) {
        if (to.arrival + seconds > window.open && from.arrival < window.close)
            free = std::max(free, seconds);
    }
    return free + (fleet.chargerAt[to.node] == kNone ? 0 : node.service);
}

}  // namespace

// The cheaper of the best single stop that can give all that is lacking, and two stops anywhere.
ChargePlanner::Surcharge ChargePlanner::leastSurcharge(int index, const std::vector<Visit>& stops,
                                                       double floor, double lacking) {
    const VehicleType& fleet = problem_.fleets[index];
    double perSecond = fleet.costs.time.slope(), perKm = fleet.costs.distance.slope();
    double level = fleet.startLevel;
    Surcharge once{kNever, kNever}, anywhere = once, secondStop = once;
    auto lower = [](Surcharge& least, double money, double seconds) {
        least = {std::min(least.money, money), std::min(least.seconds, seconds)};
    };
    for (size_t i = 1; i < stops.size(); level = stops[i++].level) {
        const Detours& leg = detours.between(index, stops[i - 1].node, stops[i].node);
        double free = freeSeconds(problem_, fleet, stops[i - 1], stops[i]);
        for (int item = 0; item < leg.size; ++item) {
            const Detour& detour = leg.items[item];
            double amount = lacking + detour.extraKwh, entry = level - detour.kwhIn;
            if (fleet.buffer > 0) {  // the buffer built up so far is no longer needed
                double before = fleet.buffer * std::max(fleet.startLevel - entry, 0.0);
                amount = std::max({amount - before, floor - stops.back().level + detour.extraKwh,
                                   kLeastTopUp * fleet.battery});
            }
            double money = perKm * detour.extraKm + amount * detour.price;
            double quickest = detour.extraSeconds + std::max(amount * detour.pace - free, 0.0);
            lower(anywhere, money + perSecond * quickest, quickest);
            lower(secondStop, perKm * detour.extraKm + perSecond * detour.extraSeconds,
                  detour.extraSeconds);
            if (money + perSecond * quickest >= once.money && quickest >= once.seconds) continue;
            if (entry >= std::max(floor, fleet.buffer * (fleet.startLevel - entry)) - kFloatSlop &&
                entry + amount <= fleet.fullLevel + kFloatSlop) {
                const Curve& curve = fleet.curve(detour.charger);
                double charging = curve.timeAt(entry + amount) - curve.timeAt(entry);
                double seconds = detour.extraSeconds + std::max(charging - free, 0.0);
                lower(once, money + perSecond * seconds, seconds);
            }
        }
    }
    lower(once, anywhere.money + secondStop.money, anywhere.seconds + secondStop.seconds);
    return once;
}

// Sums up, from the end backwards, the least that is left after each stop.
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
        bool chargesThere = i + 1 < last_ && fleet_->chargerAt[to] != kNone;
        // Work may overlap a charge, so that a bound cannot count both.
        double stay = chargesThere ? 0 : reloads ? fleet_->reloadSeconds : p.nodes[to].service;
        Drive leg = p.plainDrive(*fleet_, from, to, stops[i + 1].kg);
        double kwh = p.leastKwh(leg.kwh), drawn = p.leastKwh(leg.drawn());
        here.km += leg.km;
        here.work += std::max(p.leastSeconds(from, to), fleet_->secondsPerKm * leg.km) + stay;
        here.kwh += kwh;
        here.peak = std::max(drawn, kwh + next.peak);
        here.buffered = std::max(drawn, kwh + next.buffered) + fleet_->buffer * drawn;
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
    const VehicleType& fleet = *fleet_;
    double range = fleet.reach(fleet.fullLevel, request_.floor);
    double reach = fleet.reach(request_.start.level, request_.floor);
    double amount = std::clamp(ahead_[0].peak - reach, kSmallCharge * range, kLargeCharge * range);
    double deepest = 0;  // so far: a charger beyond a pass is no nearer than the pass
    double stretch = range / problem_.effort.stretches;
    int options = 0;
    Pick nearestStart{kNever, kNone, 0}, nearestEnd = nearestStart;
    picks_.assign(
        kPerStretch * static_cast<size_t>(std::min(2 + ahead_[0].peak / stretch, kMostStretches)),
        nearestStart);
    for (int stop = 0; stop < last_; ++stop) {
        int from = stops[stop].node, to = stops[stop + 1].node;
        const Detours& leg = detours.between(request_.fleet, from, to);

        double free = freeSeconds(problem_, fleet, stops[stop], stops[stop + 1]);
        options += leg.size;
        for (int item = 0; item < leg.size; ++item) {
            const Detour& detour = leg.items[item];
            double used = ahead_[0].kwh - ahead_[stop].kwh + detour.kwhIn;
            if (fleet.hilly) {
                double drawn =
                    problem_.plainDrive(fleet, from, detour.charger, stops[stop + 1].kg).drawn();
                used = std::max(ahead_[0].kwh - ahead_[stop].kwh + drawn, deepest);
            }
            double left = detour.kwhOut + ahead_[stop + 1].peak;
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
        if (fleet.hilly) {
            double drawn = problem_.plainDrive(fleet, from, to, stops[stop + 1].kg).drawn();
            deepest = std::max(deepest, ahead_[0].kwh - ahead_[stop].kwh + drawn);
        }
    }
    if (options <= kFew || request_.sparesWatchedLegs) return;
    for (Ahead& ahead : ahead_) ahead.worthTrying = 0;
    if (fleet.mayFallShort) ahead_[0].worthTrying = ~0u;
    picks_.insert(picks_.end(), {nearestStart, nearestEnd});
    for (const Pick& pick : picks_) {
        if (pick.stop != kNone) ahead_[pick.stop].worthTrying |= 1u << pick.item;
    }
}

// What the route's time costs with this much more work and charging; kNever if it ends too late.
// Labels leave at the earliest, but waiting that a later departure saves is not paid for.
double ChargePlanner::timeCost(const Label& label, double more, double endFloor,
                               double charging) const {
    double unbroken = label.base + label.lowTime + charging + more;
    double end = std::max({label.clock + more, unbroken, endFloor});
    if (!(end <= fleet_->lastEnd + kTimeSlop)) return kNever;
    return perSecond_ * std::max(end - request_.departure, unbroken - label.idle - earliest_) +
           fleet_->overrunCost(end - fleet_->shiftEnd - kTimeSlop);
}

// The level at which to leave the last charger so as to need no other, if energy goes by `factor`.
double ChargePlanner::levelToFinish(const Label& label, int stop, double factor) const {
    const Ahead& ahead = ahead_[stop];
    double level = request_.floor + label.used + ahead.peak * factor;
    if (fleet_->buffer == 0) return level;
    return std::max(level, fleet_->buffer * label.drawn + label.used + ahead.buffered * factor);
}

// The quickest charger that a way uses costs its detour, and no energy comes faster than there.
double ChargePlanner::lowerBound(const Label& label, int stop, bool mayChargeHere) const {
    const Ahead& ahead = ahead_[stop];
    double needed = request_.floor + label.used + ahead.peak, deficit = needed - label.low;
    double money = label.money + perKm_ * ahead.km, seconds = 0;
    bool needsAnother = levelToFinish(label, stop, 1) > label.high + kSlop && !mayChargeHere;
    if (deficit > kSlop || needsAnother) {
        deficit = std::max(deficit, 0.0);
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
    if (label.clock + ahead.work > breakDue(label)) {
        seconds = std::max(seconds, fleet_->breaks[label.nextBreak].seconds);
    }
    return money + timeCost(label, ahead.work, ahead.endFloor, seconds);
}

// The label's cost if its last charger gives all that is still needed and makes nobody late.
double ChargePlanner::finishingCost(Label label, int stop) const {
    const Ahead& ahead = ahead_[stop];
    double level = levelToFinish(label, stop, problem_.hasTraffic ? kLikelyInTraffic : 1);
    if (fleet_->owes(label.nextBreak) || !raise(label, level)) return kNever;
    int from = (*request_.stops)[stop].node, to = (*request_.stops)[stop + 1].node;
    if (label.clock + problem_.seconds(from, to) > ahead_[stop + 1].latestArrival ||
        (!fleet_->simple && label.lowTime > label.easyTime)) {
        return kNever;
    }
    return label.money + perKm_ * ahead.km + timeCost(label, ahead.work, ahead.endFloor, 0);
}

// Whether `a` can have every charge that `b` can, as early and as cheaply.
bool ChargePlanner::dominates(const Label& a, const Label& b) {
    double top = b.high - b.used, bottom = b.low - b.used;
    if (a.clock > b.clock + kTimeSlop || a.money > b.money + kSlop || a.nextBreak < b.nextBreak ||
        a.drawn > b.drawn + kSlop || a.mayFallShort < b.mayFallShort ||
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
