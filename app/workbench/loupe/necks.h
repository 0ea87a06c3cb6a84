#pragma once

#include "app/workbench/display/raster.h"

class QPainter;

namespace gyxel {

/// Whether `table` lists necks, with the two ends of each cut, as that of `split` does.
bool listsNecks(const Table& table);
QLineF neckLine(const Table& necks, std::size_t row);

/// The necks of one page: white where they were cut, blue where not. In a close view each says why.
void paintNecks(QPainter& painter, const Viewport& view, const Table& necks, int page);

} // namespace gyxel
