// The breaks that rules for rest call for, put into a schedule whose fixed breaks are placed.
//
// Most days need none, or one that may as well be in the middle. Where waiting, charging or windows
// make the place matter, the van drives on in every way of having paused that may yet be the best.
#pragma once

#include "steps.hpp"

class Scheduler::Pauser {
  public:
    Pauser(const Scheduler& scheduler, std::vector<Visit>& visits, const Outcome& plain);

    Outcome best();
    // Drives with these pauses and writes the times down. Its cost is kNever if a rule is broken.
    Outcome replay(Pauses pauses);
    double longestBreak() const { return lengths_[lengthCount_ - 1]; }

  private:
    struct Way {
        Progress van;
        std::array<double, kMostRestRules> due{};  // a time, or seconds of driving
        double driven = 0;
        double since = -kNever, until = -kNever;  // the last run of breaks
        double strain = 0;   // the stretches of duty so far, squared, so that even ones win
        double watched = 0;  // seconds paused while a timed rule's clock runs
        int trail = kNone;
        bool holds = true;
    };
    struct Leg {
        double clock, left;  // the driving still to do, from this time
    };

    Way atStart() const;
    bool isDue(const Way& way, int index, Rest when) const;
    void noteBreak(Way& way, double start, double end) const;
    void takeBreaks(Way& way, int index, Rest when) const;
    bool setOut(Way& way, int index, Leg& leg) const;
    void driveFor(Way& way, Leg& leg, double seconds) const;
    void take(Way& way, const Pause& pause, Leg* leg) const;
    bool work(Way& way, int index) const;
    double spare(const Way& way, double clock) const;
    Outcome outcomeOf(const Way& way, Pauses pauses) const;

    Outcome inTheMiddle();
    Outcome search();
    template <class Then>
    void branch(const Way& way, Pause pause, const Leg* leg, Then then);
    void driveOn(Way way, int index);
    void alongLeg(Way way, int index, Leg leg);
    void keep(const Way& way);
    double strainOf(const Way& way) const;
    bool keepsTimedRules(const Outcome& outcome) {
        return !scheduler_.problem_.hasTimedRules || scheduler_.keepsTimedRules(visits_, outcome);
    }

    const Scheduler& scheduler_;
    const VehicleType& fleet_;
    std::vector<Visit>& visits_;
    const Outcome& plain_;
    std::array<const RestRule*, kMostRestRules> rules_{};  // that this route could break
    std::array<double, kMostRestRules> enough_{};          // a `due` that the route will not reach
    std::array<double, kMostRestRules> lengths_{};         // rising
    int count_ = 0, lengthCount_ = 0;
    double surelyNeeded_ = 0;  // the longest break that the day's length alone calls for
    std::vector<Way> next_;
    std::vector<std::pair<int, Pause>> trails_;  // each after the one at this index
};
