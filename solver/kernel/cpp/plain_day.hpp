// A day without batteries, traffic, breaks and soft limits, whose time on the road is slowed to
// make up for them. Running totals price its routes exactly, so it is searched many times faster.
#pragma once

#include "neighbours.hpp"

class PlainDay {
  public:
    // `pace` is what a second of driving comes to, with traffic and charging.
    PlainDay(const Problem& whole, double pace)
        : problem_(plain(whole, pace)), neighbours_(problem_) {}
    PlainDay(const PlainDay&) = delete;

    const Neighbours& neighbours() const { return neighbours_; }

  private:
    Problem plain(const Problem& whole, double pace);

    std::vector<double> costs_, seconds_;
    Problem problem_;
    Neighbours neighbours_;
};
