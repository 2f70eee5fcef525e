// The day as the kernel sees it: seconds, km and kWh. Python fills it in (see translation.py).
#pragma once

#include "fleet.hpp"
#include "random.hpp"

enum class Position : uint8_t { Any, First, Last };

struct Node {
    double service = 0, parking = 0;
    int site = 0;         // nodes at one place share it
    Spans spans;          // a customer's windows, or a charger's opening hours
    double open = 0;      // of the first span
    double close = 0;     // of the last span
    int partner = kNone;  // the other stop of a pair
    int rank = kNone;     // ranks rise along a route
    int group = kNone;    // stops that go on one van, where they are more than a plain pair
    int pickup = kNone;   // of a delivery
    int depot = kNone;    // the only one where its goods can be loaded
    double ready = 0;     // when they can leave it
    double longestRide = kNever;
    double loadedAt = kNever;  // of goods that are on board already
    Position position = Position::Any;
    bool isPickup = false, needsDepot = false, delivers = false, collects = false;
    bool optional = false;
    double skipCost = 0;
    int zone = kNone;       // where zones are to be served whole
    double zoneCredit = 0;  // its share of the price of the one entry that its zone needs
    double price = 0;       // per kWh
    int stalls = 0;         // 0 where the fleet cannot fill them
    Spans booked;           // turns taken before planning starts

    bool hasTimedRule() const;
};

// How hard charging and the departure are looked for where that is a heuristic.
struct Effort {
    size_t beam;        // labels kept per stop
    double stretches;   // of the battery, each with its own best detours
    int ways;           // that are priced in the end
    int postponements;  // of the departure, each from the one before
};
constexpr Effort kQuick{4, 5, 1, 1}, kCareful{16, 16, 5, 3};

struct Problem {
    Effort effort = kQuick;
    bool alwaysRefines = false;  // see Pricer
    std::vector<Node> nodes;
    std::vector<VehicleType> fleets;
    Nodes customers;            // those still to serve
    std::vector<Nodes> groups;  // each pickup directly before its deliveries
    std::vector<Nodes> zones;
    double zonePrice = 0;  // of entering one
    int depots = 0, firstCharger = 0;
    int nowhere = kNone;  // the end of routes that do not return, which is no way from any node
    Matrix km, seconds;
    int dimensions = 0, kgDimension = kNone;
    std::vector<double> fromDepot, toDepot, carried;  // node-major
    std::vector<Profile> profiles;                    // the first holds for the whole day
    const uint16_t* profileOfArc = nullptr;           // null where no arc has its own
    bool hasOwnLegs = false;  // some are closed, or have traffic of their own
    bool backhaulsLast = false, fullRecharge = false, serviceIsFree = false;
    static constexpr uint16_t kClosed = 0xffff;

    // Derived by prepare.
    bool hasWindows = false, severalWindows = false, hasTraffic = false, hasPairs = false;
    bool hasRanks = false, hasStalls = false, hasParking = false;
    bool hasReloads = false, hasReady = false, hasTimedRules = false, hasDepotRules = false;
    bool hasRoundRules = false;           // that only a look at the whole round can judge
    bool loadVaries = false;              // a route's totals do not tell its peak load
    Span calm{kNever, -kNever};           // the longest time of the working day without traffic
    double quickest = 1, thriftiest = 1;  // the lowest traffic factors
    double slowest = 1;

    void prepare();
    // Lets routes end a little late, at this multiple of their price of time; 0 forbids it again.
    // Only where pricing is exact, so that a route in time can be made again unbent. False if no
    // fleet is of that kind.
    bool bendShifts(double multiple);

