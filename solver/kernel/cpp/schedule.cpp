#include "schedule.hpp"

namespace {

// The ways to have taken the break. None is as early and as cheap as another with as little work,
// which counts because a later departure may save the waiting.
struct Rested {
    std::array<Progress, 6> ways;
    int size = 0;

    void add(const Progress& way) {
        auto beats = [](const Progress& a, const Progress& b) {
            return a.clock <= b.clock + kTimeSlop && a.money <= b.money + kSlop &&
                   a.clock - a.waited <= b.clock - b.waited + kTimeSlop;
        };
        for (int i = 0; i < size; ++i) {
            if (beats(ways[i], way)) return;
        }
        for (int i = size - 1; i >= 0; --i) {
            if (beats(way, ways[i])) ways[i] = ways[--size];
        }
        if (size < std::ssize(ways)) ways[size++] = way;
    }
};

}  // namespace

Outcome Scheduler::best(std::vector<Visit>& visits, bool alwaysPostpone) {
    freeSeconds_ = 0;
    if (problem_.serviceIsFree) {
        for (const Visit& visit : visits) freeSeconds_ += problem_.nodes[visit.node].service;
    }
    Outcome best = leaveAt(visits, fleet_.earliest);
    if (fleet_.underWay || !(alwaysPostpone || fleet_.mindsDuration)) return best;
    auto tryLeaving = [&](double departure) {
        Outcome later = leaveAt(visits, departure);
        if (later.end.clock == kNever || later.cost > best.cost + kSlop) return false;
        best = later;
        return true;
    };
    // With fixed times one step is exact. Traffic and further windows can leave more to gain.
    for (int step = 0; step < 3 && best.end.clock < kNever && best.end.waited > kTimeSlop; ++step) {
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
    return {.clock = departure, .driverFree = departure, .level = fleet_.startLevel};
}

Outcome Scheduler::leaveAt(std::vector<Visit>& visits, double departure) const {
    const Span& window = fleet_.breakWindow;
    double onDuty = fleet_.underWay ? fleet_.departed : departure;
    bool owesBreak = fleet_.breakSeconds > 0 && onDuty < window.close;
    Progress van = atStart(departure);
    bool goesOn = true;  // whether `van`, whose driver has had no break, is still within limits
    Rested rested;
    for (int i = 1, last = static_cast<int>(visits.size()) - 1; i <= last; ++i) {
        int from = visits[i - 1].node;
        for (int k = rested.size - 1; k >= 0; --k) {
            if (!advance(rested.ways[k], from, visits[i], i == last, false)) {
                rested.ways[k] = rested.ways[--rested.size];
            }
        }
        if (goesOn && !owesBreak) {
            goesOn = advance(van, from, visits[i], i == last, false);
        } else if (goesOn) {
            Progress before = van;
            goesOn = advance(van, from, visits[i], i == last, false);
            if (goesOn && van.driverFree > window.open) {
                Progress way = before;
                if (takeBreak(way, i - 1, Rest::After) &&
                    advance(way, from, visits[i], i == last, false)) {
                    rested.add(way);
                }
                before.restAt = i;
                if (problem_.isCustomer(visits[i].node) &&
                    advance(before, from, visits[i], false, true)) {
                    rested.add(before);
                }
                goesOn = van.driverFree <= window.close + kTimeSlop;
            }
        }
        if (!goesOn && rested.size == 0) break;
    }

    Outcome best{.departure = departure, .end = atStart(kNever)};
    double bestProspect = kNever;
    auto consider = [&](const Progress& end) {
        double delay = fleet_.underWay ? 0 : std::min(end.waited, end.slack);
        double cost = end.money + closingCost(departure, end.clock, end.km);
        double prospect =
            delay > 0 ? end.money + closingCost(departure + delay, end.clock, end.km) : cost;
        if (prospect < bestProspect || best.end.clock == kNever) {
            bestProspect = prospect;
            best.cost = cost;
            best.end = end;
        }
    };
    if (goesOn) consider(van);
    for (int k = 0; k < rested.size && !goesOn; ++k) consider(rested.ways[k]);
    return best;
}

bool Scheduler::advance(Progress& van, int from, Visit& visit, bool isLast, bool restFirst) const {
    Drive leg = problem_.drive(fleet_, from, visit.node, visit.kg, van.clock);
    if (leg.seconds == kNever) return false;
    van.km += leg.km;
    van.level -= leg.kwh;
    if (leg.kwh > 0) van.lowest = std::min(van.lowest, van.level);
    visit.level = van.level;
    double arrival = visit.arrival = van.driverFree = van.clock += leg.seconds;
    if (restFirst && !takeBreak(van, van.restAt, Rest::Before)) return false;
    if (isLast) return true;
    if (!problem_.isCustomer(visit.node)) {
        if (problem_.isDepot(visit.node)) van.driverFree = van.clock += fleet_.reloadSeconds;
        return visit.charger == kNone || charge(van, visit, arrival);
    }
    const Node& node = problem_.nodes[visit.node];
    double start = van.clock + problem_.parking(from, visit.node);
    if (problem_.hasWindows) {
        const CostFunction& lateness = fleet_.costs.lateness;
        const Span& window = problem_.windowFor(node, start, lateness.ceiling);
        van.waited += std::max(window.open - start, 0.0);
        start = std::max(start, window.open);
        van.slack = std::min(van.slack, van.waited + std::max(window.close - start, 0.0));
        if (start > window.close + lateness.ceiling + kTimeSlop) return false;
        if (start > window.close + 1e-5) van.money += lateness(start - window.close);
    }
    van.driverFree = van.clock = start + node.service;
    return true;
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
        return true;
    }
    return false;
}

