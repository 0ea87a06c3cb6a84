#include "operators/general/threshold/noise_check.h"

#include "core/values/pixels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace gyxel::general {

bool cutsNoise(const cv::Mat& grey, const cv::Mat& region, double level) {
    std::vector<double> values;
    double changes = 0;
    const auto isInside = [&](int x, int y) { return region.empty() || region.at<std::uint8_t>(y, x) != 0; };
    // Odd strides, which fall in step with few patterns.
    visitSamples(grey, [&]<class T>(T) {
        for (int y = 0; y + 1 < grey.rows; y += grey.rows / 128 | 1) {
            for (int x = 0; x + 1 < grey.cols; x += grey.cols / 128 | 1) {
                const double value = grey.at<T>(y, x);
                if (!isInside(x, y) || !isInside(x + 1, y) || !isInside(x, y + 1) || !std::isfinite(value))
                    continue;
                values.push_back(value);
                for (const double next : {grey.at<T>(y, x + 1), grey.at<T>(y + 1, x)})
                    changes += (next > level) != (value > level) ? 0.5 : 0;
            }
        }
    });
    std::array<double, 2> counts{};
    std::array<double, 2> sums{};
    for (const double value : values) {
        counts[value > level ? 1 : 0] += 1;
        sums[value > level ? 1 : 0] += value;
    }
    const double total = counts[0] + counts[1];
    if (total < 256 || std::min(counts[0], counts[1]) < total / 500)
        return false;
    const double dark = sums[0] / counts[0];
    const double bright = sums[1] / counts[1];
    const auto isMidway = [&](double value) { return std::abs(value - (dark + bright) / 2) < 0.3 * (bright - dark); };
    // Noise of one or two counts has no values midway.
    const bool isWithinRounding =
        grey.depth() != CV_32F && bright - dark < 2.5 && std::ranges::max(values) - std::ranges::min(values) > 1;
    const double byChance = 2 * counts[0] * counts[1] / total;
    return changes > 0.3 * byChance &&
           (isWithinRounding || static_cast<double>(std::ranges::count_if(values, isMidway)) > 0.22 * total);
}

} // namespace gyxel::general
