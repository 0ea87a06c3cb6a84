#pragma once

#include "core/files/reader/image_reader.h"

#include <map>

namespace gyxel {

/// A whole number from 0 to 2^24; nothing for any other text.
std::optional<int> parseCount(std::string_view text);

/// Lines of `key=value`, as ImageJ keeps them in a TIFF's description, with `\uXXXX` for what is not ASCII.
class Properties {
public:
    explicit Properties(std::string_view lines);

    /// Empty if the key is missing.
    std::string text(std::string_view key) const;
    std::optional<double> number(std::string_view key) const;
    /// As `parseCount`.
    std::optional<int> wholeNumber(std::string_view key) const;
    /// A whole number from 1 to 2^24; 1 for anything else.
    int count(std::string_view key) const;

    /// One such line.
    static std::string line(std::string_view key, std::string_view value);

private:
    std::map<std::string, std::string, std::less<>> values_;
};

/// The kind, calibration, palette, acquisition and channels of `image`, as property lines whose keys start with
/// `gyxel_`.
std::string annotate(const Image& image);
/// The inverse of `annotate`. It leaves out what is missing or makes no sense.
void readAnnotation(const Properties& properties, ImageSeries& series);

/// "1", "2" and so on, for channels that their file does not name.
std::vector<std::string> numberedChannels(int count);
/// Channels with no name get their number; a single one stays without a name.
std::vector<std::string> namedChannels(std::vector<std::string> names);

} // namespace gyxel
