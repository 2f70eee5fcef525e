#include "pauser.hpp"

namespace {
constexpr size_t kMostWays = 48;
}  // namespace

Outcome Scheduler::withPauses(std::vector<Visit>& visits, const Outcome& plain) const {
    if (plain.cost == kNever) return plain;
    Pauser pauser(*this, visits, plain);
    Outcome best = pauser.best();
    if (plain.departure <= start_.clock || (best.cost < kNever && best.pauses.empty())) return best;
    // The departure was put off until nothing was to spare, so the break may make something late.
    double paused = best.cost < kNever ? 0 : pauser.longestBreak();
    for (const Pause& pause : best.pauses) paused += pause.seconds;
    if (best.cost <= plain.cost + fleet_.costs.time.slope() * paused + kSlop) return best;
    double departure = std::max(plain.departure - paused, start_.clock);
    for (int step = 0; step < 2; ++step) {
        Outcome other = leaveAt(visits, departure);
        if (other.cost < kNever) other = Pauser(*this, visits, other).best();
        if (other.cost < best.cost - kSlop) best = other;
        double delay = std::min(other.end.waited, other.end.slack);
        if (other.cost == kNever || delay <= kTimeSlop) break;
        departure += delay;
    }
    return best;
}

void Scheduler::recordWithPauses(std::vector<Visit>& visits, const Outcome& outcome) const {
    Pauser(*this, visits, outcome).replay(outcome.pauses);
}

Scheduler::Pauser::Pauser(const Scheduler& scheduler, std::vector<Visit>& visits,
                          const Outcome& plain)
    : scheduler_(scheduler), fleet_(scheduler.fleet_), visits_(visits), plain_(plain) {
    const Problem& problem = scheduler.problem_;
    double duration = plain.end.clock - plain.departure, pausing = 0;
    for (const RestRule& rule : fleet_.restRules)
        pausing = std::max(pausing, rule.seconds * std::floor((duration + rule.used) / rule.limit));
    surelyNeeded_ = fleet_.restSeconds(plain.departure, duration, plain.end.waited);
    for (const RestRule& rule : fleet_.restRules) {
        if (plain.departure < rule.from) continue;
        double most = rule.ofDriving ? 0 : duration + 2 * pausing;
        for (size_t i = 1; i < visits.size() && rule.ofDriving; ++i)
            most +=
                problem.slowest * problem.plainSeconds(fleet_, visits[i - 1].node, visits[i].node);
        if (most + rule.used <= rule.limit) continue;
        enough_[count_] = rule.ofDriving ? most : plain.end.clock + pausing;
        rules_[count_++] = &rule;
        if (lengthCount_ == 0 || longestBreak() < rule.seconds)
            lengths_[lengthCount_++] = rule.seconds;
    }
}

Outcome Scheduler::Pauser::best() {
    if (count_ == 0) return plain_;
    bool hasBreaks = plain_.end.nextBreak > fleet_.firstBreak(plain_.departure);
    if (hasBreaks || surelyNeeded_ == 0) {
        if (replay({}).cost < kNever) return plain_;
    } else if (!plain_.end.hasCharged) {
        // No break can end the day sooner than this, or make anything less late.
        double end = plain_.end.clock + std::max(surelyNeeded_ - plain_.end.waited, 0.0);
        if (scheduler_.closingCost(plain_.departure, end, plain_.end.km) == kNever)
            return {.departure = plain_.departure, .end = plain_.end};
        Outcome even = inTheMiddle();
        bool isBest = even.cost < kNever && even.end.money <= plain_.end.money + kSlop &&
                      (plain_.end.waited <= kTimeSlop || even.end.clock <= end + kTimeSlop);
        if (isBest && keepsTimedRules(even)) return even;
    }
    return search();
}

// Or else after the last stop that it would make late. The visits still have their plain times.
Outcome Scheduler::Pauser::inTheMiddle() {
    double began = fleet_.underWay ? fleet_.departed : plain_.departure;
    double middle = (began + plain_.end.clock) / 2;
    int index = static_cast<int>(visits_.size()) - 2;
    for (; index > !fleet_.underWay && visits_[index].arrival > middle; --index) {
        const Visit& visit = visits_[index];
        if (visit.start + surelyNeeded_ > scheduler_.problem_.nodes[visit.node].close) break;
    }
    return replay({{index, Rest::After, surelyNeeded_}});
}

Outcome Scheduler::Pauser::replay(Pauses pauses) {
    Way way = atStart();
    auto pause = pauses.begin();
    auto pauseIfDue = [&](int index, Rest when, Leg* leg) {
        for (; pause != pauses.end() && pause->visit == index && pause->when == when; ++pause)
            take(way, *pause, leg);
    };
    for (int i = 0; i < std::ssize(visits_); ++i) {
        if (Leg leg; i > 0) {
            if (!setOut(way, i, leg)) return {.end = scheduler_.atStart(kNever)};
            pauseIfDue(i, Rest::OnLeg, &leg);
            driveFor(way, leg, leg.left);
            takeBreaks(way, i, Rest::Before);
            pauseIfDue(i, Rest::Before, nullptr);
            way.holds &= work(way, i);
        }
        pauseIfDue(i, Rest::After, nullptr);
        visits_[i].departure = way.van.clock;
    }
    return outcomeOf(way, std::move(pauses));
}

