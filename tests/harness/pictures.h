#pragma once

#include <opencv2/core.hpp>

#include <string>
#include <string_view>

namespace gyxel::test {

/// A mask from rows such as ".#./###": `#` is 255.
cv::Mat maskOf(std::string_view rows);
/// Pixels of an OpenCV `type` from rows such as "1 1 1/1 2 1".
cv::Mat numbersOf(std::string_view rows, int type = CV_8U);
/// The reverse of `maskOf` and of `numbersOf`, for QCOMPARE.
std::string drawn(const cv::Mat& mask);
std::string listed(const cv::Mat& pixels);

/// A mask whose pixels are object with probability `density`.
cv::Mat randomMask(cv::Size size, double density, int seed);
/// Noise smoothed by a Gaussian and cut at its mean: a mask of blobs about `sigma` thick.
cv::Mat blobMask(cv::Size size, double sigma, int seed);
/// The pixels within `radius` of `centre`, as a mask.
cv::Mat discMask(cv::Size size, cv::Point2d centre, double radius);

/// Empty if two images hold the same values, in whatever type; else where they first differ.
std::string firstDifference(const cv::Mat& actual, const cv::Mat& expected);

} // namespace gyxel::test

#define GYXEL_SAME_VALUES(actual, expected)                                                                            \
    do {                                                                                                               \
        const std::string differenceText = gyxel::test::firstDifference(actual, expected);                             \
        QVERIFY2(differenceText.empty(), differenceText.c_str());                                                      \
    } while (false)
