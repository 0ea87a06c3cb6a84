#include "core/base/version.h"

namespace gyxel {

std::string_view version() {
    return GYXEL_VERSION;
}

} // namespace gyxel
