#include "operators/detection/sample/lettering.h"

#include "operators/common/masked_range.h"
#include "operators/common/quantile.h"
#include "operators/detection/sample/grid_values.h"
#include "operators/detection/sample/mask_parts.h"

#include <opencv2/imgproc.hpp>

namespace gyxel::detection {
namespace {

constexpr int lowestLetter = 5;
constexpr int highestLetter = 120;

cv::Rect grown(cv::Rect box, int x, int y) {
    return {box.x - x, box.y - y, box.width + 2 * x, box.height + 2 * y};
}

bool isScaleBar(const MaskPart& part, cv::Size image) {
    const auto [shorter, longer] = std::minmax(part.box.width, part.box.height);
    const cv::Rect clear = grown(part.box, 1, 1);
    const cv::Rect core = cv::Rect({}, image) & clear;
    return longer >= 20 && longer >= 4 * shorter && part.area >= 0.95 * part.box.area() && core == clear;
}

/// The area of a disc is 3 times the square of its half width, and that of a letter 10 times or more.
bool isMadeOfStrokes(const MaskPart& part) {
    cv::Mat1b shape(part.box.size() + cv::Size(2, 2), 0);
    part.paint(shape, part.box.tl() - cv::Point(1, 1));
    cv::Mat1f distances;
    cv::distanceTransform(shape, distances, cv::DIST_L2, cv::DIST_MASK_3);
    double deepest = 0;
    cv::minMaxLoc(distances, nullptr, &deepest);
    return part.area >= 12 * (deepest - 0.5) * (deepest - 0.5);
}

/// Joins letters into lines, and keeps the lines of three or more, and those near one of `boxes`.
void addLines(std::vector<cv::Rect> letters, std::vector<cv::Rect>& boxes) {
    struct Line {
        cv::Rect box;
        int base;
        int height;
        int count;
        int onBase;
    };
    std::ranges::sort(letters, {}, [](const cv::Rect& box) { return std::pair(box.x, box.y); });
    std::vector<Line> lines;
    for (const cv::Rect& letter : letters) {
        const auto line = std::ranges::find_if(lines, [&](const Line& each) {
            const int shared = std::min(each.box.br().y, letter.br().y) - std::max(each.box.y, letter.y);
            return letter.x - each.box.br().x <= 3 * each.height / 2 &&
                   2 * shared > std::max(each.height, letter.height);
        });
        if (line == lines.end()) {
            lines.push_back({letter, letter.br().y, letter.height, 1, 1});
            continue;
        }
        line->box |= letter;
        ++line->count;
        line->onBase += std::abs(letter.br().y - line->base) <= 1 ? 1 : 0;
    }
    const std::vector<cv::Rect> bars = boxes;
    for (const Line& line : lines) {
        const auto isNear = [&](const cv::Rect& bar) {
            return !(grown(bar, line.height, 2 * line.height) & line.box).empty();
        };
        const bool isJoinedWord =
            line.count == 2 && line.onBase == 2 && line.box.width >= 3 * line.height && line.height < 25;
        if (line.onBase >= 3 || isJoinedWord || std::ranges::any_of(bars, isNear))
            boxes.push_back(grown(line.box, line.height / 2, line.height / 4));
    }
}

void addLetteringIn(double ink, double usual, const cv::Mat1f& values, const cv::Mat1b& sample,
                    std::vector<cv::Rect>& boxes, Progress& progress) {
    const double halfway = (ink + usual) / 2;
    const cv::Mat1b inked((ink > usual ? values > halfway : values < halfway) & sample);
    // Compression moves the ink's value a little.
    const double tolerance = std::abs(ink - usual) / 32;
    std::vector<cv::Rect> found;
    std::vector<cv::Rect> letters;
    for (const MaskPart& part : partsOf(inked, progress)) {
        if (part.area < 8)
            continue;
        int pure = 0;
        for (const RowRun& run : part.runs)
            pure += static_cast<int>(std::count_if(values[run.y] + run.begin, values[run.y] + run.end,
                                                   [&](float value) { return std::abs(value - ink) <= tolerance; }));
        const bool isLetterSized = part.box.height >= lowestLetter && part.box.height <= highestLetter &&
                                   part.box.width <= 6 * part.box.height;
        if (2 * pure >= part.area && isScaleBar(part, values.size()))
            found.push_back(part.box);
        else if (4 * pure >= part.area && isLetterSized && isMadeOfStrokes(part))
            letters.push_back(part.box);
    }
    // So many are the sample itself.
    if (found.size() > 3 || letters.size() > 300)
        return;
    addLines(std::move(letters), found);
    for (const cv::Rect& box : found)
        boxes.push_back(grown(box, 3, 3) & cv::Rect({}, values.size()));
}

} // namespace

std::vector<cv::Rect> findLettering(const cv::Mat1f& values, const cv::Mat1b& sample, Progress& progress) {
    const std::vector<float> some = valuesOnGrid(sample, 128, values);
    const ValueRange range = rangeWithin(values, sample);
    const double least = range.least;
    const double most = range.most;
    // In a mask or a drawing, the objects themselves are written in those values.
    const auto extremes = std::ranges::count_if(some, [&](float value) { return value == least || value == most; });
    if (extremes == std::ssize(some))
        return {};
    const double usual = quantile(some, 0.5);
    std::vector<cv::Rect> boxes;
    for (const double ink : {most, least}) {
        // Halfway to the ink must lie outside the noise.
        const double spread = std::min(quantile(some, 0.7) - usual, usual - quantile(some, 0.3));
        if (std::abs(ink - usual) > 3 * spread && std::abs(ink - usual) > (most - least) / 8 &&
            cv::countNonZero((values == ink) & sample) >= 12)
            addLetteringIn(ink, usual, values, sample, boxes, progress);
    }
    return boxes;
}

} // namespace gyxel::detection
