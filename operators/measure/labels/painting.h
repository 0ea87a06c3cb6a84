#pragma once

#include "core/values/axes.h"
#include "core/values/table.h"

#include <opencv2/core/mat.hpp>

#include <unordered_map>

namespace gyxel::measure {

using LabelValues = std::unordered_map<int, float>;

/// The cell of `column` for each object on one page of labels that have `axes`. A table that lacks an axis serves all
/// of it. Throws an `Error` if no column names the objects, or if an object has rows with different values.
LabelValues valuesByLabel(const Table& table, const Column& column, const Axes& axes, int page);

struct PaintedObjects {
    /// float32: 0 on the background, and NaN on an object that has no value.
    cv::Mat pixels;
    bool lacksValues = false;
};

PaintedObjects paintValues(const cv::Mat& labels, const LabelValues& values);

} // namespace gyxel::measure
