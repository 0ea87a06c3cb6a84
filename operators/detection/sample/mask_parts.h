#pragma once

#include "core/values/convex_hull.h"
#include "operators/common/components.h"
#include "operators/common/runs.h"

namespace gyxel::detection {

/// One connected component of a mask.
struct MaskPart {
    std::vector<RowRun> runs;
    cv::Rect box;
    int area = 0;

    /// Sets its pixels in `mask`, whose top left corner is at `origin` of the image.
    void paint(cv::Mat1b& mask, cv::Point origin = {}) const {
        for (const RowRun& run : runs)
            std::fill_n(mask.ptr(run.y - origin.y) + run.begin - origin.x, run.end - run.begin, 255);
    }
};

/// The convex hull of the centres of their pixels.
inline std::vector<cv::Point> hullOf(std::span<const MaskPart> parts) {
    std::vector<cv::Point> ends;
    for (const MaskPart& part : parts) {
        for (const RowRun& run : part.runs)
            ends.insert(ends.end(), {{run.begin, run.y}, {run.end - 1, run.y}});
    }
    return convexHull(std::move(ends));
}

/// The components of an image of so many `rows`, in their order.
inline std::vector<MaskPart> partsOf(const Components& components, int rows) {
    std::vector<MaskPart> parts(components.count());
    for (int y = 0; y < rows; ++y) {
        for (const Components::Run& run : components.row(y)) {
            MaskPart& part = parts[run.component];
            part.runs.push_back({y, run.begin, run.end});
            part.box |= cv::Rect(run.begin, y, run.end - run.begin, 1);
            part.area += run.end - run.begin;
        }
    }
    return parts;
}

/// The 8-connected objects of a mask.
inline std::vector<MaskPart> partsOf(const cv::Mat& mask, Progress& progress) {
    return partsOf(Components(mask, Components::Phase::Object, Connectivity::Eight, progress), mask.rows);
}

} // namespace gyxel::detection
