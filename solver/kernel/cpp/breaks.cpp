// Where a route's breaks go. The van drives on in every way of having taken them that may yet be
// the best, and a way ends when a window passes without its break.
#include "steps.hpp"

// None is as early and as cheap as another with the same breaks and as little work, which counts
// because a later departure may save the waiting.
class Scheduler::Ways {
  public:
    // A way that is no better otherwise may be the one that keeps a timed rule.
    explicit Ways(bool keepsAll) : keepsAll_(keepsAll) {}

    void add(const Progress& way) {
        auto beats = [&](const Progress& a, const Progress& b) {
            return !keepsAll_ && a.nextBreak == b.nextBreak && a.clock <= b.clock + kTimeSlop &&
                   a.money <= b.money + kSlop &&
                   a.clock - a.waited <= b.clock - b.waited + kTimeSlop;
        };
        for (const Progress& other : *this) {
            if (beats(other, way)) return;
        }
        for (int i = size - 1; i >= 0; --i) {
            if (beats(way, ways_[i])) ways_[i] = ways_[--size];
        }
        if (size < kMost) ways_[size++] = way;
    }
    // No break is taken that is not owed.
    void keepLeastRested() {
        if (size == 0) return;
        int least = std::ranges::min(*this, {}, &Progress::nextBreak).nextBreak;
        auto isMore = [&](const Progress& way) { return way.nextBreak > least; };
        size = static_cast<int>(std::remove_if(begin(), end(), isMore) - begin());
    }
    Progress* begin() { return ways_; }
    Progress* end() { return ways_ + size; }

    int size = 0;

  private:
    static constexpr int kMost = 16;
    bool keepsAll_;
    union {  // so that setting a schedule up does not have to clear them
        Progress ways_[kMost];
    };
};

Outcome Scheduler::leaveAt(std::vector<Visit>& visits, double departure) const {
    Progress van = atStart(departure);
    int count = static_cast<int>(visits.size());
    if (!fleet_.owes(van.nextBreak)) {
        bool holds = true;
        for (int i = 1; i < count && holds; ++i) {
            holds = drive(van, visits[i - 1].node, visits[i]) && work(van, visits, i);
        }
        return cheapest(visits, departure, &van, holds);
    }
    Ways one(problem_.hasTimedRules), other(problem_.hasTimedRules), *ways = &one, *next = &other;
    ways->add(van);
    for (int i = 1; i < count && ways->size > 0; ++i) {
        Progress* way = ways->begin();
        if (std::none_of(way, ways->end(),
                         [&](const Progress& w) { return fleet_.owes(w.nextBreak); })) {
            for (int k = ways->size - 1; k >= 0; --k) {
                if (!(drive(way[k], visits[i - 1].node, visits[i]) && work(way[k], visits, i)))
                    way[k] = way[--ways->size];
            }
            continue;
        }
        next->size = 0;
        for (const Progress& each : *ways) branchOnLeaving(each, visits, i, *next);
        std::swap(ways, next);
    }
    ways->keepLeastRested();
    return cheapest(visits, departure, ways->begin(), ways->size);
}

// Takes a van that is about to leave for a visit through that visit.
void Scheduler::branchOnLeaving(const Progress& van, std::vector<Visit>& visits, int index,
                                Ways& ways) const {
    Progress done = van;
    if (!drive(done, visits[index - 1].node, visits[index])) return;
    if (!work(done, visits, index)) return;  // a break would only make it later
    if (isInTimeForBreak(done)) ways.add(done);
    if (!fleet_.owes(van.nextBreak) || done.driverFree <= fleet_.breaks[van.nextBreak].window.open)
        return;

    bool hasBegun = index > 1 || fleet_.underWay;
    if (Progress rested = van; hasBegun && takeBreak(rested, index - 1, Rest::After)) {
        branchOnLeaving(rested, visits, index, ways);
    }
    // A driver pulls over only where no stop falls within the window.
    Progress arrived = van;
    drive(arrived, visits[index - 1].node, visits[index]);
    double reloading = problem_.isDepot(visits[index].node) && index + 1 < std::ssize(visits)
                           ? fleet_.reloadSeconds
                           : 0;
    while (fleet_.owes(arrived.nextBreak)) {
        const Span& window = fleet_.breaks[arrived.nextBreak].window;
        if (arrived.clock + reloading <= window.close + kTimeSlop) break;
        if ((hasBegun && van.clock >= window.open) || !breakOnLeg(arrived, index, van.clock))
            return;
    }
    if (Progress on = arrived;
        on.nextBreak > van.nextBreak && work(on, visits, index) && isInTimeForBreak(on)) {
        ways.add(on);
    }
    if (problem_.isCustomer(visits[index].node)) branchOnArrival(arrived, visits, index, ways);
}

// Takes one break before the service, or several.
void Scheduler::branchOnArrival(Progress van, std::vector<Visit>& visits, int index,
                                Ways& ways) const {
    while (fleet_.owes(van.nextBreak) && takeBreak(van, index, Rest::Before)) {
        Progress done = van;
        if (!work(done, visits, index)) return;
        if (isInTimeForBreak(done)) ways.add(done);
        if (fleet_.owes(van.nextBreak) &&
            done.driverFree <= fleet_.breaks[van.nextBreak].window.open)
            return;
    }
}

bool Scheduler::isInTimeForBreak(const Progress& van) const {
    return !fleet_.owes(van.nextBreak) ||
           van.driverFree <= fleet_.breaks[van.nextBreak].window.close + kTimeSlop;
}

// The driver is free while the van charges, so a break overlaps a charge.
bool Scheduler::takeBreak(Progress& van, int index, Rest when) const {
    const auto& [window, seconds] = fleet_.breaks[van.nextBreak];
    double start = std::max(van.driverFree, window.open), end = start + seconds;
    if (start > window.close + kTimeSlop) return false;
    van.waited += std::min(start - van.driverFree, std::max(end - van.clock, 0.0));
    van.slack = std::min(van.slack, van.waited + window.close - start);
    van.clock = std::max(van.clock, end);
    van.driverFree = end;
    van.rests[van.nextBreak++] = {static_cast<int16_t>(index), when};
    return true;
}

// The van has driven the leg, having `left` then, and arrives so much later.
bool Scheduler::breakOnLeg(Progress& van, int index, double left) const {
    const auto& [window, seconds] = fleet_.breaks[van.nextBreak];
    // A second break on one leg follows the first, which is here taken as early as may be.
    for (int before = 0; before < van.nextBreak; ++before) {
        if (van.rests[before].visit != index || van.rests[before].when != Rest::OnLeg) continue;
        left = std::max(left, fleet_.breaks[before].window.open) + fleet_.breaks[before].seconds;
    }
    if (left > window.close + kTimeSlop) return false;
    van.driverFree = van.clock = std::max(van.clock, window.open) + seconds;
    van.rests[van.nextBreak++] = {static_cast<int16_t>(index), Rest::OnLeg};
    return true;
}

bool Scheduler::restsBeforeWork(const std::vector<Visit>& visits, const Outcome& outcome) const {
    auto isWork = [&](const Visit& visit) { return problem_.isCustomer(visit.node); };
    auto first = std::ranges::find_if(visits, isWork) - visits.begin();
    return std::ranges::any_of(outcome.end.rests, [&](const Rested& rest) {
        return rest.visit != kNone && rest.visit + (rest.when == Rest::After) <= first;
    });
}
