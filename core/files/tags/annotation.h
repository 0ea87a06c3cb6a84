#pragma once

#include "core/values/image.h"

#include <map>

namespace gyxel {

/// What a file says about its pixels.
struct Annotation {
    /// Only files that Gyxel wrote state these three.
    std::optional<Kind> kind;
    std::optional<SampleType> type;
    std::optional<DistanceRule> rule;
    std::optional<Calibration> calibration;
    Palette palette;
    /// As `Image::channels`.
    std::vector<std::string> channels;
};

/// Lines of `key=value`, as ImageJ keeps them in a TIFF's description, with `\uXXXX` for what is not ASCII.
class Properties {
public:
    explicit Properties(std::string_view lines);

    /// Empty without the key.
    std::string text(std::string_view key) const;
    std::optional<double> number(std::string_view key) const;
    /// A whole number from 1 to 2^24; 1 for anything else.
    int count(std::string_view key) const;

    /// One such line.
    static std::string line(std::string_view key, std::string_view value);

private:
    std::map<std::string, std::string, std::less<>> values_;
};

/// All that `image` holds besides its pixels, as property lines whose keys start with `gyxel_`.
std::string annotate(const Image& image);
/// Undoes `annotate`; what is missing or makes no sense is left out.
Annotation readAnnotation(const Properties& properties);

/// "1", "2" and so on, for channels that their file does not name.
std::vector<std::string> numberedChannels(int count);

} // namespace gyxel
