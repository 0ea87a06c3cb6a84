#include "operators/measure/pores/local_thickness.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/distance/axis/medial_axis.h"
#include "operators/distance/maps/euclidean.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

namespace gyxel::measures {
namespace {

struct InscribedDisc {
    cv::Point centre;
    /// In pixel widths.
    double squaredRadius = 0;
};

/// The discs at the non-zero pixels of `centres`, the largest first.
template <class SquaredRadius>
std::vector<InscribedDisc> discsAt(const cv::Mat& centres, SquaredRadius squaredRadius) {
    const int count = cv::countNonZero(centres);
    checkMemory(static_cast<double>(count) * sizeof(InscribedDisc), "the list of this mask's discs");
    std::vector<InscribedDisc> discs;
    discs.reserve(count);
    for (int y = 0; y < centres.rows; ++y) {
        const int* row = centres.ptr<int>(y);
        for (int x = 0; x < centres.cols; ++x) {
            if (row[x] != 0)
                discs.push_back({{x, y}, squaredRadius(cv::Point(x, y))});
        }
    }
    std::ranges::sort(discs, std::greater(), &InscribedDisc::squaredRadius);
    return discs;
}

std::vector<InscribedDisc> coveringDiscs(const cv::Mat& mask, Border border, cv::Size2d pixel, Progress& progress) {
    Progress mapping(progress, 0, 0.4);
    if (pixel.width == pixel.height) {
        Progress thinning(progress, 0.4, 1);
        const cv::Mat axis = medialAxis(squaredMap(mask, border, mapping), Metric::parse("squared"), border, thinning);
        return discsAt(axis, [&](cv::Point at) -> double { return axis.at<int>(at); });
    }
    const Offsets nearest = nearestBackground(mask, border, pixel, mapping);
    const double aspect = pixel.height / pixel.width;
    return discsAt(nearest.dx | nearest.dy, [&](cv::Point at) {
        const cv::Point2d move(nearest.dx.at<int>(at), nearest.dy.at<int>(at) * aspect);
        return move.dot(move);
    });
}

/// The object pixels of a band of rows that no disc has covered yet: a tree of rectangles whose leaves are 8×8 bits.
/// A disc visits only the rectangles that it meets and that have pixels left.
class UnpaintedPixels {
public:
    UnpaintedPixels(const cv::Mat& mask, cv::Rect band, cv::Size2d pixel, cv::Mat& thickness)
        : pixelWidth_(pixel.width), aspect_(pixel.height / pixel.width), thickness_(thickness) {
        grow(mask, band);
    }

    void paint(const InscribedDisc& disc, int index = 0) {
        Node& node = nodes_[index];
        const cv::Point nearest(std::clamp(disc.centre.x, node.box.x, node.box.br().x - 1),
                                std::clamp(disc.centre.y, node.box.y, node.box.br().y - 1));
        if (node.left == 0 || !covers(disc, nearest))
            return;
        if (node.secondHalf > 0) {
            paint(disc, index + 1);
            paint(disc, node.secondHalf);
            node.left = nodes_[index + 1].left | nodes_[node.secondHalf].left;
            return;
        }
        for (std::uint64_t rest = node.left; rest != 0; rest &= rest - 1) {
            const int bit = std::countr_zero(rest);
            if (const cv::Point at = node.box.tl() + cv::Point(bit % tile, bit / tile); covers(disc, at)) {
                thickness_.at<float>(at) = static_cast<float>(2 * std::sqrt(disc.squaredRadius) * pixelWidth_);
                node.left &= ~(std::uint64_t{1} << bit);
            }
        }
    }

private:
    static constexpr int tile = 8;

    struct Node {
        cv::Rect box;
        /// The pixels left in a leaf; in any other node, zero only if none are left.
        std::uint64_t left = 0;
        /// The first half follows the node. 0 in a leaf.
        int secondHalf = 0;
    };

    bool covers(const InscribedDisc& disc, cv::Point at) const {
        const cv::Point2d move(at.x - disc.centre.x, (at.y - disc.centre.y) * aspect_);
        // A pixel on the rim is outside, however an oblong pixel's size was rounded.
        return move.dot(move) < disc.squaredRadius * (1 - 1e-13);
    }

    int grow(const cv::Mat& mask, cv::Rect box) {
        const auto index = static_cast<int>(nodes_.size());
        nodes_.push_back({box});
        if (box.width <= tile && box.height <= tile) {
            for (int y = 0; y < box.height; ++y) {
                for (int x = 0; x < box.width; ++x)
                    nodes_[index].left |= std::uint64_t{mask.ptr(box.y + y)[box.x + x] != 0} << (y * tile + x);
            }
            return index;
        }
        const int half = (std::max(box.width, box.height) / 2 + tile - 1) / tile * tile;
        const cv::Point shift = box.width >= box.height ? cv::Point(half, 0) : cv::Point(0, half);
        grow(mask, {box.tl(), shift.x > 0 ? cv::Size(half, box.height) : cv::Size(box.width, half)});
        const int second = grow(mask, {box.tl() + shift, box.br()});
        nodes_[index].secondHalf = second;
        nodes_[index].left = nodes_[index + 1].left | nodes_[second].left;
        return index;
    }

    double pixelWidth_;
    double aspect_;
    cv::Mat& thickness_;
    std::vector<Node> nodes_;
};

} // namespace

cv::Mat localThickness(const cv::Mat& mask, Border border, cv::Size2d pixel, Progress& progress) {
    Progress finding(progress, 0, 0.5);
    const std::vector<InscribedDisc> discs = coveringDiscs(mask, border, pixel, finding);
    cv::Mat thickness = zeroPixels(mask.size(), CV_32F);
    forEachBand(mask.rows, 256, progress, [&](int begin, int end) {
        UnpaintedPixels unpainted(mask, {0, begin, mask.cols, end - begin}, pixel, thickness);
        for (const InscribedDisc& disc : discs) {
            progress.check();
            unpainted.paint(disc);
        }
    });
    return thickness;
}

} // namespace gyxel::measures
