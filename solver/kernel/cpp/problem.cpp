#include "problem.hpp"

namespace {

constexpr double kLongestOverrun = 0.1;  // of a bent shift
constexpr double kNoEnd = 1e9;           // the latest time that the model holds

// What a fleet's routes may involve. A shortcut lists those that it supports, so a new feature gets
// full pricing until it is shown to need none.
// clang-format off
enum Feature : uint32_t {
    kWindows = 1 << 0, kPairs = 1 << 1, kDurationLimit = 1 << 2, kBattery = 1 << 3,
    kPaidTime = 1 << 4, kChoiceOfEnds = 1 << 5, kRoundRules = 1 << 6, kChargingWithinLimit = 1 << 7,
    kTraffic = 1 << 8, kSeveralWindows = 1 << 9, kParking = 1 << 10, kChargerHours = 1 << 11,
    kChargingAtWork = 1 << 12, kLowsOnTheWay = 1 << 13, kBreaks = 1 << 14, kShiftRules = 1 << 15,
    kReady = 1 << 16, kTimedRules = 1 << 17, kDepotCalls = 1 << 18, kUnderWay = 1 << 19,
    kCurvedCosts = 1 << 20, kSoftLimits = 1 << 21, kUsualDrivers = 1 << 22, kZones = 1 << 23,
    kRest = 1 << 24,
};
// clang-format on
constexpr uint32_t kDirectSupports = kWindows | kPairs | kDurationLimit | kUsualDrivers;
constexpr uint32_t kSimpleSupports =
    kDirectSupports | kBattery | kPaidTime | kChoiceOfEnds | kRoundRules | kZones;

void prepareCurves(VehicleType& fleet) {
    std::vector<double> paces;
    for (Curve& curve : fleet.curves) {
        curve.paces.clear();
        for (size_t i = 1; i < curve.levels.size(); ++i) {
            double seconds = curve.seconds[i] - curve.seconds[i - 1];
            curve.paces.push_back(seconds / (curve.levels[i] - curve.levels[i - 1]));
        }
        curve.bestPace = std::ranges::min(curve.paces);
        paces.push_back(curve.bestPace);
    }
    std::ranges::sort(paces);
    paces.erase(std::unique(paces.begin(), paces.end()), paces.end());
    fleet.classPace.fill(paces.empty() ? 0 : paces[0]);
    for (size_t k = 0; k < kPaceClasses && !paces.empty(); ++k) {
        fleet.classPace[k] = paces[k * paces.size() / kPaceClasses];
    }
    for (Curve& curve : fleet.curves) {
        for (int k = 0; k < kPaceClasses; ++k) {
            if (fleet.classPace[k] <= curve.bestPace) curve.paceClass = k;
        }
    }
}

bool areAlike(const VehicleType& a, const VehicleType& b) {
    return a.direct && b.direct && a.start == b.start && a.ends == b.ends &&
           a.earliest == b.earliest && a.lastEnd == b.lastEnd && a.maxDuration == b.maxDuration &&
           a.unfamiliar == b.unfamiliar && a.mostStops == b.mostStops;
}

}  // namespace

