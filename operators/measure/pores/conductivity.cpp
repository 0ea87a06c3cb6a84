#include "operators/measure/pores/conductivity.h"

#include "core/base/parallel.h"
#include "operators/common/label.h"
#include "operators/measure/pores/resistors.h"
#include "operators/measure/shapes/moments.h"
#include "operators/measure/shapes/point_grid.h"
#include "operators/measure/split/split.h"
#include "operators/measure/strands/sections.h"

#include <opencv2/imgproc.hpp>

#include <limits>

namespace gyxel::measure {
namespace {

/// The node of the circuit that represents a vertex of the graph.
int nodeOfVertex(int vertex) {
    return vertex + drainNode + 1;
}

/// Adds one strand to the graph, and a resistor for each of its steps.
void wireStrand(const Strand& strand, const std::vector<CrossSection>& sections, cv::Size2d pixel,
                std::vector<int>& vertexAtNode, Graph& graph, std::vector<Resistor>& resistors) {
    const std::size_t last = sections.size() - 1;
    std::vector<int>& branch = graph.branches.emplace_back().vertices;
    for (std::size_t i = 0; i <= last; ++i) {
        int own = -1;
        int& vertex = i == 0 ? vertexAtNode[strand.nodes[0]] : i == last ? vertexAtNode[strand.nodes[1]] : own;
        if (vertex < 0) {
            vertex = static_cast<int>(graph.vertices.size());
            graph.vertices.push_back(strand.vertices[i]);
        }
        branch.push_back(vertex);
    }
    const auto resistivity = [&](std::size_t i) {
        CrossSection section = sections[i];
        section.width = std::clamp(section.width, 0.5, 2 * strand.vertices[i].radius + 1);
        return 1 / section.calibratedWidth(pixel);
    };
    const auto placeAt = [&](std::size_t i) {
        return calibrated(i == 0 || i == last ? pointOf(strand.vertices[i]) : sections[i].centre, pixel);
    };
    const double shortest = 0.01 * std::min(pixel.width, pixel.height);
    for (std::size_t i = 1; i <= last; ++i) {
        const double length = std::max(cv::norm(placeAt(i) - placeAt(i - 1)), shortest);
        resistors.push_back({nodeOfVertex(branch[i - 1]), nodeOfVertex(branch[i]),
                             2 / (length * (resistivity(i - 1) + resistivity(i))), length});
    }
}

class Electrodes {
public:
    Electrodes(const cv::Mat& solid, const Graph& graph, cv::Size2d pixel, Progress& progress)
        : objects_(label(solid, Connectivity::Eight, progress).labels), graph_(graph), pixel_(pixel),
          grid_(solid.size(), graph.vertices.size(), [&](int vertex) { return pointOf(graph.vertices[vertex]); }),
          progress_(progress) {}

