// Routes of good plans, kept for recombination by set partitioning.
#pragma once

#include <unordered_map>

#include "problem.hpp"

struct Round {
    int fleet;
    Nodes nodes;
};

class Pool {
  public:
    struct Column {
        Round round;
        double cost;
        double planCost;  // of the best plan that had it
    };

    // Of routes with one van type and one set of customers, only the cheapest order stays.
    size_t add(int fleet, const Nodes& nodes, double cost, double planCost);
    void absorb(Pool& other);
    const std::vector<Column>& columns() const { return columns_; }

  private:
    std::vector<Column> columns_;
    std::unordered_map<uint64_t, size_t> index_;
};
