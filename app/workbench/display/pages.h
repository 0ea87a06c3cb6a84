#pragma once

#include "core/values/value.h"

#include <algorithm>

namespace gyxel {

/// The page that stands for a value. Of slices through a specimen it is the middle one, since the first is often empty.
inline int openingPage(const ValuePtr& value) {
    const Axes axes = axesOf(value);
    return axes.isVolume || firstCalibration({value}).pixelDepth ? axes.pageAt({.slice = axes.slices / 2}) : 0;
}

/// `position`, or the last one on each axis that is too short for it.
inline Position nearestPosition(const Axes& axes, Position position) {
    return {std::min(position.channel, axes.channelCount() - 1), std::min(position.slice, axes.slices - 1),
            std::min(position.frame, axes.frames - 1)};
}

/// The page of `to` that goes with page `page` of `from`.
inline int correspondingPage(const Axes& from, int page, const Axes& to) {
    return from.pageCount() == to.pageCount() ? std::min(page, to.pageCount() - 1)
                                              : to.pageAt(nearestPosition(to, from.positionOf(page)));
}

/// Counted from 0.
inline int pageOfRow(const Table& table, std::size_t row) {
    const Column* pages = table.find(ColumnRole::Page);
    return pages ? static_cast<int>(pages->number(row)) - 1 : 0;
}

} // namespace gyxel
