#include "operators/skeleton/graph/branch_measures.h"

#include "operators/common/columns.h"
#include "operators/common/disjoint_sets.h"
#include "operators/skeleton/spines/spine_space.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace gyxel::skeleton {
namespace {

double calibratedLength(const Graph& graph, cv::Point3d move) {
    const cv::Point3d voxel = graph.calibration.voxelSize();
    return std::hypot(std::hypot(move.x * voxel.x, move.y * voxel.y), move.z * voxel.z);
}

/// A radius ends at the centre of a background pixel, beyond the edge, while the skeleton may be off centre. So twice
/// the radius is too long, on average, by half the gap between the rows of pixels that run along the branch: by 0.5
/// along an axis, and by about 0.1 in a general direction.
double widthAcross(double radius, cv::Point3d along) {
    const bool followsAxis = std::min(std::abs(along.x), std::abs(along.y)) <= 0.02 * cv::norm(along);
    return std::max(2 * radius - (followsAxis || radius <= 1 ? 0.5 : 0.1), 0.0);
}

double meanWidthOf(const Graph& graph, const Branch& branch, const std::vector<cv::Point3d>& path) {
    const double pixelArea = graph.calibration.pixelWidth * graph.calibration.pixelHeight;
    const auto radius = [&](std::size_t i) { return graph.vertices[branch.vertices[i]].radius; };
    double area = 0;
    double length = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
        const cv::Point3d step = path[i] - path[i - 1];
        area += cv::norm(step) * widthAcross((radius(i - 1) + radius(i)) / 2, step);
        length += calibratedLength(graph, step);
    }
    // Area divided by length is right for oblong pixels too.
    return length > 0 ? area / length * pixelArea : widthAcross(radius(0), {}) * std::sqrt(pixelArea);
}

/// In pixels along x. Each step counts by its length.
double meanRadiusOf(const Graph& graph, const Branch& branch, const std::vector<cv::Point3d>& path) {
    const auto radius = [&](std::size_t i) { return graph.vertices[branch.vertices[i]].radius; };
    double sum = 0;
    double length = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
        const double step = calibratedLength(graph, path[i] - path[i - 1]);
        sum += step * (radius(i - 1) + radius(i)) / 2;
        length += step;
    }
    return length > 0 ? sum / length : radius(0);
}

/// The voxels of a skeleton lie beside the axis of a tube, so that twice their radius is about half a voxel short. A
/// tube of single voxels is narrower than that, since a radius ends at the centre of a background voxel.
double widthOfTube(double radius) {
    return std::max(2 * radius + std::clamp(3 * radius - 3.5, -0.5, 0.5), 0.0);
}

double leastRadiusOf(const Graph& graph, const Branch& branch) {
    const auto radius = [&](int vertex) { return graph.vertices[vertex].radius; };
    return radius(std::ranges::min(branch.vertices, {}, radius));
}

double pathLength(const Graph& graph, const std::vector<cv::Point3d>& path) {
    double length = 0;
    for (std::size_t i = 1; i < path.size(); ++i)
        length += calibratedLength(graph, path[i] - path[i - 1]);
    return length;
}

/// The path of a branch without the staircase of its pixels: one point for each vertex, in pixels, at most 0.6 from
/// it, or 1 in a volume. The first and the last stay in place. A polygonised branch is returned as it is.
std::vector<cv::Point3d> smoothedPath(const Graph& graph, const Branch& branch) {
    std::vector<cv::Point3d> path;
    path.reserve(branch.vertices.size());
    for (const int vertex : branch.vertices)
        path.push_back(placeOf(graph.vertices[vertex]));
    if (graph.tolerance || path.size() < 3)
        return path;

    constexpr std::size_t maxPasses = 20;
    const double farthest = graph.axes.isVolume ? 1 : 0.6;
    const bool isClosed = branch.vertices.front() == branch.vertices.back();
    const std::size_t passes = isClosed ? std::min(maxPasses, path.size() * path.size() / 72) : maxPasses;
    const std::vector<cv::Point3d> once = blurredPath(path, passes);
    const std::vector<cv::Point3d> twice = blurredPath(once, passes);
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
        // Blurring pulls a curve inwards; a second blur tells by how much (Tukey's twicing).
        const cv::Point3d shift = 2 * once[i] - twice[i] - path[i];
        path[i] += shift * (farthest / std::max(cv::norm(shift), farthest));
    }
    return path;
}

} // namespace

