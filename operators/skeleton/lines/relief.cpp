#include "operators/skeleton/lines/relief.h"

#include "core/values/pixels.h"

#include <stdexcept>

namespace gyxel::skeleton {

Relief::Relief(const cv::Mat& pixels) : pixels_(pixels), isWide_(pixels.type() == CV_32S) {
    if (!isWide_ && pixels.type() != CV_16U)
        throw std::logic_error("raw distances must be uint16 or int32");
}

std::array<int, 9> Relief::atFrame(cv::Point point) const {
    std::array<int, 9> window{};
    for (int place = 0; place < 9; ++place)
        window[place] = atAny(point + neighbours::offset(place));
    return window;
}

bool hasTerraces(const Metric& metric) {
    return metric.family() == Metric::Family::Chamfer && metric.weight(1, 1) == metric.weight(1, 0);
}

cv::Mat withoutTerraces(const cv::Mat& map, const Metric& metric, const Progress& progress) {
    const Relief relief(map);
    const int step = metric.weight(1, 0);
    cv::Mat sloped = newPixels(map.size(), CV_32S);
    for (int y = 0; y < map.rows; ++y) {
        progress.check();
        auto* row = sloped.ptr<std::int32_t>(y);
        for (int x = 0; x < map.cols; ++x) {
            const std::array<int, 9> window = relief.around({x, y});
            const int value = window[neighbours::centre];
            const int higher = (window[1] > value) + (window[3] > value) + (window[5] > value) + (window[7] > value);
            row[x] = value <= 0 ? 0 : 8 * std::min((value - 1) / step + 1, 1 << 27) + higher;
        }
    }
    return sloped;
}

Gauge::Gauge(const Metric& metric, cv::Size size)
    : ruler_(metric), isSquared_(metric.family() == Metric::Family::Squared), unit_(metric.length(1)),
      near_(std::min(size.width, 96), std::min(size.height, 96)) {
    lengths_.reserve(near_.area());
    for (int y = 0; y < near_.height; ++y) {
        for (int x = 0; x < near_.width; ++x)
            lengths_.push_back(farLength(x, y));
    }
}

double Gauge::farLength(int x, int y) const {
    const auto raw = static_cast<double>(ruler_.raw(x, y));
    return isSquared_ ? std::sqrt(raw) : raw * unit_;
}

} // namespace gyxel::skeleton
