#include "core/files/bytes/input_file.h"

#include "core/base/limits.h"
#include "core/files/atomic_file.h"

#if __has_include(<sys/mman.h>)
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace gyxel {

InputFile mapFile(const std::filesystem::path& path) {
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
        return {path};
#if __has_include(<sys/mman.h>)
    const std::uint64_t size = readableSize(path);
    // Ending a mapping interrupts the other threads, which costs more than copying a small file.
    constexpr std::uint64_t worthMapping = 1 << 20;
    if (const int file = size < worthMapping ? -1 : open(path.c_str(), O_RDONLY | O_CLOEXEC); file >= 0) {
        void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
        close(file);
        if (start != MAP_FAILED)
            return {path, {static_cast<const char*>(start), size}, {start, [size](void* all) { munmap(all, size); }}};
    }
#endif
    const auto copy = std::make_shared<std::string>(readBytes(path, memoryBudget()));
    return {path, *copy, copy};
}

} // namespace gyxel
