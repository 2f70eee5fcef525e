// Times and cost of a route whose chargers are chosen. It mirrors the Python engine, and decides
// what the engine is told: when to leave, and where to take the break.
#pragma once

#include "problem.hpp"

enum class Rest : uint8_t { None, Before, After };

struct Visit {
    int node;
    int charger = kNone;
    double target = 0;  // the level to charge to
    double kg = 0;      // on board on the leg that ends here
    // Filled in by Scheduler::record.
    double arrival = 0, level = 0, charged = 0;
    Span turn{0, 0};
    Rest rest = Rest::None;
};

struct Itinerary {
    double cost = kNever, departure = 0;
    bool overruns = false;      // a bent shift
    std::vector<Visit> visits;  // from the start to the end depot
};

// When each charger can be used, where other vans' turns make that less than its opening hours.
struct Openings {
    std::vector<std::pair<int, Spans>> narrowed;
    const Spans& of(const Problem& problem, int charger) const {
        for (const auto& [node, spans] : narrowed) {
            if (node == charger) return spans;
        }
        return problem.nodes[charger].spans;
    }
};

struct Progress {
    double clock, driverFree, level;
    double lowest = kNever, km = 0;
    double money = 0;                   // lateness and charging
    double waited = 0, slack = kNever;  // together they say how much later the van could leave
    int restAt = kNone;
    Rest rest = Rest::None;
};

struct Outcome {
    double cost = kNever;  // without the battery's own terms
    double departure = 0;
    Progress end{};
};

class Scheduler {
  public:
    Scheduler(const Problem& problem, const Fleet& fleet, const Openings& openings)
        : problem_(problem), fleet_(fleet), openings_(openings) {}

    // The best departure and break for these visits. The battery may pass its limits.
    Outcome best(std::vector<Visit>& visits, bool alwaysPostpone);
    // Writes the outcome's levels, turns and break into the visits.
    void record(std::vector<Visit>& visits, const Outcome& outcome) const;
    double closingCost(double departure, double end, double km) const;
    bool overruns(const Outcome& outcome) const;  // a bent shift
    double batteryCost(double lowest, double endLevel) const;

  private:
    Outcome leaveAt(std::vector<Visit>& visits, double departure) const;
    Progress atStart(double departure) const;
    bool advance(Progress& van, int from, Visit& visit, bool isLast, bool restFirst) const;
    bool charge(Progress& van, Visit& visit, double arrival) const;
    bool takeBreak(Progress& van, int index, Rest when) const;

    const Problem& problem_;
    const Fleet& fleet_;
    const Openings& openings_;
    double freeSeconds_ = 0;
};
