#pragma once

#include "core/review/batch_manifest.h"

namespace gyxel {

/// A number by which the files of a batch are compared.
struct FileMeasure {
    /// In words: "median area".
    std::string name;
    std::string unit;
    double value = 0;
    bool isCount = false;
};

/// The measures of one file, from its tables and from the values that were found automatically. A summary gives them
/// if there is one, and for a stack the mean of its pages. Otherwise they are the number and the median size of the
/// objects, and the cells of tables with one row. All are finite.
std::vector<FileMeasure> measuresOfFile(const std::vector<const Table*>& tables, const ManifestEntry& entry);

} // namespace gyxel
