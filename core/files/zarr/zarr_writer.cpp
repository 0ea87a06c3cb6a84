#include "core/files/zarr/zarr_writer.h"

#include "core/base/encoding.h"
#include "core/base/parallel.h"
#include "core/files/arrays/sample_format.h"
#include "core/files/atomic_file.h"
#include "core/files/tags/annotation.h"
#include "core/files/zarr/blosc_codec.h"
#include "core/files/zarr/zarr_node.h"

#include <opencv2/core.hpp>

#include <random>

namespace gyxel {
namespace {

namespace fs = std::filesystem;

constexpr int chunkSide = 512;
constexpr int smallestLevel = 256;

bool isAveraged(const Image& image) {
    return image.kind() == Kind::Grey || image.kind() == Kind::Colour;
}

/// Colour is stored as three channels.
int storedChannels(const Image& image) {
    return image.axes().channelCount() * image.pixels().channels();
}

/// At an odd side, the last row or column stands alone.
cv::Mat halved(const cv::Mat& page, bool averages) {
    cv::Mat half = newPixels({(page.cols + 1) / 2, (page.rows + 1) / 2}, page.type());
    const int colours = page.channels();
    visitSamples(page, [&]<class T>(T) {
        for (int y = 0; y < half.rows; ++y) {
            const T* upper = page.ptr<T>(2 * y);
            const T* lower = page.ptr<T>(std::min(2 * y + 1, page.rows - 1));
            T* target = half.ptr<T>(y);
            for (int x = 0; x < page.cols; x += 2) {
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

/// In ASCII, with escapes, since Python's zarr 2 reads nothing else.
void writeJson(const fs::path& path, const ZarrJson& json) {
    writeBytes(path, json.dump(2, ' ', true, ZarrJson::error_handler_t::replace) + "\n");
}

void writeLevel(const Image& image, const std::vector<cv::Mat>& pages, const fs::path& folder) {
    const cv::Size size = pages.front().size();
    const cv::Size chunk(std::min(size.width, chunkSide), std::min(size.height, chunkSide));
    const Axes& axes = image.axes();
    writeJson(folder / ".zarray",
              {{"zarr_format", 2},
               {"shape", {axes.frames, storedChannels(image), axes.slices, size.height, size.width}},
               {"chunks", {1, 1, 1, chunk.height, chunk.width}},
               {"dtype", dtypeOf(image.type())},
               {"order", "C"},
               {"fill_value", 0},
               {"filters", nullptr},
               {"dimension_separator", "/"},
               {"compressor", {{"id", "blosc"}, {"cname", "zstd"}, {"clevel", 1}, {"shuffle", 1}, {"blocksize", 0}}}});
    const int rows = (size.height + chunk.height - 1) / chunk.height;
    const int colours = pages.front().channels();
    forEachIndex(0, image.pageCount() * colours * rows, [&](int index) {
        const int row = index % rows;
        const int colour = index / rows % colours;
        const int page = index / rows / colours;
        const Position at = axes.positionOf(page);
        fs::path rowFolder = folder;
        for (const int number : {at.frame, at.channel * colours + colour, at.slice, row})
            rowFolder /= std::to_string(number);
        for (int column = 0; column * chunk.width < size.width; ++column) {
            const cv::Rect area = cv::Rect({column * chunk.width, row * chunk.height}, chunk) & cv::Rect({}, size);
            const cv::Mat samples = zeroPixels(chunk, pages[page].depth());
            cv::extractChannel(pages[page](area), samples({{}, area.size()}), colour);
            writeBytes(rowFolder / std::to_string(column),
                       compressBlosc({samples.ptr<char>(), samples.total() * samples.elemSize()}, samples.elemSize()));
        }
    });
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
    const double shift = isAveraged(image) ? (factor - 1) / 2 : 0;
    const std::vector sizes{scale.frameInterval.value_or(1), 1.0, scale.pixelDepth.value_or(1),
                            factor * scale.pixelHeight, factor * scale.pixelWidth};
    const std::vector shifts{0.0, 0.0, 0.0, shift * scale.pixelHeight, shift * scale.pixelWidth};
    return {{"path", std::to_string(level)},
            {"coordinateTransformations",
             {{{"type", "scale"}, {"scale", sizes}}, {{"type", "translation"}, {"translation", shifts}}}}};
}

/// Viewers take their first contrast from the window.
ZarrJson describeChannels(const Image& image) {
    const int colours = image.pixels().channels();
    std::vector<std::pair<double, double>> ranges(image.axes().channelCount(), {HUGE_VAL, -HUGE_VAL});
    for (int page = 0; page < image.pageCount(); ++page) {
        auto& [lowest, highest] = ranges[page % ranges.size()];
        double low = 0;
        double high = 0;
        cv::minMaxIdx(image.pixels(page).reshape(1), &low, &high);
        lowest = std::min(lowest, std::isfinite(low) ? low : 0);
        highest = std::max(highest, std::isfinite(high) ? high : 1);
    }
    ZarrJson channels;
    for (int stored = 0; stored < storedChannels(image); ++stored) {
        const int channel = stored / colours;
        std::string label = image.channels().empty() ? "" : image.channels()[channel];
        unsigned rgb = 0xFFFFFF;
        if (const Palette& stated = image.acquisition().channelColours; colours == 1 && channel < std::ssize(stated))
            rgb = stated[channel][0] << 16 | stated[channel][1] << 8 | stated[channel][2];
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

void writeStore(const Image& image, const fs::path& folder) {
    ZarrJson multiscale{{"version", "0.4"},
                        {"axes", describeAxes(image.calibration())},
                        {"type", isAveraged(image) ? "mean" : "nearest"}};
    std::vector<cv::Mat> pages = image.pages();
    for (int level = 0;; ++level) {
        writeLevel(image, pages, folder / std::to_string(level));
        multiscale["datasets"].push_back(describeLevel(image, level));
        if (std::max(pages.front().cols, pages.front().rows) <= smallestLevel)
            break;
        forEachIndex(0, image.pageCount(), [&](int page) { pages[page] = halved(pages[page], isAveraged(image)); });
    }
    ZarrJson attributes;
    attributes["multiscales"].push_back(multiscale);
    attributes["omero"]["channels"] = describeChannels(image);
    attributes["gyxel"] = annotate(image);
    writeJson(folder / ".zattrs", attributes);
    writeJson(folder / ".zgroup", {{"zarr_format", 2}});
}

} // namespace

void writeOmeZarr(const Image& image, const fs::path& path) {
    std::error_code ignored;
    fs::path fresh;
    try {
        const fs::path target = weakly_canonical(absolute(path.has_filename() ? path : path.parent_path()));
        const bool replaces = exists(target);
        if (replaces && !isZarrFolder(target) && !(is_directory(target) && fs::is_empty(target)))
            throw Error("cannot write: this exists and is no Zarr store; choose another name");
        const std::string hidden = ".gyxel-" + std::to_string(std::random_device()());
        fresh = target.parent_path() / (hidden + ".part");
        const fs::path old = target.parent_path() / (hidden + ".old");
        writeStore(image, fresh);
        if (replaces)
            fs::rename(target, old);
        std::error_code failure;
        fs::rename(fresh, target, failure);
        if (failure) {
            fs::rename(old, target, ignored);
            throw Error("cannot write: " + failure.message() + "; check the folder and its permissions");
        }
        remove_all(old, ignored);
    } catch (const std::exception& failure) {
        if (!fresh.empty())
            remove_all(fresh, ignored);
        // The hidden folder is gone, so its name would only confuse.
        const std::string cause = describe(failure);
        throw Error(path.string() + ": " +
                    cause.substr(cause.find("cannot write") == std::string::npos ? 0 : cause.find("cannot write")));
    }
}

} // namespace gyxel
