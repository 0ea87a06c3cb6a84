#include "core/files/mapped_file.h"

#include "core/base/limits.h"
#include "core/files/atomic_file.h"

#if __has_include(<sys/mman.h>)
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace gyxel {

MappedFile::MappedFile(const std::filesystem::path& path) {
#if __has_include(<sys/mman.h>)
    const std::uint64_t size = readableSize(path);
    // Ending a mapping interrupts the other threads, which costs more than copying a small file.
    constexpr std::uint64_t worthMapping = 1 << 20;
    if (const int file = size < worthMapping ? -1 : open(path.c_str(), O_RDONLY | O_CLOEXEC); file >= 0) {
        void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
        close(file);
        if (start != MAP_FAILED) {
            owner_.reset(start, [size](void* mapping) { munmap(mapping, size); });
            bytes_ = {static_cast<const char*>(start), size};
            return;
        }
    }
#endif
    auto copy = std::make_shared<std::string>(readBytes(path, memoryBudget()));
    bytes_ = *copy;
    owner_ = std::move(copy);
}

} // namespace gyxel
