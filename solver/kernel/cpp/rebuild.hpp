// One ruin and recreate: the step that annealing accepts or rolls back.
#pragma once

#include "absences.hpp"
#include "insertion.hpp"
#include "ruin.hpp"

class Rebuilder {
  public:
    Rebuilder(const Neighbours& neighbours, Solution& solution, Absences& absences, Random& random)
        : inserter(neighbours, solution, random),
          ruiner(neighbours, solution, random),
          problem_(solution.pricer.problem()),
          neighbours_(neighbours),
          solution_(solution),
          absences_(absences),
          random_(random) {}

    // Works near one of the `seeds`. False if the plan would grow dearer by the allowance or more.
    // While squeezing, a place for every stop matters more than its cost.
    bool rebuild(const Nodes& seeds, double allowance, bool squeezing);
    double absenceChange() const { return absenceChange_; }
    // Puts customers in one of several orders of insertion, by chance.
    void order(Nodes& customers);

    Inserter inserter;
    Ruiner ruiner;
    int mostRoutes = std::numeric_limits<int>::max();

  private:
    int chooseSeed(const Nodes& seeds);
    void takeUpAbsent(size_t most);
    void takeUpSkipped(int seed);
    void leaveOut(int customer);
    void prune();
    bool recreate(double allowance, bool squeezing);
    double zoneCredit(int leader) const;
    void chooseCheaperVans();
    // Small days have few ways to go, so they can afford more care and need more noise.
    double smallness() const { return 1.0 / static_cast<double>(problem_.customers.size()); }

    const Problem& problem_;
    const Neighbours& neighbours_;
    Solution& solution_;
    Absences& absences_;
    Random& random_;
    Nodes pending_;
    double absenceChange_ = 0;
    bool hasVentured_ = false;  // an optional stop was let in at a loss
};
