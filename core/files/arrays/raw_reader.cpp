#include "core/files/arrays/raw_reader.h"

#include "core/files/arrays/stored_array.h"

namespace gyxel {

std::unique_ptr<ImageReader> openRaw(const InputFile& file, const RawLayout& layout) {
    using enum ArrayAxis;
    StoredArray array{.format = sampleFormatNamed(layout.type).value(),
                      .dimensions = {{X, layout.size.width}, {Y, layout.size.height}, {Z, layout.slices}},
                      .headerBytes = layout.offset};
    array.format.order = layout.order;
    const std::uint64_t needed = layout.offset + ArrayShape(array.dimensions).sampleCount * array.format.bytes;
    const std::string lengths = "has " + std::to_string(file.bytes.size()) +
                                " bytes, and this size, type and offset need " + std::to_string(needed);
    if (needed > file.bytes.size())
        throw Error("the file " + lengths + "; correct raw=, or copy the file again");
    if (needed < file.bytes.size())
        array.diagnostics.warn("The file " + lengths +
                               ", so its end was left out; check raw=, and give an offset if the file has a header.");
    return openStoredArray(file, std::move(array));
}

} // namespace gyxel
