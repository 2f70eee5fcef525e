// The chargers worth a detour between two nodes, worked out on first use and then remembered.
#pragma once

#include "problem.hpp"

struct Detour {
    int charger;
    bool onlyInChain;  // another beats it as a single stop, but it may link two chargers
    float extraSeconds, extraKm, extraKwh, kwhIn, kwhOut, pace, price;
};

struct Detours {
    static constexpr int kMost = 14;
    uint64_t key = 0;
    int size = 0;
    float leastKm = 0, leastDrive = 0;
    // By pace class: the least time lost on the way, plugging in and recharging the detour itself.
    std::array<float, kPaceClasses> leastSeconds{};
    const Detour* items = nullptr;
};

class DetourTable {
  public:
    explicit DetourTable(const Problem& problem) : problem_(problem) {}

    // The result lasts until the next call.
    const Detours& between(int fleet, int from, int to) {
        size_t size = problem_.nodes.size();
        uint64_t key = (fleet * size + from) * size + to + 1;
        if (items_.size() + Detours::kMost > items_.capacity()) forget();
        Detours& entry = table_[mix(key) & (table_.size() - 1)];
        if (entry.key != key) {
            entry.key = key;
            fill(entry, problem_.fleets[fleet], from, to);
        }
        return entry;
    }
    // A search that prices millions of routes earns a larger table than a single question does.
    void reserve(size_t entries) { wanted_ = std::max(entries, wanted_); }

  private:
    struct Option {
        int charger;
        double kwhIn, kwhOut, seconds, km, effort, dipIn, dipOut;
        bool beaten;
    };
    void forget();
    void fill(Detours& entry, const VehicleType& fleet, int from, int to);
    bool beats(const VehicleType& fleet, const Option& a, const Option& b) const;

    const Problem& problem_;
    size_t wanted_ = 1024;
    std::vector<Detours> table_;
    std::vector<Detour> items_;  // never grows past its capacity, since entries point into it
    std::vector<Option> options_, kept_;
};
