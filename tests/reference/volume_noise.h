#pragma once

#include <opencv2/imgproc.hpp>

namespace gyxel::reference {

/// Seeded noise of this size (x, y, z), smoothed by a Gaussian, as float of mean 0. Each row holds one slice.
inline cv::Mat smoothedVolumeNoise(cv::Point3i size, double sigma, int seed) {
    cv::Mat noise(size.z, size.x * size.y, CV_32F);
    cv::RNG(seed).fill(noise, cv::RNG::NORMAL, 0, 1);
    const cv::Mat gaussian = cv::getGaussianKernel(2 * cvCeil(4 * sigma) + 1, sigma, CV_32F);
    cv::sepFilter2D(noise, noise, -1, cv::Mat1f(1, 1, 1.0F), gaussian, {-1, -1}, 0, cv::BORDER_REFLECT);
    for (int z = 0; z < size.z; ++z) {
        cv::Mat slice(size.y, size.x, CV_32F, noise.ptr(z));
        cv::sepFilter2D(slice, slice, -1, gaussian, gaussian, {-1, -1}, 0, cv::BORDER_REFLECT);
    }
    return noise - cv::mean(noise);
}

} // namespace gyxel::reference
