#include "core/files/czi/czi_directory.h"

#include "core/base/limits.h"

#include <algorithm>

namespace gyxel {
namespace {

/// Offsets in the file.
enum CziHeaderField : std::uint64_t {
    CziVersion = 32,
    CziFilePart = 80,
    CziDirectoryOffset = 84,
    CziMetadataOffset = 92,
    CziAttachmentsOffset = 104,
};

constexpr std::uint64_t cziSegmentHeaderBytes = 32;
constexpr std::uint64_t cziEntryBytes = 32;
constexpr std::uint64_t cziDimensionBytes = 20;
/// Most segments have a fixed part of this size.
constexpr std::uint64_t cziFixedBytes = 256;

/// From the content of the segment to the end of the file.
ByteView cziSegment(const ByteView& file, std::uint64_t offset, std::string_view id) {
    if (file.items(offset, cziSegmentHeaderBytes).text(0, 16) != id)
        refuseDamaged("a segment is not where the file says");
    return {file.bytes.substr(offset + cziSegmentHeaderBytes)};
}

[[noreturn]] void refuseCziParts() {
    refuseUnsupported("a CZI image that is split into several files");
}

void readCziDimension(const ByteView& entry, CziSubblock& subblock) {
    const std::string_view name = entry.text(0, 4);
    const int start = entry.get<std::int32_t>(4);
    const int size = entry.get<std::int32_t>(8);
    const int stored = entry.get<std::int32_t>(16);
    constexpr int farthest = 1 << 29;
    if (start < -farthest || start > farthest || size < 0 || size > farthest || stored < 0 || stored > farthest)
        refuseDamaged("a tile has no valid place");
    const std::size_t inKey = name.size() == 1 ? cziSeriesDimensions.find(name) : std::string_view::npos;
    if (name == "X") {
        subblock.area.x = start;
        subblock.area.width = size;
        subblock.storedSize.width = stored == 0 ? size : stored;
    } else if (name == "Y") {
        subblock.area.y = start;
        subblock.area.height = size;
        subblock.storedSize.height = stored == 0 ? size : stored;
    } else if (name == "M") {
        subblock.tile = start;
    } else if (size > 1) {
        refuseUnsupported("a CZI file with several planes in one subblock, such as a line scan,");
    } else if (name == "C") {
        subblock.position.channel = start;
    } else if (name == "Z") {
        subblock.position.slice = start;
    } else if (name == "T") {
        subblock.position.frame = start;
    } else if (inKey != std::string_view::npos) {
        subblock.series[inKey] = start;
    } else if (start != 0) {
        refuseUnsupported("a CZI file with an unknown dimension");
    }
}

CziSubblock readCziEntry(ByteCursor& cursor) {
    const ByteView entry{cursor.take(cziEntryBytes)};
    if (!entry.bytes.starts_with("DV"))
        refuseUnsupported("a CZI file with this form of directory");
    if (entry.number(14, 4) != 0)
        refuseCziParts();
    CziSubblock subblock{.offset = entry.number(6, 8),
                         .pixelType = entry.get<std::int32_t>(2),
                         .compression = entry.get<std::int32_t>(18),
                         .isInPyramid = entry.number(22, 1) != 0};
    for (std::uint64_t count = entry.number(28, 4); count > 0; --count)
        readCziDimension({cursor.take(cziDimensionBytes)}, subblock);
    if (subblock.area.empty())
        refuseDamaged("a tile has no size");
    if (subblock.storedSize.width > subblock.area.width || subblock.storedSize.height > subblock.area.height)
        refuseUnsupported("a CZI image that is rendered finer than its own pixels, as in PALM,");
    subblock.isInPyramid = subblock.isInPyramid || subblock.storedSize != subblock.area.size();
    return subblock;
}

} // namespace

std::vector<CziSubblock> readCziDirectory(const ByteView& file) {
    if (const std::uint64_t version = file.number(CziVersion, 4); version != 1)
        refuseUnsupported("a CZI file of version " + std::to_string(version));
    if (file.number(CziFilePart, 4) != 0)
        refuseCziParts();
    if (file.number(CziDirectoryOffset, 8) == 0)
        refuseDamaged("it was not written to its end");
    constexpr std::uint64_t firstEntry = 128;
    ByteCursor cursor{cziSegment(file, file.number(CziDirectoryOffset, 8), "ZISRAWDIRECTORY"), firstEntry};
    const std::uint64_t count = cursor.view.number(0, 4);
    cursor.view.items(firstEntry, count, cziEntryBytes + 2 * cziDimensionBytes);
    checkMemory(3.0 * static_cast<double>(count) * sizeof(CziSubblock), "the file's list of tiles");
    if (count == 0)
        throw Error("the file holds no image; choose another file");
    std::vector<CziSubblock> subblocks(count);
    std::ranges::generate(subblocks, [&] { return readCziEntry(cursor); });
    cziContent(file, std::ranges::max(subblocks, {}, &CziSubblock::offset));
    return subblocks;
}

CziSubblockContent cziContent(const ByteView& file, const CziSubblock& subblock) {
    const ByteView segment = cziSegment(file, subblock.offset, "ZISRAWSUBBLOCK");
    // Three sizes, and a copy of the directory's entry.
    constexpr std::uint64_t entry = 16;
    const std::uint64_t header = entry + cziEntryBytes + cziDimensionBytes * segment.number(entry + 28, 4);
    ByteCursor cursor{segment, std::max(header, cziFixedBytes) + segment.number(0, 4)};
    return {cursor.take(segment.number(8, 8)), cursor.take(segment.number(4, 4))};
}

std::string_view cziXml(const ByteView& file) {
    const std::uint64_t offset = file.number(CziMetadataOffset, 8);
    if (offset == 0)
        return {};
    const ByteView segment = cziSegment(file, offset, "ZISRAWMETADATA");
    return segment.slice(cziFixedBytes, segment.number(0, 4));
}

ByteView cziTimeStamps(const ByteView& file) {
    const std::uint64_t offset = file.number(CziAttachmentsOffset, 8);
    if (offset == 0)
        return {};
    const ByteView directory = cziSegment(file, offset, "ZISRAWATTDIR");
    constexpr std::uint64_t entryBytes = 128;
    for (ByteCursor entries{directory.items(cziFixedBytes, directory.number(0, 4), entryBytes)}; !entries.atEnd();) {
        const ByteView entry{entries.take(entryBytes)};
        if (entry.text(40, 8) != "CZTIMS" || entry.number(20, 4) != 0)
            continue;
        const ByteView attachment = cziSegment(file, entry.number(12, 8), "ZISRAWATTACH");
        return attachment.items(cziFixedBytes + 8, attachment.number(cziFixedBytes + 4, 4), sizeof(double));
    }
    return {};
}

} // namespace gyxel
