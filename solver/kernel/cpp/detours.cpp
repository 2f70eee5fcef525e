#include "detours.hpp"

#include <bit>

namespace {

// On a leg that takes more than this share of the battery, two chargers in a row can pay.
constexpr double kLongLeg = 0.25;
constexpr double kTypicalCharge = 0.2;  // of the range
constexpr size_t kItemsPerEntry = 8;    // on average

bool isAsQuick(const Curve& a, const Curve& b) {
    if (&a == &b) return true;
    for (const Curve* knots : {&a, &b}) {
        for (size_t i = 1; i < knots->levels.size(); ++i) {
            double low = knots->levels[i - 1], high = knots->levels[i];
            if (a.timeAt(high) - a.timeAt(low) > b.timeAt(high) - b.timeAt(low) + kTimeSlop) {
                return false;
            }
        }
    }
    return true;
}

// Bounds are kept as floats, which must not round up.
float below(double value) { return static_cast<float>(value - 1e-6 * std::abs(value)); }

float above(double value) { return -below(-value); }

}  // namespace

void DetourTable::forget() {
    table_.assign(std::bit_ceil(wanted_), {});
    items_.clear();
    items_.reserve(kItemsPerEntry * wanted_);
}

bool DetourTable::beats(const VehicleType& fleet, const Option& a, const Option& b) const {
    const Node &first = problem_.nodes[a.charger], &second = problem_.nodes[b.charger];
    return a.kwhIn <= b.kwhIn && a.kwhOut <= b.kwhOut && a.seconds <= b.seconds && a.km <= b.km &&
           a.dipIn <= b.dipIn && a.dipOut <= b.dipOut && first.price <= second.price &&
           first.close == kNever && isAsQuick(fleet.curve(a.charger), fleet.curve(b.charger));
}

// Keeps the chargers that no other beats in every respect, least effort first.
void DetourTable::fill(Detours& entry, const VehicleType& fleet, int from, int to) {
    const Problem& p = problem_;
    double range = std::max(fleet.fullLevel, fleet.startLevel) - fleet.lowestAllowed;
    options_.clear();
    auto dip = [&](int a, int b) { return fleet.hills.dip.cells ? fleet.hills.dip(a, b) : 0; };
    for (int charger : fleet.chargers) {
        if (to == p.nowhere) break;
        double seconds = p.seconds(from, charger) + p.seconds(charger, to) - p.seconds(from, to);
        // A typical charge makes a quick charger worth a longer detour.
        double effort = seconds + kTypicalCharge * range * fleet.curve(charger).bestPace;
        options_.push_back({charger, fleet.kwh(from, charger), fleet.kwh(charger, to), seconds,
                            p.km(from, charger) + p.km(charger, to) - p.km(from, to), effort,
                            dip(from, charger), dip(charger, to), false});
    }
    std::ranges::sort(options_, {}, [](const Option& o) { return std::pair(o.effort, o.charger); });

    kept_.clear();
    for (Option& option : options_) {
        // A charger whose stalls may be taken needs a second one beside it to rule another out.
        int votes = 0;
        for (const Option& other : kept_) {
            if (beats(fleet, other, option)) votes += p.nodes[other.charger].stalls ? 1 : 2;
            if (votes >= 2) break;
        }
        option.beaten = votes >= 2 && !p.hasOwnLegs;
        if (!option.beaten) kept_.push_back(option);
    }
    if (kept_.size() > Detours::kMost) {
        // The chargers nearest to either end decide whether the leg can be driven at all.
        auto last = kept_.begin() + Detours::kMost - 1;
        std::iter_swap(last - 1,
                       std::ranges::min_element(last - 1, kept_.end(), {}, &Option::kwhIn));
        std::iter_swap(last, std::ranges::min_element(last, kept_.end(), {}, &Option::kwhOut));
        kept_.resize(Detours::kMost);
    }
    if (std::max(fleet.kwh(from, to), 0.0) + dip(from, to) > kLongLeg * range) {
        for (const Option& option : options_) {
            if (option.beaten && kept_.size() < Detours::kMost) kept_.push_back(option);
        }
    }

    entry.size = static_cast<int>(kept_.size());
    entry.items = items_.data() + items_.size();
    entry.leastKm = entry.leastDrive = std::numeric_limits<float>::infinity();
    entry.leastSeconds.fill(entry.leastKm);
    for (const Option& option : kept_) {
        const Curve& curve = fleet.curve(option.charger);
        double extraKwh = (option.kwhIn + option.kwhOut - fleet.kwh(from, to)) * p.thriftiest;
        double seconds = option.seconds * p.quickest + fleet.plugSeconds;
        float& least = entry.leastSeconds[curve.paceClass];
        least = std::min(least, below(seconds + extraKwh * fleet.classPace[curve.paceClass]));
        entry.leastKm = std::min(entry.leastKm, below(option.km));
        entry.leastDrive = std::min(entry.leastDrive, below(seconds));
        items_.push_back({option.charger, option.beaten, below(seconds), below(option.km),
                          below(extraKwh), above(option.kwhIn), below(option.kwhOut),
                          below(curve.bestPace), below(p.nodes[option.charger].price)});
    }
}
