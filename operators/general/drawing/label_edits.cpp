#include "operators/general/drawing/label_edits.h"

#include "core/base/error.h"
#include "operators/common/label_areas.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <climits>
#include <cmath>
#include <numbers>
#include <ranges>
#include <set>

namespace gyxel::general {
namespace {

std::set<int> labelsUnder(const LabelCanvas& canvas, const std::vector<cv::Point>& points) {
    const cv::Mat1i slice = canvas.labels.slice(canvas.slice);
    std::set<int> labels;
    for (const cv::Point point : points) {
        if (point.inside({{}, slice.size()}) && slice(point) != 0)
            labels.insert(slice(point));
    }
    return labels;
}

void relabel(Voxels& labels, const std::set<int>& chosen, int number) {
    for (cv::Mat slice : labels.slices()) {
        for (const int label : chosen)
            slice.setTo(number, slice == label);
    }
}

int highestLabel(const Voxels& labels) {
    double highest = 0;
    for (const cv::Mat& slice : labels.slices()) {
        double here = 0;
        cv::minMaxIdx(slice, nullptr, &here);
        highest = std::max(highest, here);
    }
    return static_cast<int>(highest);
}

int labelAfter(int highest) {
    if (highest == INT_MAX)
        throw Error("no number is left for a new object; number the objects again with label");
    return highest + 1;
}

/// Cuts objects along a line, one connected part at a time.
class ObjectCutter {
public:
    ObjectCutter(Voxels& labels, const cv::Mat& line)
        : labels_(labels), line_(line), states_(Voxels::zeros(labels.extent(), CV_8U)), highest_(highestLabel(labels)) {
    }

    /// Says whether the part that holds `seed` was divided. A part is looked at only once.
    bool cutAt(cv::Point3i seed) {
        if (labelAt(seed) == 0 || stateAt(seed) != Unseen)
            return false;
        label_ = labelAt(seed);
        std::vector<Piece> pieces = piecesOf(spread({seed}, Unseen, Undecided, true));
        if (pieces.size() < 2)
            return false;
        std::ranges::stable_sort(pieces, std::greater(), [](const Piece& piece) { return piece.size(); });
        Piece decided = pieces.front();
        for (const Piece& piece : pieces | std::views::drop(1)) {
            highest_ = labelAfter(highest_);
            for (const cv::Point3i at : piece)
                labelAt(at) = highest_;
            decided.insert(decided.end(), piece.begin(), piece.end());
        }
        spread(std::move(decided), Undecided, InPiece, true);
        return true;
    }

private:
    using Piece = std::vector<cv::Point3i>;
    enum State : std::uint8_t { Unseen, Undecided, InPiece };

    int& labelAt(cv::Point3i at) { return labels_.row<int>(at.y, at.z)[at.x]; }
    State& stateAt(cv::Point3i at) { return states_.row<State>(at.y, at.z)[at.x]; }

    /// Grows `reached` breadth first over the object's voxels in the state `from`. Each takes its neighbour's label.
    Piece spread(Piece reached, State from, State to, bool crossesLine) {
        const Extent extent = labels_.extent();
        for (const cv::Point3i at : reached)
            stateAt(at) = to;
        for (std::size_t index = 0; index < reached.size(); ++index) {
            for (const cv::Point3i step : steps_) {
                const cv::Point3i next = reached[index] + step;
                if (extent.contains(next) && labelAt(next) == label_ && stateAt(next) == from &&
                    (crossesLine || line_(next.y, next.x) == 0)) {
                    stateAt(next) = to;
                    labelAt(next) = labelAt(reached[index]);
                    reached.push_back(next);
                }
            }
        }
        return reached;
    }

    std::vector<Piece> piecesOf(const Piece& part) {
        const std::size_t crumb = std::min<std::size_t>(4, part.size() / 20);
        std::vector<Piece> pieces;
        Piece crumbs;
        for (const cv::Point3i at : part) {
            if (stateAt(at) != Undecided || line_(at.y, at.x) != 0)
                continue;
            Piece piece = spread({at}, Undecided, InPiece, false);
            if (piece.size() > crumb)
                pieces.push_back(std::move(piece));
            else
                crumbs.insert(crumbs.end(), piece.begin(), piece.end());
        }
        for (const cv::Point3i at : crumbs)
            stateAt(at) = Undecided;
        return pieces;
    }

