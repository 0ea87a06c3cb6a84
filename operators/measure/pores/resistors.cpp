#include "operators/measure/pores/resistors.h"

#include "core/base/error.h"
#include "operators/common/disjoint_sets.h"

#include <Eigen/SparseCholesky>

namespace gyxel::measure {

CircuitFlow solveCircuit(int nodeCount, const std::vector<Resistor>& resistors) {
    DisjointSets connected(nodeCount);
    for (const Resistor& resistor : resistors)
        connected.unite(resistor.from, resistor.to);
    if (connected.find(drainNode) != sourceNode)
        return {};

    // The source, the drain and disconnected nodes get a trivial equation, which keeps the matrix positive definite.
    const auto isUnknown = [&](int node) { return node > drainNode && connected.find(node) == sourceNode; };
    std::vector<Eigen::Triplet<double>> entries;
    Eigen::VectorXd inflow = Eigen::VectorXd::Zero(nodeCount);
    inflow[sourceNode] = 1;
    for (int node = 0; node < nodeCount; ++node) {
        if (!isUnknown(node))
            entries.emplace_back(node, node, 1);
    }
    for (const Resistor& resistor : resistors) {
        for (const auto& [node, other] :
             {std::pair(resistor.from, resistor.to), std::pair(resistor.to, resistor.from)}) {
            if (!isUnknown(node) || node == other)
                continue;
            entries.emplace_back(node, node, resistor.conductance);
            if (other == sourceNode)
                inflow[node] += resistor.conductance;
            else if (other != drainNode)
                entries.emplace_back(node, other, -resistor.conductance);
        }
    }
    Eigen::SparseMatrix<double> laplacian(nodeCount, nodeCount);
    laplacian.setFromTriplets(entries.begin(), entries.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(laplacian);
    if (factors.info() != Eigen::Success)
        throw Error("the resistor network has no solution; check the pixel size of the calibration");
    const Eigen::VectorXd potential = factors.solve(inflow);

    // At a voltage of 1, the power is the conductance, and so is the current.
    CircuitFlow flow;
    for (const Resistor& resistor : resistors) {
        const double drop = std::abs(potential[resistor.from] - potential[resistor.to]);
        flow.conductance += resistor.conductance * drop * drop;
        flow.pathLength += resistor.conductance * drop * resistor.length;
    }
    flow.pathLength /= flow.conductance;
    return flow;
}

} // namespace gyxel::measure