Outcome Scheduler::Pauser::search() {
    std::vector<Way> ways{atStart()};
    for (int i = 1; i < std::ssize(visits_) && !ways.empty(); ++i) {
        next_.clear();
        for (const Way& way : ways) {
            driveOn(way, i);
            if (i == 1 && !fleet_.underWay) continue;
            branch(way, {i - 1, Rest::After, 0}, nullptr,
                   [&](const Way& paused, Leg) { driveOn(paused, i); });
        }
        std::swap(ways, next_);
    }
    Outcome best{.departure = plain_.departure, .end = scheduler_.atStart(kNever)};
    std::pair<size_t, double> bestFuss;
    for (const Way& way : ways) {
        Pauses pauses;
        for (int at = way.trail; at != kNone; at = trails_[at].first)
            pauses.insert(pauses.begin(), trails_[at].second);
        std::pair fuss(pauses.size(), strainOf(way));
        Outcome outcome = outcomeOf(way, std::move(pauses));
        bool isBetter = outcome.cost < best.cost - kSlop ||
                        (outcome.cost < best.cost + kSlop && fuss < bestFuss);
        if (isBetter && keepsTimedRules(outcome)) best = std::move(outcome), bestFuss = fuss;
    }
    return best;
}

// Tries each length of break that answers a rule which is still to be met.
template <class Then>
void Scheduler::Pauser::branch(const Way& way, Pause pause, const Leg* leg, Then then) {
    for (int k = 0; k < lengthCount_; ++k) {
        bool helps = false, isTooShort = false;
        for (int r = 0; r < count_; ++r) {
            // On a leg, the pause must at least answer the rule that has run out.
            double left = way.due[r] - (rules_[r]->ofDriving ? way.driven : leg ? leg->clock : 0);
            bool runsOut = leg && left <= pause.driven + kTimeSlop;
            if (runsOut && rules_[r]->seconds > lengths_[k]) isTooShort = true;
            helps |= rules_[r]->seconds == lengths_[k] && (way.due[r] < enough_[r] || runsOut);
        }
        bool isHad = !leg && way.until >= way.van.driverFree - kTimeSlop &&
                     way.until - way.since >= lengths_[k] - kTimeSlop;
        if (!helps || isHad || isTooShort) continue;
        Way paused = way;
        Leg rest = leg ? *leg : Leg{};
        pause.seconds = lengths_[k];
        take(paused, pause, &rest);
        if (!paused.holds) continue;
        trails_.emplace_back(way.trail, pause);
        paused.trail = static_cast<int>(trails_.size()) - 1;
        then(paused, rest);
    }
}

void Scheduler::Pauser::driveOn(Way way, int index) {
    if (Leg leg; setOut(way, index, leg) && way.holds) alongLeg(way, index, leg);
}

// A driver pulls over at the last moment, and only where the leg would break a rule.
void Scheduler::Pauser::alongLeg(Way way, int index, Leg leg) {
    double ahead = spare(way, leg.clock);
    if (ahead < leg.left - kTimeSlop) {
        if (ahead <= kTimeSlop) return;
        return branch(way, {index, Rest::OnLeg, 0, ahead}, &leg,
                      [&](const Way& paused, Leg rest) { alongLeg(paused, index, rest); });
    }
    driveFor(way, leg, leg.left);
    takeBreaks(way, index, Rest::Before);
    Way done = way;
    if (!work(done, index)) return;
    keep(done);
    bool mayPay = done.van.waited > way.van.waited || !done.holds || way.until == way.van.clock;
    if (!mayPay || index + 1 == std::ssize(visits_)) return;
    branch(way, {index, Rest::Before, 0}, nullptr, [&](Way paused, Leg) {
        if (work(paused, index)) keep(paused);
    });
}

void Scheduler::Pauser::keep(const Way& way) {
    if (!way.holds) return;
    auto isAsGood = [&](const Way& a, const Way& b) {
        bool is = a.van.clock <= b.van.clock + kTimeSlop && a.van.money <= b.van.money + kSlop &&
                  a.watched <= b.watched;
        for (int r = 0; r < count_ && is; ++r)
            is = a.due[r] >= std::min(b.due[r], enough_[r]) - kTimeSlop;
        // A break that has only just ended, or is yet to overlap a charge, is worth more.
        return is &&
               (a.van.driverFree <= b.van.driverFree + kTimeSlop || b.until == b.van.driverFree);
    };
    for (size_t i = 0; i < next_.size(); ++i) {
        bool loses = isAsGood(next_[i], way), wins = isAsGood(way, next_[i]);
        if (loses && !(wins && strainOf(way) < strainOf(next_[i]))) return;
        if (!wins) continue;
        next_[i--] = next_.back();
        next_.pop_back();
    }
    if (next_.size() < kMostWays) next_.push_back(way);
}

double Scheduler::Pauser::strainOf(const Way& way) const {
    double stretch = std::max(plain_.end.clock - std::max(way.until, plain_.departure), 0.0);
    return way.strain + stretch * stretch;
}
