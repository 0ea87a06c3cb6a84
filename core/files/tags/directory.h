#pragma once

#include "core/files/bytes/byte_view.h"

#include <optional>
#include <vector>

namespace gyxel {

enum class Tag : std::uint16_t {
    Description = 270,
    Orientation = 274,
    XResolution = 282,
    YResolution = 283,
    ResolutionUnit = 296,
    ColourMap = 320,
    ZeissSem = 34118,
    ZeissLsm = 34412,
    FeiSfeg = 34680,
    FeiHelios = 34682,
};

/// The tags of one page of a TIFF or BigTIFF file, or of an EXIF block, as they are stored. libtiff hides or rounds
/// some that we need, and does not notice when the list of pages is cut short.
class TagDirectory {
public:
    /// Every page, in order. Throws `Error` if a directory or the value of a standard tag lies outside `file`.
    static std::vector<TagDirectory> all(std::string_view file);
    static TagDirectory first(std::string_view file);

    std::uint64_t offset() const { return offset_; }
    /// The tag's value; empty if the tag is missing.
    ByteView raw(Tag tag) const;
    /// The same, up to the first zero byte.
    std::string_view text(Tag tag) const;
    /// The first of the tag's numbers.
    std::optional<double> number(Tag tag) const;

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

/// The orientation, from 1 to 8, in an EXIF block; 1 if it has none or is damaged.
int exifOrientation(std::string_view block);

} // namespace gyxel
