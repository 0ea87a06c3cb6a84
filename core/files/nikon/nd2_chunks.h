#pragma once

#include "core/files/bytes/byte_view.h"
#include "core/files/nikon/nd2_tree.h"

#include <map>

namespace gyxel {

/// The named chunks of an ND2 file, found through the map at its end. Every function throws `Error` for damage.
class Nd2Chunks {
public:
    explicit Nd2Chunks(std::string_view bytes);

    /// The chunk `stem`LV`suffix`!, or else its XML form, which has no LV in its name. Empty if there is neither.
    Nd2Node metadata(const std::string& stem, const std::string& suffix = {}) const;
    std::size_t exposureCount() const { return exposures_.size(); }
    /// A time stamp of 8 bytes, and then the pixels.
    ByteView exposure(std::uint64_t index) const;

private:
    ByteView chunkAt(std::uint64_t offset) const;

    ByteView file_;
    std::map<std::string_view, std::uint64_t> named_;
    std::map<std::uint64_t, std::uint64_t> exposures_;
};

inline constexpr std::string_view nd2ChunkMark = "\xDA\xCE\xBE\x0A";

} // namespace gyxel
