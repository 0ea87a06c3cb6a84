#pragma once

#include <opencv2/core/mat.hpp>

#include <cstdint>
#include <string_view>
#include <utility>

namespace gyxel {

/// The values are OpenCV's depths.
enum class SampleType { UInt8 = CV_8U, UInt16 = CV_16U, Int32 = CV_32S, Float32 = CV_32F };

/// "uint8", "uint16", "int32" or "float32".
std::string_view name(SampleType type);
SampleType sampleType(const cv::Mat& pixels);

/// Uninitialised, contiguous pixels of an OpenCV `type`, after a check of the limits and the memory budget.
/// Large blocks ask the system for huge pages, which makes their first write several times cheaper.
cv::Mat newPixels(cv::Size size, int type);
/// The same, filled with 0.
cv::Mat zeroPixels(cv::Size size, int type);
/// For a fresh, contiguous matrix that does not come from `newPixels`.
void adviseHugePages(cv::Mat& pixels);

/// Calls `action(T{})` with the C++ type of the samples of `pixels`.
template <class Action>
decltype(auto) visitSamples(const cv::Mat& pixels, Action&& action) {
    switch (sampleType(pixels)) {
    case SampleType::UInt8:
        return std::forward<Action>(action)(std::uint8_t{});
    case SampleType::UInt16:
        return std::forward<Action>(action)(std::uint16_t{});
    case SampleType::Int32:
        return std::forward<Action>(action)(std::int32_t{});
    case SampleType::Float32:
        break;
    }
    return std::forward<Action>(action)(float{});
}

/// One sample, of whatever type. Too slow for inner loops.
double sampleAt(const cv::Mat& pixels, cv::Point at, int channel = 0);
/// 255 where a single-channel image is not zero, 0 elsewhere.
cv::Mat nonZero(const cv::Mat& pixels);
/// Equal in size, type and every byte.
bool samePixels(const cv::Mat& a, const cv::Mat& b);

} // namespace gyxel
