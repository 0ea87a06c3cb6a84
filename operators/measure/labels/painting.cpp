#include "operators/measure/labels/painting.h"

#include "core/base/error.h"
#include "core/values/pixels.h"
#include "operators/measure/tables/column_access.h"

#include <algorithm>
#include <climits>
#include <cmath>

namespace gyxel::measure {
namespace {

/// The columns that say which page a row describes, each with its number on `page`.
std::vector<std::pair<const Column*, int>> placeOfPage(const Table& table, const Axes& axes, int page) {
    const Position at = axes.positionOf(page);
    std::vector<std::pair<const Column*, int>> place;
    const auto add = [&](const char* name, int length, int index) {
        if (const Column* column = table.find(name); column && length > 1)
            place.emplace_back(column, index + 1);
    };
    add("channel", axes.channelCount(), at.channel);
    add("slice", axes.slices, at.slice);
    add("frame", axes.frames, at.frame);
    // Pages count alike only where the axes do; a plain stack may have been paired with frames.
    if (place.empty())
        add("page", axes.pageCount(), page);
    return place;
}

} // namespace

LabelValues valuesByLabel(const Table& table, const Column& column, const Axes& axes, int page) {
    const Column* key = objectKey(table);
    if (!key)
        throw Error("the table has no column 'label' of numbers; give a table that describes these objects");
    const auto place = placeOfPage(table, axes, page);
    LabelValues values;
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        const auto agrees = [&](const auto& each) { return each.first->number(row) == each.second; };
        const double label = key->number(row);
        const auto value = static_cast<float>(column.number(row));
        if (!std::ranges::all_of(place, agrees) || !(std::abs(label) <= INT_MAX) || std::isnan(value))
            continue;
        if (values.try_emplace(static_cast<int>(label), value).first->second != value)
            throw Error("object " + key->text(row) + " has several rows with different values of '" + column.name +
                        "'; keep one file, channel or frame with select_rows");
    }
    return values;
}

PaintedObjects paintValues(const cv::Mat& labels, const LabelValues& values) {
    PaintedObjects painted{newPixels(labels.size(), CV_32F)};
    int last = 0;
    float value = 0;
    for (int y = 0; y < labels.rows; ++y) {
        const int* row = labels.ptr<int>(y);
        std::transform(row, row + labels.cols, painted.pixels.ptr<float>(y), [&](int label) {
            if (label != last) {
                last = label;
                const auto found = values.find(label);
                value = label == 0 ? 0 : found == values.end() ? NAN : found->second;
                painted.lacksValues = painted.lacksValues || std::isnan(value);
            }
            return value;
        });
    }
    return painted;
}

} // namespace gyxel::measure
