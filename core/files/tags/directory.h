#pragma once

#include "core/files/bytes/byte_view.h"

#include <opencv2/core/types.hpp>

#include <optional>
#include <vector>

namespace gyxel {

enum class Tag : std::uint16_t {
    SubfileType = 254,
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    Description = 270,
    StripOffsets = 273,
    Orientation = 274,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    XResolution = 282,
    YResolution = 283,
    PlanarConfiguration = 284,
    ResolutionUnit = 296,
    Predictor = 317,
    ColourMap = 320,
    TileWidth = 322,
    TileOffsets = 324,
    TileByteCounts = 325,
    OlympusSis = 33560,
    MetaMorphPlanes = 33629,
    ZeissSem = 34118,
    ZeissLsm = 34412,
    FeiSfeg = 34680,
    FeiHelios = 34682,
    FeiXml = 34683,
    Tvips = 37706,
    Tescan = 50431,
    ImageJByteCounts = 50838,
    ImageJData = 50839,
    MicroManager = 51123,
    GatanXUnit = 65003,
    GatanYUnit = 65004,
    GatanZUnit = 65005,
    GatanXScale = 65009,
    GatanYScale = 65010,
    GatanZScale = 65011,
};

/// The tags of one page of a TIFF or BigTIFF file, or of an EXIF block, as they are stored. libtiff hides or rounds
/// some that we need, and does not notice when the list of pages is cut short.
class TagDirectory {
public:
    /// Every page, in order. Throws `Error` if a directory or the value of a standard tag lies outside `file`.
    static std::vector<TagDirectory> all(std::string_view file);
    static TagDirectory first(std::string_view file);
    /// The directory at `offset` of the same file.
    TagDirectory at(std::uint64_t offset) const { return {file_, word_, offset}; }

    const ByteView& file() const { return file_; }
    std::uint64_t offset() const { return offset_; }
    bool has(Tag tag) const { return find(tag).has_value(); }
    /// The tag's value; empty if the tag is missing.
    ByteView raw(Tag tag) const;
    /// The same, up to the first zero byte.
    std::string_view text(Tag tag) const;
    /// The first of the tag's numbers.
    std::optional<double> number(Tag tag) const;
    /// All numbers of a tag that holds whole numbers.
    std::vector<std::uint64_t> integers(Tag tag) const;
    /// The first of them, or `fallback` if there is none or it is beyond an `int`.
    int integer(Tag tag, int fallback) const;
    cv::Size size() const { return {integer(Tag::Width, 0), integer(Tag::Height, 0)}; }

private:
    TagDirectory(ByteView file, int word, std::uint64_t offset);

    std::uint64_t entry(std::uint64_t index) const;
    std::optional<std::uint64_t> find(Tag tag) const;
    std::string_view valueOf(std::uint64_t entry) const;

    ByteView file_;
    /// The width of an offset: 4, or 8 in BigTIFF.
    int word_;
    std::uint64_t offset_;
    std::uint64_t count_;
};

/// Whether `bytes` start as a TIFF or BigTIFF does.
bool isTiff(std::string_view bytes);
/// The orientation, from 1 to 8, in an EXIF block; 1 if it has none or is damaged.
int exifOrientation(std::string_view block);

} // namespace gyxel
