#include "neighbours.hpp"

namespace {
constexpr size_t kNeighbours = 128;
constexpr double kWaitingWeight = 0.2;  // beside driving and being late (Vidal et al. 2013)

template <typename Distance>
Nodes nearest(const Problem& problem, int customer, Distance distanceTo) {
    std::vector<std::pair<double, int>> others;
    others.reserve(problem.customers.size());
    for (int other : problem.customers)
        others.emplace_back(other == customer ? -1 : distanceTo(other), other);
    auto end = others.begin() + std::min(kNeighbours, others.size());
    std::nth_element(others.begin(), end, others.end());
    std::sort(others.begin(), end);
    Nodes nodes;
    for (auto it = others.begin(); it != end; ++it) nodes.push_back(it->second);
    return nodes;
}

// How badly one stop follows another, in seconds.
double misfit(const Problem& problem, int from, int to, double drive) {
    const Node &a = problem.nodes[from], &b = problem.nodes[to];
    double way = a.service + drive;
    return drive + kWaitingWeight * std::max(b.open - way - a.close, 0.0) +
           std::max(a.open + way - b.close, 0.0);
}
}  // namespace

Neighbours::Neighbours(const Problem& p) : problem(p) {
    kmInto = transposed(p.km);
    secondsInto = transposed(p.seconds);
    survey();
}

Neighbours::Neighbours(const Problem& p, const Neighbours& whole)
    : problem(p), kmInto(whole.kmInto), secondsInto(whole.secondsInto) {
    survey();
}

void Neighbours::survey() {
    const Problem& p = problem;
    closest.resize(p.nodes.size());
    companions.resize(p.nodes.size());
    depotKm.assign(p.nodes.size(), kNever);
    bulk.resize(p.nodes.size());
    std::vector<double> largest(p.dimensions, kSlop);
    for (const VehicleType& fleet : p.fleets) {
        for (int d = 0; d < p.dimensions; ++d) largest[d] = std::max(largest[d], fleet.capacity[d]);
        for (int c : p.customers) depotKm[c] = std::min(depotKm[c], p.km(fleet.start, c));
    }
    for (const VehicleType& fleet : p.fleets) {
        double share = p.dimensions ? 0 : kNever;
        for (int d = 0; d < p.dimensions; ++d)
            share = std::max(share, (fleet.capacity[d] + kLoadSlop) / largest[d]);
        room.push_back(share);
    }
    for (int customer : p.customers) {
        closest[customer] = nearest(p, customer, [&](int other) {
            return p.km(customer, other) + kmInto(customer, other);
        });
        companions[customer] = nearest(p, customer, [&](int other) {
            return std::min(misfit(p, customer, other, p.seconds(customer, other)),
                            misfit(p, other, customer, secondsInto(customer, other)));
        });
        for (int d = 0; d < p.dimensions; ++d) {
            int cell = customer * p.dimensions + d;
            double amount = p.fromDepot[cell] + p.toDepot[cell] + std::abs(p.carried[cell]);
            bulk[customer] = std::max(bulk[customer], amount / largest[d]);
        }
    }
}

Matrix Neighbours::transposed(const Matrix& matrix) {
    int size = static_cast<int>(matrix.size);
    bool symmetric = true;
    for (int i = 0; i < size && symmetric; ++i) {
        for (int j = 0; j < i; ++j) symmetric &= matrix(i, j) == matrix(j, i);
    }
    if (symmetric) return matrix;
    std::vector<double>& cells = storage_.emplace_back(matrix.size * matrix.size);
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j) cells[j * matrix.size + i] = matrix(i, j);
    }
    return {cells.data(), matrix.size};
}
