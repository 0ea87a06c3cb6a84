#pragma once

#include "core/files/arrays/box_pages.h"
#include "core/files/zarr/zarr_node.h"

namespace gyxel {

/// How an array of a Zarr store keeps its samples. All lists have the slowest dimension first.
struct ZarrArray {
    enum class Compressor { None, Deflate, Zstd, Blosc };

    /// A file that holds several chunks, and an index of them.
    struct Sharding {
        bool hasIndexFirst = false;
        bool hasIndexChecksum = false;
        ByteOrder indexOrder = ByteOrder::Little;
    };

    /// Throws `Error` if the node is no array, or uses a codec or a type that is not supported.
    explicit ZarrArray(const ZarrNode& node);

    /// The shape of an array of `lengths`, in the order in which a chunk is stored. `axes` must be set.
    ArrayShape shapeOf(const std::vector<std::int64_t>& lengths) const;

    std::vector<std::int64_t> shape;
    /// The part of the array in one file, and in one chunk. They differ only with `sharding`.
    std::vector<std::int64_t> fileShape;
    std::vector<std::int64_t> chunkShape;
    /// The dimensions in the order in which a chunk stores them.
    std::vector<std::int64_t> order;
    /// What each dimension means, which only the image's description tells.
    std::vector<ArrayAxis> axes;
    SampleFormat format;
    /// The stored sample of chunks that were not written.
    std::string fill;
    Compressor compressor = Compressor::None;
    bool hasChecksum = false;
    std::optional<Sharding> sharding;
    /// The name of a file is this, and then its position with `separator` between the numbers.
    std::string keyPrefix;
    std::string separator;

private:
    void readVersion2(const ZarrJson& array);
    void readVersion3(const ZarrJson& array);
    void readCodecs(const ZarrJson::array_t& codecs);
    void readFill(const ZarrJson& value);
};

/// Fills `box` from the chunks that meet it, on all threads. Returns whether any of them was stored. Throws `Error`.
bool readChunks(const std::filesystem::path& root, const ZarrArray& array, BoxPages& box);

} // namespace gyxel
