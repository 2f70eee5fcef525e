#include "vicinity.hpp"

namespace {
constexpr size_t kNeighbours = 128;
}

Vicinity::Vicinity(const Problem& p)
    : problem(p),
      neighbours(p.nodes.size()),
      depotKm(p.nodes.size(), kNever),
      bulk(p.nodes.size()) {
    kmInto = transposed(p.km);
    secondsInto = transposed(p.seconds);
    std::vector<double> largest(p.dimensions, kSlop);
    for (const Fleet& fleet : p.fleets) {
        for (int d = 0; d < p.dimensions; ++d) largest[d] = std::max(largest[d], fleet.capacity[d]);
        for (int c : p.customers) depotKm[c] = std::min(depotKm[c], p.km(fleet.start, c));
    }
    std::vector<std::pair<double, int>> others;
    for (int customer : p.customers) {
        others.clear();
        for (int other : p.customers) {
            double km = p.km(customer, other) + kmInto(customer, other);
            others.emplace_back(other == customer ? -1 : km, other);
        }
        auto end = others.begin() + std::min(kNeighbours, others.size());
        std::partial_sort(others.begin(), end, others.end());
        for (auto it = others.begin(); it != end; ++it) neighbours[customer].push_back(it->second);
        for (int d = 0; d < p.dimensions; ++d) {
            int cell = customer * p.dimensions + d;
            double amount = p.fromDepot[cell] + p.toDepot[cell] + std::abs(p.carried[cell]);
            bulk[customer] = std::max(bulk[customer], amount / largest[d]);
        }
    }
}

Matrix Vicinity::transposed(const Matrix& matrix) {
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
