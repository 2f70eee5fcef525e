// The day as the kernel sees it: seconds, km and kWh. Python fills it in (see translation.py).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

constexpr double kNever = std::numeric_limits<double>::infinity();
constexpr double kTimeSlop = 1e-6;  // rounding that a time limit forgives
constexpr double kSlop = 1e-9;      // the same for energy, load and cost
constexpr int kNone = -1;
constexpr int kPaceClasses = 3;  // chargers are grouped by speed for lower bounds

using Nodes = std::vector<int>;

struct Span {
    double open, close;
};
using Spans = std::vector<Span>;

// A view of a square array that Python owns.
struct Matrix {
    const double* cells = nullptr;
    size_t size = 0;
    const double* row(int from) const { return cells + from * size; }
    double operator()(int from, int to) const { return row(from)[to]; }
};

struct CostFunction {
    double threshold = 0, rate = 0, power = 1, jump = 0, ceiling = kNever;
    double scale = 1;  // price units per kernel unit

    double operator()(double amount) const {
        double excess = amount - threshold;
        if (excess <= 1e-7) return 0;
        return jump + rate * (power == 1 ? excess * scale : std::pow(excess * scale, power));
    }
    double slope() const { return rate * scale; }
    bool isLinear() const { return ceiling == kNever && threshold == 0 && jump == 0 && power == 1; }
};

struct Margin {
    double cost = 0, half = 1;
    double operator()(double margin) const {
        return cost == 0 ? 0 : cost * half / (half + std::max(margin, 0.0));
    }
};

struct Costs {
    CostFunction time, distance, energy, battery, overtime, lateness, load;
    Margin timeMargin, batteryMargin;  // both battery terms are in percentage points
    double fixed = 0, balance = 0;
};

// Seconds from an empty battery to each level.
struct Curve {
    std::vector<double> levels, seconds;
    std::vector<double> paces;  // seconds per kWh on each piece
    double bestPace = kNever;
    int paceClass = 0;

    double timeAt(double level) const {
        size_t piece = 0;
        while (piece + 1 < paces.size() && level > levels[piece + 1]) ++piece;
        return seconds[piece] + (std::max(level, 0.0) - levels[piece]) * paces[piece];
    }
    double levelAt(double time) const {
        size_t piece = 0;
        while (piece + 1 < paces.size() && time > seconds[piece + 1]) ++piece;
        return levels[piece] + (time - seconds[piece]) / paces[piece];
    }
};

struct Profile {
    std::vector<double> ends, time, energy;
};

struct Drive {
    double km, seconds, kwh;
};

struct Node {
    double service = 0, parking = 0;
    int site = 0;         // nodes at one place share it
    Spans spans;          // a customer's windows, or a charger's opening hours
    double open = 0;      // of the first span
    double close = 0;     // of the last span
    int partner = kNone;  // the other stop of a pair
    int rank = kNone;     // ranks rise along a route
    bool isPickup = false, needsDepot = false, delivers = false, collects = false;
    bool optional = false;
    double skipCost = 0;
    double price = 0;  // per kWh
    int stalls = 0;    // 0 where the fleet cannot fill them
    Spans booked;      // turns taken before planning starts
};

struct Fleet {
    int count = 0, start = 0;
    Nodes ends, reloadDepots;
    std::vector<uint8_t> serves;  // by node
    Costs costs;
    double earliest = 0, shiftEnd = 0, maxDuration = kNever, reloadSeconds = 0;
    double breakSeconds = 0;  // 0 where no break is to be taken
    Span breakWindow{0, 0};
    std::vector<double> capacity, carried, collected;  // the last two are on board at the start

    double battery = 0, startLevel = 0, reserve = 0, fullLevel = 0, plugSeconds = 0;
    double lowestAllowed = 0;
    std::vector<double> floors;  // the levels that charging plans try to stay above
    Matrix kwh;
    double kwhPerKgKm = 0;
    std::vector<Curve> curves;
    std::vector<int> curveOf;  // by node; kNone where the van cannot charge
    Nodes chargerAt;           // by depot: the charger to use while reloading

    // What a van that is under way has behind it.
    bool underWay = false;
    double departed = 0, kmDone = 0, spent = 0, morningLevel = 0, lowestDone = kNever;
    std::vector<double> peakDone;

    // Derived by Problem::prepare.
    bool simple = false;  // costs are linear, limits hard and times fixed
    bool direct = false;  // a route's cost and limits follow from its slots alone
    bool timed = false, limitsDuration = false, mindsDuration = false;
    double lastEnd = 0, cheapestKwh = kNever;
    Nodes chargers;
    std::array<double, kPaceClasses> classPace{};
    std::vector<int> twins;  // fleets that differ from this one in size and prices alone

    // Per second, while the search lets routes overrun a hard end of the shift. See `bendShifts`.
    double overrunRate = 0;

