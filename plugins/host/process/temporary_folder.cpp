#include "plugins/host/process/temporary_folder.h"

#include "core/base/error.h"

#include <cstdlib>

namespace gyxel {
namespace {

[[noreturn]] void refuseFolder(const std::filesystem::path& folder, const std::string& reason) {
    throw Error(folder.string() + ": cannot make a folder: " + reason + "; check the path and its permissions");
}

} // namespace

TemporaryFolder::TemporaryFolder(const std::filesystem::path& parent) {
    std::string pattern = std::filesystem::absolute(parent) / ".gyxel-XXXXXX";
    if (!mkdtemp(pattern.data()))
        refuseFolder(parent, std::generic_category().message(errno));
    path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void makeFolder(const std::filesystem::path& folder) {
    std::error_code fault;
    std::filesystem::create_directories(folder, fault);
    if (fault)
        refuseFolder(folder, fault.message());
}

} // namespace gyxel
