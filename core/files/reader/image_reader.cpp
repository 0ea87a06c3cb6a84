#include "core/files/reader/image_reader.h"

#include "core/files/bytes/path_within.h"
#include "core/files/tags/side_file.h"

namespace gyxel {
namespace {

cv::Range checkedRange(cv::Range range, int length, const std::string& axis) {
    if (range == cv::Range::all())
        return {0, length};
    if (range.start < 0 || range.start >= range.end || range.end > length)
        throw Error(axis + "=" + std::to_string(range.start) + ":" + std::to_string(range.end) +
                    " is empty or outside the image; choose a range within 0:" + std::to_string(length));
    return range;
}

} // namespace

Calibration calibrationAt(const ImageSeries& series, int level) {
    if (level > 0 && !series.statedLevels.empty())
        return series.statedLevels[level].calibration;
    Calibration calibration = series.calibration;
    if (calibration.hasScale()) {
        calibration.pixelWidth *= static_cast<double>(series.levels.front().width) / series.levels[level].width;
        calibration.pixelHeight *= static_cast<double>(series.levels.front().height) / series.levels[level].height;
    }
    return calibration;
}

Acquisition acquisitionOf(const ImageSeries& series, const ImagePart& part) {
    Acquisition acquisition = series.acquisition;
    if (auto& rows = acquisition.dataBarRows) {
        const int height = series.levels.front().height;
        const auto barTop = static_cast<int>(std::int64_t{height - *rows} * series.levels[part.level].height / height);
        rows = std::clamp(part.y.end - barTop, 0, part.y.size());
    }
    return acquisition;
}

void ImageReader::addSeries(ImageSeries stored) {
    stored.axes.isVolume = stored.axes.isVolume && stored.axes.slices > 1;
    if (stored.calibration.hasScale())
        stored.printResolution.reset();
    if (std::ssize(stored.acquisition.channelColours) != stored.axes.channelCount())
        stored.acquisition.channelColours.clear();
    if (auto& rows = stored.acquisition.dataBarRows;
        rows && (*rows < 0 || *rows >= stored.levels.front().height || stored.orientation > 1))
        rows.reset();
    if (stored.orientation >= 5) {
        for (cv::Size& size : stored.levels)
            std::swap(size.width, size.height);
        std::swap(stored.calibration.pixelWidth, stored.calibration.pixelHeight);
        if (stored.printResolution)
            std::swap(stored.printResolution->pixelWidth, stored.printResolution->pixelHeight);
    }
    series_.push_back(std::move(stored));
}

std::optional<std::filesystem::path> ImageReader::findNamed(std::string_view name) {
    if (file_.path.empty())
        return std::nullopt;
    std::error_code ignored;
    auto path = pathWithin(is_directory(file_.path, ignored) ? file_.path : file_.path.parent_path(), name);
    if (!is_regular_file(path, ignored))
        return std::nullopt;
    otherFiles_.push_back(path);
    return path;
}

std::optional<InputFile> ImageReader::openNamed(std::string_view name) {
    const auto path = findNamed(name);
    return path ? std::optional(mapFile(*path)) : std::nullopt;
}

void ImageReader::readSideFile() {
    ImageSeries& series = series_.front();
    if (file_.path.empty() || series_.size() > 1 || series.kind || series.calibration.hasScale())
        return;
    if (const auto path = applySideFile(file_.path, series, diagnostics_))
        otherFiles_.push_back(*path);
}

ImagePart ImageReader::resolve(ImagePart part) const {
    return file_.withPathInErrors([&] {
        if (part.series < 0 || part.series >= std::ssize(series_))
            throw Error("there is no such series; choose one from 1 to " + std::to_string(series_.size()));
        const ImageSeries& series = series_[part.series];
        if (part.level < 0 || part.level >= std::ssize(series.levels))
            throw Error("there is no such level; choose one from 0 to " + std::to_string(series.levels.size() - 1));
        const cv::Size size = series.levels[part.level];
        part.x = checkedRange(part.x, size.width, "x");
        part.y = checkedRange(part.y, size.height, "y");
        part.z = checkedRange(part.z, series.slicesAt(part.level), "z");
        return part;
    });
}

Image ImageReader::read(ImagePart part) {
    part = resolve(part);
    const ImageSeries& series = series_[part.series];
    return file_.withPathInErrors([&] {
        return readPart(part)
            .withCalibration(calibrationAt(series, part.level))
            .withPalette(series.palette)
            .withAcquisition(acquisitionOf(series, part));
    });
}

} // namespace gyxel