std::vector<int> vertexDegrees(const Graph& graph) {
    std::vector<int> degrees(graph.vertices.size());
    for (const Branch& branch : graph.branches) {
        if (branch.vertices.size() > 1) {
            ++degrees[branch.vertices.front()];
            ++degrees[branch.vertices.back()];
        }
    }
    return degrees;
}

GraphComponents componentsOf(const Graph& graph) {
    DisjointSets sets(graph.vertices.size());
    std::vector<bool> closesCycle;
    for (const Branch& branch : graph.branches) {
        const std::vector<int>& chain = branch.vertices;
        closesCycle.push_back(chain.size() > 1 && sets.find(chain.front()) == sets.find(chain.back()));
        sets.unite(chain.front(), chain.back());
    }
    GraphComponents components;
    std::vector<int> numberOfRoot(graph.vertices.size(), -1);
    for (std::size_t i = 0; i < graph.branches.size(); ++i) {
        int& number = numberOfRoot[sets.find(graph.branches[i].vertices.front())];
        if (number < 0) {
            number = static_cast<int>(components.cycles.size());
            components.cycles.push_back(0);
        }
        components.ofBranch.push_back(number);
        components.cycles[number] += closesCycle[i] ? 1 : 0;
    }
    return components;
}

std::vector<cv::Point3d> blurredPath(std::vector<cv::Point3d> points, std::size_t passes) {
    for (std::size_t pass = 0; pass < passes; ++pass) {
        cv::Point3d before = points.front();
        for (std::size_t i = 1; i + 1 < points.size(); ++i)
            before = std::exchange(points[i], (before + 2 * points[i] + points[i + 1]) / 4);
    }
    return points;
}

Table branchTable(const Graph& graph) {
    struct Row {
        double length;
        double chord;
        double width;
        int ends;
        double meanRadius = 0;
        double leastRadius = 0;
        double tortuosity() const { return chord > 0 ? length / chord : std::numeric_limits<double>::quiet_NaN(); }
    };
    const std::vector<int> degrees = vertexDegrees(graph);
    std::vector<Row> rows;
    for (const Branch& branch : graph.branches) {
        const std::vector<cv::Point3d> path = smoothedPath(graph, branch);
        const double chord = calibratedLength(graph, path.back() - path.front());
        const int ends = (degrees[branch.vertices.front()] == 1) + (degrees[branch.vertices.back()] == 1);
        // Rounding must not make a straight branch shorter than its chord.
        rows.push_back({std::max(pathLength(graph, path), chord), chord, meanWidthOf(graph, branch, path),
                        path.size() == 1 ? 1 : ends});
        if (graph.axes.isVolume) {
            Row& row = rows.back();
            const double radius = meanRadiusOf(graph, branch, path);
            row.meanRadius = radius * graph.calibration.pixelWidth;
            row.leastRadius = leastRadiusOf(graph, branch) * graph.calibration.pixelWidth;
            row.width = widthOfTube(radius) * graph.calibration.pixelWidth;
        }
    }
    const std::string& unit = graph.calibration.unit;
    std::vector<Column> columns{countingColumn("branch", rows.size(), ColumnRole::BranchKey),
                                columnOf("length", rows, &Row::length, unit),
                                columnOf("chord", rows, &Row::chord, unit),
                                columnOf("mean_width", rows, &Row::width, unit),
                                columnOf("tortuosity", rows, &Row::tortuosity),
                                columnOf("ends", rows, &Row::ends)};
    if (graph.axes.isVolume) {
        const GraphComponents components = componentsOf(graph);
        columns.insert(
            columns.end(),
            {columnOf("mean_radius", rows, &Row::meanRadius, unit),
             columnOf("min_radius", rows, &Row::leastRadius, unit),
             columnOf(
                 "component", components.ofBranch, [](int number) { return number + 1; }, "", ColumnRole::Index),
             columnOf("cycles", components.ofBranch, [&](int number) { return components.cycles[number]; })});
    }
    columns.push_back(unitColumn(graph.calibration, rows.size()));
    return Table(std::move(columns));
}

} // namespace gyxel::skeleton
