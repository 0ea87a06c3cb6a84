#include "operators/measure/statistics/pixel_values.h"

#include "core/base/limits.h"
#include "core/values/pixels.h"
#include "core/values/row_bands.h"
#include "operators/common/levels.h"
#include "operators/common/runs.h"

#include <cmath>
#include <limits>
#include <mutex>
#include <numeric>

namespace gyxel::measure {
namespace {

template <class T>
double channelValue(const T* pixel, int channels, int channel) {
    if (channel != brightnessChannel || channels == 1)
        return pixel[std::max(channel, 0)];
    const double luminance = 0.299 * pixel[0] + 0.587 * pixel[1] + 0.114 * pixel[2];
    return std::is_integral_v<T> ? std::round(luminance) : luminance;
}

/// Calls `take(value)` for each value of a channel in `rows`, where `mask` is set or is empty.
template <class T, class Take>
void forEachValue(const cv::Mat& pixels, int channel, const cv::Mat& mask, cv::Range rows, const Take& take) {
    const int channels = pixels.channels();
    for (int y = rows.start; y < rows.end; ++y) {
        const T* row = pixels.ptr<T>(y);
        const auto takeRun = [&](int begin, int end) {
            for (int x = begin; x < end; ++x)
                take(channelValue(row + x * channels, channels, channel));
        };
        if (mask.empty())
            takeRun(0, pixels.cols);
        else
            forEachObjectRun(mask.ptr(y), pixels.cols, takeRun);
    }
}

/// Counts 32-bit levels in a hash table. A collision moves the earlier count to a list, so few distinct levels leave
/// little to sort.
class LevelCounts {
public:
    struct Entry {
        std::int32_t level = 0;
        std::uint32_t count = 0;
    };

    void add(std::int32_t level) {
        constexpr std::uint32_t goldenRatio = 0x9E3779B9;
        Entry& slot = slots_[static_cast<std::uint32_t>(level) * goldenRatio >> (32 - slotBits)];
        if (slot.level != level) {
            if (slot.count > 0)
                listed_.push_back(slot);
            slot = {level, 0};
        }
        ++slot.count;
    }

    std::size_t listedCount() const { return listed_.size(); }

