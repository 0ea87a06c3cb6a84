// Zeiss's CZI. Each scene is a series, with its tiles laid where the file places them.

#include "core/base/parallel.h"
#include "core/files/czi/czi_metadata.h"
#include "core/files/czi/czi_tiles.h"
#include "core/files/reader/image_format.h"
#include "core/files/strided/plane_series.h"

#include <algorithm>

namespace gyxel {
namespace {

/// Channels may differ in their pixel type. The series gets the widest.
ImageSeries describeCziPixels(const CziScene& scene) {
    const CziPixelType first = cziPixelType(scene.levels.front().subblocks.front());
    ImageSeries series = planeSeries(scene.bounds.width, scene.bounds.height, first.format, first.samples > 1);
    for (const CziSubblock& subblock : scene.levels.front().subblocks) {
        const auto [format, samples] = cziPixelType(subblock);
        series.type = std::max(series.type, format.type());
        series.isColour = series.isColour || samples > 1;
        series.isExact = series.isExact && format == first.format && samples == 1;
    }
    for (const CziLevel& level : std::span(scene.levels).subspan(1))
        series.levels.push_back(level.size);
    series.axes.slices = scene.slices.size();
    series.axes.frames = scene.frames.size();
    return series;
}

class CziReader : public ImageReader {
public:
    explicit CziReader(const InputFile& file)
        : ImageReader(file), scenes_(groupCziScenes(readCziDirectory({file.bytes}))) {
        const CziMetadata metadata({file.bytes}, diagnostics_);
        SeriesCounter counter;
        for (const CziScene& scene : scenes_) {
            counter.add(1, scene.channels.size());
            ImageSeries series = describeCziPixels(scene);
            metadata.describe(scene, series, diagnostics_);
            addSeries(std::move(series));
            if (scene.lacksPlanes)
                diagnostics_.warn("Some planes were not acquired, and were read as 0; leave them out with channel, "
                                  "slice or frame before you measure.");
        }
    }

private:
    Image readPart(const ImagePart& part) override {
        const CziScene& scene = scenes_[part.series];
        const CziLevel& level = scene.levels[part.level];
        const ImageSeries& whole = series()[part.series];
        const auto readPlane = [&](Position position, cv::Rect box) {
            const Position stored{scene.channels[position.channel], scene.slices.start + position.slice,
                                  scene.frames.start + position.frame};
            std::vector<PlacedTile> tiles;
            for (const CziSubblock& subblock : level.tilesOf(stored)) {
                const cv::Rect place = scene.placeOf(subblock, level);
                if (const cv::Rect shared = place & box; !shared.empty())
                    tiles.push_back({&subblock, shared - place.tl(), shared - box.tl()});
            }
            return tiles.empty()
                       ? zeroPixels(box.size(), CV_MAKETYPE(static_cast<int>(whole.type), whole.isColour ? 3 : 1))
                       : stitch(tiles, box.size());
        };
        return readPlanes(part, whole, readPlane, diagnostics_);
    }

    struct PlacedTile {
        const CziSubblock* subblock;
        cv::Rect inTile;
        cv::Rect inPlane;
    };

    /// Decodes one tile on each thread at a time. The plane is allocated only once a tile has proved sound.
    cv::Mat stitch(std::span<const PlacedTile> tiles, cv::Size size) const {
        cv::Mat plane;
        for (std::size_t first = 0; first < tiles.size();) {
            std::vector<CziTile> decoded(std::min<std::size_t>(threadCount(), tiles.size() - first));
            forEachIndex(0, static_cast<int>(decoded.size()), [&](int i) {
                decoded[i] = readCziTile({file_.bytes}, *tiles[first + i].subblock, tiles[first + i].inTile);
            });
            for (const auto& [pixels, valid] : decoded) {
                if (tiles.size() == 1 && pixels.size() == size && valid.empty() && !pixels.isSubmatrix())
                    return pixels;
                if (plane.empty())
                    plane = zeroPixels(size, pixels.type());
                if (pixels.type() != plane.type())
                    refuseDamaged("the tiles of a plane differ in pixel type");
                pixels.copyTo(plane(tiles[first++].inPlane), valid);
            }
        }
        return plane;
    }

    std::vector<CziScene> scenes_;
};

} // namespace

ImageFormat cziFormat() {
    return {"CZI",
            {".czi"},
            [](const InputFile& file) { return file.bytes.starts_with("ZISRAWFILE"); },
            [](const InputFile& file) { return std::make_unique<CziReader>(file); }};
}

} // namespace gyxel
