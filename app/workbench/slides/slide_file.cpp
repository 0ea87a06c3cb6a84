#include "app/workbench/slides/slide_file.h"

#include "app/workbench/display/raster.h"
#include "core/files/reader/named_image.h"
#include "core/tiles/mosaic.h"

#include <opencv2/imgproc.hpp>

namespace gyxel {
namespace {

QImage outlinesOf(const Image& objects) {
    cv::Mat1i labels;
    objects.pixels().convertTo(labels, CV_32S);
    QImage picture(labels.cols, labels.rows, QImage::Format_ARGB32);
    for (int y = 0; y < labels.rows; ++y) {
        auto* row = reinterpret_cast<QRgb*>(picture.scanLine(y));
        for (int x = 0; x < labels.cols; ++x) {
            const int label = labels(y, x);
            const bool isInner = labels(std::max(y - 1, 0), x) == label && labels(y, std::max(x - 1, 0)) == label &&
                                 labels(std::min(y + 1, labels.rows - 1), x) == label &&
                                 labels(y, std::min(x + 1, labels.cols - 1)) == label;
            const QRgb colour = objects.kind() == Kind::Mask ? markColour : Colouring::ofLabel(label);
            row[x] = label == 0 ? 0 : (colour & 0xffffff) | (isInner ? 0x30000000 : 0xff000000);
        }
    }
    return picture;
}

/// `value` times `to` over `from`, rounded down.
int rescaledPlace(int value, int to, int from) {
    return static_cast<int>(std::int64_t{value} * to / from);
}

} // namespace

SlideFile::SlideFile(const FileName& file, Progress& progress) {
    const auto reader = openNamedImage(peekFile(file.path), file.options);
    if (!reader)
        throw Error(file.path.string() + ": this is no image that Gyxel can read; open another file");
    const ImagePart part = reader->resolve(file.options.part());
    const ImageSeries& series = reader->series()[part.series];
    calibration_ = calibrationAt(series, part.level);
    isVolume_ = file.options.isVolume || series.axes.isVolume;
    FileName level = file;
    level.options.isVolume = false;
    for (; level.options.level < std::ssize(series.levels); ++level.options.level)
        levels_.push_back(BoxReader::open(level));

    if (series.type == SampleType::UInt8) {
        display_.contrast = {0, 255};
        return;
    }
    const BoxReader& smallest = *levels_.back();
    const int middle = smallest.axes().slices / 2;
    const Mosaic mosaic({{0, 0, middle}, {smallest.size().width, smallest.size().height, middle + 1}}, false,
                        axes().withoutSlices().pageCount(), 1 << 19, [](const TileBox&) { return true; });
    const Image sample = mosaic.assemble([&](const TileBox& patch) {
        progress.check();
        Diagnostics unused;
        return smallest.read(patch, unused);
    });
    display_.contrast = Picture(sample, 0).usualRange;
    for (int channel = 1; channel < sample.axes().channelCount(); ++channel)
        display_.setChannel(channel, {.contrast = Picture(sample, channel).usualRange});
}

Image SlideFile::reduced(const SlideCell& cell, Progress& progress) const {
    const auto isFineEnough = [&](const auto& level) {
        return 1.1 * level->size().width * (1 << cell.level) >= size().width;
    };
    const BoxReader& reader = **std::find_if(levels_.rbegin(), levels_.rend(), isFineEnough);
    const cv::Rect area = cell.area() & cv::Rect({}, size());
    const cv::Size wanted(((area.width - 1) >> cell.level) + 1, ((area.height - 1) >> cell.level) + 1);
    const int slice = rescaledPlace(cell.slice, reader.axes().slices, axes().slices);
    // A part of the cell, in the pixels of the level that is read.
    const auto boxOf = [&](cv::Rect part) {
        const auto corner = [&](cv::Point at, int z) {
            return cv::Point3i(
                rescaledPlace(std::min(area.x + (at.x << cell.level), size().width), reader.size().width, size().width),
                rescaledPlace(std::min(area.y + (at.y << cell.level), size().height), reader.size().height,
                              size().height),
                z);
        };
        TileBox box{corner(part.tl(), slice), corner(part.br(), slice + 1)};
        box.end = {std::max(box.end.x, box.begin.x + 1), std::max(box.end.y, box.begin.y + 1), box.end.z};
        return box;
    };
    constexpr int mostRead = 2048;
    const int step =
        std::clamp(rescaledPlace(mostRead, size().width, reader.size().width) >> cell.level, 1, SlideCell::side);
    std::optional<Image> first;
    std::vector<cv::Mat> pages;
    for (int y = 0; y < wanted.height; y += step) {
        for (int x = 0; x < wanted.width; x += step) {
            progress.check();
            const cv::Rect part = cv::Rect(x, y, step, step) & cv::Rect({}, wanted);
            Diagnostics unused;
            const Image block = reader.read(boxOf(part), unused);
            while (std::ssize(pages) < block.axes().channelCount())
                pages.push_back(zeroPixels(wanted, block.pixels().type()));
            const bool averages = showsIntensities(block) && block.type() != SampleType::Int32;
            for (std::size_t channel = 0; channel < pages.size(); ++channel)
                cv::resize(block.pages()[channel], pages[channel](part), part.size(), 0, 0,
                           averages ? cv::INTER_AREA : cv::INTER_NEAREST);
            first = first.value_or(block);
        }
    }
    return first->withPages(std::move(pages), {first->channels()});
}

QImage SlideFile::draw(const SlideCell& cell, bool asOverlay, Progress& progress) const {
    const Image image = reduced(cell, progress);
    if (asOverlay && (image.kind() == Kind::Labels || image.kind() == Kind::Mask))
        return outlinesOf(image);
    QImage picture(image.width(), image.height(), QImage::Format_RGB32);
    picture.fill(emptyGround);
    const Viewport view = Viewport::fitting(image.size(), picture.size());
    std::vector<PicturePtr> channels(allowsComposite(image) ? image.pageCount() : 1);
    for (int channel = 0; channel < std::ssize(channels); ++channel)
        channels[channel] = std::make_shared<const Picture>(image, channel);
    if (channels.size() > 1)
        paintComposite(picture, view, channels, display_);
    else
        paintPicture(picture, view, *channels.front(), Colouring(*channels.front(), display_));
    return picture;
}

} // namespace gyxel
