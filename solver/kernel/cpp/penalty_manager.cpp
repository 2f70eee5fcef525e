#include "penalty_manager.hpp"

namespace {

// A price is its first times two to the power of its level.
constexpr double kLowestLevel = -5, kHighestLevel = 6;
constexpr double kStepsPerLevel = 3;  // few, since each price has its own remembered routes
constexpr double kLevelStep = 0.15, kTighteningStep = 0.3;
constexpr int kBetweenLooks = 4, kLooks = 8;  // iterations, and looks before prices move
constexpr int kExtraRoutes = 3;               // so that a plan of few routes passes its limits too
// How far a route may go past a limit, in typical stops. Less where each try takes a schedule.
constexpr double kMostStopsOver = 4, kMostStopsOverIfPriced = 1.5;

bool bendsTime(const VehicleType& fleet) { return fleet.direct || !fleet.simple; }

}  // namespace

void PenaltyManager::allow(double price) {
    const Problem& p = problem_;
    double stops = 0, seconds = 0, routes = solution_.used;
    for (int index : solution_.inUse) {
        const Route& route = solution_.routes[index];
        stops += std::ssize(route.round);
        for (int i = 0; i < route.legs(); ++i) {
            int from = route.slots[i].node;
            seconds += p.seconds(from, route.slots[i + 1].node) + p.nodes[from].service;
        }
    }
    if (isAllowed_ || p.hasPairs || !(price > 0 && seconds > 0 && stops > 0)) return;
    for (VehicleType& fleet : problem_.fleets) {
        if (!bendsTime(fleet)) continue;
        isAllowed_ = true;
        fleet.mostWarp = (fleet.direct ? kMostStopsOver : kMostStopsOverIfPriced) * seconds / stops;
        if (fleet.direct) {
            fleet.mostOverload = kMostStopsOver * routes / stops;
            continue;
        }
        fleet.overrunFrom = fleet.costs.overtime.ceiling;
        fleet.costs.overtime.ceiling += fleet.mostWarp;
        fleet.lastEnd += fleet.mostWarp;
        // Of several windows, the ceiling also decides which one a late van is in.
        if (p.severalWindows) continue;
        fleet.lateFrom = fleet.costs.lateness.ceiling;
        fleet.costs.lateness.ceiling += fleet.mostWarp;
    }
    load_ = {price * stops / routes};
    time_ = {price * stops / seconds};
    iterations_ = 0;
    setPrices();
}

void PenaltyManager::forbid() {
    share_ = 0;
    if (!std::exchange(isAllowed_, false)) return;
    for (size_t i = 0; i < problem_.fleets.size(); ++i) {
        VehicleType& fleet = problem_.fleets[i];
        if (!bendsTime(fleet)) continue;
        fleet.mostOverload = fleet.mostWarp = fleet.overloadPrice = fleet.warpPrice = 0;
        fleet.overrunRate = fleet.overrunFrom = 0;
        fleet.lateFrom = kNever;
        fleet.costs = strict_.fleets[i].costs;
        fleet.lastEnd = strict_.fleets[i].lastEnd;
    }
}

bool PenaltyManager::adapt() {
    if (!isAllowed_ || ++iterations_ % kBetweenLooks) return false;
    for (int index : solution_.inUse) {
        const Route& route = solution_.routes[index];
        const VehicleType& fleet = problem_.fleets[route.fleet];
        load_.passed += route.overload > 0;
        time_.passed += route.overruns && bendsTime(fleet);
    }
    if (iterations_ % (kBetweenLooks * kLooks)) return false;
    auto before = std::pair(load_.price(), time_.price());
    double wanted = kLooks * share_ * (solution_.used - solution_.frozen + kExtraRoutes);
    load_.adapt(wanted);
    time_.adapt(wanted);
    if (before == std::pair(load_.price(), time_.price())) return false;
    setPrices();
    return true;
}

void PenaltyManager::Limit::adapt(double wanted) {
    double seen = std::exchange(passed, 0);
    double step =
        wanted > 0 ? kLevelStep * (seen - wanted) / (seen + wanted) : kTighteningStep * (seen > 0);
    level = std::clamp(level + step, kLowestLevel, kHighestLevel);
}

double PenaltyManager::Limit::price() const {
    return unitPrice * std::exp2(std::round(level * kStepsPerLevel) / kStepsPerLevel);
}

void PenaltyManager::setPrices() {
    for (VehicleType& fleet : problem_.fleets) {
        if (fleet.mostOverload > 0) fleet.overloadPrice = load_.price();
        if (bendsTime(fleet)) (fleet.direct ? fleet.warpPrice : fleet.overrunRate) = time_.price();
    }
}