void Problem::prepare() {
    bool anyCollects = false, anyDoesBoth = false, onlyPairs = true;
    for (Node& node : nodes) {
        node.open = node.spans.front().open;
        node.close = node.spans.back().close;
        hasStalls |= node.stalls > 0;
    }
    for (int customer : customers) {
        const Node& node = nodes[customer];
        hasWindows |= node.open > 0 || node.close < kNever;
        severalWindows |= node.spans.size() > 1;
        hasPairs |= node.partner != kNone;
        hasRanks |= node.rank != kNone;
        hasParking |= node.parking > 0;
        hasReady |= node.ready > 0;
        hasTimedRules |= node.hasTimedRule();
        hasDepotRules |= node.depot != kNone;
        hasRoundRules |= node.position != Position::Any || node.group != kNone;
        anyCollects |= node.collects;
        anyDoesBoth |= node.collects && node.delivers;
        onlyPairs &= node.partner != kNone && !node.collects && !node.delivers;
    }
    hasTraffic = profileOfArc || profiles[0].ends.size() > 1;
    for (const Profile& profile : profiles) {
        quickest = std::min(quickest, std::ranges::min(profile.time));
        slowest = std::max(slowest, std::ranges::max(profile.time));
        thriftiest = std::min(thriftiest, std::ranges::min(profile.energy));
    }
    loadVaries = hasPairs || anyDoesBoth || (anyCollects && !backhaulsLast);
    for (const VehicleType& fleet : fleets) {
        loadVaries |= fleet.underWay || !fleet.reloadDepots.empty();
        hasReloads |= fleet.reloads && !fleet.reloadDepots.empty();
        hasDepotRules |=
            !(fleet.startsLoaded || fleet.underWay) || fleet.loadsOnce || !fleet.homes.empty();
    }
    hasRoundRules |= hasDepotRules;
    loadVaries |= hasDepotRules || hasReady || !groups.empty();
    for (VehicleType& fleet : fleets) prepareFleet(fleet, onlyPairs);
    if (hasTraffic && !hasOwnLegs) findCalm();
    for (VehicleType& fleet : fleets) {
        for (int other = 0; other < std::ssize(fleets); ++other) {
            if (&fleet == &fleets[other] || !areAlike(fleet, fleets[other])) continue;
            (fleet.serves == fleets[other].serves ? fleet.twins : fleet.standIns).push_back(other);
        }
    }
}

void Problem::findCalm() {
    Span day{kNever, 0};
    for (const VehicleType& fleet : fleets)
        day = {std::min(day.open, fleet.earliest), std::max(day.close, fleet.shiftEnd)};
    Spans busy{{day.close, kNever}};
    for (const Profile& profile : profiles) {
        for (size_t i = 0; i < profile.ends.size(); ++i) {
            if (profile.time[i] != 1 || profile.energy[i] != 1)
                busy.push_back({i ? profile.ends[i - 1] : -kNever, profile.ends[i]});
        }
    }
    std::ranges::sort(busy, {}, &Span::open);
    for (double from = day.open; const Span& span : busy) {
        if (span.open - from > std::max(calm.close - calm.open, 0.0)) calm = {from, span.open};
        from = std::max(from, span.close);
    }
}

uint32_t Problem::featuresOf(const VehicleType& fleet) const {
    const Costs& costs = fleet.costs;
    auto hasHours = [&](int charger) { return nodes[charger].close < kNever; };
    auto hasCharger = [&](int customer) { return fleet.chargerAt[customer] != kNone; };
    uint32_t features = 0;
    auto note = [&](Feature feature, bool isUsed) { features |= isUsed ? feature : 0u; };
    note(kWindows, hasWindows);
    note(kPairs, hasPairs);
    note(kDurationLimit, fleet.limitsDuration);
    note(kBattery, fleet.battery > 0);
    note(kPaidTime, costs.time.rate != 0);
    note(kChoiceOfEnds, fleet.ends.size() != 1);
    note(kRoundRules, hasRanks || hasRoundRules);
    note(kChargingWithinLimit, fleet.limitsDuration && fleet.battery > 0);
    note(kTraffic, hasTraffic);
    note(kSeveralWindows, severalWindows);
    note(kParking, hasParking);
    note(kChargerHours, std::ranges::any_of(fleet.chargers, hasHours));
    note(kChargingAtWork, fleet.yardCharger != kNone || std::ranges::any_of(customers, hasCharger));
    note(kLowsOnTheWay, !fleet.lowestAtEnd);
    note(kBreaks, !fleet.breaks.empty());
    note(kShiftRules, fleet.leavesEarly || fleet.leastPaid != 0 || fleet.secondsPerKm != 0);
    note(kRest, !fleet.restRules.empty());
    note(kUsualDrivers, !fleet.unfamiliar.empty());
    note(kZones, !zones.empty());
    note(kReady, hasReady);
    note(kTimedRules, hasTimedRules);
    note(kDepotCalls, !fleet.reloadDepots.empty());
    note(kUnderWay, fleet.underWay);
    note(kCurvedCosts,
         !(costs.time.isLinear() && costs.distance.isLinear() && costs.energy.isLinear() &&
           costs.balance == 0 && fleet.evenRate == 0 && costs.timeMargin.cost == 0));
    note(kSoftLimits, costs.overtime.ceiling != 0 || costs.load.ceiling != 0 ||
                          (costs.lateness.ceiling != 0 && hasWindows));
    return features;
}

