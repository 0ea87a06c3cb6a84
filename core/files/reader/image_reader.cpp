#include "core/files/reader/image_reader.h"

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

void ImageReader::addSeries(ImageSeries stored) {
    if (stored.calibration.hasScale())
        stored.printResolution.reset();
    if (stored.orientation >= 5) {
        for (cv::Size& size : stored.levels)
            std::swap(size.width, size.height);
        std::swap(stored.calibration.pixelWidth, stored.calibration.pixelHeight);
        if (stored.printResolution)
            std::swap(stored.printResolution->pixelWidth, stored.printResolution->pixelHeight);
    }
    series_.push_back(std::move(stored));
}

Image ImageReader::read(ImagePart part) {
    return file_.withPathInErrors([&] {
        if (part.series < 0 || part.series >= std::ssize(series_))
            throw Error("there is no such series; choose one from 1 to " + std::to_string(series_.size()));
        const ImageSeries& series = series_[part.series];
        if (part.level < 0 || part.level >= std::ssize(series.levels))
            throw Error("there is no such level; choose one from 0 to " + std::to_string(series.levels.size() - 1));
        const cv::Size size = series.levels[part.level];
        part.x = checkedRange(part.x, size.width, "x");
        part.y = checkedRange(part.y, size.height, "y");
        part.z = checkedRange(part.z, series.axes.slices, "z");
        Calibration calibration = series.calibration;
        if (calibration.hasScale()) {
            calibration.pixelWidth *= static_cast<double>(series.levels.front().width) / size.width;
            calibration.pixelHeight *= static_cast<double>(series.levels.front().height) / size.height;
        }
        return readPart(part).withCalibration(calibration).withPalette(series.palette);
    });
}

} // namespace gyxel
