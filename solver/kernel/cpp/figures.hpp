// The kernel's small values: spans, matrices, cost functions, charging curves and legs.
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
constexpr double kLoadSlop = 1e-7;  // sums of many loads round further
constexpr double kHour = 3600;
constexpr int kNone = -1;
constexpr int kMostBreaks = 6;
constexpr int kMostRestRules = 5;  // the day's, and that of a late start
constexpr int kPaceClasses = 3;    // chargers are grouped by speed for lower bounds

using Nodes = std::vector<int>;

struct Span {
    double open, close;
    bool operator==(const Span&) const = default;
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
    double km, seconds, kwh;  // a leg that gains charge has negative kWh
    double dip = 0;           // by which a pass lies under the lower of the leg's ends
    double ceiling = kNever;  // the highest level on arrival, since a full battery gains nothing

    // From the start of the leg to its lowest point.
    double drawn() const { return std::max(kwh, 0.0) + dip; }
};
