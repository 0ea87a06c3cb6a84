#include "operators/general/drawing/stroke.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/values/pixels.h"
#include "operators/common/components.h"

#include <opencv2/imgproc.hpp>

#include <cstring>

namespace gyxel::general {
namespace {

/// The 4-connected pixels of the seed's value. `cv::floodFill` holds its coordinates in 16 bits.
void markRegion(cv::Mat& covered, const cv::Mat& pixels, cv::Point seed) {
    if (!seed.inside({{}, pixels.size()}))
        return;
    const std::uint8_t* wanted = pixels.ptr(seed.y, seed.x);
    const std::size_t bytes = pixels.elemSize();
    for (int y = 0; y < pixels.rows; ++y) {
        for (int x = 0; x < pixels.cols; ++x)
            covered.at<std::uint8_t>(y, x) = std::memcmp(pixels.ptr(y, x), wanted, bytes) == 0 ? 255 : 0;
    }
    Progress uncancelled;
    const Components regions(covered, Components::Phase::Object, Connectivity::Four, uncancelled);
    std::vector<bool> kept(regions.count());
    for (const Components::Run& run : regions.row(seed.y)) {
        if (run.begin <= seed.x && seed.x < run.end)
            kept[run.component] = true;
    }
    covered = regions.keep(kept, uncancelled);
}

/// The pixels whose centres lie in the ellipse that touches the outer edges of `box`.
void markEllipse(cv::Mat& covered, const cv::Rect& box, int mark) {
    const cv::Rect within = box & cv::Rect({}, covered.size());
    for (int y = within.y; y < within.br().y; ++y) {
        for (int x = within.x; x < within.br().x; ++x) {
            const double u = (2.0 * (x - box.x) + 1) / box.width - 1;
            const double v = (2.0 * (y - box.y) + 1) / box.height - 1;
            if (u * u + v * v <= 1)
                covered.at<std::uint8_t>(y, x) = static_cast<std::uint8_t>(mark);
        }
    }
}

void markBox(cv::Mat& covered, const PenStroke& stroke) {
    cv::Rect box(stroke.points.front(), stroke.points.back());
    box += cv::Size(1, 1);
    const auto mark = [&](const cv::Rect& area, int value) {
        if (stroke.shape == PenStroke::Shape::Ellipse)
            markEllipse(covered, area, value);
        else if (const cv::Rect within = area & cv::Rect({}, covered.size()); !within.empty())
            covered(within).setTo(value);
    };
    mark(box, 255);
    const cv::Rect inside = box + cv::Point(stroke.width, stroke.width) - cv::Size(2 * stroke.width, 2 * stroke.width);
    if (!stroke.filled && !inside.empty())
        mark(inside, 0);
}

/// Stamps a round nib, exactly `width` across, along the segment. OpenCV's thick lines are a pixel wider than asked.
void markSegment(cv::Mat& covered, cv::Point from, cv::Point to, int width) {
    const cv::Rect reach(-width, -width, covered.cols + 2 * width, covered.rows + 2 * width);
    cv::Mat nib = cv::Mat::zeros(width, width, CV_8U);
    markEllipse(nib, {0, 0, width, width}, 255);
    cv::LineIterator line(reach, from, to);
    for (int i = 0; i < line.count; ++i, ++line) {
        const cv::Rect stamp(line.pos() - cv::Point((width - 1) / 2, (width - 1) / 2), nib.size());
        if (const cv::Rect within = stamp & cv::Rect({}, covered.size()); !within.empty())
            covered(within).setTo(255, nib(within - stamp.tl()));
    }
}

} // namespace

std::vector<cv::Point> parsePenPoints(std::string_view text) {
    std::vector<cv::Point> points;
    for (const std::string& pair : splitText(text, ',')) {
        const std::string_view both = trim(pair);
        const std::size_t gap = std::min(both.find(' '), both.size());
        const auto x = parseInteger(both.substr(0, gap));
        const auto y = parseInteger(trim(both.substr(gap)));
        const auto valid = [](const auto& at) { return at && *at >= -2 * maxSide && *at <= 2 * maxSide; };
        if (!valid(x) || !valid(y))
            throw UsageError("'" + std::string(both) +
                             "' is not a point; write x and y as integers, as in points=\"3 4, 10 12\"");
        points.emplace_back(static_cast<int>(*x), static_cast<int>(*y));
    }
    return points;
}

cv::Mat drawStroke(const cv::Mat& pixels, const PenStroke& stroke, double value) {
    cv::Mat covered = zeroPixels(pixels.size(), CV_8U);
    const std::vector<cv::Point>& points = stroke.points;
    switch (stroke.shape) {
    case PenStroke::Shape::Pencil:
        for (std::size_t i = 0; i < points.size(); ++i)
            markSegment(covered, points[i == 0 ? 0 : i - 1], points[i], stroke.width);
        break;
    case PenStroke::Shape::Line:
        markSegment(covered, points.front(), points.back(), stroke.width);
        break;
    case PenStroke::Shape::Rectangle:
    case PenStroke::Shape::Ellipse:
        markBox(covered, stroke);
        break;
    case PenStroke::Shape::Fill:
        markRegion(covered, pixels, points.back());
        break;
    }
    cv::Mat drawn = newPixels(pixels.size(), pixels.type());
    pixels.copyTo(drawn);
    return drawn.setTo(cv::Scalar::all(value), covered);
}

} // namespace gyxel::general
