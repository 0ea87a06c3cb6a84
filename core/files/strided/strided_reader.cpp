#include "core/files/strided/strided_reader.h"

#include <algorithm>

namespace gyxel {
namespace {

/// In floating point, which cannot overflow and is exact for any size of file.
void checkExtent(const StridedImage& image, cv::Size size) {
    std::vector<StoredAxis> axes = image.others;
    axes.insert(axes.end(), {image.slices, image.frames});
    const auto reach = [](int length, std::uint64_t step) { return (length - 1.0) * static_cast<double>(step); };
    double planes = 1;
    double lastPlane = 0;
    for (const StoredAxis& axis : axes) {
        planes *= axis.length;
        lastPlane += reach(axis.length, axis.step);
    }
    double needed = 0;
    for (const StridedPlane& plane : image.channels) {
        const auto available = static_cast<double>(plane.bytes.bytes.size());
        const double last = static_cast<double>(std::ranges::max(plane.offsets)) + lastPlane +
                            reach(size.height, plane.rowStep) + reach(size.width, plane.pixelStep);
        needed += planes * cv::Size2d(size).area() * plane.format.bytes;
        if (last + plane.format.bytes > available || needed > available)
            throw Error("the file is cut short, or states more pixels than it holds; copy or export it again");
    }
    statedLength(planes * static_cast<double>(image.channels.size()));
}

} // namespace

void StridedReader::addImage(ImageSeries series, StridedImage image) {
    checkExtent(image, series.levels.front());
    series.axes.slices = image.slices.length;
    series.axes.frames = image.frames.length;
    const std::vector<std::uint64_t> offsets = combinedOffsets(image.others);
    counter_.add(offsets.size(), image.channels.size());
    const std::string name = series.name.empty() ? "" : series.name + " ";
    for (std::size_t i = 0; i < offsets.size(); ++i) {
        if (offsets.size() > 1)
            series.name = name + "(" + std::to_string(i + 1) + ")";
        addSeries(series);
        starts_.push_back({images_.size(), offsets[i]});
    }
    images_.push_back(std::move(image));
}

void StridedReader::leaveOut(const std::string& name, const std::string& what) {
    constexpr int mostWarnings = 10;
    if (leftOut_ == 0)
        firstLeftOut_ = what;
    if (++leftOut_ <= mostWarnings)
        diagnostics_.warn("'" + name + "' was left out, since " + what +
                          " cannot be read; if you need it, export it from the instrument's software.");
    else
        diagnostics_.warn("Further images were left out too; export them from the instrument's software.");
}

void StridedReader::requireImage() const {
    if (!images_.empty())
        return;
    if (leftOut_ > 0)
        refuseUnsupported(firstLeftOut_);
    throw Error("the file holds no image; choose another file");
}

Image StridedReader::readPart(const ImagePart& part) {
    const SeriesStart& start = starts_[part.series];
    const StridedImage& image = images_[start.image];
    const auto readPlane = [&](Position position, cv::Rect box) {
        StridedPlane plane = image.channels[position.channel];
        for (std::uint64_t& offset : plane.offsets)
            offset += start.offset + position.slice * image.slices.step + position.frame * image.frames.step;
        return readBox(plane, box, diagnostics_);
    };
    return readPlanes(part, series()[part.series], readPlane, diagnostics_);
}

} // namespace gyxel
