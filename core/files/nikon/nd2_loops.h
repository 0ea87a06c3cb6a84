#pragma once

#include "core/files/nikon/nd2_tree.h"
#include "core/files/strided/plane_series.h"

namespace gyxel {

/// How the loops of an experiment number its exposures. An exposure holds all channels of one plane.
struct Nd2Loops {
    StoredAxis slices;
    StoredAxis frames;
    /// The stage positions and any other loops, from the innermost. Each combination is a series.
    std::vector<StoredAxis> others;
    /// In µm; 0 if unknown.
    double sliceSpacing = 0;
    std::vector<std::string> positionNames;
};

/// Of an experiment that was stopped early, keeps the complete rounds, and warns. Throws `Error` if the loops explain
/// no more than half of the exposures.
Nd2Loops readNd2Loops(const Nd2Node& experiment, int exposures, ReadDiagnostics& diagnostics);

} // namespace gyxel
