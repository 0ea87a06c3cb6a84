#include "operators/distance/maps/danielsson.h"

#include "core/values/pixels.h"
#include "operators/distance/maps/checks.h"

namespace gyxel::distance {

Offsets danielssonOffsets(const cv::Mat& mask, Border border, cv::Size2d pixel, Progress& progress) {
    requireBackground(mask, border);
    constexpr int unknown = std::numeric_limits<int>::max();
    cv::Mat1i dx = zeroPixels(mask.size(), CV_32S);
    cv::Mat1i dy = zeroPixels(mask.size(), CV_32S);
    dx.setTo(unknown, mask);
    const cv::Rect domain({}, mask.size());
    const double aspect = pixel.height / pixel.width;
    const auto square = [&](cv::Point move) { return 1.0 * move.x * move.x + move.y * aspect * move.y * aspect; };
    const auto takeFrom = [&](cv::Point at, cv::Point step) {
        const cv::Point neighbour = at + step;
        const bool inside = domain.contains(neighbour);
        if (inside ? dx(neighbour) == unknown : border == Border::Ignore)
            return;
        const cv::Point move = inside ? step + cv::Point(dx(neighbour), dy(neighbour)) : step;
        if (dx(at) == unknown || square(move) < square({dx(at), dy(at)})) {
            dx(at) = move.x;
            dy(at) = move.y;
        }
    };
    for (const int back : {-1, 1}) {
        for (int i = 0; i < mask.rows; ++i) {
            progress.check();
            const int y = back < 0 ? i : mask.rows - 1 - i;
            const std::uint8_t* object = mask.ptr(y);
            for (int x = 0; x < mask.cols; ++x) {
                if (object[x] == 0)
                    continue;
                for (const cv::Point step : {cv::Point(0, back), {-1, back}, {1, back}, {-1, 0}})
                    takeFrom({x, y}, step);
            }
            for (int x = mask.cols - 1; x >= 0; --x) {
                if (object[x] != 0)
                    takeFrom({x, y}, {1, 0});
            }
        }
        progress.report(back < 0 ? 0.5 : 1);
    }
    return {dx, dy};
}

} // namespace gyxel::distance
