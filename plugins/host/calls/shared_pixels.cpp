#include "plugins/host/calls/shared_pixels.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace gyxel {

SharedPixels::SharedPixels() : file_(memfd_create("gyxel-pixels", MFD_CLOEXEC | MFD_ALLOW_SEALING)) {
    // If a plugin could shrink the file, our next read of it would crash.
    if (fcntl(file_.number(), F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_SEAL) != 0)
        throwSystemError("share memory");
}

SharedPixels::~SharedPixels() {
    if (mapping_)
        munmap(mapping_, capacity_);
}

SharedPixels::Block SharedPixels::allocate(std::size_t bytes) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    bytes = (bytes + page - 1) / page * page;
    if (const auto fitting = released_.lower_bound(bytes); fitting != released_.end()) {
        const Block block{fitting->second, fitting->first};
        released_.erase(fitting);
        return block;
    }
    if (used_ + bytes > capacity_)
        grow(used_ + bytes);
    used_ += bytes;
    return {used_ - bytes, bytes};
}

void SharedPixels::release(Block block) {
    released_.emplace(block.bytes, block.offset);
}

void SharedPixels::releaseAll() {
    used_ = 0;
    released_.clear();
}

void SharedPixels::grow(std::size_t capacity) {
    checkMemory(static_cast<double>(capacity), "holding its images");
    // Checked first, since going beyond the limit would raise SIGXFSZ.
    if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && capacity > limit.rlim_cur)
        throw Error("its images need " + formatBytes(capacity) + " of shared memory, which counts as a file, but the " +
                    "file size limit is " + formatBytes(limit.rlim_cur) + "; raise it with ulimit -f");
    if (ftruncate(file_.number(), static_cast<off_t>(capacity)) != 0)
        throwSystemError("share memory");
    void* grown = mapping_ ? mremap(mapping_, capacity_, capacity, MREMAP_MAYMOVE)
                           : mmap(nullptr, capacity, PROT_READ | PROT_WRITE, MAP_SHARED, file_.number(), 0);
    if (grown == MAP_FAILED)
        throwSystemError("share memory");
    // One request for all the new pages is cheaper than a page fault for each.
    madvise(static_cast<char*>(grown) + capacity_, capacity - capacity_, MADV_POPULATE_WRITE);
    mapping_ = grown;
    capacity_ = capacity;
}

} // namespace gyxel