void Problem::prepareFleet(VehicleType& fleet, bool onlyPairs) const {
    prepareCurves(fleet);
    std::ranges::stable_sort(fleet.restRules, {}, &RestRule::seconds);
    for (int node = 0; node < std::ssize(fleet.curveOf); ++node) {
        if (fleet.curveOf[node] == kNone) continue;
        fleet.chargers.push_back(node);
        fleet.cheapestKwh = std::min(fleet.cheapestKwh, nodes[node].price);
    }
    if (fleet.chargers.empty()) fleet.cheapestKwh = 0;
    if (!fleet.underWay && fleet.startLevel < fleet.fullLevel) {
        fleet.yardCharger = fleet.chargerAt[fleet.start];
    }
    fleet.lowestAtEnd = !fleet.hilly && fleet.buffer == 0 && !fleet.mayFallShort;
    fleet.lastEnd = fleet.shiftEnd + fleet.costs.overtime.ceiling;
    fleet.limitsDuration = fleet.maxDuration < kNever;
    fleet.timed = hasWindows || fleet.limitsDuration || fleet.lastEnd < kNoEnd;
    uint32_t features = featuresOf(fleet);
    bool loadIsKnown = !loadVaries || (onlyPairs && !fleet.limitsDuration);
    fleet.simple = (features & ~kSimpleSupports) == 0;
    fleet.direct = (features & ~kDirectSupports) == 0 && loadIsKnown;
    fleet.mindsDuration = !fleet.simple || fleet.limitsDuration || fleet.costs.time.rate > 0;
}

double Problem::steering(const VehicleType& fleet, const Nodes& round) const {
    if (fleet.unfamiliar.empty() && zones.empty()) return 0;
    int previous = fleet.start;
    double cost = nodes[previous].zone == kNone ? 0 : zonePrice - nodes[previous].zoneCredit;
    for (int node : round) {
        if (node < firstCharger)
            cost += steering(fleet, node) + entering(std::exchange(previous, node), node);
    }
    return cost;
}

bool Problem::bendShifts(double multiple) {
    bool bends = false;
    for (VehicleType& fleet : fleets) {
        if (!fleet.simple || fleet.costs.time.rate == 0 || !fleet.timed) continue;
        double length = std::min(fleet.shiftEnd - fleet.earliest, fleet.maxDuration);
        fleet.overrunRate = multiple * fleet.costs.time.slope();
        fleet.costs.overtime = {.ceiling =
                                    multiple > 0 ? kLongestOverrun * std::max(length, 0.0) : 0};
        fleet.lastEnd = fleet.shiftEnd + fleet.costs.overtime.ceiling;
        bends = true;
    }
    return bends;
}

// Speed is integrated across periods, so that leaving later never arrives earlier.
void Problem::applyTraffic(Drive& leg, int from, int to, double departure) const {
    uint16_t index = profileOfArc ? profileOfArc[from * km.size + to] : 0;
    if (index == kClosed) leg.seconds = kNever;
    if (index == kClosed || leg.seconds <= 0 || departure == kNever) return;
    const Profile& profile = profiles[index];
    size_t period = 0;
    while (profile.ends[period] <= departure) ++period;
    double clock = departure, left = leg.seconds, weighted = 0;
    while (clock + left * profile.time[period] > profile.ends[period]) {
        double driven = (profile.ends[period] - clock) / profile.time[period];
        weighted += driven * profile.energy[period];
        left -= driven;
        clock = profile.ends[period++];
    }
    double factor = weighted == 0 ? profile.energy[period]
                                  : (weighted + left * profile.energy[period]) / leg.seconds;
    leg.kwh = leg.kwh > 0 ? leg.kwh * factor : leg.kwh / factor;
    leg.dip *= factor;
    leg.seconds = clock + left * profile.time[period] - departure;
}