    double overrunCost(double overtime) const {
        return overrunRate > 0 && overtime > 0 ? overrunRate * overtime : 0;
    }
    const Curve& curve(int charger) const { return curves[curveOf[charger]]; }
};

// How hard charging is looked for where that is a heuristic.
struct Effort {
    size_t beam;       // labels kept per stop
    double stretches;  // of the battery, each with its own best detours
    int ways;          // that are priced in the end
};

struct Problem {
    Effort effort{4, 5, 1};
    std::vector<Node> nodes;
    std::vector<Fleet> fleets;
    Nodes customers;  // those still to serve
    int depots = 0, firstCharger = 0;
    Matrix km, seconds;
    int dimensions = 0, kgDimension = kNone;
    std::vector<double> fromDepot, toDepot, carried;  // node-major
    std::vector<Profile> profiles;                    // the first holds for the whole day
    const uint16_t* profileOfArc = nullptr;           // null where no arc has its own
    bool backhaulsLast = false, fullRecharge = false, serviceIsFree = false;
    static constexpr uint16_t kClosed = 0xffff;

    // Derived by prepare.
    bool hasWindows = false, severalWindows = false, hasTraffic = false, hasPairs = false;
    bool hasRanks = false, hasStalls = false, hasParking = false;
    bool loadVaries = false;              // a route's totals do not tell its peak load
    double quickest = 1, thriftiest = 1;  // the lowest traffic factors

    void prepare();
    // Lets routes end a little late, at this multiple of their price of time; 0 forbids it again.
    // Only where pricing is exact, so that a route in time can be made again unbent. False if no
    // fleet is of that kind.
    bool bendShifts(double multiple);

    bool isDepot(int node) const { return node < depots; }
    bool isCustomer(int node) const { return node >= depots && node < firstCharger; }
    double parking(int from, int to) const {
        return hasParking && nodes[from].site != nodes[to].site ? nodes[to].parking : 0;
    }
    double stay(const Fleet& fleet, int node) const {
        return isDepot(node) ? fleet.reloadSeconds : nodes[node].service;
    }
    // No departure time gets a van from one node to the door of another sooner.
    double leastSeconds(int from, int to) const {
        return seconds(from, to) * quickest + parking(from, to);
    }
    // The leg as driven; a closed one takes for ever.
    Drive drive(const Fleet& fleet, int from, int to, double kg, double departure) const {
        Drive leg{km(from, to), seconds(from, to), 0};
        if (fleet.battery > 0) leg.kwh = fleet.kwh(from, to) + fleet.kwhPerKgKm * kg * leg.km;
        if (hasTraffic) applyTraffic(leg, from, to, departure);
        return leg;
    }
    double paceAt(double time) const {
        size_t period = 0;
        while (period + 1 < profiles[0].ends.size() && profiles[0].ends[period] <= time) ++period;
        return profiles[0].time[period];
    }
    // Calls `each(index, load)` with one dimension's load on leaving every stop but the last.
    template <class Stops, class Each>
    void followLoad(const Fleet& fleet, int d, const Stops& stops, Each each) const {
        double kept = fleet.carried[d], ofTrip = fleet.collected[d];
        for (int i = 0; i + 1 < std::ssize(stops); ++i) {
            if (i == 0 || isDepot(stops[i].node)) {
                if (i > 0) ofTrip = 0;
                for (int j = i + 1; !isDepot(stops[j].node); ++j) {
                    ofTrip += fromDepot[stops[j].node * dimensions + d];
                }
            }
            int cell = stops[i].node * dimensions + d;
            ofTrip += toDepot[cell] - fromDepot[cell];
            kept += carried[cell];
            each(i, kept + ofTrip);
        }
    }
    const Span& windowFor(const Node& node, double ready, double grace) const {
        const Span* span = node.spans.data();
        while (span != &node.spans.back() && ready > lastMoment(span, grace) + kTimeSlop) ++span;
        return *span;
    }
    // Of any window but a node's last.
    static double lastMoment(const Span* span, double grace) {
        return std::min(span->close + grace, (span->close + span[1].open) / 2);
    }

  private:
    void applyTraffic(Drive& leg, int from, int to, double departure) const;
    void prepareFleet(Fleet& fleet, bool onlyPairs) const;
};

inline uint64_t mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

// SplitMix64. The standard distributions differ between compilers, so none is used.
class Random {
  public:
    explicit Random(uint64_t seed) : state_(mix(seed)) {}
    uint64_t bits() { return mix(state_ += 0x9e3779b97f4a7c15); }
    int below(size_t count) { return static_cast<int>(((bits() >> 32) * count) >> 32); }
    double unit() { return static_cast<double>((bits() >> 11) + 1) * 0x1p-53; }
    bool chance(double probability) { return unit() <= probability; }

  private:
    uint64_t state_;
};
