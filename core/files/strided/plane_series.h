#pragma once

#include "core/files/reader/image_reader.h"
#include "core/files/strided/strided_plane.h"

#include <span>

// What the readers of microscopes' own formats share: each describes its series, and reads them plane by plane.

namespace gyxel {

/// A dimension of a file, and the distance from one of its positions to the next, in bytes or in planes.
struct StoredAxis {
    int length = 1;
    std::uint64_t step = 0;
};

/// A length that a file states. Throws `Error` unless it is a whole number from 1 to 2^30.
int statedLength(double length);
/// The offset of each combination of positions, with the first axis changing fastest. Throws `Error` if there are
/// more than a file can have series or channels.
std::vector<std::uint64_t> combinedOffsets(std::span<const StoredAxis> axes);

/// Counts series and their channels while a file is opened, and refuses more than any instrument saves.
class SeriesCounter {
public:
    void add(std::size_t series, std::size_t channels);

private:
    std::size_t series_ = 0;
    std::size_t channels_ = 0;
};

/// Checks the size, and says whether the description settles the type and the kind.
ImageSeries planeSeries(std::int64_t width, std::int64_t height, SampleFormat format, bool isColour);
/// In µm, as light microscopists expect whatever the size. Without a valid width and height there is no scale.
Calibration micrometreCalibration(double metresX, double metresY, std::optional<double> metresZ);
/// The mean time between frames. Nothing, with a note, if a sample of them shows that they are not evenly spaced.
std::optional<double> evenInterval(int frames, const std::function<double(int frame)>& secondsAt,
                                   ReadDiagnostics& diagnostics);

/// Checks the memory, calls `readPlane` for each page of `part` in their order, and applies `makeImage`.
Image readPlanes(const ImagePart& part, const ImageSeries& series,
                 const std::function<cv::Mat(Position, cv::Rect box)>& readPlane, ReadDiagnostics& diagnostics);

} // namespace gyxel
