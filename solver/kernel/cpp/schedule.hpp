// Times and cost of a route whose chargers are chosen. It mirrors the Python engine, and decides
// what the engine is told: when to leave, and where to take the breaks.
#pragma once

#include "problem.hpp"

// Where a break is taken: on the way to a visit, on arrival there, or before leaving it.
enum class Rest : uint8_t { OnLeg, Before, After };

struct Rested {
    int16_t visit = kNone;  // kNone for a break that is not taken
    Rest when = Rest::After;
};
using Rests = std::array<Rested, kMostBreaks>;

// A break that a rule for rest calls for. It lengthens one that it directly follows, and lasts for
// as long as there is nothing to do. See pauser.hpp.
struct Pause {
    int visit;
    Rest when;
    double seconds;     // at the least, in all
    double driven = 0;  // on its leg, since the stop or break before
};
using Pauses = std::vector<Pause>;

struct Visit {
    int node;
    int charger = kNone;
    double target = 0;       // the level to charge to
    double kg = 0;           // on board on the leg that ends here
    double ready = 0;        // when the goods of the trip that starts here can leave
    bool isWatched = false;  // the leg that ends here counts towards a timed rule
    // Filled in by Scheduler::record.
    double arrival = 0, start = 0, departure = 0;
    double level = 0, charged = 0;
    double lowest = kNever, lack = -kNever;  // on the leg that ends here; see Progress
    Span turn{0, 0};
};

// Marks the legs that count towards a timed rule. See timed_rules.cpp.
void watchLegs(const Problem& problem, std::vector<Visit>& visits);

struct Itinerary {
    double cost = kNever, departure = 0;
    bool overruns = false;      // a bent shift
    std::vector<Visit> visits;  // from the start to the end depot
    Rests rests;
    Pauses pauses;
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
    double drawn = 0;                   // since the last charge
    double lack = -kNever;              // the most by which the charge was under its buffer
    double lowestExcused = kNever, lackExcused = -kNever;  // before a low van's first charge
    bool hasCharged = false;
    bool isTooLate = false;  // past the true ceiling of lateness, while that is bent
    int nextBreak = 0;
    Rests rests{};

    // The charge that it would have taken to stay above the floor and the buffer.
    double shortOf(double floor) const { return std::max(floor - lowest, lack); }
};

struct Outcome {
    double cost = kNever;  // without the battery's own terms
    double departure = 0;
    Progress end{};
    Pauses pauses{};
};

class Scheduler {
  public:
    Scheduler(const Problem& problem, const VehicleType& fleet, const Openings& openings)
        : problem_(problem), fleet_(fleet), openings_(openings) {}

    // The best departure and breaks for these visits. The battery may pass its limits.
    Outcome best(std::vector<Visit>& visits, bool alwaysPostpone);
    // Writes the times, levels and turns of the last `best` into the visits.
    void record(std::vector<Visit>& visits, const Outcome& outcome) const;
    // The van of the last `best` as it can first leave: with its goods, and charged in the yard.
    const Progress& start() const { return start_; }
    double closingCost(double departure, double end, double km) const;
    bool overruns(const Outcome& outcome) const;  // a bent shift
    // kNever if the battery passes its limits.
    double batteryCost(Progress end) const;
    // As far as the costs allow, even below empty.
    double depthCost(double lowest, double endLevel, double lowestExcused = kNever) const;

    bool timesChargesForBreaks = false;  // takes several schedules more

  private:
    class Ways;
    class Pauser;
    Outcome leaveFrom(std::vector<Visit>& visits, double departure) const;
    Outcome withPauses(std::vector<Visit>& visits, const Outcome& plain) const;
    void recordWithPauses(std::vector<Visit>& visits, const Outcome& outcome) const;
    bool prepareStart(Visit& first);
    Outcome restingAtChargers(std::vector<Visit>& visits, Outcome best) const;
    Outcome postponed(std::vector<Visit>& visits, Outcome outcome) const;
    bool restsBeforeWork(const std::vector<Visit>& visits, const Outcome& outcome) const;
    Outcome leaveAt(std::vector<Visit>& visits, double departure) const;
    Outcome cheapest(std::vector<Visit>& visits, double departure, const Progress* ends,
                     int count) const;
    void branchOnLeaving(const Progress& van, std::vector<Visit>& visits, int index,
                         Ways& ways) const;
    void branchOnArrival(Progress van, std::vector<Visit>& visits, int index, Ways& ways) const;
    Progress atStart(double departure) const;
    inline bool drive(Progress& van, int from, Visit& visit) const;
    inline bool work(Progress& van, std::vector<Visit>& visits, int index) const;
    inline bool serve(Progress& van, int from, Visit& visit) const;
    bool charge(Progress& van, Visit& visit, double arrival) const;
    bool takeBreak(Progress& van, int index, Rest when) const;
    bool breakOnLeg(Progress& van, int index, double left) const;
    bool isInTimeForBreak(const Progress& van) const;
    bool keepsTimedRules(std::vector<Visit>& visits, const Outcome& outcome) const;

    const Problem& problem_;
    const VehicleType& fleet_;
    const Openings& openings_;
    double freeSeconds_ = 0;
    Progress start_{};
};
