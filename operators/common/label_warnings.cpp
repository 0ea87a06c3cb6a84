#include "operators/common/label_warnings.h"

#include "core/operator/grey_content.h"

#include <opencv2/core.hpp>

#include <algorithm>

namespace gyxel {

void warnOfLabelFile(Call& call) {
    if (greyContent(call.image()) == GreyContent::Labels)
        call.warn("The image looks like labels, but its numbers were treated as grey values. If it holds labels, run "
                  "as_labels on it first.");
}

void warnOfLabelFileAsPicture(Call& call) {
    const auto holdsLowNumber = [](const cv::Mat& page) {
        cv::Mat low;
        cv::inRange(page, 1, 9, low);
        return cv::countNonZero(low) > 0;
    };
    if (greyContent(call.image()) == GreyContent::Labels && std::ranges::any_of(call.image().pages(), holdsLowNumber))
        warnOfLabelFile(call);
}

void warnOfMixedLabels(Call& call, const Image& result) {
    const Image& input = call.image();
    if (input.kind() != Kind::Labels && greyContent(input) != GreyContent::Labels)
        return;
    for (int page = 0; page < input.pageCount(); ++page) {
        const cv::Mat& before = input.pixels(page);
        const cv::Mat& after = result.pixels(page);
        cv::Mat changed;
        cv::compare(before, after, changed, cv::CMP_NE);
        if (cv::countNonZero(changed & nonZero(before) & nonZero(after)) > 0) {
            call.warn("Labels were compared like grey values, so some took pixels from their neighbours. Use "
                      "grow_labels or shrink_labels, after as_labels for a label file.");
            return;
        }
    }
}

} // namespace gyxel
