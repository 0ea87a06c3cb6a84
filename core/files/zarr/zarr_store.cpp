#include "core/files/zarr/zarr_store.h"

#include "core/base/encoding.h"
#include "core/files/arrays/sample_format.h"
#include "core/files/atomic_file.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/colour_numbers.h"
#include "core/files/zarr/zarr_node.h"

#include <opencv2/core.hpp>

#include <random>

namespace gyxel {
namespace {

namespace fs = std::filesystem;

bool isAveraged(Kind kind) {
    return kind == Kind::Grey || kind == Kind::Colour;
}

/// The usual cases of `halvedPage`, as loops that the compiler vectorises. Gives the number of pairs that it has done.
template <class T>
int halvePairs(const T* upper, const T* lower, int pairs, bool averages, T* target) {
    if (!averages) {
        for (int x = 0; x < pairs; ++x)
            target[x] = upper[2 * x];
        return pairs;
    }
    if constexpr (sizeof(T) <= 2) {
        for (int x = 0; x < pairs; ++x) {
            const int sum = upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1];
            // A half goes to the even side.
            target[x] = static_cast<T>((sum + 1 + (sum >> 2 & 1)) >> 2);
        }
        return pairs;
    }
    return 0;
}

/// In ASCII, with escapes, since Python's zarr 2 reads nothing else.
void writeJson(const fs::path& path, const ZarrJson& json) {
    writeBytes(path, json.dump(2, ' ', true, ZarrJson::error_handler_t::replace) + "\n");
}

ZarrJson describeAxes(const Calibration& scale) {
    static const std::map<std::string, std::string> names{
        {"pm", "picometer"},  {"Å", "angstrom"}, {"nm", "nanometer"}, {"µm", "micrometer"}, {"mm", "millimeter"},
        {"cm", "centimeter"}, {"m", "meter"},    {"km", "kilometer"}, {"px", ""},           {"unit", ""}};
    const std::string unit = names.contains(scale.unit) ? names.at(scale.unit) : scale.unit;
    ZarrJson axes;
    const auto add = [&](const char* name, const char* type, const std::string& own) {
        axes.push_back({{"name", name}, {"type", type}});
        if (!own.empty())
            axes.back()["unit"] = own;
    };
    add("t", "time", scale.frameInterval ? "second" : "");
    add("c", "channel", "");
    add("z", "space", scale.pixelDepth ? unit : "");
    add("y", "space", unit);
    add("x", "space", unit);
    return axes;
}

ZarrJson describeLevel(const Image& image, int level) {
    const Calibration& scale = image.calibration();
    const double factor = std::ldexp(1.0, level);
    // The centre of a mean lies between the pixels that it stands for.
    const double shift = isAveraged(image.kind()) ? (factor - 1) / 2 : 0;
    const std::vector sizes{scale.frameInterval.value_or(1), 1.0, scale.pixelDepth.value_or(1),
                            factor * scale.pixelHeight, factor * scale.pixelWidth};
    const std::vector shifts{0.0, 0.0, 0.0, shift * scale.pixelHeight, shift * scale.pixelWidth};
    return {{"path", std::to_string(level)},
            {"coordinateTransformations",
             {{{"type", "scale"}, {"scale", sizes}}, {{"type", "translation"}, {"translation", shifts}}}}};
}

/// Viewers take their first contrast from the window.
ZarrJson describeChannels(const Image& image, const std::vector<ValueRange>& ranges) {
    const int colours = image.pixels().channels();
    ZarrJson channels;
    for (int stored = 0; stored < storedChannels(image); ++stored) {
        const int channel = stored / colours;
        std::string label = image.channels().empty() ? "" : image.channels()[channel];
        unsigned rgb = 0xFFFFFF;
        if (const Palette& stated = image.acquisition().channelColours; colours == 1 && channel < std::ssize(stated))
            rgb = packColour(stated[channel]);
        if (colours == 3) {
            rgb = 0xFF0000 >> 8 * (stored % 3);
            label.append(label.empty() ? "" : " ").append(std::array{"red", "green", "blue"}[stored % 3]);
        }
        const auto [lowest, highest] = ranges[channel];
        channels.push_back({{"label", label.empty() ? std::to_string(stored + 1) : label},
                            {"color", hexadecimal(rgb, 6)},
                            {"active", true},
                            {"window", {{"min", lowest}, {"max", highest}, {"start", lowest}, {"end", highest}}}});
    }
    return channels;
}

} // namespace

