#include "tests/operators/distance/samples.h"

#include "operators/distance/metrics/conditions.h"

#include <map>

namespace gyxel::test {

std::vector<Metric> norms() {
    std::vector<Metric> metrics;
    for (const char* text : {"d4", "d8", "1-2", "2-3", "3-4", "5-7-11", "4-6-9", "12-17-27", "3-4-0-10", "14-20-31-44",
                             "62-88-139-196-224", "3-5/4", "10-22-28/20-41", "1000-1414-2236", fullMask, "squared"})
        metrics.push_back(Metric::parse(text));
    return metrics;
}

std::vector<Metric> allMetrics() {
    std::vector<Metric> metrics = norms();
    for (const char* text :
         {"oct-4-8", "oct-4-4-8", "oct-4-8-8", "oct-4-4-8-8-8", "12-17-0-38", "4-5-0-0-0-0-0-0-20-20"})
        metrics.push_back(Metric::parse(text));
    return metrics;
}

Metric randomChamfer(int seed) {
    cv::RNG random(seed + 1000);
    for (;;) {
        const double a = random.uniform(2, 90);
        const double aspect = seed % 3 == 0 ? random.uniform(0.4, 2.5) : 1;
        const double power = random.uniform(1.3, 4.0);
        const int points = random.uniform(2, 14);
        std::vector<ChamferMove> moves;
        for (int i = 0; i < points; ++i) {
            if (i > 1 && seed % 2 == 0 && random.uniform(0, 3) == 0)
                continue;
            const auto [letter, x, y] = visiblePoints[i];
            for (const cv::Point move : {cv::Point(x, y), cv::Point(y, x)}) {
                const double length = std::pow(std::pow(move.x, power) + std::pow(move.y * aspect, power), 1 / power);
                moves.push_back({move.x, move.y, std::max(cvRound(a * length), 1)});
            }
        }
        if (Metric metric = Metric::chamfer(moves); distance::distanceProblem(metric).empty())
            return metric;
    }
}

std::vector<cv::Mat> sampleMasks() {
    std::vector<cv::Mat> masks{maskOf("."),
                               maskOf("####.##"),
                               maskOf("#/#/./#/#/#"),
                               cv::Mat::zeros(4, 5, CV_8U),
                               blobMask({50, 44}, 4, 1),
                               blobMask({60, 70}, 2, 2)(cv::Rect(3, 2, 21, 67)),
                               randomMask({37, 41}, 0.997, 3),
                               randomMask({23, 19}, 0.5, 4)};
    for (const int width : {2, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129})
        masks.push_back(randomMask({width, 2 + width % 5}, 0.96, width));
    masks.push_back(randomMask({3, 135}, 0.99, 5));
    for (cv::Mat& mask : masks)
        mask.at<std::uint8_t>(mask.rows / 3, mask.cols / 3) = 0;
    return masks;
}

const cv::Mat1i& costsOf(const Metric& metric) {
    static std::map<std::string, cv::Mat1i> made;
    if (!made.contains(metric.text()))
        made[metric.text()] = reference::moveCosts(metric, 280);
    return made[metric.text()];
}

} // namespace gyxel::test
