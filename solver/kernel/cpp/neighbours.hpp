// What all threads of a search share and never change: who is near whom.
#pragma once

#include "problem.hpp"

class Neighbours {
  public:
    explicit Neighbours(const Problem& problem);
    // For some of the customers of `whole`, whose matrices it shares.
    Neighbours(const Problem& problem, const Neighbours& whole);

    const Problem& problem;
    // Transposed, so that the ways into a node lie side by side in memory.
    Matrix kmInto, secondsInto;
    // Customers, nearest first, beginning with the node itself.
    std::vector<Nodes> closest, companions;
    std::vector<double> depotKm;  // to the nearest start
    std::vector<double> bulk;     // a customer's largest share of any capacity

    std::vector<double> room;  // by fleet, in the unit of `bulk`

  private:
    void survey();
    Matrix transposed(const Matrix& matrix);
    std::vector<std::vector<double>> storage_;
};
