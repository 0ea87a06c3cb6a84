#include "core/base/shared_library.h"

#include "core/base/error.h"
#include "core/base/folders.h"

#include <dlfcn.h>

namespace gyxel {

SharedLibrary::SharedLibrary(const std::string& file, std::string_view purpose, std::string_view package)
    : purpose_(purpose), package_(package), handle_(dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    if (!handle_)
        refuse();
}

SharedLibrary SharedLibrary::module(std::string_view name, std::string_view purpose, std::string_view package) {
    const auto file = programFolder().parent_path() / "libexec" / "gyxel" / (std::string(name) + ".so");
    return {file.string(), purpose, package};
}

void* SharedLibrary::address(const char* name) const {
    void* found = dlsym(handle_, name);
    if (!found)
        refuse();
    return found;
}

void SharedLibrary::refuse() const {
    const char* reason = dlerror();
    throw Error("the library that " + purpose_ + " cannot be loaded (" + (reason ? reason : "no reason") +
                "); install " + package_);
}

} // namespace gyxel
