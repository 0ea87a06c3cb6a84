#pragma once

#include "plugins/host/process/descriptor.h"

#include <cstddef>
#include <map>

namespace gyxel {

/// A memory file that carries pixels to and from a plugin's process. It is reused from call to call, because new
/// shared memory costs several times as much as a copy of the image.
class SharedPixels {
public:
    /// A range of whole memory pages.
    struct Block {
        std::size_t offset = 0;
        std::size_t bytes = 0;
    };

    SharedPixels();
    ~SharedPixels();
    SharedPixels(const SharedPixels&) = delete;
    SharedPixels& operator=(const SharedPixels&) = delete;

    /// Its content is undefined. Throws an `Error` beyond the memory budget.
    Block allocate(std::size_t bytes);
    void release(Block block);
    void releaseAll();

    /// Valid until the next `allocate`.
    void* data(Block block) const { return static_cast<char*>(mapping_) + block.offset; }
    std::size_t capacity() const { return capacity_; }
    int descriptor() const { return file_.number(); }

private:
    void grow(std::size_t capacity);

    Descriptor file_;
    void* mapping_ = nullptr;
    std::size_t capacity_ = 0;
    std::size_t used_ = 0;
    /// Offsets, by size.
    std::multimap<std::size_t, std::size_t> released_;
};

} // namespace gyxel
