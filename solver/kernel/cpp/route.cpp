#include "route.hpp"

bool Route::refresh(const Problem& problem) {
    const VehicleType& van = problem.fleets[fleet];
    slots.resize(round.size() + 2);
    int previous = slots[0].node = van.start;
    totals = {.steering = problem.steering(van, round)};
    for (size_t i = 0; i <= round.size(); ++i) {
        int node = i < round.size() ? round[i] : nearestEnd(problem, van, previous);
        totals.km += slots[i].km = problem.km(previous, node);
        if (van.timed || !van.direct) slots[i].seconds = problem.plainSeconds(van, previous, node);
        if (van.battery > 0) totals.kwh += van.kwh(previous, node);
        slots[i + 1].parking = problem.parking(previous, node);
        previous = slots[i + 1].node = node;
    }
    overload = warp = 0;
    bool holds = addUpLoads(problem);
    if (van.mostStops < std::ssize(problem.nodes)) {
        stops = static_cast<int>(
            std::ranges::count_if(round, [&](int node) { return problem.isCustomer(node); }));
        holds &= stops <= van.mostStops;
    }
    if (van.direct) {
        if (van.timed) holds &= warpTimes(problem);
        estimate = directCost(van);
    } else {
        holds &= boundTimes(problem);
        expectTimes(problem);
        estimate = estimateCost(problem, van, totals);
    }
    if (round.empty() && !van.underWay) estimate = 0;
    return holds;
}

void Route::refreshAfterInsertion(const Problem& p, int position) {
    const VehicleType& van = p.fleets[fleet];
    int customer = round[position], next = slots[position + 1].node;
    Slot& before = slots[position];
    double km = p.km(before.node, customer), onward = p.km(customer, next);
    totals.km += km + onward - std::exchange(before.km, km);
    totals.steering += p.steering(van, customer);
    before.seconds = p.seconds(before.node, customer);
    slots.insert(slots.begin() + position + 1, {customer, onward, p.seconds(customer, next), 0, 0});
    for (int d = 0; d < p.dimensions; ++d) {
        fromDepot[d] += p.fromDepot[customer * p.dimensions + d];
        toDepot[d] += p.toDepot[customer * p.dimensions + d];
    }
    overload = overloadOn(p, van, kNone);
    ++stops, warp = 0;
    if (van.timed) warpTimes(p);
    estimate = directCost(van);
    priceDirectly(van);
}

bool Route::warpTimes(const Problem& problem) {
    const VehicleType& van = problem.fleets[fleet];
    int last = legs();
    double clock = slots[0].leave = van.earliest, ahead = 0, behind = 0;
    double latest = slots[last].latest = van.lastEnd;
    slots[0].warpTo = slots[last].warpFrom = 0;
    // Both ways at once, since each step has to wait for the one before it.
    for (int i = 1, j = last - 1; i < last; ++i, --j) {
        const Node &node = problem.nodes[slots[i].node], &other = problem.nodes[slots[j].node];
        double start = std::max(clock + slots[i - 1].seconds, node.open);
        slots[i].warpTo = behind += std::max(start - node.close, 0.0);
        slots[i].leave = clock = std::min(start, node.close) + node.service;
        double due = latest - (slots[j].seconds + other.service);
        slots[j].warpFrom = ahead += std::max(other.open - due, 0.0);
        slots[j].latest = latest = std::min(other.close, std::max(due, other.open));
    }
    behind += std::max(clock + slots[last - 1].seconds - van.lastEnd, 0.0);
    if (van.limitsDuration) {
        expectPlainTimes(problem);
        behind += std::max(totals.duration - van.maxDuration, 0.0);
    }
    if (van.mostWarp > 0 && behind > kTimeSlop) warp = behind;
    return behind <= van.mostWarp + kTimeSlop;
}

bool Route::addUpLoads(const Problem& p) {
    const VehicleType& van = p.fleets[fleet];
    int dimensions = p.dimensions;
    bool holds = true;
    fromDepot.resize(dimensions);
    toDepot.resize(dimensions);
    if (p.loadVaries) loads.resize(slots.size() * dimensions);
    for (int d = 0; d < dimensions; ++d) {
        if (!p.loadVaries) {
            double out = 0, back = 0;
            for (int node : round) {
                out += p.fromDepot[node * dimensions + d];
                back += p.toDepot[node * dimensions + d];
            }
            fromDepot[d] = out, toDepot[d] = back;
            continue;
        }
        if (van.capacity[d] == kNever && !p.hasPairs) continue;
        double most = van.mostLoad(d) + kLoadSlop;
        p.followLoad(van, d, slots, [&](int slot, double load) {
            loads[slot * dimensions + d] = load;
            holds &= load <= most || (slot == 0 && van.underWay);
        });
    }
    if (!p.loadVaries) {
        holds = (overload = overloadOn(p, van, kNone)) < kNever;
        if (!holds) overload = 0;
    }
    if (p.backhaulsLast && !p.loadVaries) {
        lastDelivery = 0, firstCollection = legs();
        for (int i = legs() - 1; i > 0; --i) {
            const Node& node = p.nodes[slots[i].node];
            if (node.collects) firstCollection = i;
            if (node.delivers) lastDelivery = std::max(lastDelivery, i);
        }
        holds &= lastDelivery < firstCollection;
    }
    return holds;
}

