#include "core/base/error.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <new>

namespace gyxel {

std::string describe(const std::exception& failure) {
    const auto* fromOpenCv = dynamic_cast<const cv::Exception*>(&failure);
    if (dynamic_cast<const std::bad_alloc*>(&failure) || (fromOpenCv && fromOpenCv->code == cv::Error::StsNoMem))
        return "out of memory; close other programs, or crop or resize the image";
    std::string text = fromOpenCv ? "OpenCV refused the data: " + fromOpenCv->err : failure.what();
    std::ranges::replace_if(text, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    return text;
}

} // namespace gyxel