int storedChannels(const Image& like) {
    return like.axes().channelCount() * like.pixels().channels();
}

cv::Mat halvedPage(const cv::Mat& page, Kind kind) {
    const bool averages = isAveraged(kind);
    cv::Mat half = newPixels({(page.cols + 1) / 2, (page.rows + 1) / 2}, page.type());
    const int colours = page.channels();
    visitSamples(page, [&]<class T>(T) {
        for (int y = 0; y < half.rows; ++y) {
            const T* upper = page.ptr<T>(2 * y);
            const T* lower = page.ptr<T>(std::min(2 * y + 1, page.rows - 1));
            T* target = half.ptr<T>(y);
            int x = colours == 1 ? 2 * halvePairs(upper, lower, page.cols / 2, averages, target) : 0;
            // At an odd side, the last row or column stands alone.
            for (target += x / 2; x < page.cols; x += 2) {
                const int step = x + 1 < page.cols ? colours : 0;
                for (int i = x * colours; i < (x + 1) * colours; ++i)
                    *target++ =
                        averages
                            ? cv::saturate_cast<T>((0.0 + upper[i] + upper[i + step] + lower[i] + lower[i + step]) / 4)
                            : upper[i];
            }
        }
    });
    return half;
}

void widenChannelRanges(std::vector<ValueRange>& ranges, const Image& image) {
    ranges.resize(image.axes().channelCount(), {HUGE_VAL, -HUGE_VAL});
    for (int page = 0; page < image.pageCount(); ++page) {
        auto& [lowest, highest] = ranges[page % ranges.size()];
        double low = 0;
        double high = 0;
        cv::minMaxIdx(image.pixels(page).reshape(1), &low, &high);
        lowest = std::min(lowest, std::isfinite(low) ? low : 0);
        highest = std::max(highest, std::isfinite(high) ? high : 1);
    }
}

void writeZarrArray(const Image& like, cv::Point3i size, cv::Point3i chunk, const fs::path& folder) {
    writeJson(folder / ".zarray",
              {{"zarr_format", 2},
               {"shape", {like.axes().frames, storedChannels(like), size.z, size.y, size.x}},
               {"chunks", {1, 1, chunk.z, chunk.y, chunk.x}},
               {"dtype", dtypeOf(like.type())},
               {"order", "C"},
               {"fill_value", 0},
               {"filters", nullptr},
               {"dimension_separator", "/"},
               {"compressor", {{"id", "blosc"}, {"cname", "zstd"}, {"clevel", 1}, {"shuffle", 1}, {"blocksize", 0}}}});
}

void writeZarrGroup(const Image& like, int levels, const std::vector<ValueRange>& ranges, const fs::path& folder) {
    ZarrJson multiscale{{"version", "0.4"},
                        {"axes", describeAxes(like.calibration())},
                        {"type", isAveraged(like.kind()) ? "mean" : "nearest"}};
    for (int level = 0; level < levels; ++level)
        multiscale["datasets"].push_back(describeLevel(like, level));
    ZarrJson attributes;
    attributes["multiscales"].push_back(multiscale);
    attributes["omero"]["channels"] = describeChannels(like, ranges);
    // The store has one axis of channels, so several channels in colour are read back as three times as many grey ones.
    if (like.kind() != Kind::Colour || like.axes().channelCount() == 1)
        attributes["gyxel"] = annotate(like);
    writeJson(folder / ".zattrs", attributes);
    writeJson(folder / ".zgroup", {{"zarr_format", 2}});
}

void checkReplaceableStore(const fs::path& target) {
    std::error_code ignored;
    if (exists(target, ignored) && !isZarrFolder(target) &&
        !(is_directory(target, ignored) && fs::is_empty(target, ignored)))
        throw Error(target.string() + ": cannot write: this exists and is no Zarr store; choose another name");
}

void replaceStore(const fs::path& fresh, const fs::path& target) {
    std::error_code ignored;
    create_directories(target.parent_path(), ignored);
    const fs::path old = fresh.parent_path() / (".gyxel-" + std::to_string(std::random_device()()) + ".old");
    fs::rename(target, old, ignored);
    std::error_code failure;
    fs::rename(fresh, target, failure);
    if (failure) {
        fs::rename(old, target, ignored);
        throw Error(target.string() + ": cannot write: " + failure.message() +
                    "; check the folder and its permissions");
    }
    remove_all(old, ignored);
}

} // namespace gyxel
