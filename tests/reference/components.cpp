#include "tests/reference/components.h"

#include "core/values/pixels.h"

#include <opencv2/imgproc.hpp>

namespace gyxel::reference {

Topology topologyOf(const cv::Mat& pixels) {
    cv::Mat framed;
    cv::copyMakeBorder(nonZero(pixels), framed, 1, 1, 1, 1, cv::BORDER_CONSTANT | cv::BORDER_ISOLATED, 0);
    cv::Mat labels;
    const int objects = cv::connectedComponents(framed, labels, 8) - 1;
    const int backgrounds = cv::connectedComponents(~framed, labels, 4) - 1;
    return {objects, backgrounds - 1};
}

} // namespace gyxel::reference
