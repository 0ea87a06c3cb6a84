#include "core/files/reader/named_image.h"

#include "core/base/limits.h"
#include "core/files/arrays/raw_reader.h"
#include "core/files/arrays/slice_folder.h"
#include "core/files/reader/converters.h"
#include "core/files/reader/image_format.h"

#include <opencv2/core.hpp>

namespace gyxel {
namespace {

/// Whether every image that holds `box` has its kind and its type.
bool settlesKind(const Image& box) {
    // Elsewhere there may be a number that int32 cannot hold.
    if (box.type() == SampleType::Int32)
        return box.kind() != Kind::Grey;
    if (box.kind() != Kind::Grey && box.kind() != Kind::Colour)
        return true;
    return std::ranges::any_of(box.pages(), [](const cv::Mat& page) {
        if (page.channels() == 1)
            return page.depth() != CV_8U || cv::countNonZero((page != 0) & (page != 255)) > 0;
        std::vector<cv::Mat> colours;
        cv::split(page, colours);
        return !samePixels(colours[0], colours[1]) || !samePixels(colours[0], colours[2]);
    });
}

cv::Range middleOf(cv::Range range, int length) {
    const int start = range.start + std::max(range.size() - length, 0) / 2;
    return {start, std::min(start + length, range.end)};
}

/// Whether the part is a volume. Throws if the option `volume` cannot apply.
bool isVolumePart(const ImageReader& reader, const OpenOptions& options) {
    const ImagePart part = reader.resolve(options.part());
    if (options.isVolume && part.z.size() < 2)
        throw Error(reader.path().string() + ": a volume needs two slices or more; open it without the option "
                                             "volume, and say with set_axes which pages are slices");
    return part.z.size() > 1 && (options.isVolume || reader.series()[part.series].axes.isVolume);
}

} // namespace

std::unique_ptr<ImageReader> openNamedImage(const InputFile& file, const OpenOptions& options) {
    if (options.isStack)
        return file.withPathInErrors([&] { return openSliceFolder(file); });
    if (options.raw)
        return file.withPathInErrors([&] { return openRaw(file, *options.raw); });
    if (auto converted = openConverted(file))
        return converted;
    return openImage(file);
}

Image readNamedImage(ImageReader& reader, const OpenOptions& options) {
    const bool isVolume = isVolumePart(reader, options);
    const Image image = reader.read(options.part());
    Axes axes = image.axes();
    axes.isVolume = isVolume;
    return image.withAxes(axes);
}

ImageSeries describeNamedImage(ImageReader& reader, const OpenOptions& options) {
    const bool isVolume = isVolumePart(reader, options);
    const ImagePart part = reader.resolve(options.part());
    const ImageSeries& whole = reader.series()[part.series];
    ImageSeries described = whole;
    if (!whole.isExact) {
        constexpr double smallBytes = 1 << 22;
        const double bytes = byteCountOf(reader, options);
        std::optional<Image> box;
        if (bytes > smallBytes)
            box = reader.read(
                {part.series, part.level, middleOf(part.x, 256), middleOf(part.y, 256), middleOf(part.z, 1)});
        if (!box || (!settlesKind(*box) && bytes <= static_cast<double>(memoryBudget()) / 2))
            box = reader.read(part);
        described = descriptionOf(*box);
        described.name = whole.name;
        described.printResolution = whole.printResolution;
    }
    described.levels = {{part.x.size(), part.y.size()}};
    described.statedLevels.clear();
    described.axes.slices = part.z.size();
    described.axes.isVolume = isVolume;
    described.kind = described.kind.value_or(Kind::Grey);
    described.calibration = calibrationAt(whole, part.level);
    described.acquisition = acquisitionOf(whole, part);
    return described;
}

ImageSeries descriptionOf(const Image& image) {
    return {.levels = {image.size()},
            .type = image.type(),
            .isColour = image.kind() == Kind::Colour,
            .axes = image.axes(),
            .calibration = image.calibration(),
            .kind = image.kind(),
            .rule = image.rule(),
            .acquisition = image.acquisition()};
}

std::string describeSeries(const ImageSeries& series) {
    const std::string size =
        std::to_string(series.levels.front().width) + "×" + std::to_string(series.levels.front().height);
    return series.axes.pageCount() > 1 ? size + ", " + series.axes.describe() : size;
}

Image readPreview(ImageReader& reader, int series, int width) {
    const ImageSeries& whole = reader.series()[reader.resolve({series}).series];
    const auto wideLevels = std::ranges::count_if(whole.levels, [&](cv::Size size) { return size.width >= width; });
    const ImagePart part = reader.resolve({series, std::max(static_cast<int>(wideLevels) - 1, 0)});
    constexpr double maxPixels = 1 << 25;
    const int side = std::max(cvFloor(std::sqrt(maxPixels / whole.axes.withoutSlices().pageCount())), width);
    return reader.read({series, part.level, middleOf(part.x, side), middleOf(part.y, side), middleOf(part.z, 1)});
}

double pixelCountOf(const ImageReader& reader, const OpenOptions& options) {
    const ImagePart part = reader.resolve(options.part());
    const Axes& axes = reader.series()[part.series].axes;
    return static_cast<double>(part.x.size()) * part.y.size() * part.z.size() * axes.channelCount() * axes.frames;
}

double byteCountOf(const ImageReader& reader, const OpenOptions& options) {
    const double pixels = pixelCountOf(reader, options);
    return pixels * reader.series()[options.part().series].pixelBytes();
}

bool hasRawExtension(const std::filesystem::path& path) {
    return hasExtension(path, {".raw", ".bin", ".vol", ".dat"});
}

} // namespace gyxel
