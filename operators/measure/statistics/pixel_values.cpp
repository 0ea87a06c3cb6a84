#include "operators/measure/statistics/pixel_values.h"

#include "core/base/limits.h"
#include "core/values/pixels.h"

#include <cmath>
#include <limits>

namespace gyxel::measures {
namespace {

template <class T>
double channelValue(const T* pixel, int channels, int channel) {
    if (channel != brightnessChannel || channels == 1)
        return pixel[std::max(channel, 0)];
    const double luminance = 0.299 * pixel[0] + 0.587 * pixel[1] + 0.114 * pixel[2];
    return std::is_integral_v<T> ? std::round(luminance) : luminance;
}

double interpolatedValue(const cv::Mat& pixels, int channel, cv::Point2d at) {
    at = {std::clamp(at.x, 0.0, pixels.cols - 1.0), std::clamp(at.y, 0.0, pixels.rows - 1.0)};
    const auto value = [&](int x, int y) {
        return visitSamples(pixels,
                            [&]<class T>(T) { return channelValue(pixels.ptr<T>(y, x), pixels.channels(), channel); });
    };
    const auto inRow = [&](int y) {
        return std::lerp(value(cvFloor(at.x), y), value(cvCeil(at.x), y), at.x - std::floor(at.x));
    };
    return std::lerp(inRow(cvFloor(at.y)), inRow(cvCeil(at.y)), at.y - std::floor(at.y));
}

} // namespace

std::vector<Tally> talliesOf(const cv::Mat& pixels, int channel, const cv::Mat& mask, Progress& progress) {
    // Small whole numbers are counted in place; the others are listed, a run of equal values as one.
    std::vector<std::int64_t> counts(pixels.depth() == CV_8U ? 1 << 8 : 1 << 16);
    const auto countable = static_cast<double>(counts.size());
    std::vector<Tally> tallies;
    visitSamples(pixels, [&]<class T>(T) {
        const int channels = pixels.channels();
        for (int y = 0; y < pixels.rows; ++y) {
            progress.check();
            checkMemory(3.0 * sizeof(Tally) * static_cast<double>(tallies.size()), "the list of this image's values");
            const std::uint8_t* wanted = mask.empty() ? nullptr : mask.ptr(y);
            const T* row = pixels.ptr<T>(y);
            for (int x = 0; x < pixels.cols; ++x) {
                const double value = channelValue(row + x * channels, channels, channel);
                if ((wanted && wanted[x] == 0) || !std::isfinite(value))
                    continue;
                if (value >= 0 && value < countable && value == static_cast<int>(value))
                    ++counts[static_cast<int>(value)];
                else if (!tallies.empty() && tallies.back().value == value)
                    tallies.back().weight = static_cast<double>(++tallies.back().count);
                else
                    tallies.push_back({value});
            }
        }
    });
    for (std::size_t value = 0; value < counts.size(); ++value) {
        if (counts[value] > 0)
            tallies.push_back({static_cast<double>(value), counts[value], static_cast<double>(counts[value])});
    }
    return merged(std::move(tallies));
}

std::vector<double> valuesAlong(const cv::Mat& pixels, int channel, cv::Point2d from, cv::Point2d to, int count,
                                int width, Progress& progress) {
    const cv::Point2d along = from == to ? cv::Point2d(1, 0) : (to - from) / cv::norm(to - from);
    const cv::Point2d step = (to - from) / std::max(count - 1, 1);
    const cv::Rect2d frame(-0.5, -0.5, pixels.cols, pixels.rows);
    std::vector<double> values(count);
    for (int i = 0; i < count; ++i) {
        progress.check();
        double sum = 0;
        int found = 0;
        for (int line = 0; line < width; ++line) {
            const cv::Point2d at = from + step * i + cv::Point2d(-along.y, along.x) * (line - (width - 1) / 2.0);
            if (!frame.contains(at))
                continue;
            if (const double value = interpolatedValue(pixels, channel, at); !std::isnan(value)) {
                sum += value;
                ++found;
            }
        }
        values[i] = found > 0 ? sum / found : std::numeric_limits<double>::quiet_NaN();
    }
    return values;
}

} // namespace gyxel::measures
