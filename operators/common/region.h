#pragma once

#include "operators/common/voxels.h"

namespace gyxel {

/// The mask of what the `region` port number `input` holds for the page of the call, in the size of input 0.
/// Empty if the port is left out. Throws an `Error` if a mask or labels have another size, and warns if regions
/// enclose nothing on this page.
cv::Mat regionMask(const Call& call, std::size_t input);

/// The same for a call on a volume. A region with no slice of its own runs through all slices.
Voxels regionVoxels(const Call& call, std::size_t input);

/// The indices of the regions on the page of the call. `image` is the input that they are laid over.
std::vector<std::size_t> regionsOnPage(const Regions& regions, const Call& call, const Image& image);

} // namespace gyxel
