#pragma once

#include "core/base/error.h"
#include "core/values/image.h"
#include "core/values/traits/value_traits.h"

#include <algorithm>

namespace gyxel {

template <>
struct ValueTraits<Image> {
    static std::string describe(const Image& image) {
        constexpr std::array kinds{"a grey image", "a colour image", "a mask", "a label image", "a distance image"};
        return kinds.at(static_cast<std::size_t>(image.kind()));
    }
    static std::size_t byteCount(const Image& image) { return image.byteCount(); }
    static Axes axes(const Image& image) { return image.axes(); }
    static Image page(const Image& image, int index) { return image.page(index); }
    static Calibration calibration(const Image& image) { return image.calibration(); }
    static void calibrate(Image& image, const Calibration& calibration) { image = image.withCalibration(calibration); }

    /// Pages may come in different sample types, since a distance widens as its values need.
    static Image stack(const std::vector<const Image*>& parts, const Axes& axes) {
        const Image& first = *parts.front();
        int depth = CV_8U;
        for (const Image* part : parts) {
            if (part->size() != first.size() || part->kind() != first.kind())
                throw Error("the pages give results of different sizes or kinds; pick one with the page operator");
            depth = std::max(depth, part->pixels().depth());
        }
        std::vector<cv::Mat> pages;
        for (const Image* part : parts) {
            for (const cv::Mat& page : part->pages()) {
                cv::Mat& added = pages.emplace_back(page);
                if (page.depth() != depth)
                    page.convertTo(added, depth);
            }
        }
        const auto count = static_cast<int>(pages.size());
        return first.withPages(std::move(pages), count == axes.pageCount() ? axes : Axes::plain(count));
    }
};

} // namespace gyxel
