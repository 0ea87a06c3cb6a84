#pragma once

#include "core/operator/call.h"

namespace gyxel {

/// Calls `run` on each channel and frame of inputs whose common axes are a volume, and stacks the results. An image
/// of one slice serves every slice. Results of several slices become volumes. Tables, warnings and readings count the
/// volumes as their pages.
std::vector<Value> runVolumeByVolume(Call& call, const std::function<std::vector<Value>(Call&)>& run);

} // namespace gyxel
