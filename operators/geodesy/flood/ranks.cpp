#include "operators/geodesy/flood/ranks.h"

#include "core/base/limits.h"

#include <cstring>
#include <numeric>

namespace gyxel::geodesy {

std::vector<int> Ranks::descending(const PaddedGrid& grid) const {
    const auto pixels = static_cast<std::size_t>(grid.size().area());
    checkMemory(static_cast<double>(pixels) * (bytes_ == 4 ? 8 : 4), "the list of the pixels by value");
    const auto sortByDigit = [&](int shift, const auto& forEachIndex) {
        const auto digit = [&](int p) { return (~(*this)[p] >> shift) & 0xffff; };
        std::vector<int> places(0x10001);
        grid.forEachPixel([&](int p) { ++places[digit(p) + 1]; });
        std::partial_sum(places.begin(), places.end(), places.begin());
        std::vector<int> sorted(pixels);
        forEachIndex([&](int p) { sorted[places[digit(p)]++] = p; });
        return sorted;
    };
    std::vector<int> byLowDigit = sortByDigit(0, [&](const auto& place) { grid.forEachPixel(place); });
    if (bytes_ < 4)
        return byLowDigit;
    return sortByDigit(16, [&](const auto& place) { std::ranges::for_each(byLowDigit, place); });
}

void copySample(cv::Mat& target, int to, const cv::Mat& source, int from) {
    const std::size_t bytes = source.elemSize();
    if (bytes == 1)
        target.data[to] = source.data[from];
    else
        std::memmove(target.data + to * bytes, source.data + from * bytes, bytes);
}

} // namespace gyxel::geodesy
