#pragma once

#include "core/values/metric.h"
#include "tests/reference/morphology.h"

#include <vector>

namespace gyxel::test {

/// Two random images of one size and type, to be used under one connectivity.
struct Sample {
    cv::Mat first;
    cv::Mat second;
    Connectivity connectivity;
};

/// Masks and grey images of every type, thin and small ones included. None is contiguous.
inline std::vector<Sample> geodesySamples(cv::Size largest) {
    std::vector<Sample> samples;
    int seed = 0;
    for (const cv::Size size : {cv::Size(1, 1), {1, 9}, {40, 1}, {2, 2}, largest}) {
        for (const auto& [type, levels] : {std::pair(CV_8U, 2), {CV_8U, 6}, {CV_16U, 40}, {CV_32S, 9}, {CV_32F, 41}}) {
            const auto draw = [&, type = type, levels = levels] {
                return reference::randomLevels(size + cv::Size(1, 0), type, levels, ++seed).colRange(0, size.width);
            };
            for (const Connectivity connectivity : {Connectivity::Eight, Connectivity::Four})
                samples.push_back({draw(), draw(), connectivity});
        }
    }
    return samples;
}

} // namespace gyxel::test
