// Where and how much to charge on a fixed order of stops, by labelling (Froger et al. 2019).
//
// A label leaves the amount at its last charger open, so it stands for a whole piecewise-linear
// trade of time against charge in constant space (Baum et al. 2019). The amount is settled at the
// next charger, where only the bends of the earlier curve can be best. With fixed times and linear
// costs this is exact; with traffic, breaks or soft limits it proposes, and the Scheduler prices.
#pragma once

#include "detours.hpp"
#include "schedule.hpp"

// Traffic is not known until the times are, so shortcuts allow for this much more energy: where a
// wrong guess would lose every detour, and where it would lose only some.
constexpr double kAmpleForTraffic = 1.3, kLikelyInTraffic = 1.1;
// Plugging in starts the buffer afresh, but nobody is sent to do it for less of the battery.
constexpr double kLeastTopUp = 0.02;

class ChargePlanner {
  public:
    explicit ChargePlanner(const Problem& problem) : detours(problem), problem_(problem) {}

    struct Request {
        int fleet;
        const std::vector<Visit>* stops;  // without chargers
        const Openings* openings;
        const Scheduler* scheduler;
        Progress start;
        double departure;  // the latest that saves waiting when the van does not charge
        double floor;
        double budget;  // on distance, time, lateness and charging, at their linear rates
        bool sparesWatchedLegs = false;  // takes no detours on them
    };
    // Returns how many ways were found, cheapest first.
    int solve(const Request& request);
    void write(int way, std::vector<Visit>& visits) const;

    // About the least that charging adds to a route, found in one sweep and without labels.
    struct Surcharge {
        double money, seconds;
    };
    Surcharge leastSurcharge(int fleet, const std::vector<Visit>& stops, double floor,
                             double lacking);

    DetourTable detours;

  private:
    struct Label {
        double clock;      // here, having left the last charger at `low`
        double base;       // leaving it at level x instead gives max(clock, base + timeAt(x))
        double used = 0;   // since the last charger
        double low, high;  // the levels at which it may be left
        double lowTime = 0, highTime = 0;
        double easyTime = kNever;  // charging beyond this point of the curve makes a stop late
        double idle = 0;  // waiting before the last charger that a later departure would save
        double money = 0, km = 0, price = 0, bound = 0;
        const Curve* curve;
        int trail = kNone;
        int nextBreak;
        double drawn = 0;      // since the last charger, where there is a buffer to keep
        double shortfall = 0;  // under the limits, before a low van's first charge
        bool mayFallShort = false;

        double clockAt(double level) const { return std::max(clock, base + curve->timeAt(level)); }
    };
    struct Trail {
        int previous, charger, stop;  // the charger comes before this stop, or is at it
        bool atStop;
        double entryLevel;
        double previousLevel;  // on leaving the charger before
    };
    // What is left of the route on leaving a stop, at the least.
    struct Ahead {
        double km, work, kwh, latestArrival, endFloor, detourKm, detourDrive;
        std::array<double, kPaceClasses> detourSeconds;
        uint32_t worthTrying;  // a bit for each detour on the next leg
        double peak = 0;       // the energy to the lowest point ahead, which may be a pass
        double buffered = 0;   // the same with the buffer that builds up on the way
    };
    struct Hop {
        Label label;
        int item, depth;
        double spare, mostSpare;  // above the floor, as the van began this leg
    };

    void lookAhead();
    void narrowDetours();
    double timeCost(const Label& label, double more, double endFloor, double charging) const;
    double finishingCost(Label label, int stop) const;
    double levelToFinish(const Label& label, int stop, double factor) const;
    bool isNeedless(const Hop& hop, const Detour& here, const Detour& other, int stop) const;
    void extendOverLeg(int stop);
    void chain(size_t hop, const Detours& options, int stop);
    template <class Then>
    void plugIn(const Label& label, int from, int charger, int stop, bool atStop, Then then);
    template <class Then>
    void openCharge(const Label& settled, int charger, double driverFree, double ready, Then then);
    double driverFreeAt(Label& label, int stop) const;
    void driveOn(Label label, int from, int stop);
    void serve(Label label, int from, int stop, bool mayRest);
    void leave(Label label, int stop);
    bool travel(Label& label, const Drive& leg) const;
    bool keepsCharge(Label& label, const Drive& leg) const;
    double breakDue(const Label& label) const {
        return fleet_->owes(label.nextBreak) ? fleet_->breaks[label.nextBreak].window.close
                                             : kNever;
    }
    bool raise(Label& label, double level) const;
    bool arriveBy(Label& label, double time) const;
    bool rest(Label& label, double driverFree) const;
    double lowerBound(const Label& label, int stop, bool mayChargeHere) const;
    void keep(Label& label, int stop);
    static bool dominates(const Label& a, const Label& b);

    const Problem& problem_;
    const VehicleType* fleet_ = nullptr;
    Request request_{};
    int last_ = 0;
    double perSecond_ = 0, perKm_ = 0, earliest_ = 0;
    Curve noCharger_{{0, 1}, {0, 0}, {0}};
    std::vector<Ahead> ahead_;
    std::vector<Label> labels_, next_;
    std::vector<Trail> trails_;
    std::vector<Hop> hops_;
    struct Pick {
        double score;
        int stop, item;
    };
    std::vector<Pick> picks_;
};
