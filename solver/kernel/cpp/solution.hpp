// A plan under change. Every change since `begin` can be taken back.
#pragma once

#include "pricer.hpp"
#include "route.hpp"

class Solution {
  public:
    explicit Solution(const Problem& problem);

    void clear();
    void begin();
    void commit();
    void rollBack();

    // Call before changing a route.
    Route& touch(int index);
    int open(int fleet);
    void setFleet(int index, int fleet);
    // Brings a changed route up to date, and prices it unless the price is given. False if it is
    // infeasible, in which case the change must be mended or rolled back.
    bool update(int index, const Price* known = nullptr);
    // Prices a round around the turns that routes other than `index` have at chargers.
    const Itinerary& planAroundOthers(int index, int fleet, const Nodes& round);

    // Most changes are rolled back, so until the next commit `update` may put off the true price of
    // charging and the booking of stalls. `settle` catches up, unless costs rise by `room` or more.
    bool pricesRoughly = false, booksAtOnce = true;
    // With `estimates`, it may also put off the schedule of a route, and go by its running totals.
    bool estimates = false;
    bool mayEstimate(const Route& route) const {
        return estimates && !route.round.empty() && !problem_.fleets[route.fleet].simple;
    }
    bool settle(double room);

    double routeCosts() const;
    bool overruns() const;  // a bent shift
    double change() const;  // in route costs since `begin`
    // Throws if a changed route's running totals or price differ from those worked out afresh.
    void verify() const;

    Pricer pricer;
    std::vector<Route> routes;
    std::vector<int> inUse;    // may hold routes that were emptied since `begin`
    std::vector<int> touched;  // since `begin`
    std::vector<int> idle;     // vans, by fleet
    std::vector<int> routeOf;  // by node; kNone for a customer on no route
    Nodes absent;              // jobs that must be served, each by its leader
    int used = 0, frozen = 0;  // routes

  private:
    void tidy();
    double restoreUnchanged();
    double replaceEstimates();
    double book(int index);
    Openings openingsFor(int index) const;

    const Problem& problem_;
    std::vector<Route> saved_;  // in step with `touched`
    std::vector<uint8_t> isTouched_, isListed_;
    Nodes savedAbsent_;
    bool listChanged_ = false;
};
