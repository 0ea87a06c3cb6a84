#include "plugins/host/process/temporary_folder.h"

#include "core/base/error.h"

#include <unistd.h>

#include <cerrno>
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

std::filesystem::path systemTemporaryFolder() {
    std::error_code error;
    const auto folder = std::filesystem::temp_directory_path(error);
    return error || access(folder.c_str(), W_OK | X_OK) != 0 ? "/tmp" : std::filesystem::absolute(folder);
}

void makeFolder(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
        refuseFolder(folder, error.message());
}

} // namespace gyxel
