#include "pool.hpp"

namespace {
constexpr size_t kMostNodes = 1'500'000;  // over all routes

}  // namespace

size_t Pool::add(int fleet, const Nodes& nodes, double cost, double planCost) {
    uint64_t key = mix(~static_cast<uint64_t>(fleet));
    for (int node : nodes) key += mix(node + 1);
    auto [entry, isNew] = index_.try_emplace(key, columns_.size());
    if (isNew) columns_.push_back({{fleet, nodes}, cost, planCost});
    Column& column = columns_[entry->second];
    column.planCost = std::min(column.planCost, planCost);
    if (cost < column.cost - kSlop) column = {{fleet, nodes}, cost, column.planCost};
    return entry->second;
}

void Pool::absorb(Pool& other) {
    for (const Column& c : other.columns_) add(c.round.fleet, c.round.nodes, c.cost, c.planCost);
    other = {};
    size_t nodes = 0;
    for (const Column& column : columns_) nodes += column.round.nodes.size();
    if (nodes <= kMostNodes) return;
    std::vector<Column> all = std::move(columns_);
    std::ranges::stable_sort(all, {}, &Column::planCost);
    *this = {};
    for (size_t i = 0; i < all.size() / 2; ++i) {
        add(all[i].round.fleet, all[i].round.nodes, all[i].cost, all[i].planCost);
    }
}
