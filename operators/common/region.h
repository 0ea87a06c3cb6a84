#pragma once

#include "core/operator/call.h"

namespace gyxel {

/// The mask of what the `region` port number `input` holds for the page of the call, in the size of input 0.
/// Empty if the port is left out. Throws an `Error` if a mask or labels have another size.
cv::Mat regionMask(const Call& call, std::size_t input);

} // namespace gyxel
