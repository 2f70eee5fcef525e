// What driving, charging, deadlines and breaks do to one label of charging.cpp.
#include "charging.hpp"

namespace {
constexpr double kLastResort = 1e12;  // ranks a way behind all that keep their limits
}  // namespace

bool ChargePlanner::travel(Label& label, const Drive& leg) const {
    if (leg.seconds == kNever || !keepsCharge(label, leg)) return false;
    double seconds = leg.seconds;
    while (label.clock + seconds > breakDue(label)) {  // a leg that spans a whole window
        const Break& rest = fleet_->breaks[label.nextBreak];
        if (label.clock >= rest.window.open) break;
        seconds += rest.seconds;
        ++label.nextBreak;
    }
    label.clock += seconds;
    label.base += seconds;
    label.km += leg.km;
    label.money += perKm_ * leg.km;
    return true;
}

// Takes as much more at the last charger as the leg's lowest point needs.
bool ChargePlanner::keepsCharge(Label& label, const Drive& leg) const {
    double drawn = leg.drawn(), atLowest = label.used + drawn;
    label.used += leg.kwh;
    if (fleet_->buffer > 0) label.drawn += drawn;
    double buffer = fleet_->buffer * label.drawn;
    if (drawn > 0 && !raise(label, std::max(request_.floor, buffer) + atLowest)) {
        double lowest = label.low - atLowest;
        if (!label.mayFallShort || lowest < -kSlop) return false;
        double shortfall =
            std::max({label.shortfall, fleet_->lowestAllowed - lowest, buffer - lowest});
        label.money += fleet_->shortfallPrice(shortfall) - fleet_->shortfallPrice(label.shortfall);
        label.shortfall = shortfall;
    }
    // What would overfill the battery on the way down is not worth charging, and else is lost.
    if (label.high - label.used > leg.ceiling) {
        label.high = std::max(leg.ceiling + label.used, label.low);
        label.highTime = label.curve->timeAt(label.high);
        label.used = std::max(label.used, label.low - leg.ceiling);
    }
    return true;
}

// Charges to at least this level at the last charger, and pays for it.
bool ChargePlanner::raise(Label& label, double level) const {
    if (level <= label.low) return true;
    if (level > label.high + kSlop) return false;
    level = std::min(level, label.high);
    double time = label.curve->timeAt(level);
    double late = time - std::max(label.easyTime, label.lowTime);
    if (late > 0) label.money += late * fleet_->costs.lateness.slope();
    label.money += (level - label.low) * label.price;
    label.clock = std::max(label.clock, label.base + time);
    label.low = level;
    label.lowTime = time;
    return true;
}

// Gives up the amounts that would take too long.
bool ChargePlanner::arriveBy(Label& label, double time) const {
    if (label.clock > time + kTimeSlop / 2) return false;
    if (label.base + label.highTime > time && label.high > label.low) {
        label.highTime = std::max(time - label.base, label.lowTime);
        label.high = std::max(label.curve->levelAt(label.highTime), label.low);
    }
    return true;
}

// At a charger the driver is free from `driverFree`; elsewhere (kNone) the break adds its length.
bool ChargePlanner::rest(Label& label, double driverFree) const {
    if (!fleet_->owes(label.nextBreak)) return false;
    const auto& [window, seconds] = fleet_->breaks[label.nextBreak];
    if (driverFree == kNone) {
        if (!arriveBy(label, window.close)) return false;
        label.base += seconds;
        driverFree = label.clock;
    }
    if (driverFree > window.close) return false;
    label.clock = std::max(label.clock, std::max(driverFree, window.open) + seconds);
    ++label.nextBreak;
    return true;
}

void ChargePlanner::keep(Label& label, int stop) {
    label.bound = lowerBound(label, stop, false);
    if (!(label.bound < request_.budget)) return;
    if (stop == last_) {
        double work = label.base + label.lowTime - label.idle - earliest_;
        double departure = std::min(request_.departure, label.clock - work);
        double closing = request_.scheduler->closingCost(departure, label.clock, label.km);
        // A later departure may yet bring a long day within its limit.
        if (closing == kNever) closing = kLastResort + label.clock;
        label.bound = label.money - perKm_ * label.km + closing;
        next_.push_back(label);
        return;
    }
    for (size_t i = 0; i < next_.size(); ++i) {
        if (dominates(next_[i], label)) return;
        if (dominates(label, next_[i])) {
            next_[i--] = next_.back();
            next_.pop_back();
        }
    }
    next_.push_back(label);

    // A label that can finish without another charger sets a price for the others to beat.
    if (fleet_->simple) {
        request_.budget = std::min(request_.budget, finishingCost(label, stop) + 1e-7);
    }
}
