// One thread's ruin and recreate. It works in slices, between which Python steers.
#pragma once

#include "penalty_manager.hpp"
#include "pool.hpp"
#include "rebuild.hpp"

struct Slice {
    long long iterations;
    double seconds;
};

class Search {
  public:
    Search(const Neighbours& neighbours, uint64_t seed);

    // Starts from these rounds, less the stops that do not fit them.
    void load(const std::vector<Round>& rounds);
    // Tries every absent stop once. True when all have been tried. An `eager` fill first lets
    // optional stops in at any cost, and then drops those that do not pay.
    bool fill(double seconds, bool thorough, bool eager);
    // What the cheapest place for a job that is left out would add. kNever if there is none.
    double costToServe(int customer);
    // These return the iterations done.
    long long anneal(const Slice& slice, double hot, double cold, bool pooling);
    // Makes room for absent stops whatever it costs, and ends early when all are in.
    long long squeeze(const Slice& slice);
    // Until the next `load`, works only on neighbouring routes with about this many stops in all.
    // They pass nearest to the `centres`, which are drawn by chance if none are given.
    void focus(size_t stops, Nodes centres);
    // The same, for the routes of these stops.
    void focusOn(const Nodes& stops);
    // Takes every stop out of the routes in focus.
    void emptyFocus();
    // Empties a short route and allows no new one. False if no route can go.
    bool dropRoute();
    // Gives part of a route to an idle van, whatever that costs. False if none can take it.
    bool splitRoute();
    void allowRoutes(int most) { rebuilder_.mostRoutes = most; }

    // Lets annealing pass through plans that leave stops out, from this price up. 0 forbids it.
    void allowAbsence(double price) { absences_.allow(price); }
    // See Problem::bendShifts. Routes that no longer fit lose stops. `load` ends the bending.
    void bendShifts(double multiple);
    // See PenaltyManager. `load` ends it.
    void allowPenalties(double price) { penalties_.allow(price); }
    void aimPenalties(double share) { penalties_.aimAt(share); }
    void forbidPenalties();  // routes that no longer fit lose stops
    // Takes optional stops to be worth this multiple of their price, until the next `load`.
    void favourOptional(double multiple);
    void forgetBest();
    double bestCost() const { return bestCost_; }
    std::vector<Round> bestRounds() const;
    std::vector<Round> roundsInFocus() const;  // as they are now
    std::vector<std::pair<int, Itinerary>> bestItineraries();
    std::vector<size_t> poolBest(Pool& into) const;  // returns the columns
    // Stops that must and could be served, but are absent.
    int missing() const { return absences_.countMissed(solution_.absent); }

    bool passesLimit() const { return solution_.overruns(); }

    // What a leg costs to drive, and what else a stop costs: the scale of the search's changes.
    std::pair<double, double> typicalCosts() const;
    const Problem& problem() const { return problem_; }
    Pool pool;

  private:
    struct Kept {
        Round round;
        double cost;
        Itinerary booked;
    };
    bool isPossibleAlone(int customer);
    void addToPool(const std::vector<int>& routes);
    void empty(int route);
    void keepIfBest();
    void mendRoutes(bool all);
    double strictCost(const Route& route);
    void addSkippedToFocus();

    Problem problem_;  // a copy, since each thread bends its own

    const Neighbours& neighbours_;
    Random random_;
    Solution solution_;
    Pricer strict_;  // knows no bent limits
    Absences absences_;
    PenaltyManager penalties_;
    Rebuilder rebuilder_;
    Nodes toFill_, inFocus_;
    std::vector<double> timesAbsent_;
    double bend_ = 0;
    double cost_ = kNever, bestCost_ = kNever;
    std::vector<Kept> best_;
};
