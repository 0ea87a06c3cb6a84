#pragma once

#include "core/files/strided/plane_series.h"

namespace gyxel {

/// Where the planes of an image lie that is stored as one array.
struct StridedImage {
    /// The first plane of each channel.
    std::vector<StridedPlane> channels;
    StoredAxis slices;
    StoredAxis frames;
    /// Further dimensions, such as tiles. Each combination of their positions is a series.
    std::vector<StoredAxis> others;
};

/// The reader of a format that stores each image as one array, not compressed.
class StridedReader : public ImageReader {
protected:
    using ImageReader::ImageReader;

    /// Takes the numbers of slices and frames from `image`. Throws `Error` unless its bytes hold all of its samples.
    void addImage(ImageSeries series, StridedImage image);
    /// For an image of a kind that cannot be read, such as "a DM image of complex numbers".
    void leaveOut(const std::string& name, const std::string& what);
    /// Call it last. Throws `Error` if no image was added.
    void requireImage() const;

private:
    struct SeriesStart {
        std::size_t image;
        std::uint64_t offset;
    };

    Image readPart(const ImagePart& part) override;

    std::vector<StridedImage> images_;
    std::vector<SeriesStart> starts_;
    SeriesCounter counter_;
    int leftOut_ = 0;
    std::string firstLeftOut_;
};

} // namespace gyxel
