#include "operators/detection/sample/margins.h"

#include "operators/common/components.h"
#include "operators/common/masked_range.h"
#include "operators/common/quantile.h"
#include "operators/detection/sample/mask_parts.h"

#include <opencv2/imgproc.hpp>

namespace gyxel::detection {
namespace {

cv::Mat square(int radius) {
    return cv::Mat::ones(2 * radius + 1, 2 * radius + 1, CV_8U);
}

std::vector<cv::Rect> sidesOf(cv::Size size) {
    return {{0, 0, size.width, 1},
            {0, size.height - 1, size.width, 1},
            {0, 0, 1, size.height},
            {size.width - 1, 0, 1, size.height}};
}

int borderPixels(const cv::Mat1b& mask) {
    int count = 0;
    for (const cv::Rect& side : sidesOf(mask.size()))
        count += cv::countNonZero(mask(side));
    return count;
}

std::vector<float> valuesUnder(const cv::Mat1f& values, const cv::Mat1b& mask) {
    std::vector<float> found;
    for (int y = 0; y < values.rows; ++y) {
        for (int x = 0; x < values.cols; ++x) {
            if (mask(y, x) != 0)
                found.push_back(values(y, x));
        }
    }
    return found;
}

/// Padding is a rectangle at the border, or lies along much of it. A saturated object that the border cuts is neither.
std::vector<bool> likePadding(const std::vector<MaskPart>& parts, cv::Size image) {
    std::vector<bool> alike;
    for (const MaskPart& part : parts) {
        int contact = 0;
        for (const RowRun& run : part.runs)
            contact += run.y == 0 || run.y == image.height - 1 ? run.end - run.begin
                                                               : (run.begin == 0) + (run.end == image.width);
        const bool isLong =
            contact >= std::min(image.width, image.height) / 3 && double(contact) * contact >= 6.0 * part.area;
        alike.push_back(isLong || (contact > 0 && part.area == part.box.area() && part.area >= 256));
    }
    return alike;
}

cv::Mat withoutPaddingOf(double value, const cv::Mat1f& values, const cv::Mat1b& sample, Progress& progress) {
    int onBorder = 0;
    for (const cv::Rect& side : sidesOf(values.size()))
        onBorder += cv::countNonZero((values(side) == value) & sample(side));
    if (onBorder < std::min(values.rows, values.cols) / 4)
        return {};
    cv::Mat1b flat((values == value) & sample);
    // Single pixels of the sample may have the same value.
    cv::morphologyEx(flat, flat, cv::MORPH_OPEN, square(1));
    const Components flats(flat, Components::Phase::Object, Connectivity::Four, progress);
    const cv::Mat1b padding = flats.keep(likePadding(partsOf(flats, flat.rows), flat.size()), progress);
    const cv::Mat1b rest(sample & ~padding);
    const Components parts(rest, Components::Phase::Object, Connectivity::Four, progress);
    const std::vector<MaskPart> found = partsOf(parts, rest.rows);
    const int restArea = cv::countNonZero(rest);
    const int total = cv::countNonZero(sample);
    // The small parts are the lettering of a data bar.
    std::vector<bool> isField(found.size());
    int fieldArea = 0;
    for (std::size_t i = 0; i < found.size(); ++i) {
        isField[i] = found[i].area >= total / 5;
        fieldArea += isField[i] ? found[i].area : 0;
    }
    if (fieldArea == 0 || fieldArea < 0.9 * restArea || total - restArea < total / 400)
        return {};
    cv::Mat1b field = parts.keep(isField, progress);

    // Padding has long, smooth edges. Those of a clipped background or of pores wind through the image.
    cv::Mat1b inner;
    cv::erode(field, inner, square(1));
    const double edge = fieldArea - cv::countNonZero(inner);
    // A background comes down to the value at which it is clipped, but padding begins with a step.
    const double step = std::abs(quantile(valuesUnder(values, cv::Mat1b(field & ~inner)), 0.5) - value);
    if (step < 0.2 * std::abs(quantile(valuesUnder(values, field), 0.4) - value))
        return {};
    // A field has noise, and a drawn shape has none.
    const double even = cv::countNonZero((values.colRange(1, values.cols) == values.colRange(0, values.cols - 1)) &
                                         field.colRange(1, values.cols));
    const bool isRectangle = cv::boundingRect(field).area() == fieldArea;
    const bool isEnclosedObject = borderPixels(field) == 0 && !isRectangle && fieldArea < 0.4 * total;
    return edge > 6 * std::sqrt(fieldArea) || even > 0.9 * fieldArea || isEnclosedObject ? cv::Mat() : cv::Mat(field);
}

/// The filled convex hull of the largest part of `mask`; empty if that part fills less than half of it.
cv::Mat1b hullOfLargest(const cv::Mat1b& mask, Progress& progress) {
    const Components parts(mask, Components::Phase::Object, Connectivity::Four, progress);
    const std::vector<MaskPart> found = partsOf(parts, mask.rows);
    const auto largest = std::ranges::max_element(found, {}, &MaskPart::area);
    if (largest == found.end())
        return {};
    cv::Mat1b hull(mask.size(), 0);
    cv::fillConvexPoly(hull, hullOf({largest, 1}), 255);
    return 2 * largest->area < cv::countNonZero(hull) ? cv::Mat1b() : hull;
}

/// Whether most of the edge of `field` is a step down by at least `step`, within a few pixels.
bool hasSharpEdge(const cv::Mat1f& values, const cv::Mat1b& field, double step) {
    cv::Mat1b inner;
    cv::erode(field, inner, square(1));
    cv::Mat1f highest;
    cv::Mat1f lowest;
    cv::dilate(values, highest, square(2));
    cv::erode(values, lowest, square(2));
    const std::vector<float> steps = valuesUnder(cv::Mat1f(highest - lowest), cv::Mat1b(field & ~inner));
    const float usual = quantile(valuesUnder(cv::Mat1f(highest - lowest), cv::Mat1b(~field)), 0.3);
    return !steps.empty() && quantile(steps, 0.2) >= std::max<double>(step, 2.5 * usual);
}

} // namespace

cv::Mat withoutPadding(const cv::Mat1f& values, const cv::Mat1b& sample, Progress& progress) {
    const auto [least, most] = rangeWithin(values, sample);
    cv::Mat field;
    for (const double value : {least, most}) {
        if (const cv::Mat less = withoutPaddingOf(value, values, field.empty() ? cv::Mat(sample) : field, progress);
            !less.empty())
            field = less;
    }
    return field;
}

cv::Mat withoutSurroundings(const cv::Mat1f& values, const cv::Mat1b& sample, Progress& progress) {
    constexpr int reducedSide = 256;
    const int factor = std::max(2, (std::max(values.rows, values.cols) + reducedSide - 1) / reducedSide);
    const cv::Size size(values.cols / factor, values.rows / factor);
    if (std::min(size.width, size.height) < 16)
        return {};
    const cv::Rect covered({}, size * factor);
    cv::Mat1f small;
    cv::Mat1b inside;
    cv::resize(values(covered), small, size, 0, 0, cv::INTER_AREA);
    cv::resize(sample(covered), inside, size, 0, 0, cv::INTER_AREA);
    inside = inside == 255;
    cv::medianBlur(small, small, 3);

    const cv::Rect middle(size.width / 4, size.height / 4, size.width / 2, size.height / 2);
    const std::vector<float> central = valuesUnder(small(middle), inside(middle));
    if (central.empty())
        return {};
    const double dark = quantile(valuesUnder(small, inside), 0.01);
    // Objects, bright or dark, may fill much of the middle, so that no one statistic is sure to be the background.
    for (const double share : {0.1, 0.5}) {
        const double step = quantile(central, share) - dark;
        if (step < 0.4 * std::abs(dark))
            continue;
        const cv::Mat1b lit((small > dark + step / 3) & inside);
        const cv::Mat1b field = hullOfLargest(lit, progress);
        if (field.empty())
            continue;
        const cv::Mat1b outside(inside & ~field);
        const int area = cv::countNonZero(inside);
        const int outsideArea = cv::countNonZero(outside);
        if (outsideArea < area / 50 || outsideArea > area * 4 / 5 || cv::countNonZero(outside & lit) > outsideArea / 20)
            continue;
        const std::vector<float> around = valuesUnder(small, outside);
        if (step < 4 * (quantile(around, 0.7) - quantile(around, 0.3)) || !hasSharpEdge(small, field, step / 2))
            continue;
        // A single object is small, in pixels or beside the image.
        if (cv::boundingRect(field).width * factor < 110 || (borderPixels(field) == 0 && outsideArea > area * 3 / 5))
            continue;
        cv::Mat1b safe;
        cv::erode(field, safe, cv::getStructuringElement(cv::MORPH_ELLIPSE, {3, 3}), {-1, -1}, 2, cv::BORDER_CONSTANT,
                  0);
        cv::resize(safe, safe, covered.size(), 0, 0, cv::INTER_LINEAR);
        cv::copyMakeBorder(safe, safe, 0, values.rows - covered.height, 0, values.cols - covered.width,
                           cv::BORDER_REPLICATE);
        return (safe > 127) & sample;
    }
    return {};
}

} // namespace gyxel::detection
