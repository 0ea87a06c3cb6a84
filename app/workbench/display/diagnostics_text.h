#pragma once

#include "core/operator/diagnostics.h"

#include <QString>

namespace gyxel {

/// A line for each warning that starts with "Warning:". Beyond the first few, they are only counted.
QString warningText(const std::vector<std::string>& warnings);

/// A line for each parameter whose value differs between pages, such as "level: 61 to 80 on 12 pages".
QString readingRanges(const Readings& readings);
/// Those values, page by page.
QString readingsByPage(const Readings& readings);

} // namespace gyxel
