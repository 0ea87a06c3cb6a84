#include "operators/measure/diffusion/multigrid.h"

#include "core/base/error.h"
#include "operators/common/disjoint_sets.h"

#include <cmath>
#include <numeric>
#include <span>

namespace gyxel::measure {
namespace {

using Potentials = std::vector<double>;

std::span<const GridNetwork::Link> linksOf(const GridNetwork& network, int node) {
    return {network.links.data() + network.firstLink[node], network.links.data() + network.firstLink[node + 1]};
}

cv::Point3i coarseCell(cv::Point3i cell) {
    return {cell.x / 2, cell.y / 2, cell.z / 2};
}

/// Numbers the aggregates in `parents`, and gives the network between them.
GridNetwork coarsened(const GridNetwork& fine, std::vector<int>& parents) {
    DisjointSets sets(fine.size());
    for (int node = 0; node < fine.size(); ++node) {
        for (const auto [other, conductance] : linksOf(fine, node)) {
            if (other < node && coarseCell(fine.cells[other]) == coarseCell(fine.cells[node]))
                sets.unite(node, other);
        }
    }
    GridNetwork coarse;
    parents.resize(fine.size());
    // The members of an aggregate form a list, which starts at the last.
    std::vector<int> lastMember;
    std::vector<int> memberBefore(fine.size());
    for (int node = 0; node < fine.size(); ++node) {
        const int root = sets.find(node);
        parents[node] = root == node ? coarse.size() : parents[root];
        if (root == node) {
            coarse.cells.push_back(coarseCell(fine.cells[node]));
            lastMember.push_back(-1);
        }
        memberBefore[node] = std::exchange(lastMember[parents[node]], node);
    }
    coarse.toGround.resize(coarse.size());
    for (int own = 0; own < coarse.size(); ++own) {
        for (int node = lastMember[own]; node >= 0; node = memberBefore[node]) {
            coarse.toGround[own] += fine.toGround[node];
            for (const auto [other, conductance] : linksOf(fine, node)) {
                if (parents[other] == own)
                    continue;
                const auto known = std::ranges::find(coarse.links.begin() + coarse.firstLink.back(), coarse.links.end(),
                                                     parents[other], &GridNetwork::Link::node);
                if (known == coarse.links.end())
                    coarse.links.push_back({parents[other], conductance});
                else
                    known->conductance += conductance;
            }
        }
        coarse.firstLink.push_back(std::ssize(coarse.links));
    }
    return coarse;
}

class Multigrid {
public:
    Multigrid(GridNetwork finest, const Progress& progress) {
        addLevel(std::move(finest));
        while (!levels_.back().network.links.empty()) {
            progress.check();
            addLevel(coarsened(levels_.back().network, levels_.back().parents));
        }
    }

    /// The current that leaves `node` of a level at these potentials.
    double outflow(std::size_t level, int node, const Potentials& potentials) const {
        const GridNetwork& network = levels_[level].network;
        double sum = network.toGround[node] * potentials[node];
        for (const auto [other, conductance] : linksOf(network, node))
            sum += conductance * (potentials[node] - potentials[other]);
        return sum;
    }

    /// Brings `potentials` nearer to those of `currents`. As a function of the currents, from 0, this is symmetric.
    void improve(std::size_t level, const Potentials& currents, Potentials& potentials) {
        Level& own = levels_[level];
        const int size = own.network.size();
        const auto relax = [&](int node) {
            double inflow = currents[node];
            for (const auto [other, conductance] : linksOf(own.network, node))
                inflow += conductance * potentials[other];
            potentials[node] = inflow * own.resistances[node];
        };
        for (int node = 0; node < size; ++node)
            relax(node);
        if (level + 1 == levels_.size())
            return;
        Level& next = levels_[level + 1];
        next.currents.assign(next.network.size(), 0);
        next.potentials.assign(next.network.size(), 0);
        for (int node = 0; node < size; ++node)
            next.currents[own.parents[node]] += currents[node] - outflow(level, node, potentials);
        // A second visit is cheap only where the next level is much smaller.
        const bool twice = 3 * next.network.size() <= size;
        for (int visit = 0; visit < (twice ? 2 : 1); ++visit)
            improve(level + 1, next.currents, next.potentials);
        // A correction that is constant on aggregates falls short of a slope.
        const double boost = twice ? 1.6 : 1;
        for (int node = 0; node < size; ++node)
            potentials[node] += boost * next.potentials[own.parents[node]];
        for (int node = size - 1; node >= 0; --node)
            relax(node);
    }

private:
    struct Level {
        GridNetwork network;
        /// The reciprocal of all conductances of a node.
        Potentials resistances;
        std::vector<int> parents;
        Potentials currents;
        Potentials potentials;
    };

    void addLevel(GridNetwork network) {
        Potentials resistances = network.toGround;
        for (int node = 0; node < network.size(); ++node) {
            for (const auto [other, conductance] : linksOf(network, node))
                resistances[node] += conductance;
            resistances[node] = 1 / resistances[node];
        }
        levels_.push_back({std::move(network), std::move(resistances)});
    }

    std::vector<Level> levels_;
};

double dotProduct(const Potentials& a, const Potentials& b) {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

} // namespace

std::vector<double> solvePotentials(GridNetwork network, const std::vector<double>& currents, double ceiling,
                                    Progress& progress) {
    const int size = network.size();
    Multigrid multigrid(std::move(network), progress);
    Potentials potentials(size);
    Potentials residual = currents;
    Potentials direction(size);
    Potentials work;
    double flow = ceiling;
    double before = 1;
    constexpr int mostSteps = 2000;
    for (int step = 0; step < mostSteps; ++step) {
        work.assign(size, 0);
        multigrid.improve(0, residual, work);
        const double error = dotProduct(residual, work);
        if (error <= 1e-10 * flow)
            return potentials;
        progress.report(std::clamp(-std::log10(error / flow) / 10, 0.0, 1.0));
        for (int node = 0; node < size; ++node)
            direction[node] = work[node] + error / before * direction[node];
        for (int node = 0; node < size; ++node)
            work[node] = multigrid.outflow(0, node, direction);
        const double length = error / dotProduct(direction, work);
        for (int node = 0; node < size; ++node) {
            potentials[node] += length * direction[node];
            residual[node] -= length * work[node];
        }
        flow -= length * error;
        before = error;
    }
    throw Error("the potential did not settle; crop the image, or resize it to voxels that are nearer to cubes");
}

} // namespace gyxel::measure
