#include "plugins/host/process/descriptor.h"

#include "core/base/error.h"

#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace gyxel {

Descriptor::Descriptor(int number) : number_(number) {
    if (number < 0)
        throwSystemError("connect to another process");
}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
}

Descriptor::~Descriptor() {
    if (number_ >= 0)
        close(number_);
}

void throwSystemError(std::string_view action) {
    const std::string reason = std::generic_category().message(errno);
    throw Error("cannot " + std::string(action) + ": " + reason + "; close other programs or run fewer jobs");
}

} // namespace gyxel