// The driver is free while the van charges, so a break overlaps a charge.
bool Scheduler::takeBreak(Progress& van, int index, Rest when) const {
    const Span& window = fleet_.breakWindow;
    double start = std::max(van.driverFree, window.open), end = start + fleet_.breakSeconds;
    if (start > window.close + kTimeSlop) return false;
    van.waited += std::min(start - van.driverFree, std::max(end - van.clock, 0.0));
    van.slack = std::min(van.slack, van.waited + window.close - start);
    van.clock = std::max(van.clock, end);
    van.restAt = index;
    van.rest = when;
    return true;
}

void Scheduler::record(std::vector<Visit>& visits, const Outcome& outcome) const {
    Progress van = atStart(outcome.departure);
    for (int i = 0, last = static_cast<int>(visits.size()) - 1; i <= last; ++i) {
        Rest rest = visits[i].rest = i == outcome.end.restAt ? outcome.end.rest : Rest::None;
        if (i > 0) advance(van, visits[i - 1].node, visits[i], i == last, rest == Rest::Before);
        if (rest == Rest::After) takeBreak(van, i, rest);
    }
}

double Scheduler::closingCost(double departure, double end, double km) const {
    const Costs& costs = fleet_.costs;
    double duration = end - (fleet_.underWay ? fleet_.departed : departure);
    double paid = duration - freeSeconds_, hours = duration / 3600;
    double overtime = std::max(end - fleet_.shiftEnd, duration - fleet_.maxDuration);
    km += fleet_.kmDone;
    if (overtime > costs.overtime.ceiling + kTimeSlop || paid > costs.time.ceiling + kTimeSlop ||
        km > costs.distance.ceiling + kSlop) {
        return kNever;
    }
    return costs.fixed + fleet_.spent + costs.time(paid) + costs.distance(km) +
           (overtime > kTimeSlop ? costs.overtime(overtime) : 0) + costs.timeMargin(-overtime) +
           costs.balance * hours * hours + fleet_.overrunCost(overtime - kTimeSlop);
}

bool Scheduler::overruns(const Outcome& outcome) const {
    double limit = std::min(fleet_.shiftEnd, outcome.departure + fleet_.maxDuration);
    // Stricter than any other test of the limit, so that what passes here passes unbent.
    return fleet_.overrunRate > 0 && outcome.end.clock > limit + kTimeSlop / 4;
}

double Scheduler::batteryCost(double lowest, double endLevel) const {
    if (fleet_.battery == 0) return 0;
    const Costs& costs = fleet_.costs;
    double refill = fleet_.morningLevel - endLevel, percent = 100 / fleet_.battery;
    if ((fleet_.reserve - lowest) * percent > costs.battery.ceiling + 1e-7 ||
        refill > costs.energy.ceiling + kSlop) {
        return kNever;
    }
    double dip = (fleet_.reserve - std::min({lowest, fleet_.lowestDone, fleet_.battery})) * percent;
    return costs.energy(refill) + costs.battery(dip) + costs.batteryMargin(-dip);
}
