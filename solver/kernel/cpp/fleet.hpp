// Vans that are alike in everything that bears on a route.
#pragma once

#include "figures.hpp"

// See `Hills` in model/arcs.py.
struct Hills {
    Matrix kwhPerKg, dip, dipPerKg, tail, tailPerKg;
};

struct Break {
    Span window;  // in which it starts
    double seconds;
};

// No stretch of duty, or of driving, is longer than `limit` without a break of `seconds`.
struct RestRule {
    double limit, seconds;
    bool ofDriving;
    double from;  // it holds for a van that leaves at this time or later
    double used;  // by a van under way, when it can drive on
};

struct VehicleType {
    int count = 0, start = 0;
    Nodes ends, reloadDepots;
    std::vector<uint8_t> serves;     // by node
    std::vector<double> unfamiliar;  // by node: what steers it to another driver; may be empty
    Costs costs;
    double evenFrom = 0, evenRate = 0;  // a longer day costs this for each second, squared
    std::vector<RestRule> restRules;
    double earliest = 0, shiftEnd = 0, maxDuration = kNever, reloadSeconds = 0;
    std::vector<Break> breaks;  // still to take, in order
    bool startsLoaded = true;   // not on the road, nor at a driver's home
    bool reloads = true;        // if not, `reloadDepots` serve only the two calls below
    bool loadsOnce = false, mustUnload = false;
    bool hasCollected = false;  // before the plan starts
    Nodes homes;                // ends where collections cannot be left
    bool leavesEarly = false;
    int mostStops = std::numeric_limits<int>::max();
    double leastPaid = 0, secondsPerKm = 0;            // the latter at top speed
    std::vector<double> capacity, carried, collected;  // the last two are on board at the start

    double battery = 0, startLevel = 0, reserve = 0, fullLevel = 0, plugSeconds = 0;
    double lowestAllowed = 0;
    std::vector<double> floors;  // the levels that charging plans try to stay above
    Matrix kwh;
    double kwhPerKgKm = 0;
    bool hilly = false;  // also where legs gain charge but `hills` is empty
    Hills hills;
    double buffer = 0;  // charge to keep, as a share of the energy drawn since the last charge
    // A low van may pass its limits on the way to its first charge, or even home. See
    // `shortfallPrice`.
    bool mayFallShort = false, mayFallShortHome = false;
    double shortfallJump = 0, shortfallRate = 0;
    std::vector<Curve> curves;
    std::vector<int> curveOf;  // by node; kNone where the van cannot charge
    Nodes yardPosts;           // the chargers at its start
    Nodes chargerAt;           // by node: the charger to use while loading or working there

    // What a van that is under way has behind it.
    bool underWay = false;
    double departed = 0, kmDone = 0, spent = 0, morningLevel = 0, lowestDone = kNever;
    std::vector<double> peakDone;

    // Derived by Problem::prepare.
    bool simple = false;  // costs are linear, limits hard and times fixed
    bool direct = false;  // a route's cost and limits follow from its slots alone
    bool timed = false, limitsDuration = false, mindsDuration = false;
    bool lowestAtEnd = true;  // so that a stretch's total energy tells whether it can be driven
    int yardCharger = kNone;  // the quickest post, if one is of use before the paid day starts
    double lastEnd = 0, cheapestKwh = kNever;
    Nodes chargers;
    std::array<double, kPaceClasses> classPace{};
    std::vector<int> twins;     // fleets that differ from this one in size and prices alone
    std::vector<int> standIns;  // and those that differ in skills too

    // Per second, while the search lets routes overrun a hard end of the shift. See `bendShifts`.
    double overrunRate = 0;
    double overrunFrom = 0, lateFrom = kNever;  // the true ceilings of overtime and lateness

    // While the search lets a `direct` fleet's routes pass their load and time limits. See
    // PenaltyManager.
    double overloadPrice = 0, warpPrice = 0;  // for a whole van's load, and for a second
    double mostOverload = 0, mostWarp = 0;

    double mostLoad(int d) const { return capacity[d] * (1 + mostOverload) + costs.load.ceiling; }
    double overrunCost(double overtime) const {
        return overrunRate > 0 && overtime > overrunFrom ? overrunRate * (overtime - overrunFrom)
                                                         : 0;
    }
    double latenessCost(double late) const {
        return costs.lateness(late) + (late > lateFrom ? overrunRate * (late - lateFrom) : 0);
    }
    // Dearer than any way round that keeps the limits, and cheaper than leaving an order out.
    double shortfallPrice(double kwh) const {
        return kwh > kSlop ? shortfallJump + shortfallRate * kwh : 0;
    }
    // The energy that can be drawn from this level on without a charge.
    double reach(double level, double floor) const {
        return buffer > 0 ? std::min(level - floor, level / (1 + buffer)) : level - floor;
    }
    double unevenness(double duration) const {
        double over = duration - evenFrom;
        return over > 0 ? evenRate * over * over : 0;
    }
    // The longest break that a day of this length needs, with so much waiting to take it in. A
    // break that is too short for a rule counts as duty, and so may bring that rule on.
    double restSeconds(double departure, double duration, double idle) const {
        double seconds = 0;
        for (const RestRule& rule : restRules) {  // the shortest break comes first
            double duty = duration + rule.used + std::max(seconds - idle, 0.0);
            if (!rule.ofDriving && departure >= rule.from && duty > rule.limit + kTimeSlop)
                seconds = rule.seconds;
        }
        return seconds;
    }
    // What one more second surely costs.
    double perSecond() const { return leastPaid > 0 ? 0 : costs.time.slope(); }
    bool owes(int next) const { return next < std::ssize(breaks); }
    // A break is not owed if its window has closed when the day begins.
    int firstBreak(double departure) const {
        int next = 0;
        while (!underWay && owes(next) && breaks[next].window.close <= departure) ++next;
        return next;
    }
    const Curve& curve(int charger) const { return curves[curveOf[charger]]; }
};
