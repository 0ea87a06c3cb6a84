#pragma once

#include "core/base/text.h"
#include "operators/general/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::test {

/// The general operators, and short ways to make their inputs and read their results.
class GeneralFixture {
protected:
    static Image grey(std::string_view rows, int type = CV_8U) { return Image::grey(numbersOf(rows, type)); }
    static Image pictureOf(cv::Size size, const std::function<double(int x, int y)>& value) {
        cv::Mat_<float> pixels(size);
        for (int i = 0; i < size.area(); ++i)
            pixels(i) = static_cast<float>(value(i % size.width, i / size.width));
        return Image::grey(pixels);
    }
    static Image noiseOf(cv::Size size, int type) {
        cv::Mat pixels(size, type);
        cv::RNG(3).fill(pixels, cv::RNG::UNIFORM, type >= CV_32S ? -1e9 : 0,
                        type == CV_8U    ? 256
                        : type == CV_16U ? 65536
                                         : 1e9);
        return Image::grey(pixels);
    }
    cv::Mat filtered(const char* id, const Image& image, const std::string& arguments = "") const {
        return ops_.image(id, {image}, arguments).pixels();
    }
    std::string values(const char* id, const std::vector<Value>& inputs, const std::string& arguments = "") const {
        return listed(ops_.image(id, inputs, arguments).pixels());
    }

    /// Pages of one pixel that hold 1, 2, 3 and so on.
    static Image numberedPages(const Axes& axes) {
        std::vector<cv::Mat> pages(axes.pageCount());
        for (int page = 0; page < axes.pageCount(); ++page)
            pages[page] = numbersOf(std::to_string(page + 1));
        return Image(Kind::Grey, pages).withAxes(axes);
    }
    /// The axes and the values of all pages: "2 slices: 1, 2".
    static std::string summary(const Image& image) {
        std::string text = image.axes().describe() + ":";
        for (const cv::Mat& page : image.pages())
            text += (text.ends_with(':') ? " " : ", ") + listed(page);
        return text;
    }
    Diagnostics diagnose(const char* id, const std::vector<Value>& inputs, const Arguments& arguments = {}) {
        std::vector<ValuePtr> shared(inputs.size());
        std::ranges::transform(inputs, shared.begin(), share);
        Progress progress;
        return gyxel::invoke(*ops_.registry().get(id), shared, arguments, progress).diagnostics;
    }
    /// The warnings of a call, in one text.
    std::string warnings(const char* id, const std::vector<Value>& inputs, const Arguments& arguments = {}) {
        return join(diagnose(id, inputs, arguments).warningSentences(), " ");
    }

    Operators ops_{general::declareOperators};
    Image six_ = grey("1 2 3/4 5 6").withCalibration({2, 3, "nm"});
};

} // namespace gyxel::test
