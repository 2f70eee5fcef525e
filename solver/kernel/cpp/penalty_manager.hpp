// Lets routes be overloaded or late for a while, so that full routes can trade stops. Each price
// rises while some route passes that limit, and falls while none does.
#pragma once

#include "solution.hpp"

class PenaltyManager {
  public:
    PenaltyManager(const Problem& strict, Problem& bent, const Solution& solution)
        : strict_(strict), problem_(bent), solution_(solution) {}

    // Starts from this price for one stop too many, in load or in time.
    void allow(double price);
    // The share of routes that should pass each limit. With 0, prices rise until none does.
    void aimAt(double share) { share_ = share; }
    // Routes that pass a limit must be mended or cleared afterwards.
    void forbid();
    // After each iteration. True if the routes that pass a limit need a new price.
    bool adapt();
    bool isAllowed() const { return isAllowed_; }

  private:
    struct Limit {
        double unitPrice = 0, level = 0;
        int passed = 0;
        void adapt(double wanted);
        double price() const;
    };
    void setPrices();

    const Problem& strict_;
    Problem& problem_;
    const Solution& solution_;
    Limit load_, time_;
    bool isAllowed_ = false;
    double share_ = 0;
    int iterations_ = 0;
};
