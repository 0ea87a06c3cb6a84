#include "operators/distance/axis/minimal_axis.h"

#include "core/values/pixels.h"
#include "operators/distance/axis/medial_axis.h"
#include "operators/distance/maps/reverse_distance.h"
#include "operators/distance/metrics/ball.h"
#include "operators/distance/metrics/distance_formula.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cstring>
#include <utility>

namespace gyxel::distance {
namespace {

/// The pixels `begin` to `end` of row `y`, the last one left out.
struct RowSpan {
    int y;
    int begin;
    int end;
};

/// Which pixels are painted. A painted pixel knows how far to jump along its row, so none is visited twice.
class Paint {
public:
    explicit Paint(cv::Size size) : jumps_(zeroPixels(size, CV_32S)) {}

    int firstBare(int y, int x) {
        int* row = jumps_[y];
        int bare = x;
        while (bare < jumps_.cols && row[bare] > 0)
            bare += row[bare];
        while (x < bare)
            x += std::exchange(row[x], bare - x);
        return bare;
    }

    /// Paints `span`, and adds to `fresh`, if given, the stretches that were bare.
    void cover(const RowSpan& span, std::vector<RowSpan>* fresh) {
        int* row = jumps_[span.y];
        for (int x = firstBare(span.y, span.begin); x < span.end; x = firstBare(span.y, x)) {
            const int begin = x;
            for (; x < span.end && row[x] == 0; ++x)
                row[x] = span.end - x;
            if (fresh)
                fresh->push_back({span.y, begin, x});
        }
    }

private:
    cv::Mat1i jumps_;
};

/// Paints balls row by row. It remembers the last outline, since balls come in order of value.
class BallBrush {
public:
    BallBrush(const Metric& metric, cv::Size frame) : metric_(metric), ruler_(metric), frame_(frame) {}

    void paint(Paint& paint, cv::Point centre, int value, std::vector<RowSpan>* fresh) {
        if (std::exchange(value_, value) != value)
            trace();
        const int reach = static_cast<int>(halfWidths_.size()) - 1;
        for (int y = std::max(centre.y - reach, 0); y <= std::min(centre.y + reach, frame_.height - 1); ++y) {
            const int half = halfWidths_[std::abs(y - centre.y)];
            paint.cover({y, std::max(centre.x - half, 0), std::min(centre.x + half + 1, frame_.width)}, fresh);
        }
    }

private:
    void trace() {
        const cv::Point reach = ballReach(metric_, value_);
        halfWidths_.clear();
        for (int y = 0, x = std::min(reach.x, frame_.width); y <= std::min(reach.y, frame_.height); ++y) {
            while (ruler_.raw(x, y) >= value_)
                --x;
            halfWidths_.push_back(x);
        }
    }

    const Metric& metric_;
    DistanceFormula ruler_;
    cv::Size frame_;
    int value_ = 0;
    std::vector<int> halfWidths_;
};

} // namespace

cv::Mat minimalAxis(const cv::Mat& axis, const Metric& metric, Progress& progress, double pixelSide) {
    requireExactAxis(metric);
    const cv::Mat1i values = wholeWeights(axis, metric, pixelSide);
    std::vector<cv::Point> centres;
    cv::findNonZero(values, centres);
    std::ranges::stable_sort(centres, std::greater{}, [&](cv::Point at) { return values(at); });
    BallBrush brush(metric, axis.size());

    // From the largest ball down, each one owns the pixels that no larger one covers.
    std::vector<RowSpan> owned;
    std::vector<std::size_t> firstOwned;
    {
        Paint covered(axis.size());
        for (const cv::Point centre : centres) {
            progress.check();
            firstOwned.push_back(owned.size());
            brush.paint(covered, centre, values(centre), &owned);
        }
    }
    progress.report(0.8);

    // From the smallest up, a ball stays if the smaller ones that stayed leave one of its own pixels bare.
    cv::Mat minimal = zeroPixels(axis.size(), axis.type());
    Paint kept(axis.size());
    for (std::size_t i = centres.size(); i-- > 0; owned.resize(firstOwned[i])) {
        progress.check();
        const auto isBare = [&](const RowSpan& span) { return kept.firstBare(span.y, span.begin) < span.end; };
        if (std::any_of(owned.data() + firstOwned[i], owned.data() + owned.size(), isBare)) {
            const cv::Point centre = centres[i];
            brush.paint(kept, centre, values(centre), nullptr);
            std::memcpy(minimal.ptr(centre.y, centre.x), axis.ptr(centre.y, centre.x), axis.elemSize());
        }
    }
    return minimal;
}

} // namespace gyxel::distance
