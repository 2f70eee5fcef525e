// Takes strings of customers out of neighbouring routes (Christiaens and Vanden Berghe 2020), and
// makes the changes to whole routes that insertion alone would hardly ever reach.
#pragma once

#include "neighbours.hpp"
#include "solution.hpp"

class Ruiner {
  public:
    Ruiner(const Neighbours& neighbours, Solution& solution, Random& random)
        : problem_(solution.pricer.problem()),
          neighbours_(neighbours),
          solution_(solution),
          random_(random) {}

    // Adds the customers taken out to `removed`; a job's leader stands for it.
    // False if a route was left infeasible.
    bool ruin(int seed, bool mayOpen, Nodes& removed);
    // Takes a customer off the books of its route, with the rest of its job.
    void release(int customer, Nodes& removed);
    // Moves one side of a route to an idle van. False if there is none.
    bool handOver(int index, int position, Nodes& removed);
    // Takes customers out until the route is feasible.
    void mend(int index, Nodes& removed);
    // Takes out strings of optional stops that cost more than they earn.
    void prune(int index, Nodes& removed);

  private:
    struct Cut {
        int route, position;
    };
    struct Loads {
        double head = 0, tail = 0;
    };
    void weighSides(const Route& route, std::vector<Loads>& loads) const;
    void removeStrings(int seed, Nodes& removed);
    void removeZones(int seed, Nodes& removed);
    void turnZones(int seed);
    void removeString(int customer, double longest, Nodes& removed);
    std::pair<int, int> worstString(const Route& route) const;
    void closeGaps(Route& route) const;
    void swapTails(const Cut& first, const Cut& second);
    bool crossTails(const Cut& one, const Cut& other);
    bool moveTrip(const Cut& cut);
    void changeVan(int index, Nodes& removed);
    void keepWhatFits(Route& route, Nodes& removed);
    void dropReloads(Route& route);

    const Problem& problem_;
    const Neighbours& neighbours_;
    Solution& solution_;
    Random& random_;
    std::vector<Cut> cuts_;
    Nodes first_, second_, trial_;
    std::vector<Loads> loadsA_, loadsB_;
};
