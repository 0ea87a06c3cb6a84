#pragma once

#include <vector>

namespace gyxel::measure {

struct Resistor {
    int from = 0;
    int to = 0;
    double conductance = 0;
    double length = 0;
};

/// The two nodes of a circuit that are held at potentials 1 and 0.
inline constexpr int sourceNode = 0;
inline constexpr int drainNode = 1;

struct CircuitFlow {
    /// Exactly 0 if no path joins source and drain.
    double conductance = 0;
    /// The mean length of the current's path, or 0 without a current.
    double pathLength = 0;
};

/// Solves Kirchhoff's laws for positive conductances between the nodes 0 … `nodeCount` − 1, by sparse Cholesky
/// factorisation. Parts that touch neither source nor drain carry no current.
CircuitFlow solveCircuit(int nodeCount, const std::vector<Resistor>& resistors);

} // namespace gyxel::measure
