#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/base/shared_library.h"
#include "core/base/text.h"
#include "core/files/arrays/header_text.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/pixel_rules.h"
#include "core/files/tags/colour_numbers.h"
#include "core/files/tags/directory.h"
#include "core/files/tags/units.h"

#include <openslide/openslide.h>

#include <cmath>

namespace gyxel {
namespace {

struct OpenSlide {
    static const OpenSlide& library() {
        static const OpenSlide loaded;
        return loaded;
    }

    SharedLibrary file{"libopenslide.so.0", "reads slides", "libopenslide0"};
#define GYXEL_SLIDE_FUNCTION(name) file.find<decltype(name)>(#name)
    decltype(&openslide_detect_vendor) vendor = GYXEL_SLIDE_FUNCTION(openslide_detect_vendor);
    decltype(&openslide_open) open = GYXEL_SLIDE_FUNCTION(openslide_open);
    decltype(&openslide_close) close = GYXEL_SLIDE_FUNCTION(openslide_close);
    decltype(&openslide_get_error) error = GYXEL_SLIDE_FUNCTION(openslide_get_error);
    decltype(&openslide_get_level_count) levelCount = GYXEL_SLIDE_FUNCTION(openslide_get_level_count);
    decltype(&openslide_get_level_dimensions) size = GYXEL_SLIDE_FUNCTION(openslide_get_level_dimensions);
    decltype(&openslide_get_level_downsample) reduction = GYXEL_SLIDE_FUNCTION(openslide_get_level_downsample);
    decltype(&openslide_get_property_value) property = GYXEL_SLIDE_FUNCTION(openslide_get_property_value);
    decltype(&openslide_read_region) read = GYXEL_SLIDE_FUNCTION(openslide_read_region);
#undef GYXEL_SLIDE_FUNCTION
};

std::vector<std::string> slideExtensions() {
    return {".svs", ".ndpi", ".scn", ".mrxs", ".vms", ".vmu", ".bif", ".svslide"};
}

/// OpenSlide is loaded only for files that may be slides. Those that it does not know are left to the TIFF reader.
bool isSlide(const InputFile& file) {
    if (file.path.empty() || file.bytes.empty())
        return false;
    if (!hasExtension(file.path, slideExtensions())) {
        try {
            if (!isTiff(file.bytes) || !TagDirectory::first(file.bytes).text(Tag::Description).starts_with("Aperio"))
                return false;
        } catch (const Error&) {
            return false;
        }
    }
    const char* vendor = OpenSlide::library().vendor(file.path.c_str());
    return vendor && std::string_view(vendor) != "generic-tiff";
}

/// OpenSlide ends the program if it cannot allocate what a file states for one tile.
void checkTiles(std::string_view tiff) {
    constexpr Tag tileLength{323};
    constexpr double mostTilePixels = 1 << 26;
    for (const TagDirectory& page : TagDirectory::all(tiff)) {
        if (!page.has(Tag::TileWidth) && !page.has(tileLength))
            continue;
        const double pixels = 1.0 * page.integer(Tag::TileWidth, 0) * page.integer(tileLength, 0);
        const auto isBeyondFile = [&](std::uint64_t bytes) { return bytes > tiff.size(); };
        if (pixels < 1 || pixels > mostTilePixels ||
            std::ranges::any_of(page.integers(Tag::TileByteCounts), isBeyondFile))
            refuseDamaged("it states an impossible size for a tile");
        checkMemory(4 * pixels, "one tile of this slide");
    }
}

class SlideReader : public ImageReader {
public:
    explicit SlideReader(const InputFile& file) : ImageReader(file) {
        // OpenSlide knows Hamamatsu's lists of files by their content, whatever their extension.
        const char* vendor = library_.vendor(file.path.c_str());
        const bool isHamamatsu = vendor && std::string_view(vendor) == "hamamatsu";
        if (isHamamatsu && !isTiff(file.bytes))
            findListedFiles(file.bytes, "");
        // Hamamatsu's TIFFs have no tiles, and offsets of their own above 4 GB.
        if (!isHamamatsu && isTiff(file.bytes))
            checkTiles(file.bytes);
        if (const std::string folder = file.path.stem().string() + "/"; hasExtension(file.path, {".mrxs"})) {
            if (const auto list = openNamed(folder + "Slidedat.ini"))
                findListedFiles(list->bytes, folder);
        }
        slide_.reset(library_.open(file.path.c_str()));
        check();
        ImageSeries series{.isColour = true, .kind = Kind::Colour, .isExact = true};
        for (int level = 0; level < library_.levelCount(slide_.get()); ++level) {
            cv::Size2l size;
            library_.size(slide_.get(), level, &size.width, &size.height);
            checkSides(size.width, size.height);
            series.levels.emplace_back(size);
        }
        if (series.levels.empty())
            refuseDamaged("the slide has no levels");
        const auto micrometres = [&](const char* key) { return parseReal(property(key)).value_or(0); };
        series.calibration = validCalibration(micrometres(OPENSLIDE_PROPERTY_NAME_MPP_X),
                                              micrometres(OPENSLIDE_PROPERTY_NAME_MPP_Y), "µm")
                                 .value_or(Calibration());
        background_ = parseHexadecimal(property(OPENSLIDE_PROPERTY_NAME_BACKGROUND_COLOR)).value_or(background_);
        addSeries(std::move(series));
    }

private:
    /// OpenSlide would follow these names anywhere, so they are checked first.
    void findListedFiles(std::string_view lines, const std::string& folder) {
        while (!lines.empty()) {
            const std::string_view line = takeLine(lines);
            const std::size_t sign = line.find('=');
            const std::string key = lowerCase(trim(line.substr(0, sign)));
            const bool namesFile = key.find("file") != std::string::npos || key == "macroimage";
            if (sign != std::string_view::npos && namesFile && !trim(line.substr(sign + 1)).empty())
                findNamed(folder + std::string(trim(line.substr(sign + 1))));
        }
    }

