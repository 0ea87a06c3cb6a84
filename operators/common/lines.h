#pragma once

#include "core/base/parallel.h"
#include "core/base/progress.h"
#include "core/values/pixels.h"

#include <algorithm>

namespace gyxel {

/// Calls `action(line)` for each of `count` rows or columns, on all threads, and checks for cancellation.
template <class Action>
void forEachLine(int count, Progress& progress, const Action& action) {
    constexpr int linesPerBand = 64;
    forEachBand(count, linesPerBand, progress, [&](int begin, int end) {
        for (int line = begin; line < end; ++line)
            action(line);
    });
}

/// A new image of `change(sample)`, for one channel of type `T`. Runs on all threads, and cannot be cancelled.
template <class T, class Change>
cv::Mat transformPixels(const cv::Mat& pixels, const Change& change) {
    using Result = decltype(change(T{}));
    cv::Mat result = newPixels(pixels.size(), cv::traits::Type<Result>::value);
    Progress uncancelled;
    forEachLine(pixels.rows, uncancelled, [&](int y) {
        const T* row = pixels.ptr<T>(y);
        std::transform(row, row + pixels.cols, result.ptr<Result>(y), change);
    });
    return result;
}

/// The same for `combine(a, b)`, on two images of one size.
template <class A, class B, class Combine>
cv::Mat transformPixels(const cv::Mat& first, const cv::Mat& second, const Combine& combine) {
    using Result = decltype(combine(A{}, B{}));
    cv::Mat result = newPixels(first.size(), cv::traits::Type<Result>::value);
    Progress uncancelled;
    forEachLine(first.rows, uncancelled, [&](int y) {
        const A* row = first.ptr<A>(y);
        std::transform(row, row + first.cols, second.ptr<B>(y), result.ptr<Result>(y), combine);
    });
    return result;
}

} // namespace gyxel
