#include "operators/measure/strands/sections.h"

#include "operators/measure/shapes/moments.h"

#include <algorithm>
#include <cmath>

namespace gyxel::measure {

void smoothCentres(std::vector<CrossSection>& sections, int reach) {
    const auto count = static_cast<int>(sections.size());
    std::vector<cv::Point2d> sums(count + 1);
    for (int i = 0; i < count; ++i)
        sums[i + 1] = sums[i] + sections[i].centre;
    for (int i = 1; i + 1 < count; ++i) {
        const int half = std::min({reach, i, count - 1 - i});
        sections[i].centre = (sums[i + half + 1] - sums[i - half]) / (2 * half + 1);
    }
}

double CrossSection::calibratedWidth(cv::Size2d pixel) const {
    return width * pixel.area() / cv::norm(calibrated(along, pixel));
}

double coverageAt(const cv::Mat& mask, cv::Point2d at) {
    const int left = cvFloor(at.x);
    const int top = cvFloor(at.y);
    if (left >= 0 && top >= 0 && left + 1 < mask.cols && top + 1 < mask.rows) {
        const std::uint8_t* upper = mask.ptr(top) + left;
        const std::uint8_t* lower = upper + mask.step;
        if (upper[0] != 0 && upper[1] != 0 && lower[0] != 0 && lower[1] != 0)
            return 1;
    }
    const auto pixel = [&](int x, int y) {
        return x >= 0 && y >= 0 && x < mask.cols && y < mask.rows && mask.at<std::uint8_t>(y, x) != 0 ? 1.0 : 0.0;
    };
    const auto inRow = [&](int y) { return pixel(left, y) + (pixel(left + 1, y) - pixel(left, y)) * (at.x - left); };
    const double upper = inRow(top);
    return upper + (inRow(top + 1) - upper) * (at.y - top);
}

double distanceToEdge(const cv::Mat& mask, cv::Point2d from, cv::Point2d direction, double limit) {
    constexpr double step = 0.5;
    double inside = coverageAt(mask, from);
    for (int i = 0; inside >= 0.5 && i * step < limit; ++i) {
        const double next = coverageAt(mask, from + direction * ((i + 1) * step));
        if (next < 0.5)
            return std::min((i + (inside - 0.5) / (inside - next)) * step, limit);
        inside = next;
    }
    return inside >= 0.5 ? limit : 0;
}

double distanceToBorder(cv::Size imageSize, cv::Point2d at) {
    return std::min({at.x, at.y, imageSize.width - 1 - at.x, imageSize.height - 1 - at.y}) + 0.5;
}

std::vector<CrossSection> sectionsAlong(const cv::Mat& mask, std::span<const Vertex> vertices) {
    const auto count = static_cast<int>(vertices.size());
    std::vector<CrossSection> sections(count);
    for (int i = 0; i < count; ++i) {
        const cv::Point2d here = pointOf(vertices[i]);
        const double radius = vertices[i].radius;
        const int reach = std::max(5, static_cast<int>(radius));
        CrossSection& section = sections[i];
        section.along =
            unitVector(pointOf(vertices[std::min(i + reach, count - 1)]) - pointOf(vertices[std::max(i - reach, 0)]));
        const cv::Point2d across(-section.along.y, section.along.x);
        // The inscribed disc is known to be object.
        const double clear = std::max(std::floor(0.95 * radius - 2.5), 0.0);
        const double limit = 1.15 * radius + 2 - clear;
        const double left = distanceToEdge(mask, here + across * clear, across, limit);
        const double right = distanceToEdge(mask, here - across * clear, -across, limit);
        section.isClean = left < limit && right < limit && left + right > 0;
        section.width = section.isClean ? 2 * clear + left + right : 2 * radius;
        section.centre = section.isClean ? here + across * ((left - right) / 2) : here;
        section.meetsBorder = distanceToBorder(mask.size(), here + across * (clear + left)) < 0.25 ||
                              distanceToBorder(mask.size(), here - across * (clear + right)) < 0.25;
    }
    smoothCentres(sections, 3);
    smoothCentres(sections, 2);
    return sections;
}

} // namespace gyxel::measure