    /// `axis` is (1, 0) or (0, 1).
    Conduction conductionAlong(cv::Point axis, std::vector<Resistor> resistors) const {
        const cv::Point side(axis.y, axis.x);
        const cv::Point size(objects_.cols, objects_.rows);
        const double stepAlong = cv::norm(calibrated(axis, pixel_));
        const double stepAcross = cv::norm(calibrated(side, pixel_));
        for (const int electrode : {sourceNode, drainNode}) {
            for (int i = 0; i < size.dot(side); ++i) {
                progress_.check();
                const cv::Point contact = side * i + axis * (electrode == sourceNode ? 0 : size.dot(axis) - 1);
                const int vertex = objects_.at<int>(contact) == 0 ? -1 : vertexFor(contact);
                if (vertex < 0)
                    continue;
                const double steps = (pointOf(graph_.vertices[vertex]) - cv::Point2d(contact)).dot(axis);
                const double length = (std::abs(steps) + 0.5) * stepAlong;
                resistors.push_back({electrode, nodeOfVertex(vertex), stepAcross / length, length});
            }
        }
        const CircuitFlow flow = solveCircuit(nodeOfVertex(static_cast<int>(graph_.vertices.size())), resistors);
        if (flow.conductance == 0)
            return {0, std::numeric_limits<double>::quiet_NaN()};
        const double distance = size.dot(axis) * stepAlong;
        return {flow.conductance * distance / (size.dot(side) * stepAcross), flow.pathLength / distance};
    }

private:
    /// The vertex of the same object whose disc comes nearest, or −1.
    int vertexFor(cv::Point contact) const {
        const auto farthest = static_cast<float>(4 * (objects_.cols + objects_.rows)) + 2 * grid_.cellSide();
        for (float radius = grid_.cellSide(); radius < farthest; radius *= 2) {
            int best = -1;
            double leastGap = HUGE_VAL;
            grid_.around(contact, radius, [&](const PointGrid::Entry& entry) {
                const double gap = cv::norm(entry.at - cv::Point2f(contact)) - graph_.vertices[entry.id].radius;
                if (gap < leastGap && objects_.at<int>(cv::Point(entry.at)) == objects_.at<int>(contact)) {
                    leastGap = gap;
                    best = entry.id;
                }
            });
            if (best >= 0 && 2 * cv::norm(pointOf(graph_.vertices[best]) - cv::Point2d(contact)) <= radius)
                return best;
        }
        return -1;
    }

    cv::Mat objects_;
    const Graph& graph_;
    cv::Size2d pixel_;
    PointGrid grid_;
    Progress& progress_;
};

} // namespace

SolidConduction conductionOf(const cv::Mat& solid, cv::Size2d pixel, Progress& progress) {
    Progress thinning(progress, 0, 0.4);
    const StrandNetwork network = strandsOf(solid, thinning);
    SolidConduction result;
    result.skeleton.size = solid.size();
    std::vector<Resistor> resistors;
    std::vector<int> vertexAtNode(network.endsAtNode.size(), -1);
    std::vector<std::vector<CrossSection>> sections(network.strands.size());
    forEachBand(static_cast<int>(sections.size()), 16, progress, [&](int begin, int end) {
        for (int strand = begin; strand < end; ++strand)
            sections[strand] = sectionsAlong(solid, network.strands[strand].vertices);
    });
    for (std::size_t strand = 0; strand < sections.size(); ++strand)
        wireStrand(network.strands[strand], sections[strand], pixel, vertexAtNode, result.skeleton, resistors);
    const Electrodes electrodes(solid, result.skeleton, pixel, progress);
    progress.report(0.6);
    result.alongX = electrodes.conductionAlong({1, 0}, resistors);
    progress.report(0.8);
    result.alongY = electrodes.conductionAlong({0, 1}, std::move(resistors));
    return result;
}

cv::Mat withNecksClosed(const cv::Mat& solid, double sensitivity, int thickness, Progress& progress) {
    cv::Mat closed = newPixels(solid.size(), CV_8U);
    cv::bitwise_not(solid, closed);
    const std::vector<Neck> necks = splitObjects(closed, {1, 1}, sensitivity, progress, poreNeckWeights).necks;
    solid.copyTo(closed);
    for (const Neck& neck : necks) {
        if (!neck.cut)
            continue;
        // The wall is extended by half a pixel at each end, so that it is sure to touch the solid.
        const cv::Point2d along = unitVector(neck.to - neck.from);
        const cv::Point from(neck.from - along / 2);
        const cv::Point to(neck.to + along / 2);
        const bool isLevel = std::abs(along.x) >= std::abs(along.y);
        const int lines = cvRound(thickness / std::max(std::abs(along.x), std::abs(along.y)));
        for (int line = 0; line < lines; ++line) {
            const cv::Point shift = cv::Point(isLevel ? 0 : 1, isLevel ? 1 : 0) * (line - lines / 2);
            cv::line(closed, from + shift, to + shift, 255);
        }
    }
    return closed;
}

} // namespace gyxel::measure
