// Prices of rounds whose chargers the caller has placed, as the thesis's algorithms do.
#include "pricer.hpp"

double Pricer::priceWithChargers(int index, const Nodes& round, int onlyEnd) {
    const VehicleType& fleet = problem_.fleets[index];
    double load = layOut(index, round), best = kNever;
    for (int node : round) {
        if (node >= problem_.firstCharger && fleet.curveOf[node] == kNone) return kNever;
    }
    if (load == kNever) return kNever;
    Openings openings;
    Scheduler scheduler(problem_, fleet, openings);
    for (int end : fleet.ends) {
        if ((onlyEnd != kNone && end != onlyEnd && end != problem_.nowhere) ||
            !mayEndAt(fleet, end))
            continue;
        stops_.back().node = end;
        best = std::min(best, priceByThesisRule(fleet, scheduler, false));
        if (fleet.yardCharger != kNone)
            best = std::min(best, priceByThesisRule(fleet, scheduler, true));
    }
    return best + load;
}

double Pricer::priceByThesisRule(const VehicleType& fleet, Scheduler& scheduler, bool inYard) {
    chargeByThesisRule(fleet, inYard);
    Outcome outcome = scheduler.best(stops_, false);
    if (outcome.cost == kNever) return kNever;
    const Progress& van = outcome.end;
    if (fleet.mayFallShort) return outcome.cost + scheduler.batteryCost(van);
    // A thin buffer counts as a shortfall, so that penalties can ease it too.
    double lowest = van.lack > kSlop ? std::min(van.lowest, fleet.reserve - van.lack) : van.lowest;
    return outcome.cost + scheduler.depthCost(lowest, van.level);
}

int Pricer::firstShortfall(int index, const Nodes& round) {
    const VehicleType& fleet = problem_.fleets[index];
    if (fleet.battery == 0 || layOut(index, round) == kNever) return kNone;
    int before = stops_[stops_.size() - 2].node;
    stops_.back().node =
        std::ranges::min(fleet.ends, {}, [&](int end) { return problem_.km(before, end); });
    chargeByThesisRule(fleet, false);
    for (int i = 1; i < std::ssize(stops_); ++i) {
        if (stops_[i].lowest < fleet.reserve - 1e-7 || stops_[i].lack > 1e-7) return i - 1;
    }
    return kNone;
}

void Pricer::chargeByThesisRule(const VehicleType& fleet, bool inYard) {
    if (fleet.battery == 0) return;
    double level = fleet.startLevel, clock = fleet.earliest, drawn = 0;
    auto plugIn = [&](size_t stop, int charger) {
        const Curve& curve = fleet.curve(charger);
        double target = stops_[stop].target = thesisTarget(fleet, stop, charger, level, clock);
        stops_[stop].charger = charger;
        clock += fleet.plugSeconds + std::max(curve.timeAt(target) - curve.timeAt(level), 0.0);
        level = std::max(level, target), drawn = 0;
    };
    stops_[0].charger = kNone;
    if (inYard) plugIn(0, fleet.yardCharger);
    for (size_t i = 1; i < stops_.size(); ++i) {
        Visit& visit = stops_[i];
        Drive leg = problem_.drive(fleet, stops_[i - 1].node, visit.node, visit.kg, clock);
        clock = std::max(clock + leg.seconds, problem_.nodes[visit.node].open) +
                problem_.nodes[visit.node].service;
        double pass = level - leg.drawn();
        visit.level = level = std::min(level - leg.kwh, leg.ceiling);
        visit.lowest = std::min(pass, level);
        if (fleet.buffer > 0) visit.lack = fleet.buffer * (drawn += leg.drawn()) - visit.lowest;
        if (fleet.curveOf[visit.node] != kNone) plugIn(i, visit.node);
    }
}

// Charge enough for the next charger, then go on for as long as this one is the quicker.
double Pricer::thesisTarget(const VehicleType& fleet, size_t stop, int charger, double level,
                            double clock) const {
    constexpr double kStep = 1e-3;  // kWh, over which a curve's pace is read
    if (problem_.fullRecharge) return fleet.fullLevel;
    auto plugsIn = [&](size_t i) { return fleet.curveOf[stops_[i].node] != kNone; };
    double target = level, used = 0, drawn = 0;
    size_t next = stop;
    do {
        const Visit& to = stops_[++next];
        Drive leg = problem_.drive(fleet, stops_[next - 1].node, to.node, to.kg, clock);
        clock += leg.seconds + problem_.nodes[to.node].service;
        drawn += leg.drawn();
        target =
            std::max(target, std::max(fleet.reserve, fleet.buffer * drawn) + (used + leg.drawn()));
        used += leg.kwh;
    } while (next + 1 < stops_.size() && !plugsIn(next));
    const Curve& curve = fleet.curve(charger);
    for (size_t piece = 0; piece < curve.paces.size() && plugsIn(next); ++piece) {
        if (curve.levels[piece + 1] <= target) continue;
        const Curve& other = fleet.curve(stops_[next].node);
        double there = target - used;
        if (curve.paces[piece] * kStep >= other.timeAt(there + kStep) - other.timeAt(there) - kSlop)
            break;
        target = curve.levels[piece + 1];
    }
    return std::min(target, fleet.fullLevel);
}
