#pragma once

#include "core/values/image.h"

namespace gyxel::general {

/// How many rows of `pixels` lie above a microscope's data bar; all of them if there is none.
///
/// Text is written in the highest value of the image, which is rare in the picture itself. The bar is the band
/// of rows at the bottom, a fifth of the image at most, in which such pixels are twenty times as dense as above, and
/// come in many short runs, as letters do and a saturated object does not.
/// A bar also includes, or may be, a band of one value at the bottom that has anything written on it.
int rowsAboveDataBar(const cv::Mat& pixels);
/// As the file states it, or else as found on the first page.
int rowsAboveDataBar(const Image& image);

} // namespace gyxel::general
