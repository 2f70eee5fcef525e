#include "schedule.hpp"

#include "steps.hpp"

Outcome Scheduler::best(std::vector<Visit>& visits, bool alwaysPostpone) {
    freeSeconds_ = 0;
    if (problem_.serviceIsFree) {
        for (const Visit& visit : visits) freeSeconds_ += problem_.nodes[visit.node].service;
    }
    if (!prepareStart(visits[0])) return {.end = atStart(kNever)};
    if (fleet_.underWay || fleet_.leavesEarly || !(alwaysPostpone || fleet_.mindsDuration)) {
        Outcome plain = leaveAt(visits, start_.clock);
        return fleet_.restRules.empty() ? plain : withPauses(visits, plain);
    }
    Outcome best = leaveFrom(visits, start_.clock);
    // A day that would open with a break, or has no room for one, may begin once that is past.
    for (const Break& rest : fleet_.breaks) {
        // Put off to the very close, it may still wait.
        bool idles = std::abs(rest.window.close - best.departure) <= kTimeSlop;
        if (rest.window.close <= best.departure && !idles) continue;
        if (best.end.clock < kNever && !idles && !restsBeforeWork(visits, best)) break;
        Outcome later = leaveFrom(visits, rest.window.close);
        if (later.cost < best.cost - kSlop) best = later;
    }
    return timesChargesForBreaks ? restingAtChargers(visits, best) : best;
}

Outcome Scheduler::leaveFrom(std::vector<Visit>& visits, double departure) const {
    Outcome plain = postponed(visits, leaveAt(visits, departure));
    return fleet_.restRules.empty() ? plain : withPauses(visits, plain);
}

// A van that leaves later may be at a charger when the break is due, and so save the break's time.
Outcome Scheduler::restingAtChargers(std::vector<Visit>& visits, Outcome best) const {
    for (const Break& rest : fleet_.breaks) {
        for (size_t i = 1; i < visits.size() && best.cost < kNever; ++i) {
            if (visits[i].charger == kNone) continue;
            record(visits, best);
            double early = rest.window.open - visits[i].departure;
            if (early <= 0) continue;
            for (double delay : {early, early + rest.seconds}) {
                Outcome later = leaveFrom(visits, best.departure + delay);
                if (later.cost >= best.cost - kSlop) continue;
                best = later;
                break;
            }
        }
    }
    return best;
}

bool Scheduler::prepareStart(Visit& first) {
    start_ = {.clock = fleet_.earliest, .driverFree = fleet_.earliest, .level = fleet_.startLevel};
    first.level = start_.level;
    if (first.charger != kNone && !charge(start_, first, fleet_.earliest)) return false;
    start_.clock = std::max(start_.clock, first.ready);
    start_.waited = 0, start_.slack = kNever;  // the driver is not there yet
    return true;
}

// With fixed times one step is exact. Traffic and further windows can leave more to gain.
Outcome Scheduler::postponed(std::vector<Visit>& visits, Outcome best) const {
    auto tryLeaving = [&](double departure) {
        Outcome later = leaveAt(visits, departure);
        if (later.end.clock == kNever || later.cost > best.cost + kSlop) return false;
        best = later;
        return true;
    };
    for (int step = 0; step < problem_.effort.postponements && best.end.clock < kNever &&
                       best.end.waited > kTimeSlop;
         ++step) {
        double from = best.departure, waited = best.end.waited;
        double delay = std::min(waited, best.end.slack);
        bool moved =
            delay > kTimeSlop && (tryLeaving(from + delay) || tryLeaving(from + delay / 2));
        if (problem_.severalWindows && waited > delay) moved |= tryLeaving(from + waited);
        if (!moved || !(problem_.hasTraffic || problem_.severalWindows)) break;
    }
    return best;
}

Progress Scheduler::atStart(double departure) const {
    Progress van = start_;
    van.clock = van.driverFree = departure;
    van.nextBreak = fleet_.firstBreak(departure);
    return van;
}

// Of these ways to end the day, the one that is cheapest once its departure has been put off.
Outcome Scheduler::cheapest(std::vector<Visit>& visits, double departure, const Progress* ends,
                            int count) const {
    Outcome best{.departure = departure,
                 .end = {.clock = kNever, .driverFree = kNever, .level = 0}};
    double bestProspect = kNever;
    for (const Progress* end = ends; end != ends + count; ++end) {
        double delay =
            fleet_.underWay || fleet_.leavesEarly ? 0 : std::min(end->waited, end->slack);
        double cost = end->money + closingCost(departure, end->clock, end->km);
        double prospect =
            delay > 0 ? end->money + closingCost(departure + delay, end->clock, end->km) : cost;
        if (problem_.hasTimedRules && !keepsTimedRules(visits, {cost, departure, *end}))
            cost = prospect = kNever;
        if (prospect < bestProspect || best.end.clock == kNever) {
            bestProspect = prospect;
            best.cost = cost;
            best.end = *end;
        }
    }
    return best;
}

