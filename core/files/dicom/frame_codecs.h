#pragma once

#include "core/files/dicom/decoder_request.h"

#include <opencv2/core/mat.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

/// The fragments of each of `count` compressed frames, as ranges of `fragments`. Throws `Error`.
std::vector<cv::Range> framesOfFragments(const std::vector<std::string_view>& fragments, int count);

/// What a JPEG, JPEG-LS or JPEG 2000 stream says of itself. Throws `Error` if it is cut short or not supported.
DecoderRequest describeStream(std::string_view stream);
/// An 8-bit JPEG as grey or RGB. `isRgb` says that its components are not YCbCr, unless the stream itself says so.
cv::Mat decodePlainJpeg(std::string stream, bool isRgb);
/// DICOM's run lengths, as one plane for each of `samples`, with the most significant byte first.
std::string decodeRunLengths(std::string_view stream, std::int64_t pixels, int samples, int sampleBytes);

} // namespace gyxel
