#include "operators/measure/split/square_pixels.h"

#include "operators/common/lines.h"

#include <algorithm>
#include <tuple>

namespace gyxel::measure {
namespace {

/// The row of the stretched grid under the centre of row `y`.
int centreRow(int y, int rows, int stretchedRows) {
    return static_cast<int>((2 * std::int64_t{y} + 1) * stretchedRows / (2 * std::int64_t{rows}));
}

/// What lies beside a stretch of pixels that are object in only one of two rows.
enum class Flank { Background, Object, CornerContact };

/// How far the object reaches toward the other row, from 0 to 1, at the share `along` of such a stretch.
double reachBetweenRows(Flank left, Flank right, double along) {
    if (left == Flank::CornerContact || right == Flank::CornerContact)
        return 0.5;
    if (left != right)
        return left == Flank::Object ? 1 - along : along;
    // A parabola with a mean of one half, so that the area stays.
    const double cap = 3 * along * (1 - along);
    return left == Flank::Object ? 1 - cap : cap;
}

/// Fills the rows of `stretched` between `top` and `bottom`, which are copies of neighbouring rows of the mask.
void fillBetween(cv::Mat& stretched, int top, int bottom) {
    const std::uint8_t* upper = stretched.ptr(top);
    const std::uint8_t* lower = stretched.ptr(bottom);
    const auto stateAt = [&](int x) { return std::pair(upper[x] != 0, lower[x] != 0); };
    for (int begin = 0, end = 0; begin < stretched.cols; begin = end) {
        const auto state = stateAt(begin);
        while (end < stretched.cols && stateAt(end) == state)
            ++end;
        const auto flankAt = [&](int x) {
            if (x < 0 || x == stretched.cols || upper[x] + lower[x] == 0)
                return Flank::Background;
            return upper[x] != 0 && lower[x] != 0 ? Flank::Object : Flank::CornerContact;
        };
        for (int y = top + 1; y < bottom; ++y) {
            std::uint8_t* row = stretched.ptr(y);
            if (state.first == state.second) {
                std::fill(row + begin, row + end, state.first ? 255 : 0);
                continue;
            }
            const double away = static_cast<double>(state.first ? y - top : bottom - y) / (bottom - top);
            for (int x = begin; x < end; ++x) {
                const double along = (x + 0.5 - begin) / (end - begin);
                row[x] = away <= reachBetweenRows(flankAt(begin - 1), flankAt(end), along) ? 255 : 0;
            }
        }
    }
}

/// Where a cut runs along `row`, between the labels `above` and `below`, gives half of that stretch to each.
void shareAlongCuts(int* row, const int* above, const int* below, int length) {
    for (int begin = 0, end = 0; begin < length; begin = end) {
        const auto labelsAt = [&](int x) { return std::tuple(above[x], below[x], row[x] != 0); };
        while (end < length && labelsAt(end) == labelsAt(begin))
            ++end;
        if (above[begin] == 0 || below[begin] == 0 || row[begin] == 0 || above[begin] == below[begin])
            continue;
        const int half = (end - begin) / 2;
        std::fill_n(row + begin, half, above[begin]);
        std::fill_n(row + end - half, half, below[begin]);
    }
}

} // namespace

cv::Mat stretchedMask(const cv::Mat& mask, int rows, Progress& progress) {
    cv::Mat stretched = newPixels({mask.cols, rows}, CV_8U);
    const auto centre = [&](int y) { return centreRow(y, mask.rows, rows); };
    for (int y = 0; y < mask.rows; ++y) {
        for (int row = y == 0 ? 0 : centre(y); row < (y + 1 == mask.rows ? rows : centre(y) + 1); ++row)
            std::copy_n(mask.ptr(y), mask.cols, stretched.ptr(row));
    }
    forEachLine(mask.rows - 1, progress, [&](int y) { fillBetween(stretched, centre(y), centre(y + 1)); });
    return stretched;
}

cv::Mat unstretchedLabels(const cv::Mat& labels, int rows) {
    cv::Mat sampled = newPixels({labels.cols, rows}, CV_32S);
    for (int y = 0; y < rows; ++y) {
        const int centre = centreRow(y, rows, labels.rows);
        std::copy_n(labels.ptr<int>(centre), labels.cols, sampled.ptr<int>(y));
        if (labels.rows >= 3 * rows)
            shareAlongCuts(sampled.ptr<int>(y), labels.ptr<int>(centre - 1), labels.ptr<int>(centre + 1), labels.cols);
    }
    return sampled;
}

} // namespace gyxel::measure