    Voxels& labels_;
    cv::Mat1b line_;
    Voxels states_;
    std::vector<cv::Point3i> steps_ = neighbourSteps(VoxelConnectivity::TwentySix);
    int highest_;
    int label_ = 0;
};

/// That of a disc or ball of the objects' median size, in pixel widths.
double typicalRadius(const LabelCanvas& canvas) {
    std::map<int, std::int64_t> counts;
    for (const cv::Mat& slice : canvas.labels.slices()) {
        for (const auto& [label, area] : labelAreas(slice))
            counts[label] += area;
    }
    if (counts.empty())
        return 5;
    std::vector<std::int64_t> sizes;
    std::ranges::copy(counts | std::views::values, std::back_inserter(sizes));
    std::ranges::sort(sizes);
    const double median = static_cast<double>(sizes[sizes.size() / 2]) * canvas.shape.y / std::numbers::pi;
    return canvas.labels.extent().depth == 1 ? std::sqrt(median) : std::cbrt(0.75 * median * canvas.shape.z);
}

bool addBall(LabelCanvas& canvas, cv::Point2d centre, double radius, int number) {
    const Extent extent = canvas.labels.extent();
    bool added = false;
    for (int z = 0; z < extent.depth; ++z) {
        for (int y = 0; y < extent.height; ++y) {
            const double away = std::hypot((y - centre.y) * canvas.shape.y, (z - canvas.slice) * canvas.shape.z);
            int* row = canvas.labels.row<int>(y, z);
            for (int x = 0; away <= radius && x < extent.width; ++x) {
                if (row[x] == 0 && std::hypot(x - centre.x, away) <= radius) {
                    row[x] = number;
                    added = true;
                }
            }
        }
    }
    return added;
}

} // namespace

bool deleteObjects(LabelCanvas& canvas, const std::vector<cv::Point>& points) {
    const std::set<int> chosen = labelsUnder(canvas, points);
    relabel(canvas.labels, chosen, 0);
    return !chosen.empty();
}

bool mergeObjects(LabelCanvas& canvas, const std::vector<cv::Point>& points) {
    const std::set<int> chosen = labelsUnder(canvas, points);
    if (chosen.size() < 2)
        return false;
    relabel(canvas.labels, chosen, *chosen.begin());
    return true;
}

bool cutObjects(LabelCanvas& canvas, const std::vector<cv::Point>& points) {
    // Only a 4-connected line separates 8-connected pieces.
    cv::Mat line = zeroPixels(canvas.labels.extent().sliceSize(), CV_8U);
    cv::polylines(line, points, false, 255, 1, cv::LINE_4);
    std::vector<cv::Point> crossed;
    cv::findNonZero(line, crossed);
    ObjectCutter cutter(canvas.labels, line);
    bool divided = false;
    for (const cv::Point at : crossed)
        divided = cutter.cutAt({at.x, at.y, canvas.slice}) || divided;
    return divided;
}

bool addObject(LabelCanvas& canvas, const std::vector<cv::Point>& points) {
    const int number = labelAfter(highestLabel(canvas.labels));
    if (points.size() == 1)
        return addBall(canvas, points[0], typicalRadius(canvas), number);
    if (points.size() == 2) {
        const cv::Point2d half = cv::Point2d(points[1] - points[0]) / 2;
        return addBall(canvas, cv::Point2d(points[0]) + half, std::hypot(half.x, half.y * canvas.shape.y), number);
    }
    cv::Mat& slice = canvas.labels.slice(canvas.slice);
    cv::Mat covered = zeroPixels(slice.size(), CV_8U);
    cv::fillPoly(covered, std::vector<std::vector<cv::Point>>{points}, 255);
    covered.setTo(0, slice != 0);
    slice.setTo(number, covered);
    return cv::countNonZero(covered) > 0;
}

} // namespace gyxel::general
