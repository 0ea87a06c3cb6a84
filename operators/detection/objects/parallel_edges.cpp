#include "operators/detection/objects/parallel_edges.h"

#include "operators/common/quantile.h"
#include "operators/detection/sample/grid_values.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace gyxel::detection {
namespace {

/// A smoothed picture, cut at Otsu's level.
class TwoSides {
public:
    TwoSides(const cv::Mat& grey, const cv::Mat1b& sample) {
        grey.convertTo(values_, CV_32F);
        values_.setTo(0, ~sample);
        cv::GaussianBlur(values_, values_, {}, 1.5);
        // The smoothing has made a false edge along the outline of the sample.
        cv::erode(sample, valid_, cv::Mat::ones(11, 11, CV_8U), {-1, -1}, 1, cv::BORDER_CONSTANT, 0);

        const std::vector<float> some = valuesOnGrid(valid_, 256, values_);
        const double low = quantile(some, 0.005);
        const double span = quantile(some, 0.995) - low;
        if (span <= 0)
            return;
        cv::Mat bytes;
        cv::Mat(some).convertTo(bytes, CV_8U, 255 / span, -255 * low / span);
        level_ = low + (cv::threshold(bytes, bytes, 0, 255, cv::THRESH_OTSU) + 0.5) * span / 255;
    }

    std::vector<cv::Point> edgePixels() const {
        std::vector<cv::Point> edges;
        for (int y = 0; y < values_.rows; ++y) {
            for (int x = 0; x < values_.cols; ++x) {
                const Objects side = sideAt({x, y});
                if (valid_(y, x) != 0 && (sideAt({x + 1, y}) != side || sideAt({x, y + 1}) != side))
                    edges.emplace_back(x, y);
            }
        }
        return edges;
    }

    /// Whether the ray from an edge pixel into `side` meets a parallel edge, across a band that goes on both ways.
    bool crossesBand(cv::Point edge, Objects side) const {
        constexpr double leastCosine = 0.985;
        constexpr int widest = 700;
        const cv::Point2d start = edge;
        const cv::Point2d across = risingAt(edge) * (side == Objects::Bright ? 1.0 : -1.0);
        const auto liesOnSide = [&](cv::Point at) { return isValid(at) && sideAt(at) == side; };
        int width = 2;
        while (width < widest && liesOnSide(start + across * width))
            ++width;
        const cv::Point end = start + across * width;
        if (width == widest || !isValid(end) || -risingAt(end).dot(risingAt(edge)) < leastCosine)
            return false;
        // The opposite edges of a round pore are parallel too.
        const cv::Point2d middle = start + across * (width / 2.0);
        const cv::Point2d along = cv::Point2d(-across.y, across.x) * (0.75 * width);
        return liesOnSide(middle + along) && liesOnSide(middle - along);
    }

private:
    bool isValid(cv::Point at) const { return at.inside({{}, valid_.size()}) && valid_(at) != 0; }
    Objects sideAt(cv::Point at) const { return values_(at) > level_ ? Objects::Bright : Objects::Dark; }

    /// The unit vector toward the brighter side, or 0.
    cv::Point2d risingAt(cv::Point at) const {
        const cv::Point2d slope(values_(at.y, at.x + 1) - values_(at.y, at.x - 1),
                                values_(at.y + 1, at.x) - values_(at.y - 1, at.x));
        return slope / std::max(cv::norm(slope), 1e-300);
    }

    cv::Mat1f values_;
    /// Clear along the border, so that each valid pixel has all its neighbours.
    cv::Mat1b valid_;
    double level_ = HUGE_VAL;
};

} // namespace

std::optional<Objects> sideOfFibres(const cv::Mat& grey, const cv::Mat1b& sample, Progress& progress) {
    constexpr int largestSide = 1536;
    constexpr int fewestRays = 200;
    constexpr int enoughRays = 2000;
    const cv::Rect all = cv::boundingRect(sample);
    if (all.empty())
        return std::nullopt;
    const cv::Size size(std::min(all.width, largestSide), std::min(all.height, largestSide));
    const cv::Rect box(all.tl() + cv::Point((all.size() - size) / 2), size);
    const TwoSides sides(grey(box), sample(box).clone());

    const std::vector<cv::Point> edges = sides.edgePixels();
    int rays = 0;
    int bright = 0;
    int dark = 0;
    // An odd stride takes both edges of an upright fibre in turn.
    for (std::size_t i = 0; i < edges.size(); i += (edges.size() / enoughRays) | 1U) {
        progress.check();
        ++rays;
        bright += sides.crossesBand(edges[i], Objects::Bright) ? 1 : 0;
        dark += sides.crossesBand(edges[i], Objects::Dark) ? 1 : 0;
    }
    // By chance, up to a sixth of the rays cross a band. Between rods that are packed, the gaps are bands too.
    const auto [fewer, more] = std::minmax(bright, dark);
    if (rays < fewestRays || 4 * more < rays || more < 2 * fewer)
        return std::nullopt;
    return bright > dark ? Objects::Bright : Objects::Dark;
}

} // namespace gyxel::detection
