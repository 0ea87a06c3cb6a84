#include "core/base/parallel.h"
#include "core/files/bytes/deflate.h"
#include "core/files/bytes/path_within.h"
#include "core/files/bytes/zstandard.h"
#include "core/files/zarr/blosc_codec.h"
#include "core/files/zarr/zarr_array.h"

#include <boost/crc.hpp>

#include <atomic>

namespace gyxel {
namespace {

using Cell = std::vector<std::int64_t>;

/// The cells of a regular grid that meet a box.
class CellRange {
public:
    CellRange(const Cell& start, const Cell& end, const Cell& cellShape) {
        for (std::size_t i = 0; i < start.size(); ++i) {
            first_.push_back(start[i] / cellShape[i]);
            lengths_.push_back((end[i] - 1) / cellShape[i] - first_.back() + 1);
            count *= lengths_.back();
        }
    }

    Cell operator[](std::int64_t index) const {
        Cell cell = first_;
        for (std::size_t i = cell.size(); i-- > 0; index /= lengths_[i])
            cell[i] += index % lengths_[i];
        return cell;
    }

    std::int64_t count = 1;

private:
    Cell first_;
    Cell lengths_;
};

/// `bytes` without the CRC-32C at their end, which must be right.
std::string_view withoutChecksum(std::string_view bytes) {
    const std::string_view content = ByteView{bytes}.slice(0, bytes.size() - 4);
    boost::crc_optimal<32, 0x1EDC6F41, 0xFFFFFFFF, 0xFFFFFFFF, true, true> checksum;
    checksum.process_bytes(content.data(), content.size());
    if (checksum.checksum() != ByteView{bytes}.get<std::uint32_t>(content.size()))
        refuseDamaged("a checksum is wrong");
    return content;
}

class ChunkReader {
public:
    ChunkReader(const std::filesystem::path& root, const ZarrArray& array, BoxPages& box)
        : root_(root), array_(array), box_(box), chunk_(array.shapeOf(array.chunkShape)) {
        for (std::size_t i = 0; i < array.shape.size(); ++i) {
            start_.push_back(array.shape[i] > 1 ? box.start()[array.axes[i]] : 0);
            end_.push_back(array.shape[i] > 1 ? box.end()[array.axes[i]] : 1);
        }
    }

    bool readAll() {
        const std::int64_t chunks = CellRange(start_, end_, array_.chunkShape).count;
        if (chunks > 1 << 24 || (chunks > 1 << 16 && chunk_.sampleCount < 256))
            throw Error("this part of the array has " + std::to_string(chunks) +
                        " chunks, which is too many; open a smaller box, or save it with larger chunks");
        const CellRange files(start_, end_, array_.fileShape);
        forEachIndex(0, static_cast<int>(files.count), [&](int index) { readFile(files[index]); });
        return anyStored_;
    }

private:
    void readFile(const Cell& cell) {
        std::string key = array_.keyPrefix;
        Cell start = start_;
        Cell end = end_;
        for (std::size_t i = 0; i < cell.size(); ++i) {
            key.append(i > 0 ? array_.separator : "").append(std::to_string(cell[i]));
            start[i] = std::max(start[i], cell[i] * array_.fileShape[i]);
            end[i] = std::min(end[i], (cell[i] + 1) * array_.fileShape[i]);
        }
        const CellRange chunks(start, end, array_.chunkShape);
        const std::filesystem::path path = pathWithin(root_, key);
        // A chunk that exists but cannot be read must not pass for an empty one.
        if (std::error_code ignored; symlink_status(path, ignored).type() == std::filesystem::file_type::not_found) {
            for (std::int64_t i = 0; i < chunks.count; ++i)
                box_.fill(originOf(chunks[i]), chunk_, array_.fill);
            return;
        }
        anyStored_ = true;
        const InputFile file = mapFile(path);
        file.withPathInErrors([&] {
            if (array_.sharding)
                readShard(file.bytes, chunks);
            else
                decode(file.bytes, chunks[0]);
        });
    }

    void readShard(std::string_view shard, const CellRange& chunks) {
        const ByteView view{shard, array_.sharding->indexOrder};
        constexpr std::uint64_t entryBytes = 16;
        const std::int64_t entries = array_.shapeOf(array_.fileShape).sampleCount / chunk_.sampleCount;
        const std::uint64_t length = entries * entryBytes + (array_.sharding->hasIndexChecksum ? 4 : 0);
        const ByteView index = view.items(array_.sharding->hasIndexFirst ? 0 : shard.size() - length, length);
        if (array_.sharding->hasIndexChecksum)
            withoutChecksum(index.bytes);
        forEachIndex(0, static_cast<int>(chunks.count), [&](int number) {
            const Cell cell = chunks[number];
            std::uint64_t entry = 0;
            for (std::size_t i = 0; i < cell.size(); ++i) {
                const std::int64_t along = array_.fileShape[i] / array_.chunkShape[i];
                entry = entry * along + cell[i] % along;
            }
            const auto offset = index.get<std::uint64_t>(entry * entryBytes);
            const auto size = index.get<std::uint64_t>(entry * entryBytes + 8);
            if (offset == UINT64_MAX && size == UINT64_MAX)
                box_.fill(originOf(cell), chunk_, array_.fill);
            else
                decode(view.slice(offset, size), cell);
        });
    }

    void decode(std::string_view bytes, const Cell& cell) {
        using enum ZarrArray::Compressor;
        if (array_.hasChecksum)
            bytes = withoutChecksum(bytes);
        const std::size_t size = chunk_.sampleCount * array_.format.bytes;
        cv::Mat buffer;
        if (array_.compressor != None) {
            buffer = newBuffer(size);
            const auto decompress = array_.compressor == Blosc  ? decompressBlosc
                                    : array_.compressor == Zstd ? decompressZstd
                                                                : inflateBytes;
            bytes = {buffer.ptr<char>(), decompress(bytes, buffer.data, size) ? size : 0};
        }
        if (bytes.size() != size)
            refuseDamaged("this chunk is cut short, or does not fit the array");
        box_.copy(originOf(cell), chunk_, bytes);
    }

    ArrayIndex originOf(const Cell& cell) const {
        ArrayIndex origin;
        for (std::size_t i = 0; i < cell.size(); ++i)
            origin[array_.axes[i]] += cell[i] * array_.chunkShape[i];
        return origin;
    }

    const std::filesystem::path& root_;
    const ZarrArray& array_;
    BoxPages& box_;
    ArrayShape chunk_;
    /// The box, along the dimensions of the array.
    Cell start_;
    Cell end_;
    std::atomic<bool> anyStored_ = false;
};

} // namespace

bool readChunks(const std::filesystem::path& root, const ZarrArray& array, BoxPages& box) {
    return ChunkReader(root, array, box).readAll();
}

} // namespace gyxel
