#include "operators/common/region.h"

#include "core/base/error.h"

namespace gyxel {

cv::Mat regionMask(const Call& call, std::size_t input) {
    if (!call.has(input))
        return {};
    if (as<Regions>(call.value(input)))
        throw Error("PENDING; regions");
    call.requireSameSize(0, input);
    return call.pixels(input);
}

} // namespace gyxel
