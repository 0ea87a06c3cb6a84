#pragma once

#include "core/files/bytes/byte_view.h"
#include "core/files/reader/image_reader.h"

namespace gyxel {

/// How the samples of a file with no header are stored: x changes fastest, then y, then z.
struct RawLayout {
    static constexpr std::array<std::string_view, 10> types{"uint8", "int8",   "uint16", "int16",   "uint32",
                                                            "int32", "uint64", "int64",  "float32", "float64"};

    cv::Size size;
    int slices = 1;
    /// One of `types`.
    std::string type = "uint8";
    ByteOrder order = ByteOrder::Little;
    /// The number of bytes before the first sample.
    std::uint64_t offset = 0;

    int sampleBytes() const;
};

/// What follows the `#` in `PATH#OPTIONS`.
struct OpenOptions {
    /// From 0. Not set unless the user chose one.
    std::optional<int> series;
    int level = 0;
    cv::Range x = cv::Range::all();
    cv::Range y = cv::Range::all();
    cv::Range z = cv::Range::all();
    bool isVolume = false;
    bool isStack = false;
    std::optional<RawLayout> raw;

    /// The options in `text`, and those of `defaults` that it does not name. Throws `UsageError`.
    static OpenOptions parse(std::string_view text, const OpenOptions& defaults);
    static OpenOptions parse(std::string_view text) { return parse(text, {}); }
    /// The one spelling that `parse` reads back; empty if no option is set.
    std::string text() const;

    ImagePart part() const { return {series.value_or(0), level, x, y, z}; }
};

/// A file or a folder, and how to open it.
struct FileName {
    std::filesystem::path path;
    OpenOptions options;

    /// `PATH#OPTIONS`, or the path alone.
    std::string text() const;
};

/// Takes `PATH#OPTIONS` apart. A path that exists as it is written has no options. Throws a `UsageError` for wrong
/// options after a path that exists.
FileName splitOptions(const std::filesystem::path& written);

} // namespace gyxel
