// The cheapest place for a customer or a pair, found in tiers: constant-time bounds for every
// position, then true prices for the few that look best.
#pragma once

#include "neighbours.hpp"
#include "solution.hpp"

struct Care {
    double blink = 0;       // the chance of overlooking a position
    bool thorough = false;  // price every position that the bounds allow
    bool everywhere = false;
    bool desperate = false;  // any place is better than none
    int mostRoutes = std::numeric_limits<int>::max();
    bool onlyNewRoute = false;
};

class Inserter {
  public:
    Inserter(const Neighbours& neighbours, Solution& solution, Random& random);

    // Inserts a customer, or the job that it leads, unless that costs `cutoff` or more.
    bool insert(int customer, double cutoff, const Care& care);

  private:
    struct Place {
        double cost;  // added; an estimate until it has been priced
        int route;    // kNone for a new one
        int fleet, after;
        int deliveryAfter = kNone, reload = kNone;
        bool reloadFirst = false;
        bool isClear = false;  // of every limit, so that its estimate can be trusted
    };

    bool insertOne(int customer, double cutoff, const Care& care);
    bool insertGroup(int leader, double cutoff, Care care);
    bool addToRoute(int customer, int index, double cutoff, const Care& care);
    void begin(int customer, double cutoff, const Care& care);
    bool goodsAreInTime(const Route& route, int after, int next, int reload,
                        bool reloadFirst) const;
    void scanRoute(const Route& route, int index);
    void scanAs(const Route& route, int index, int fleet, double extra);
    template <bool Timed>
    void scanDirect(const Route& route, Place place, int first, int last);
    void scanPriced(const Route& route, Place place, int first, int last);
    void scanPair(const Route& route, Place place);
    bool isAdmitted(const Place& place);
    void shortlist(const Place& place);
    void markRoom(const Route& route);
    bool estimate(const Route& route, Place& place, int next, double reloadKm,
                  double reloadSeconds) const;
    Totals totalsWith(const Route& route, int after, int next, double moreSeconds,
                      double& late) const;
    void priceCandidates();
    void build(const Place& place, Nodes& round) const;
    void apply();

    const Problem& problem_;
    const Neighbours& neighbours_;
    Solution& solution_;
    Random& random_;
    std::vector<Route> empty_;  // by fleet
    std::vector<Place> candidates_;
    std::vector<uint8_t> hasRoom_;
    std::vector<uint64_t> scannedIn_;
    uint64_t insertions_ = 0;
    Nodes round_, members_;
    Route beforeGroup_;                        // as it was before a group's first stop went in
    std::vector<std::pair<int, int>> barred_;  // routes and fleets that a group has failed in

    // The insertion in hand.
    int customer_ = 0;
    Care care_;
    Place best_{};
    size_t mostCandidates_ = 0;
    double worthALook_ = 0;  // estimates from here up miss the shortlist
    Price bestPrice_{};
};
