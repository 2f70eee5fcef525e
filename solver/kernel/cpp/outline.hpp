// A large day in outline: each chain of like stops that lie close together counts as one stop.
// Which van goes where, and when, is found far sooner there than stop by stop.
#pragma once

#include "neighbours.hpp"
#include "pool.hpp"

class Outline {
  public:
    // Joins stops until about this many are left, or no more can be joined.
    Outline(const Neighbours& whole, size_t stops);
    Outline(const Outline&) = delete;

    const Neighbours& neighbours() const { return neighbours_; }
    // The day's own stops, for a round of the outline.
    Nodes filledIn(const Round& round) const;

  private:
    bool mayJoin(int one, int other) const;
    void joinChains(const Neighbours& whole, size_t stops);
    Problem outlined(const Neighbours& whole, size_t stops);

    const Problem& whole_;
    std::vector<Nodes> chains_;  // by the stop that stands for each
    Problem problem_;
    Neighbours neighbours_;
};
