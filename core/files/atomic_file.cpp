#include "core/files/atomic_file.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <cerrno>
#include <fstream>
#include <random>

namespace gyxel {
namespace {

std::string systemReason() {
    return std::generic_category().message(errno);
}

} // namespace

void writeAtomically(const std::filesystem::path& path,
                     const std::function<void(const std::filesystem::path&)>& write) {
    const auto temporary = path.parent_path() / (".gyxel-" + std::to_string(std::random_device()()) + ".part");
    std::error_code ignored;
    try {
        write(temporary);
        std::filesystem::rename(temporary, path);
    } catch (const Cancelled&) {
        std::filesystem::remove(temporary, ignored);
        throw;
    } catch (const std::exception& failure) {
        std::filesystem::remove(temporary, ignored);
        throw Error(path.string() + ": " + describe(failure));
    }
}

void writeBytes(const std::filesystem::path& path, std::string_view bytes) {
    writeAtomically(path, [&](const std::filesystem::path& temporary) {
        std::ofstream file(temporary, std::ios::binary);
        file << bytes;
        file.close();
        if (!file)
            throw Error("cannot write: " + systemReason() + "; check the folder, its permissions and the free space");
    });
}

std::string readBytes(const std::filesystem::path& path, std::uint64_t limit) {
    std::error_code fault;
    const std::uintmax_t size = std::filesystem::file_size(path, fault);
    if (fault)
        throw Error(path.string() + ": cannot read: " + fault.message() + "; check the path");
    if (size > limit)
        throw Error(path.string() + ": the file is larger than the limit of " + formatBytes(limit) + "; split it");
    std::string bytes(size, '\0');
    if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
        throw Error(path.string() + ": cannot read: " + systemReason() + "; check its permissions");
    return bytes;
}

} // namespace gyxel
