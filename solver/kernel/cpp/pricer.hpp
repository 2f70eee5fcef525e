// The price of one van's round: its customers and reloads in order.
#pragma once

#include "charging.hpp"

struct Price {
    double cost;  // kNever if the round is infeasible, or costs at least the cutoff
    bool charges;
    bool overruns = false;  // a bent shift
};

class Pricer {
  public:
    // One that `refines` looks much harder for charging, at many times the work.
    explicit Pricer(const Problem& problem, bool refines = false);

    // Remembers prices. Plans are never built from this memory, so it cannot corrupt one.
    // A rough price counts only the least that charging could add, and takes a fraction of the
    // time.
    Price price(int fleet, const Nodes& round, double cutoff = kNever, bool rough = false);
    // The result lasts until the next call.
    const Itinerary& plan(int fleet, const Nodes& round, const Openings& openings = {},
                          double cutoff = kNever, bool forDrivers = false);
    // Whether load, order and skills allow the round.
    bool admits(int fleet, const Nodes& round) {
        return admitsSoFar(fleet, round) && problem_.hasWholeGroups(round);
    }
    // Like prices, this lets a group lack members, since they are inserted one by one.
    bool admitsSoFar(int fleet, const Nodes& round) { return layOut(fleet, round) < kNever; }

    // For searches that place chargers themselves. Amounts follow the thesis's section 4.2.
    double priceWithChargers(int fleet, const Nodes& round, int end);
    int firstShortfall(int fleet, const Nodes& round);

    void expectHeavyUse();
    const Problem& problem() const { return problem_; }

  private:
    struct Memory {
        uint64_t key = 0;  // its three lowest bits are flags
        double cost = 0;
    };
    // A charger on the leg to a stop, and the way that it adds.
    struct Plug {
        int stop, charger;
        double km, seconds;
        double kwhIn, kwhOut;  // as if used since the start: on arriving, and on leaving
    };
    double layOut(int fleet, const Nodes& round);
    bool isInOrder(const VehicleType& fleet, const Nodes& round);
    bool keepsDepotRules(const VehicleType& fleet, const Nodes& round);
    bool keepsPositions(const Nodes& round) const;
    bool mayEndAt(const VehicleType& fleet, int end) const {
        return !endsWithGoods_ || !std::ranges::count(fleet.homes, end);
    }
    void markTrips();
    double loadCost(const VehicleType& fleet);
    Price priceRoughly(int fleet, const Nodes& round, double cutoff);
    void planToEnd(int fleet, const Openings& openings, double cutoff);
    Outcome planFromStart(int fleet, Scheduler& scheduler, const Openings& openings, double cutoff);
    const Nodes& postsToTry(const VehicleType& fleet, const Openings& openings);
    void planFromYard(int fleet, int post, Scheduler& scheduler, const Openings& openings,
                      const Outcome& plain, double cutoff);
    bool priceWays(const VehicleType& fleet, Scheduler& scheduler, int ways, double floor);
    void planCharging(int fleet, Scheduler& scheduler, const Openings& openings,
                      const Outcome& plain, double floor, double cutoff);
    double settle(const VehicleType& fleet, Scheduler& scheduler, double floor, Outcome& outcome);
    void refineCharging(const VehicleType& fleet, Scheduler& scheduler, const Outcome& plain);
    double leastAdded(const VehicleType& fleet, double km, double seconds, double free) const;
    std::vector<Plug> plugsWithin(const VehicleType& fleet, double slack, double free) const;
    void offerPlugs(const VehicleType& fleet, Scheduler& scheduler, const std::vector<Plug>& way);
    void offerUnlessIdle(const Scheduler& scheduler, const Outcome& outcome, double cost);
    double priceByThesisRule(const VehicleType& fleet, Scheduler& scheduler, bool inYard);
    void chargeByThesisRule(const VehicleType& fleet, bool inYard);
    double thesisTarget(const VehicleType& fleet, size_t stop, int charger, double level,
                        double clock) const;
    void offer(const Scheduler& scheduler, const std::vector<Visit>& visits, const Outcome& outcome,
               double cost);

    const Problem& problem_;
    const bool refines_;
    ChargePlanner planner_;
    std::vector<Memory> memory_;
    std::vector<Visit> stops_, visits_;
    std::vector<int> pickedUp_;
    Nodes posts_;
    Itinerary best_;
    bool forDrivers_ = false;
    bool endsWithGoods_ = false;  // the round laid out collects after its last depot
};
