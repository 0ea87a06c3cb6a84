#include "operators/skeleton/lines/map_reader.h"

#include "core/values/pixels.h"

#include <stdexcept>

namespace gyxel::skeleton {

MapReader::MapReader(const cv::Mat& pixels) : pixels_(pixels), isWide_(pixels.type() == CV_32S) {
    if (!isWide_ && pixels.type() != CV_16U)
        throw std::logic_error("raw distances must be uint16 or int32");
}

std::array<int, 9> MapReader::atBorder(cv::Point point) const {
    std::array<int, 9> window{};
    for (int index = 0; index < 9; ++index)
        window[index] = atAny(point + neighbours::offset(index));
    return window;
}

bool hasPlateaus(const Metric& metric) {
    return metric.family() == Metric::Family::Chamfer && metric.weight(1, 1) == metric.weight(1, 0);
}

cv::Mat withTiesBroken(const cv::Mat& map, const Metric& metric, const Progress& progress) {
    const MapReader values(map);
    const int step = metric.weight(1, 0);
    cv::Mat sloped = newPixels(map.size(), CV_32S);
    for (int y = 0; y < map.rows; ++y) {
        progress.check();
        auto* row = sloped.ptr<std::int32_t>(y);
        for (int x = 0; x < map.cols; ++x) {
            const std::array<int, 9> window = values.around({x, y});
            const int value = window[neighbours::centre];
            const int higher = (window[1] > value) + (window[3] > value) + (window[5] > value) + (window[7] > value);
            row[x] = value <= 0 ? 0 : 8 * std::min((value - 1) / step + 1, 1 << 27) + higher;
        }
    }
    return sloped;
}

MetricEvaluator::MetricEvaluator(const Metric& metric, cv::Size size)
    : formula_(metric), isSquared_(metric.family() == Metric::Family::Squared), unit_(metric.length(1)),
      near_(std::min(size.width, 96), std::min(size.height, 96)) {
    lengths_.reserve(near_.area());
    for (int y = 0; y < near_.height; ++y) {
        for (int x = 0; x < near_.width; ++x)
            lengths_.push_back(farLength(x, y));
    }
}

double MetricEvaluator::farLength(int x, int y) const {
    const auto raw = static_cast<double>(formula_.raw(x, y));
    return isSquared_ ? std::sqrt(raw) : raw * unit_;
}

} // namespace gyxel::skeleton
