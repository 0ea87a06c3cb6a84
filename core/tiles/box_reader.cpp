#include "core/tiles/box_reader.h"

#include "core/files/reader/named_image.h"

#include <opencv2/core.hpp>

#include <algorithm>

namespace gyxel {
namespace {

cv::Mat colourPlane(const cv::Mat& page, int colour) {
    cv::Mat plane;
    cv::extractChannel(page, plane, colour);
    return plane;
}

bool hasEqualColours(const cv::Mat& page) {
    const cv::Mat red = colourPlane(page, 0);
    return samePixels(red, colourPlane(page, 1)) && samePixels(red, colourPlane(page, 2));
}

bool holdsOnlyMaskValues(const cv::Mat& page) {
    return page.type() == CV_8U && cv::countNonZero((page != 0) & (page != 255)) == 0;
}

Image ofKind(Kind kind, std::vector<cv::Mat> pages, const Image& like) {
    return Image(kind, std::move(pages))
        .withAxes(like.axes())
        .withCalibration(like.calibration())
        .withPalette(like.palette())
        .withAcquisition(like.acquisition());
}

} // namespace

std::unique_ptr<BoxReader> BoxReader::open(const FileName& file) {
    const InputFile input = mapFile(file.path);
    std::unique_ptr<ImageReader> reader = openNamedImage(input, file.options);
    if (!reader)
        return nullptr;
    auto boxes = std::make_unique<BoxReader>();
    boxes->file_ = file;
    boxes->part_ = reader->resolve(file.options.part());
    const ImageSeries& series = reader->series()[boxes->part_.series];
    boxes->axes_ = series.axes;
    boxes->axes_.slices = boxes->part_.z.size();
    boxes->axes_.isVolume = boxes->axes_.slices > 1 && (file.options.isVolume || series.axes.isVolume);
    boxes->statesKind_ = series.kind.has_value();
    constexpr std::size_t largeFile = std::size_t{64} << 20;
    std::uintmax_t bytes = input.bytes.size();
    for (const std::filesystem::path& other : reader->otherFiles()) {
        std::error_code ignored;
        bytes += input.bytes.empty() ? 0 : file_size(other, ignored);
    }
    boxes->keepsOpen_ = bytes < largeFile;
    if (boxes->keepsOpen_)
        boxes->idle_.push_back(std::move(reader));
    return boxes;
}

Image BoxReader::read(const TileBox& box, Diagnostics& diagnostics) const {
    std::unique_ptr<ImageReader> reader;
    if (const std::scoped_lock lock(guard_); !idle_.empty()) {
        reader = std::move(idle_.back());
        idle_.pop_back();
    }
    if (!reader)
        reader = openNamedImage(mapFile(file_.path), file_.options);
    if (!reader)
        throw Error(file_.path.string() + ": the file changed while it was read; wait until it is complete");
    OpenOptions options = file_.options;
    options.x = cv::Range(box.begin.x, box.end.x) + part_.x.start;
    options.y = cv::Range(box.begin.y, box.end.y) + part_.y.start;
    if (axes_.slices > 1)
        options.z = cv::Range(box.begin.z, std::min(box.end.z, axes_.slices)) + part_.z.start;
    const Image image = readNamedImage(*reader, options);
    for (const std::string& note : reader->diagnostics().notes)
        diagnostics.note(note);
    for (const std::string& warning : reader->diagnostics().warnings)
        diagnostics.warn({warning, {}});
    if (const std::scoped_lock lock(guard_); keepsOpen_)
        idle_.push_back(std::move(reader));
    Image settled = withSettledKind(image);
    if (isKindGuessed_ && settled.kind() != kind_)
        diagnostics.warn({"The sample of " + file_.path.filename().string() +
                              " has fewer grey values or colours than other parts of it, so what was found in the "
                              "sample may not suit them. Give a region around the objects, or open only that part.",
                          {}});
    return settled;
}

Image BoxReader::settleKind(const Image& sample, bool isWhole) {
    isKindGuessed_ = !isWhole && !statesKind_;
    kind_ = isKindGuessed_ ? Kind::Mask : sample.kind();
    Image settled = withSettledKind(sample);
    kind_ = settled.kind();
    return settled;
}

Image BoxReader::withSettledKind(Image box) const {
    if (box.kind() == Kind::Colour && (kind_ == Kind::Grey || kind_ == Kind::Mask) &&
        std::ranges::all_of(box.pages(), hasEqualColours)) {
        std::vector<cv::Mat> pages = box.pages();
        for (cv::Mat& page : pages)
            page = colourPlane(page, 0);
        box = ofKind(Kind::Grey, std::move(pages), box);
    }
    if (box.kind() == Kind::Grey && kind_ == Kind::Mask && std::ranges::all_of(box.pages(), holdsOnlyMaskValues))
        return ofKind(Kind::Mask, box.pages(), box);
    return box;
}

} // namespace gyxel