    /// In order of level, by a radix sort. A level may have several entries.
    std::vector<Entry> sorted() && {
        std::ranges::copy_if(slots_, std::back_inserter(listed_), [](Entry slot) { return slot.count > 0; });
        constexpr int digitBits = 11;
        std::vector<Entry> moved(listed_.size());
        for (int shift = 0; shift < 32; shift += digitBits) {
            const auto digit = [shift](Entry entry) {
                return (static_cast<std::uint32_t>(entry.level) ^ 0x80000000U) >> shift & ((1U << digitBits) - 1);
            };
            std::vector<std::size_t> places((1U << digitBits) + 1);
            for (const Entry entry : listed_)
                ++places[digit(entry) + 1];
            std::partial_sum(places.begin(), places.end(), places.begin());
            for (const Entry entry : listed_)
                moved[places[digit(entry)]++] = entry;
            listed_.swap(moved);
        }
        return std::move(listed_);
    }

private:
    static constexpr int slotBits = 16;
    std::vector<Entry> slots_ = std::vector<Entry>(std::size_t{1} << slotBits);
    std::vector<Entry> listed_;
};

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

/// As `valuesThrough`, in one slice.
std::vector<double> valuesAlong(const cv::Mat& pixels, int channel, cv::Point2d from, cv::Point2d to, int count,
                                int width, Progress& progress) {
    const cv::Point2d along = from == to ? cv::Point2d(1, 0) : (to - from) / cv::norm(to - from);
    const cv::Point2d step = (to - from) / std::max(count - 1, 1);
    const cv::Rect2d bounds(-0.5, -0.5, pixels.cols, pixels.rows);
    std::vector<double> values(count);
    for (int i = 0; i < count; ++i) {
        progress.check();
        double sum = 0;
        int found = 0;
        for (int line = 0; line < width; ++line) {
            const cv::Point2d at = from + step * i + cv::Point2d(-along.y, along.x) * (line - (width - 1) / 2.0);
            if (!bounds.contains(at))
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

} // namespace

std::vector<ValueCount> valueCountsOf(const cv::Mat& pixels, int channel, const cv::Mat& mask, Progress& progress) {
    std::vector<ValueCount> counts;
    const auto add = [&](double value, std::int64_t count) {
        counts.push_back({value, count, static_cast<double>(count)});
    };
    visitSamples(pixels, [&]<class T>(T) {
        if constexpr (sizeof(T) <= 2) {
            std::vector<int> tally(std::size_t{1} << 8 * sizeof(T));
            for (int y = 0; y < pixels.rows; ++y) {
                progress.check();
                forEachValue<T>(pixels, channel, mask, {y, y + 1},
                                [&](double value) { ++tally[static_cast<T>(value)]; });
            }
            for (int value = 0; value < std::ssize(tally); ++value) {
                if (tally[value] > 0)
                    add(value, tally[value]);
            }
        } else {
            // The luminance of floats needs more than 32 bits.
            const bool isLuminance = channel == brightnessChannel && pixels.channels() > 1;
            LevelCounts levels;
            const auto take = [&](double value) {
                if (std::isfinite(value) && isLuminance)
                    add(value, 1);
                else if (std::isfinite(value))
                    levels.add(std::is_integral_v<T> ? static_cast<std::int32_t>(value)
                                                     : levelOf(static_cast<float>(value)));
            };
            for (int y = 0; y < pixels.rows; ++y) {
                progress.check();
                checkMemory(2.0 * sizeof(ValueCount) * static_cast<double>(levels.listedCount() + counts.size()),
                            "the list of this image's values");
                forEachValue<T>(pixels, channel, mask, {y, y + 1}, take);
            }
            const std::vector<LevelCounts::Entry> entries = std::move(levels).sorted();
            counts.reserve(entries.size());
            for (const auto [level, count] : entries)
                add(std::is_integral_v<T> ? static_cast<double>(level) : floatOf(level), count);
        }
    });
    return merged(std::move(counts));
}

std::vector<HistogramBin> binnedPixels(const cv::Mat& pixels, const cv::Mat& mask, const Binning& binning,
                                       int maxUnitBins, Progress& progress) {
    if (pixels.depth() != CV_32F)
        return binned(valueCountsOf(pixels, brightnessChannel, mask, progress), binning, maxUnitBins);

    // Floats are nearly all distinct, so two passes are quicker than a sort.
    std::mutex guard;
    ValueSpan span;
    forEachRowBand(pixels, [&](cv::Range rows) {
        progress.check();
        ValueSpan own;
        forEachValue<float>(pixels, brightnessChannel, mask, rows, [&](double value) {
            // The sum turns −0 into 0.
            if (std::isfinite(value))
                own.add(value + 0.0);
        });
        const std::scoped_lock lock(guard);
        span.add(own);
    });
    const std::vector<HistogramBin> edges = emptyBins(span, binning, maxUnitBins);
    std::vector<HistogramBin> bins = edges;
    if (bins.empty())
        return bins;
    const auto last = static_cast<double>(bins.size() - 1);
    const double binsPerUnit = (last + 1) / std::max(bins.back().to - bins.front().from, 1e-300);
    forEachRowBand(pixels, [&](cv::Range rows) {
        progress.check();
        std::vector<int> own(edges.size());
        forEachValue<float>(pixels, brightnessChannel, mask, rows, [&](double value) {
            if (std::isfinite(value) && binning.takes(value))
                ++own[binOf(value, edges,
                            static_cast<int>(std::clamp((value - edges.front().from) * binsPerUnit, 0.0, last)))];
        });
        const std::scoped_lock lock(guard);
        for (std::size_t i = 0; i < bins.size(); ++i) {
            bins[i].count += own[i];
            bins[i].weight += own[i];
        }
    });
    return bins;
}

std::vector<double> valuesThrough(const std::vector<cv::Mat>& slices, int channel, cv::Point3d from, cv::Point3d to,
                                  int count, int width, Progress& progress) {
    const auto inSlice = [&](int z) {
        return valuesAlong(slices[z], channel, {from.x, from.y}, {to.x, to.y}, count, width, progress);
    };
    if (slices.size() == 1)
        return inSlice(0);
    std::vector<double> values(count);
    for (int z = cvFloor(std::min(from.z, to.z)); z <= cvCeil(std::max(from.z, to.z)); ++z) {
        const std::vector<double> own = inSlice(z);
        for (int i = 0; i < count; ++i) {
            if (const double share = 1 - std::abs(std::lerp(from.z, to.z, i / std::max(count - 1.0, 1.0)) - z);
                share > 0)
                values[i] += share * own[i];
        }
    }
    return values;
}

} // namespace gyxel::measure
