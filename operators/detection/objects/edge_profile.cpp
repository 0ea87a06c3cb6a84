#include "operators/detection/objects/edge_profile.h"

#include "operators/common/quantile.h"

#include <cmath>

namespace gyxel::detection {

EdgeProfile edgeProfile(const MaskPart& part, const cv::Mat1f& contrast, const cv::Mat1b& sample, int distance) {
    std::vector<float> all;
    std::vector<float> inner;
    std::vector<float> outer;
    // Each pair of values lies across the edge, along a row or a column.
    const auto addPair = [&](cv::Point inside, cv::Point outside) {
        if (!outside.inside({{}, contrast.size()}) || sample(outside) == 0)
            return;
        inner.push_back(contrast(inside));
        outer.push_back(contrast(outside));
    };
    std::vector<std::pair<int, int>> columns(part.box.width, {part.box.br().y, -1});
    // A large object is sampled.
    const int stride = 1 + static_cast<int>(std::sqrt(part.area)) / 12;
    for (const RowRun& run : part.runs) {
        for (int x = run.begin; x < run.end; ++x) {
            auto& [top, bottom] = columns[x - part.box.x];
            top = std::min(top, run.y);
            bottom = run.y;
        }
        if ((run.y - part.box.y) % stride != 0)
            continue;
        const int depth = std::min(distance - 1, (run.end - run.begin - 1) / 2);
        addPair({run.begin + depth, run.y}, {run.begin - distance, run.y});
        addPair({run.end - 1 - depth, run.y}, {run.end - 1 + distance, run.y});
        for (int x = run.begin; x < run.end; x += stride)
            all.push_back(contrast(run.y, x));
    }
    for (int x = part.box.x; x < part.box.br().x; x += stride) {
        const auto [top, bottom] = columns[x - part.box.x];
        if (bottom < 0)
            continue;
        const int depth = std::min(distance - 1, (bottom - top) / 2);
        addPair({x, top + depth}, {x, top - distance});
        addPair({x, bottom - depth}, {x, bottom + distance});
    }
    return {quantile(std::move(all), 0.9), quantile(std::move(inner), 0.5), quantile(std::move(outer), 0.5)};
}

} // namespace gyxel::detection
