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

/// The pixels of row `y` from `begin` up to, but not including, `end`.
struct RowSpan {
    int y;
    int begin;
    int end;
};

/// The set of covered pixels. Each stores how far to jump along its row, so that none is visited twice.
class Coverage {
public:
    explicit Coverage(cv::Size size) : jumps_(zeroPixels(size, CV_32S)) {}

    int firstUncovered(int y, int x) {
        int* row = jumps_[y];
        int gap = x;
        while (gap < jumps_.cols && row[gap] > 0)
            gap += row[gap];
        while (x < gap)
            x += std::exchange(row[x], gap - x);
        return gap;
    }

    /// Covers `span`. The parts that were not yet covered are appended to `fresh`, if it is given.
    void cover(const RowSpan& span, std::vector<RowSpan>* fresh) {
        int* row = jumps_[span.y];
        for (int x = firstUncovered(span.y, span.begin); x < span.end; x = firstUncovered(span.y, x)) {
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
class BallPainter {
public:
    BallPainter(const Metric& metric, cv::Size domain) : metric_(metric), ruler_(metric), domain_(domain) {}

    void paint(Coverage& coverage, cv::Point centre, int value, std::vector<RowSpan>* fresh) {
        if (std::exchange(value_, value) != value)
            trace();
        const int reach = static_cast<int>(halfWidths_.size()) - 1;
        for (int y = std::max(centre.y - reach, 0); y <= std::min(centre.y + reach, domain_.height - 1); ++y) {
            const int half = halfWidths_[std::abs(y - centre.y)];
            coverage.cover({y, std::max(centre.x - half, 0), std::min(centre.x + half + 1, domain_.width)}, fresh);
        }
    }

private:
    void trace() {
        const cv::Point reach = ballReach(metric_, value_);
        halfWidths_.clear();
        for (int y = 0, x = std::min(reach.x, domain_.width); y <= std::min(reach.y, domain_.height); ++y) {
            while (ruler_.raw(x, y) >= value_)
                --x;
            halfWidths_.push_back(x);
        }
    }

    const Metric& metric_;
    DistanceFormula ruler_;
    cv::Size domain_;
    int value_ = 0;
    std::vector<int> halfWidths_;
};

} // namespace

cv::Mat minimalAxis(const cv::Mat& axis, const Metric& metric, Progress& progress, double pixelSide) {
    requireExactAxis(metric);
    const cv::Mat1i values = integerWeights(axis, metric, pixelSide);
    std::vector<cv::Point> centres;
    cv::findNonZero(values, centres);
    std::ranges::stable_sort(centres, std::greater{}, [&](cv::Point at) { return values(at); });
    BallPainter painter(metric, axis.size());

    // From the largest ball down, each one owns the pixels that no larger one covers.
    std::vector<RowSpan> owned;
    std::vector<std::size_t> firstOwned;
    {
        Coverage covered(axis.size());
        for (const cv::Point centre : centres) {
            progress.check();
            firstOwned.push_back(owned.size());
            painter.paint(covered, centre, values(centre), &owned);
        }
    }
    progress.report(0.8);

    // From the smallest up, a ball is kept if the smaller kept balls leave one of its own pixels uncovered.
    cv::Mat minimal = zeroPixels(axis.size(), axis.type());
    Coverage kept(axis.size());
    for (std::size_t i = centres.size(); i-- > 0; owned.resize(firstOwned[i])) {
        progress.check();
        const auto hasGap = [&](const RowSpan& span) { return kept.firstUncovered(span.y, span.begin) < span.end; };
        if (std::any_of(owned.data() + firstOwned[i], owned.data() + owned.size(), hasGap)) {
            const cv::Point centre = centres[i];
            painter.paint(kept, centre, values(centre), nullptr);
            std::memcpy(minimal.ptr(centre.y, centre.x), axis.ptr(centre.y, centre.x), axis.elemSize());
        }
    }
    return minimal;
}

} // namespace gyxel::distance
