#pragma once

#include "core/operator/call.h"

namespace gyxel::general {

/// The regions on the page of the call, as labels in the size of `like`. Later regions cover earlier ones.
/// Warns of that, of regions that get no pixel, and of those that lie on no page of `like`.
cv::Mat regionLabels(const Regions& regions, const Image& like, Call& call);

} // namespace gyxel::general
