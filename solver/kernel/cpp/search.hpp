// One thread's ruin and recreate. It works in slices, between which Python steers.
#pragma once

#include <chrono>

#include "insertion.hpp"
#include "pool.hpp"
#include "ruin.hpp"

struct Slice {
    long long iterations;
    double seconds;
};

class Search {
  public:
    Search(const Vicinity& vicinity, uint64_t seed);

    // Starts from these rounds, less the stops that do not fit them.
    void load(const std::vector<Round>& rounds);
    // Tries every absent stop once. True when all have been tried.
    bool fill(double seconds, bool thorough);
    // These return the iterations done.
    long long anneal(const Slice& slice, double hot, double cold, bool pooling);
    // Makes room for absent stops whatever it costs, and ends early when all are in.
    long long squeeze(const Slice& slice);
    // Until the next `load`, works only on neighbouring routes with about this many stops in all.
    void focus(size_t stops);
    // Empties a short route and allows no new one. False if no route can go.
    bool dropRoute();
    // Gives part of a route to an idle van, whatever that costs. False if none can take it.
    bool splitRoute();
    void allowRoutes(int most) { mostRoutes_ = most; }

    // Lets annealing pass through plans that leave stops out, from this price up. 0 forbids it.
    void allowAbsence(double price);
    void forgetBest();
    double bestCost() const { return bestCost_; }
    std::vector<Round> bestRounds() const;
    std::vector<std::pair<int, Itinerary>> bestItineraries();
    std::vector<size_t> poolBest(Pool& into) const;  // returns the columns
    int missing() const;  // stops that must and could be served, but are absent

    double meanLegCost() const;
    const Problem& problem() const { return problem_; }
    Pool pool;

  private:
    struct Kept {
        Round round;
        double cost;
        Itinerary booked;
    };
    bool rebuild(double allowance, bool squeezing);
    void takeUpAbsent(size_t most);
    void order();
    void chooseCheaperVans();
    void adaptAbsencePrices();
    double absenceCost(int customer) const;
    void markAbsent(int customer);
    double skipCost(int customer) const;
    double absentCost() const;
    void keepIfBest();

    const Problem& problem_;
    const Vicinity& vicinity_;
    Random random_;
    Solution solution_;
    Inserter inserter_;
    Ruiner ruiner_;
    Nodes pending_, toFill_, inFocus_;
    std::vector<uint8_t> hopeless_;  // not possible even alone
    std::vector<double> timesAbsent_;
    // While `leniency_` is above 0, a stop that must be served may be absent at this price times
    // that.
    std::vector<double> absencePrice_;
    double leniency_ = 0, leastAbsencePrice_ = 0;
    int mostRoutes_ = std::numeric_limits<int>::max();
    double cost_ = kNever, bestCost_ = kNever, skipChange_ = 0;
    std::vector<Kept> best_;
};
