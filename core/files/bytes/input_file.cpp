#include "core/files/bytes/input_file.h"

#include "core/base/limits.h"
#include "core/files/atomic_file.h"

#include <array>
#include <atomic>
#include <mutex>

#if __has_include(<sys/mman.h>)
#include <csignal>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace gyxel {
namespace {

#if __has_include(<sys/mman.h>)
struct FileMapping {
    std::atomic<bool> inUse;
    std::atomic<char*> start;
    std::atomic<std::size_t> size;
    std::atomic<bool> lostBytes;
};

/// A fixed table, since a signal handler can neither lock nor allocate.
std::array<FileMapping, 1024> fileMappings;
struct sigaction previousBusHandler;

/// The system raises SIGBUS when we touch bytes that a file no longer has. This puts zeros in place of that file.
void onBusError(int /*signal*/, siginfo_t* info, void* /*context*/) {
    const auto address = reinterpret_cast<std::uintptr_t>(info->si_addr);
    for (FileMapping& mapping : fileMappings) {
        char* const start = mapping.start;
        if (!start || address - reinterpret_cast<std::uintptr_t>(start) >= mapping.size)
            continue;
        mapping.lostBytes = true;
        if (mmap(start, mapping.size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED)
            return;
    }
    sigaction(SIGBUS, &previousBusHandler, nullptr);
    raise(SIGBUS);
}

/// Null if the file cannot be mapped, or the table is full.
std::shared_ptr<FileMapping> openMapping(const std::filesystem::path& path, std::size_t size) {
    static std::once_flag installed;
    std::call_once(installed, [] {
        struct sigaction action{};
        action.sa_sigaction = onBusError;
        action.sa_flags = SA_SIGINFO;
        sigaction(SIGBUS, &action, &previousBusHandler);
    });
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return nullptr;
    void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    if (start == MAP_FAILED)
        return nullptr;
    for (FileMapping& mapping : fileMappings) {
        if (mapping.inUse.exchange(true))
            continue;
        mapping.lostBytes = false;
        mapping.size = size;
        mapping.start = static_cast<char*>(start);
        return {&mapping, [](FileMapping* closed) {
                    munmap(closed->start.exchange(nullptr), closed->size);
                    closed->inUse = false;
                }};
    }
    munmap(start, size);
    return nullptr;
}

/// A file that was moved, deleted or replaced by another does not count, since we still see its old bytes.
bool wasWrittenSince(const std::filesystem::path& path, const struct stat& before) {
    struct stat now{};
    return stat(path.c_str(), &now) == 0 && now.st_ino == before.st_ino &&
           (now.st_size != before.st_size || now.st_mtim.tv_sec != before.st_mtim.tv_sec ||
            now.st_mtim.tv_nsec != before.st_mtim.tv_nsec);
}
#endif

InputFile copyFile(const std::filesystem::path& path) {
    const auto copy = std::make_shared<std::string>(readBytes(path, memoryBudget()));
    return {path, *copy, copy};
}

/// A file of fewer than `worthMapping` bytes is copied.
InputFile mapOrCopy(const std::filesystem::path& path, [[maybe_unused]] std::uint64_t worthMapping) {
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
        return {path};
#if __has_include(<sys/mman.h>)
    struct stat before{};
    stat(path.c_str(), &before);
    const std::uint64_t size = readableSize(path);
    if (const auto mapping = size < worthMapping ? nullptr : openMapping(path, size))
        return {
            path, {mapping->start, size}, mapping, [=] { return mapping->lostBytes || wasWrittenSince(path, before); }};
    InputFile file = copyFile(path);
    file.hasChanged = [changed = wasWrittenSince(path, before)] { return changed; };
    return file;
#else
    return copyFile(path);
#endif
}

} // namespace

InputFile mapFile(const std::filesystem::path& path) {
    // Ending a mapping interrupts the other threads, which costs more than copying a small file.
    return mapOrCopy(path, 1 << 20);
}

InputFile peekFile(const std::filesystem::path& path) {
    return mapOrCopy(path, 1 << 14);
}

} // namespace gyxel