    std::string_view property(const char* key) const {
        const char* value = library_.property(slide_.get(), key);
        return value ? value : "";
    }

    void check() const {
        if (const char* reason = slide_ ? library_.error(slide_.get()) : "unknown format")
            throw Error("OpenSlide cannot read this slide (" + std::string(reason) +
                        "); copy it again, or convert it to OME-TIFF with Bio-Formats (bfconvert)");
    }

    /// OpenSlide gives colours that are multiplied by their alpha, which is 0 where nothing was scanned.
    void readTile(cv::Point corner, int level, cv::Mat3b target) const {
        const double reduction = library_.reduction(slide_.get(), level);
        std::vector<std::uint32_t> pixels(target.total());
        library_.read(slide_.get(), pixels.data(), std::llround(corner.x * reduction),
                      std::llround(corner.y * reduction), level, target.cols, target.rows);
        check();
        const std::uint32_t* next = pixels.data();
        for (int y = 0; y < target.rows; ++y) {
            for (cv::Vec3b& colour : std::span(target[y], target.cols)) {
                const std::uint32_t pixel = *next++;
                const std::uint32_t uncovered = 255 - (pixel >> 24);
                for (int c = 0, shift = 16; c < 3; ++c, shift -= 8)
                    colour[c] =
                        static_cast<std::uint8_t>((pixel >> shift) + (background_ >> shift & 255) * uncovered / 255);
            }
        }
    }

    Image readPart(const ImagePart& part) override {
        const cv::Rect box = storedBox(part, series().front());
        const cv::Mat pixels = newPixels(box.size(), CV_8UC3);
        constexpr int side = 1024;
        const int across = (box.width + side - 1) / side;
        forEachIndex(0, across * ((box.height + side - 1) / side), [&](int index) {
            const cv::Rect tile = cv::Rect(index % across * side, index / across * side, side, side) & (box - box.tl());
            readTile(box.tl() + tile.tl(), part.level, pixels(tile));
        });
        return Image::colour(pixels);
    }

    const OpenSlide& library_ = OpenSlide::library();
    std::unique_ptr<openslide_t, decltype(&openslide_close)> slide_{nullptr, library_.close};
    std::uint32_t background_ = 0xFFFFFF;
};

} // namespace

/// The label and the overview of a slide, which may show a patient's name, are never read.
ImageFormat slideFormat() {
    return {.name = "slides",
            .extensions = slideExtensions(),
            .recognises = isSlide,
            .open = [](const InputFile& file) { return std::make_unique<SlideReader>(file); },
            .mayStartLikeTiff = true};
}

} // namespace gyxel
