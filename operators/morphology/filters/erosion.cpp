#include "operators/morphology/filters/erosion.h"

#include "operators/morphology/min_max/element_extremum.h"

namespace gyxel::morphology {

cv::Mat erode(const cv::Mat& pixels, const Element& element, Border border, Progress& progress) {
    return extremumOver(pixels, element, Extremum::Minimum, border, progress);
}

cv::Mat dilate(const cv::Mat& pixels, const Element& element, Border border, Progress& progress) {
    return extremumOver(pixels, element.reflected(), Extremum::Maximum, border, progress);
}

} // namespace gyxel::morphology
