// What driving, work and breaks do to one way of pauser.hpp. It mirrors the engine.
#include "pauser.hpp"

namespace {
constexpr double kPullingOver = 1e9;  // in strain: a driver would sooner rest at a stop
}  // namespace

Scheduler::Pauser::Way Scheduler::Pauser::atStart() const {
    Way way{scheduler_.atStart(plain_.departure)};
    for (int r = 0; r < count_; ++r) {
        const RestRule& rule = *rules_[r];
        way.due[r] =
            (rule.ofDriving ? 0 : plain_.departure) + std::max(rule.limit - rule.used, 0.0);
    }
    takeBreaks(way, 0, Rest::After);
    return way;
}

bool Scheduler::Pauser::isDue(const Way& way, int index, Rest when) const {
    int next = way.van.nextBreak;
    return fleet_.owes(next) && plain_.end.rests[next].visit == index &&
           plain_.end.rests[next].when == when;
}

void Scheduler::Pauser::noteBreak(Way& way, double start, double end) const {
    if (start > way.until + kTimeSlop) {
        double stretch = start - std::max(way.until, plain_.departure);
        way.strain += stretch * stretch;
        way.since = start;
    }
    way.until = end;
    for (int r = 0; r < count_; ++r) {
        const RestRule& rule = *rules_[r];
        if (end - way.since < rule.seconds - kTimeSlop) continue;
        way.holds &= (rule.ofDriving ? way.driven : way.since) <= way.due[r] + kTimeSlop;
        way.due[r] = (rule.ofDriving ? way.driven : end) + rule.limit;
    }
}

void Scheduler::Pauser::takeBreaks(Way& way, int index, Rest when) const {
    while (isDue(way, index, when)) {
        double seconds = fleet_.breaks[way.van.nextBreak].seconds;
        if (!scheduler_.takeBreak(way.van, index, when)) {
            way.holds = false;
            return;
        }
        noteBreak(way, way.van.driverFree - seconds, way.van.driverFree);
    }
}

// Drives the leg up to the end of its fixed breaks, which start when the engine says they do.
bool Scheduler::Pauser::setOut(Way& way, int index, Leg& leg) const {
    double left = way.van.clock;
    if (!scheduler_.drive(way.van, visits_[index - 1].node, visits_[index])) return false;
    leg = {left, way.van.clock - left};
    for (int taken = 0; isDue(way, index, Rest::OnLeg); ++taken) {
        const auto& [window, seconds] = fleet_.breaks[way.van.nextBreak];
        if (!scheduler_.breakOnLeg(way.van, index, left)) return false;
        double start = std::max(leg.clock, window.open);
        bool isAlone = taken == 0 && !isDue(way, index, Rest::OnLeg);
        if (isAlone && start == leg.clock && start < window.close)
            start = std::min((start + window.close) / 2, start + leg.left);
        driveFor(way, leg, std::min(start - leg.clock, leg.left));
        noteBreak(way, start, leg.clock = start + seconds);
    }
    return true;
}

void Scheduler::Pauser::driveFor(Way& way, Leg& leg, double seconds) const {
    way.driven += seconds, leg.clock += seconds, leg.left -= seconds;
}

void Scheduler::Pauser::take(Way& way, const Pause& pause, Leg* leg) const {
    Progress& van = way.van;
    double before = van.clock;
    if (pause.when == Rest::OnLeg) {
        driveFor(way, *leg, pause.driven);
        noteBreak(way, leg->clock, leg->clock + pause.seconds);
        leg->clock += pause.seconds;
        van.driverFree = van.clock += pause.seconds;
        way.strain += kPullingOver;
    } else {
        double start = van.driverFree, began = start > way.until + kTimeSlop ? start : way.since;
        double end = std::max(began + pause.seconds, van.clock);
        const Problem& problem = scheduler_.problem_;
        if (int node = visits_[pause.visit].node;
            pause.when == Rest::Before && problem.isCustomer(node)) {
            double parking = problem.parking(visits_[pause.visit - 1].node, node);
            double opens =
                problem.windowFor(problem.nodes[node], end + parking, fleet_.costs.lateness.ceiling)
                    .open;
            van.waited += std::max(opens - parking - end, 0.0);
            end = std::max(end, opens - parking);
        }
        noteBreak(way, start, end);
        van.driverFree = van.clock = end;
    }
    int watcher = pause.visit + (pause.when == Rest::After);
    if (watcher < std::ssize(visits_) && visits_[watcher].isWatched)
        way.watched += van.clock - before;
}

// False if the visit itself cannot be made. A rule that it breaks is noted in the way.
bool Scheduler::Pauser::work(Way& way, int index) const {
    if (!scheduler_.work(way.van, visits_, index)) return false;
    takeBreaks(way, index, Rest::After);
    double free = way.van.driverFree;
    way.holds &= scheduler_.isInTimeForBreak(way.van) &&
                 spare(way, free > way.until + kTimeSlop ? free : way.since) >= -kTimeSlop;
    return true;
}

// For how long from this time the driver may drive on.
double Scheduler::Pauser::spare(const Way& way, double clock) const {
    double least = kNever;
    for (int r = 0; r < count_; ++r) {
        least = std::min(least, way.due[r] - (rules_[r]->ofDriving ? way.driven : clock));
    }
    return least;
}

Outcome Scheduler::Pauser::outcomeOf(const Way& way, Pauses pauses) const {
    const Progress& van = way.van;
    Outcome outcome{kNever, plain_.departure, van, std::move(pauses)};
    if (!way.holds || spare(way, van.clock) < -kTimeSlop) return outcome;
    outcome.cost = van.money + scheduler_.closingCost(plain_.departure, van.clock, van.km);
    return outcome;
}