bool Route::boundTimes(const Problem& problem) {
    const VehicleType& van = problem.fleets[fleet];
    int last = legs();
    double grace = van.costs.lateness.ceiling;
    bool holds = true;
    slots[0].leave = van.earliest;
    leastWork = 0;
    if (problem.hasReady) inTrip.assign(slots.size(), {});
    for (int i = 1; i <= last; ++i) {
        const Node& node = problem.nodes[slots[i].node];
        double drive = slots[i - 1].seconds * problem.quickest + slots[i].parking;
        double start = std::max(slots[i - 1].leave + drive, node.open);
        holds &= start <= (i == last ? van.lastEnd : node.close + grace) + kTimeSlop;
        slots[i].leave = start + node.service;
        if (problem.hasReady && i < last) holds &= waitForGoods(problem, i, drive);
        slots[i - 1].latest = drive + (i > 1 ? problem.nodes[slots[i - 1].node].service : 0);
        leastWork += drive + node.service;
    }
    slots[last].latest = van.lastEnd;
    for (int i = last - 1; i > 0; --i) {  // `latest` holds the time to the next slot until now
        double close = problem.nodes[slots[i].node].close + grace;
        slots[i].latest = std::min(close, slots[i + 1].latest - slots[i].latest);
        if (problem.hasReady && !problem.isDepot(slots[i].node)) {
            inTrip[i - 1].readyAhead =
                std::max(inTrip[i].readyAhead, problem.nodes[slots[i].node].ready);
        }
    }
    return holds;
}

bool Route::waitForGoods(const Problem& problem, int slot, double drive) {
    const VehicleType& van = problem.fleets[fleet];
    if (problem.isDepot(slots[slot].node)) {
        slots[slot].leave += van.reloadSeconds;
        return true;
    }
    const Node& node = problem.nodes[slots[slot].node];
    const InTrip& before = inTrip[slot - 1];
    double toStart = before.since + drive, close = node.close + van.costs.lateness.ceiling;
    inTrip[slot] = {toStart + node.service, std::min(before.lastLeave, close - toStart)};
    slots[slot].leave = std::max(slots[slot].leave, node.ready + inTrip[slot].since);
    return node.ready <= inTrip[slot].lastLeave + kTimeSlop;
}

// What `expectTimes` comes to for a `direct` route.
void Route::expectPlainTimes(const Problem& problem) {
    const VehicleType& van = problem.fleets[fleet];
    int last = legs();
    expected.resize(slots.size());
    double clock = van.earliest, work = 0, lastDeparture = kNever;
    expected[0] = {1, clock, 0, 0, 0, 0, lastDeparture, 0};
    for (int i = 1; i <= last; ++i) {
        const Node& node = problem.nodes[slots[i].node];
        double start = std::max(clock + slots[i - 1].seconds, node.open);
        double easy = std::max(i < last ? node.close : van.shiftEnd, start);
        double workTo = work + slots[i - 1].seconds;
        clock = start + node.service, work = workTo + node.service;
        lastDeparture = std::min(lastDeparture, easy - workTo);
        expected[i] = {1, clock, workTo, work, easy, 0, lastDeparture, node.open};
        totals.service += node.service;
    }
    expectBackwards(van.earliest);
}

void Route::expectTimes(const Problem& problem) {
    const VehicleType& van = problem.fleets[fleet];
    int last = legs();
    expected.resize(slots.size());
    double first = problem.hasReady ? std::max(van.earliest, inTrip[0].readyAhead) : van.earliest;
    expected[0] = {1, first, 0, 0, 0, 0, van.underWay || van.leavesEarly ? first : kNever, 0};
    int nextBreak = 0;
    const Profile& traffic = problem.profiles[0];
    size_t period = 0;
    for (int i = 1; i <= last; ++i) {
        Expected &before = expected[i - 1], &here = expected[i];
        int to = slots[i].node;
        while (period + 1 < traffic.ends.size() && traffic.ends[period] <= before.leave) ++period;
        before.pace = traffic.time[period];
        double drive = slots[i - 1].seconds * before.pace + slots[i].parking;
        double arrival = before.leave + drive, stay = i < last ? problem.stay(van, to) : 0;
        const Span& window =
            problem.windowFor(problem.nodes[to], arrival, van.costs.lateness.ceiling);
        here.ready = window.open;
        if (problem.hasReady && problem.isDepot(to)) here.ready = inTrip[i].readyAhead - stay;
        double start = std::max(arrival, here.ready);
        if (van.owes(nextBreak) && i < last) {  // a break is expected in the middle of its window
            const Break& rest = van.breaks[nextBreak];
            if (start + stay >= (rest.window.open + rest.window.close) / 2) {
                stay += std::max(rest.seconds - (start - arrival), 0.0);
                ++nextBreak;
            }
        }
        if (start > window.close && !van.simple)
            totals.lateness += van.latenessCost(start - window.close);
        here.easy = std::max(i < last ? window.close : van.shiftEnd, start);
        here.leave = start + stay;
        here.workTo = before.workOut + drive;
        here.workOut = here.workTo + stay;
        here.lastDeparture = std::min(before.lastDeparture, here.easy - here.workTo);
        totals.service += problem.nodes[to].service;
    }
    expectBackwards(first);
}

void Route::expectBackwards(double first) {
    int last = legs();
    double work = expected[last].workOut;
    expected[last].endFloor = 0;
    for (int i = last - 1; i > 0; --i) {
        Expected &here = expected[i], &next = expected[i + 1];
        here.easy = std::min(here.easy, next.easy - (next.workTo - here.workTo));
        here.endFloor = std::max(next.endFloor, here.ready + work - here.workTo);
    }
    totals.end = expected[last].leave;
    totals.duration = std::max(work, totals.end - std::max(expected[last].lastDeparture, first));
    totals.idle = totals.duration - work;
}
