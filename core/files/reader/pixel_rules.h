#pragma once

#include "core/files/reader/image_reader.h"

// The rules that make one picture give one image, however it was saved. All formats share them.

namespace gyxel {

/// Refuses an image with no pixels, or with a side beyond the limit. Its area may be too large to be held, since a box
/// can be read from it.
void checkSides(std::int64_t width, std::int64_t height);
/// As `checkImageSize`. It also refuses so many small pages that their bookkeeping is beyond the memory budget.
void checkStackSize(cv::Size size, std::int64_t pixelBytes, std::int64_t pages);

/// Whether `part`, whose ranges are explicit, is all of its level.
bool coversAll(const ImagePart& part, const ImageSeries& series);

/// Removes alpha, turns the pages upright, and checks the stated kind against the pixels. `pages` are those of
/// `part`: contiguous, with black as 0, and grey or RGB, with or without alpha.
/// Only a whole image becomes grey for its equal channels, or a mask for its values, so that all parts get one kind.
Image makeImage(std::vector<cv::Mat> pages, const ImageSeries& series, const ImagePart& part,
                ReadDiagnostics& diagnostics);
/// Where the box of `part` lies in the stored pages, before they are turned upright.
cv::Rect storedBox(const ImagePart& part, const ImageSeries& series);

/// Converts 64-bit samples to int32 if that holds them all, or else to float32.
cv::Mat narrowed(const cv::Mat& wide, bool integers, ReadDiagnostics& diagnostics);
/// The rows of `table`, a column of colours, that 8-bit or 16-bit `indices` name. Throws `Error` if a row is missing.
cv::Mat lookUp(const cv::Mat& indices, const cv::Mat& table);
/// Cyan, magenta, yellow and black ink as RGB, with no colour profile. Full ink is `full`.
cv::Mat rgbFromInk(const cv::Mat& ink, double full, ReadDiagnostics& diagnostics);

} // namespace gyxel