bool Scheduler::charge(Progress& van, Visit& visit, double arrival) const {
    const Curve& curve = fleet_.curve(visit.charger);
    visit.charged = std::max(visit.target - van.level, 0.0);
    double seconds =
        fleet_.plugSeconds + curve.timeAt(van.level + visit.charged) - curve.timeAt(van.level);
    for (const Span& span : openings_.of(problem_, visit.charger)) {
        double start = std::max(arrival, span.open);
        if (start + seconds > span.close + kTimeSlop) continue;
        visit.turn = {start, start + seconds};
        van.waited += start - arrival;
        van.slack = std::min(van.slack, van.waited + span.close - visit.turn.close);
        van.clock = std::max(van.clock, visit.turn.close);
        van.level += visit.charged;
        van.money += visit.charged * problem_.nodes[visit.charger].price;
        if (fleet_.mayFallShort && !van.hasCharged) {
            van.lowestExcused = std::exchange(van.lowest, kNever);
            van.lackExcused = std::exchange(van.lack, -kNever);
        }
        van.hasCharged = true;
        van.drawn = 0;
        return true;
    }
    return false;
}

void Scheduler::record(std::vector<Visit>& visits, const Outcome& outcome) const {
    if (!outcome.pauses.empty()) return recordWithPauses(visits, outcome);
    Progress van = atStart(outcome.departure);
    const Rests& rests = outcome.end.rests;
    auto isDue = [&](int index, Rest when) {
        return fleet_.owes(van.nextBreak) && rests[van.nextBreak].visit == index &&
               rests[van.nextBreak].when == when;
    };
    for (int i = 0; i < std::ssize(visits); ++i) {
        if (i > 0) {
            double left = van.clock;
            drive(van, visits[i - 1].node, visits[i]);
            while (isDue(i, Rest::OnLeg) && breakOnLeg(van, i, left)) continue;
            while (isDue(i, Rest::Before) && takeBreak(van, i, Rest::Before)) continue;
            work(van, visits, i);
        }
        while (isDue(i, Rest::After) && takeBreak(van, i, Rest::After)) continue;
        visits[i].departure = van.clock;
    }
}

double Scheduler::closingCost(double departure, double end, double km) const {
    const Costs& costs = fleet_.costs;
    double duration = end - (fleet_.underWay ? fleet_.departed : departure);
    double paid = duration - freeSeconds_, hours = duration / kHour;
    double overtime = std::max(end - fleet_.shiftEnd, duration - fleet_.maxDuration);
    km += fleet_.kmDone;
    if (overtime > costs.overtime.ceiling + kTimeSlop || paid > costs.time.ceiling + kTimeSlop ||
        km > costs.distance.ceiling + kSlop) {
        return kNever;
    }
    return costs.fixed + fleet_.spent + costs.time(std::max(paid, fleet_.leastPaid)) +
           costs.distance(km) + (overtime > kTimeSlop ? costs.overtime(overtime) : 0) +
           costs.timeMargin(-overtime) + costs.balance * hours * hours +
           fleet_.overrunCost(overtime - kTimeSlop) + fleet_.unevenness(duration);
}

bool Scheduler::overruns(const Outcome& outcome) const {
    double limit = std::min(fleet_.shiftEnd, outcome.departure + fleet_.maxDuration);
    // Stricter than any other test of the limit, so that what passes here passes unbent.
    return fleet_.overrunRate > 0 &&
           (outcome.end.isTooLate ||
            outcome.end.clock > limit + fleet_.overrunFrom + kTimeSlop / 4);
}

double Scheduler::batteryCost(Progress end) const {
    if (fleet_.battery == 0) return 0;
    if (fleet_.mayFallShortHome && !end.hasCharged) {
        end.lowestExcused = std::exchange(end.lowest, kNever);
        end.lackExcused = std::exchange(end.lack, -kNever);
    }
    if (end.shortOf(fleet_.lowestAllowed) > kSlop || end.lowestExcused < -kSlop) return kNever;
    return depthCost(end.lowest, end.level, end.lowestExcused) +
           fleet_.shortfallPrice(
               std::max(fleet_.lowestAllowed - end.lowestExcused, end.lackExcused));
}

double Scheduler::depthCost(double lowest, double endLevel, double lowestExcused) const {
    if (fleet_.battery == 0) return 0;
    const Costs& costs = fleet_.costs;
    double refill = fleet_.morningLevel - endLevel, percent = 100 / fleet_.battery;
    if ((fleet_.reserve - lowest) * percent > costs.battery.ceiling + 1e-7 ||
        refill > costs.energy.ceiling + kSlop) {
        return kNever;
    }
    lowest = std::min({lowest, lowestExcused, fleet_.lowestDone, fleet_.battery});
    double depth = (fleet_.reserve - lowest) * percent;
    return costs.energy(refill) + costs.battery(depth) + costs.batteryMargin(-depth);
}