    bool isDepot(int node) const { return node < depots; }
    bool endsTrip(int node) const { return node < depots || node == nowhere; }
    bool isCustomer(int node) const { return node >= depots && node < firstCharger; }
    double parking(int from, int to) const {
        return hasParking && nodes[from].site != nodes[to].site ? nodes[to].parking : 0;
    }
    // What only steers the search: for a stop on this van, and for coming to it from another.
    double steering(const VehicleType& fleet, int node) const {
        return (fleet.unfamiliar.empty() ? 0 : fleet.unfamiliar[node]) - nodes[node].zoneCredit;
    }
    double entering(int from, int to) const {
        return nodes[to].zone != kNone && nodes[to].zone != nodes[from].zone ? zonePrice : 0;
    }
    double enteringVia(int from, int node, int to) const {
        return zones.empty() ? 0 : entering(from, node) + entering(node, to) - entering(from, to);
    }
    double steering(const VehicleType& fleet, const Nodes& round) const;
    double stay(const VehicleType& fleet, int node) const {
        return isDepot(node) ? fleet.reloadSeconds : nodes[node].service;
    }
    // No departure time gets a van from one node to the door of another sooner.
    double leastSeconds(int from, int to) const {
        return seconds(from, to) * quickest + parking(from, to);
    }
    // Without traffic, at no more than the van's top speed.
    double plainSeconds(const VehicleType& fleet, int from, int to) const {
        if (fleet.secondsPerKm == 0) return seconds(from, to);
        return std::max(seconds(from, to), fleet.secondsPerKm * km(from, to));
    }
    // The leg without traffic.
    Drive plainDrive(const VehicleType& fleet, int from, int to, double kg) const {
        Drive leg{km(from, to), seconds(from, to), 0};
        if (fleet.battery > 0) leg.kwh = fleet.kwh(from, to) + fleet.kwhPerKgKm * kg * leg.km;
        if (fleet.hilly) addHills(leg, fleet, from, to, kg);
        return leg;
    }
    // The leg as driven; a closed one takes for ever.
    Drive drive(const VehicleType& fleet, int from, int to, double kg, double departure) const {
        Drive leg = plainDrive(fleet, from, to, kg);
        bool isCalm = departure >= calm.open && departure + leg.seconds <= calm.close;
        if (hasTraffic && !isCalm) applyTraffic(leg, from, to, departure);
        leg.seconds = std::max(leg.seconds, fleet.secondsPerKm * leg.km);
        return leg;
    }
    // No traffic makes a leg use less, or gain more.
    double leastKwh(double kwh) const { return kwh > 0 ? kwh * thriftiest : kwh / thriftiest; }

    // A job is a stop, a pair or a group: served whole by one van, and known by its leader.
    int leaderOf(int customer) const {
        const Node& node = nodes[customer];
        if (node.group != kNone) return groups[node.group][0];
        return node.partner == kNone || node.isPickup ? customer : node.partner;
    }
    template <class Each>
    void forJobOf(int customer, Each each) const {
        const Node& node = nodes[customer];
        if (node.group != kNone) {
            for (int member : groups[node.group]) each(member);
            return;
        }
        each(customer);
        if (node.partner != kNone) each(node.partner);
    }
    // Whether the round has all or none of each group.
    bool hasWholeGroups(const Nodes& round) const;
    // Adds the call that fetches the first goods, and the one that leaves the last, if lacking.
    void addDepotCalls(const VehicleType& fleet, Nodes& round) const;

    // Calls `each(index, load)` with one dimension's load on leaving every stop but the last.
    template <class Stops, class Each>
    void followLoad(const VehicleType& fleet, int d, const Stops& stops, Each each) const {
        double kept = fleet.carried[d], ofTrip = fleet.collected[d];
        for (int i = 0; i + 1 < std::ssize(stops); ++i) {
            if (i == 0 || isDepot(stops[i].node)) {
                if (i > 0) ofTrip = 0;
                for (int j = i + 1; !endsTrip(stops[j].node); ++j) {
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
    static void addHills(Drive& leg, const VehicleType& fleet, int from, int to, double kg) {
        const Hills& hills = fleet.hills;
        leg.ceiling = fleet.battery;
        if (!hills.dip.cells) return;
        leg.kwh += hills.kwhPerKg(from, to) * kg;
        leg.dip = std::max(hills.dip(from, to) + hills.dipPerKg(from, to) * kg, 0.0);
        leg.ceiling -= std::max(hills.tail(from, to) + hills.tailPerKg(from, to) * kg, 0.0);
    }
    void applyTraffic(Drive& leg, int from, int to, double departure) const;
    void findCalm();
    uint32_t featuresOf(const VehicleType& fleet) const;
    void prepareFleet(VehicleType& fleet, bool onlyPairs) const;
};
