#include "core/files/strided/plane_series.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/reader/pixel_rules.h"
#include "core/files/tags/units.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

constexpr std::size_t maxSeries = 1 << 17;
constexpr int maxPages = 1 << 30;

[[noreturn]] void refuseSeriesCount() {
    refuseUnsupported("a file with so many series or channels");
}

} // namespace

int statedLength(double length) {
    if (!(length >= 1 && length <= maxPages) || length != std::floor(length))
        refuseDamaged("it states a size of " + formatNumber(length));
    return static_cast<int>(length);
}

std::vector<std::uint64_t> combinedOffsets(std::span<const StoredAxis> axes) {
    std::vector<std::uint64_t> offsets{0};
    for (const StoredAxis& axis : axes) {
        const std::size_t count = offsets.size();
        if (count * axis.length > maxSeries)
            refuseSeriesCount();
        for (std::size_t i = count; i < count * axis.length; ++i)
            offsets.push_back(offsets[i - count] + axis.step);
    }
    return offsets;
}

void SeriesCounter::add(std::size_t series, std::size_t channels) {
    series_ += series;
    channels_ += series * channels;
    if (series_ > maxSeries || channels_ > 8 * maxSeries)
        refuseSeriesCount();
    constexpr std::size_t bytesOfSeries = 1024;
    constexpr std::size_t bytesOfChannel = 256;
    checkMemory(static_cast<double>(series_ * bytesOfSeries + channels_ * bytesOfChannel), "the file's list of series");
}

ImageSeries planeSeries(std::int64_t width, std::int64_t height, SampleFormat format, bool isColour) {
    checkSides(width, height);
    return {.levels = {cv::Size(static_cast<int>(width), static_cast<int>(height))},
            .type = format.type(),
            .isColour = isColour,
            .isExact = !isColour && format.depth() != CV_64F && format.depth() != CV_8U};
}

Calibration micrometreCalibration(double metresX, double metresY, std::optional<double> metresZ) {
    const auto converted = [](double metres) { return convertLength(metres, "m", "µm"); };
    auto calibration = validCalibration(converted(metresX).value_or(0), converted(metresY).value_or(0), "µm");
    if (calibration && metresZ)
        calibration->pixelDepth = converted(*metresZ);
    return calibration.value_or(Calibration{});
}

std::optional<double> evenInterval(int frames, const std::function<double(int frame)>& secondsAt,
                                   ReadDiagnostics& diagnostics) {
    if (frames < 2)
        return std::nullopt;
    const double start = secondsAt(0);
    const double duration = secondsAt(frames - 1) - start;
    const double mean = duration / (frames - 1);
    if (!validSize(mean))
        return std::nullopt;
    constexpr int samples = 32;
    const double tolerance = std::max(mean / 2, duration / 50);
    for (int frame = 1; frame < frames - 1; frame += frames / samples + 1) {
        if (std::abs(secondsAt(frame) - start - frame * mean) > tolerance) {
            diagnostics.note("The frames are not evenly spaced in time, so the image has no frame interval.");
            return std::nullopt;
        }
    }
    return inSeconds(mean, "s");
}

Image readPlanes(const ImagePart& part, const ImageSeries& series,
                 const std::function<cv::Mat(Position, cv::Rect box)>& readPlane, ReadDiagnostics& diagnostics) {
    const Axes& axes = series.axes;
    const cv::Rect box = storedBox(part, series);
    const int count = statedLength(static_cast<double>(axes.channelCount()) * part.z.size() * axes.frames);
    checkStackSize(box.size(), series.pixelBytes(), count);
    std::vector<cv::Mat> pages;
    for (int frame = 0; frame < axes.frames; ++frame) {
        for (int slice = part.z.start; slice < part.z.end; ++slice) {
            for (int channel = 0; channel < axes.channelCount(); ++channel)
                pages.push_back(readPlane({channel, slice, frame}, box));
        }
    }
    return makeImage(std::move(pages), series, part, diagnostics);
}

} // namespace gyxel
