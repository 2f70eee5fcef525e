// Prices of rounds whose chargers the caller has placed, as the thesis's algorithms do.
#include "pricer.hpp"

double Pricer::priceWithChargers(int index, const Nodes& round, int onlyEnd) {
    const Fleet& fleet = problem_.fleets[index];
    double load = layOut(index, round), best = kNever;
    for (int node : round) {
        if (node >= problem_.firstCharger && fleet.curveOf[node] == kNone) return kNever;
    }
    if (load == kNever) return kNever;
    Openings openings;
    Scheduler scheduler(problem_, fleet, openings);
    for (int end : fleet.ends) {
        if (onlyEnd != kNone && end != onlyEnd) continue;
        stops_.back().node = end;
        chargeByThesisRule(fleet);
        Outcome outcome = scheduler.best(stops_, false);
        if (outcome.cost == kNever) continue;
        best = std::min(
            best, outcome.cost + scheduler.batteryCost(outcome.end.lowest, outcome.end.level));
    }
    return best + load;
}

int Pricer::firstShortfall(int index, const Nodes& round) {
    const Fleet& fleet = problem_.fleets[index];
    if (fleet.battery == 0 || layOut(index, round) == kNever) return kNone;
    int before = stops_[stops_.size() - 2].node;
    stops_.back().node =
        std::ranges::min(fleet.ends, {}, [&](int end) { return problem_.km(before, end); });
    chargeByThesisRule(fleet);
    for (int i = 1; i < std::ssize(stops_); ++i) {
        if (stops_[i].level < fleet.reserve - 1e-7) return i - 1;
    }
    return kNone;
}

// Charge enough for the next charger, then go on for as long as this one is the quicker.
void Pricer::chargeByThesisRule(const Fleet& fleet) {
    if (fleet.battery == 0) return;
    auto plugsIn = [&](size_t i) { return fleet.curveOf[stops_[i].node] != kNone; };
    double level = fleet.startLevel, clock = fleet.earliest;
    for (size_t i = 1; i < stops_.size(); ++i) {
        Visit& visit = stops_[i];
        Drive leg = problem_.drive(fleet, stops_[i - 1].node, visit.node, visit.kg, clock);
        clock = std::max(clock + leg.seconds, problem_.nodes[visit.node].open) +
                problem_.nodes[visit.node].service;
        visit.level = level -= leg.kwh;
        if (!plugsIn(i)) continue;
        double needed = 0, later = clock;
        size_t next = i;
        do {
            ++next;
            leg = problem_.drive(fleet, stops_[next - 1].node, stops_[next].node, stops_[next].kg,
                                 later);
            later += leg.seconds + problem_.nodes[stops_[next].node].service;
            needed += leg.kwh;
        } while (next + 1 < stops_.size() && !plugsIn(next));
        const Curve& curve = fleet.curve(visit.node);
        double target =
            problem_.fullRecharge ? fleet.fullLevel : std::max(level, fleet.reserve + needed);
        for (size_t piece = 0; piece < curve.paces.size() && plugsIn(next); ++piece) {
            if (curve.levels[piece + 1] <= target) continue;
            const Curve& other = fleet.curve(stops_[next].node);
            double step = 1e-3, there = target - needed;
            if (curve.paces[piece] * step >=
                other.timeAt(there + step) - other.timeAt(there) - kSlop)
                break;
            target = curve.levels[piece + 1];
        }
        visit.charger = visit.node;
        visit.target = std::min(target, fleet.fullLevel);
        clock +=
            fleet.plugSeconds + std::max(curve.timeAt(visit.target) - curve.timeAt(level), 0.0);
        level = std::max(level, visit.target);
    }
}
