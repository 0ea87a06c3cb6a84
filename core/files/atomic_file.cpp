#include "core/files/atomic_file.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <cerrno>
#include <fstream>
#include <random>
#include <sstream>

#if __has_include(<unistd.h>)
#include <fcntl.h>
#include <unistd.h>
#endif

namespace gyxel {
namespace {

namespace fs = std::filesystem;

std::string systemReason() {
    return std::generic_category().message(errno);
}

[[noreturn]] void refuseWrite(const std::string& reason) {
    throw Error("cannot write: " + reason + "; check the folder, its permissions and the free space");
}

/// Renaming onto a link would replace the link, and leave the file that it names as it was.
fs::path followLinks(fs::path path) {
    constexpr int maxLinks = 40;
    std::error_code ignored;
    for (int links = 0; fs::is_symlink(path, ignored); ++links) {
        if (links == maxLinks)
            throw Error("cannot write: the link is part of a loop; choose another name");
        path = path.parent_path() / fs::read_symlink(path);
    }
    return path;
}

void checkReplaceable(const fs::file_status& old) {
    if (!fs::exists(old))
        return;
    if (!fs::is_regular_file(old))
        throw Error("cannot write: this is a folder or a device; name a file");
    // A rename needs no permission on the file itself, so it would replace one that its owner has protected.
    constexpr auto anyWrite = fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
    if ((old.permissions() & anyWrite) == fs::perms::none)
        throw Error("cannot write: the file is read-only; choose another name, or change its permissions");
}

/// Without this, a power cut soon after the rename could leave an empty file in place of the old one.
void flushToDisk([[maybe_unused]] const fs::path& path) {
#if __has_include(<unistd.h>)
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const int error = file < 0 || fsync(file) != 0 ? errno : 0;
    if (file >= 0)
        close(file);
    if (error != 0 && error != EINVAL && error != ENOTSUP)
        refuseWrite(std::generic_category().message(error));
#endif
}

void replaceFile(const fs::path& target, const fs::path& temporary, const std::function<void(std::iostream&)>& write) {
    std::error_code ignored;
    const fs::file_status old = fs::status(target, ignored);
    checkReplaceable(old);
    if (target.has_parent_path())
        fs::create_directories(target.parent_path());
    std::fstream file(temporary, std::ios::binary | std::ios::in | std::ios::out | std::ios::trunc);
    try {
        if (file)
            write(file);
    } catch (const Error&) {
        // If the stream has failed, the system's reason below is the clearer one.
        if (file)
            throw;
    }
    file.close();
    if (!file)
        refuseWrite(systemReason());
    if (fs::exists(old)) {
        flushToDisk(temporary);
        fs::permissions(temporary, old.permissions(), ignored);
    }
    fs::rename(temporary, target);
}

} // namespace

void writeAtomically(const fs::path& path, const std::function<void(std::iostream&)>& write) {
    fs::path temporary;
    const auto discard = [&] {
        std::error_code ignored;
        fs::remove(temporary, ignored);
    };
    try {
        try {
            const fs::path target = followLinks(path);
            // A seeded engine would repeat the parent's names in a forked process. The device is slow to create.
            thread_local std::random_device random;
            temporary = target.parent_path() /
                        (".gyxel-" + std::to_string(random()) + "-" + std::to_string(random()) + ".part");
            replaceFile(target, temporary, write);
        } catch (const fs::filesystem_error& failure) {
            refuseWrite(failure.code().message());
        }
    } catch (const Cancelled&) {
        discard();
        throw;
    } catch (const std::exception& failure) {
        discard();
        throw Error(path.string() + ": " + describe(failure));
    }
}

void writeBytes(const fs::path& path, std::string_view bytes) {
    writeAtomically(path, [&](std::ostream& file) { file << bytes; });
}

std::string writeToString(const std::function<void(std::iostream&)>& write) {
    std::stringstream stream;
    write(stream);
    if (!stream)
        throw std::bad_alloc();
    return std::move(stream).str();
}

std::uint64_t readableSize(const fs::path& path) {
    std::error_code error;
    if (const fs::file_status status = fs::status(path, error); !error && !fs::is_regular_file(status))
        throw Error(path.string() + ": cannot read: this is a folder or a device; name a file");
    const std::uintmax_t size = fs::file_size(path, error);
    if (error)
        throw Error(path.string() + ": cannot read: " + error.message() + "; check the path");
    return size;
}

std::string readBytes(const fs::path& path, std::uint64_t limit) {
    const std::uint64_t size = readableSize(path);
    if (size > limit)
        throw Error(path.string() + ": the file is larger than the limit of " + formatBytes(limit) + "; split it");
    std::string bytes(size, '\0');
    if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
        throw Error(path.string() + ": cannot read: " + systemReason() + "; check its permissions");
    return bytes;
}

} // namespace gyxel
