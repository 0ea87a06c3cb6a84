#include "core/files/tiff/tiff_writer.h"

#include "core/base/parallel.h"
#include "core/base/progress.h"
#include "core/base/text.h"
#include "core/files/bytes/deflate.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/described_series.h"
#include "core/files/tiff/tiff_handle.h"

#include <opencv2/core.hpp>

#include <algorithm>

namespace gyxel {
namespace {

/// ImageJ reads 32-bit colour, and a deflated stack of 16-bit colour, only as three channels.
bool needsChannelPages(const Image& image) {
    return image.kind() == Kind::Colour && image.pixels().elemSize1() > (image.pageCount() > 1 ? 1 : 2);
}

/// ImageJ applies the spacing of the slices only to an image that states a unit and a resolution.
bool statesUnit(const Calibration& calibration) {
    return calibration.hasScale() || calibration.pixelDepth;
}

std::string imageJDescription(const Image& image) {
    const Calibration& calibration = image.calibration();
    const int frames = image.axes().frames;
    const int components = needsChannelPages(image) ? 3 : 1;
    const int pages = image.pageCount() * components;
    // Where no spacing or frames depend on it, split colours count as three channels, which ImageJ shows as colour.
    const bool onlyComponents = components == 3 && frames == 1 && !calibration.pixelDepth;
    const int channels = onlyComponents ? 3 : components * image.axes().channelCount();
    const int slices = pages / channels / frames;
    std::string lines = "ImageJ=1.11a\n";
    if (pages > 1)
        lines += Properties::line("images", std::to_string(pages));
    if (channels > 1)
        lines += Properties::line("channels", std::to_string(channels));
    if (channels > 1 || (slices > 1 && frames > 1))
        lines += "hyperstack=true\n";
    if (channels > 1)
        lines += Properties::line("mode", components == 3 ? "composite" : "grayscale");
    if (slices > 1)
        lines += Properties::line("slices", std::to_string(slices));
    if (frames > 1)
        lines += Properties::line("frames", std::to_string(frames));
    if (const std::string& unit = calibration.unit; statesUnit(calibration))
        lines += Properties::line("unit", unit == "µm" ? "micron" : unit == "px" ? "pixel" : unit);
    if (calibration.pixelDepth)
        lines += Properties::line("spacing", formatNumber(*calibration.pixelDepth));
    if (calibration.frameInterval)
        lines += Properties::line("finterval", formatNumber(*calibration.frameInterval));
    return lines + annotate(image);
}

void describeColours(TIFF* tiff, const cv::Mat& page, const Palette& palette) {
    constexpr std::size_t entries = 256;
    const auto inverts = [&](const auto& colour) {
        const auto grey = static_cast<std::uint8_t>(&palette.back() - &colour);
        return colour == std::array{grey, grey, grey};
    };
    if (page.channels() == 3) {
        TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
    } else if (palette.size() == entries && std::ranges::all_of(palette, inverts)) {
        TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
    } else if (!palette.empty() && page.depth() == CV_8U) {
        std::array<std::array<std::uint16_t, entries>, 3> map{};
        for (std::size_t i = 0; i < 3 * entries; ++i)
            map[i % 3][i / 3] = static_cast<std::uint16_t>(257 * palette[i / 3 * palette.size() / entries][i % 3]);
        TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_PALETTE);
        TIFFSetField(tiff, TIFFTAG_COLORMAP, map[0].data(), map[1].data(), map[2].data());
    } else {
        TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    }
}

void describePage(TIFF* tiff, const cv::Mat& page, const Image& image) {
    const int format = page.depth() == CV_32F   ? SAMPLEFORMAT_IEEEFP
                       : page.depth() == CV_32S ? SAMPLEFORMAT_INT
                                                : SAMPLEFORMAT_UINT;
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, page.cols);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, page.rows);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, page.channels());
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, static_cast<int>(8 * page.elemSize1()));
    TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, format);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
    describeColours(tiff, page, image.palette());
    const Calibration& calibration = image.calibration();
    if (!statesUnit(calibration))
        return;
    const auto resolution = [](double size) { return std::clamp(1 / size, 1e-9, 4e9); };
    TIFFSetField(tiff, TIFFTAG_XRESOLUTION, resolution(calibration.pixelWidth));
    TIFFSetField(tiff, TIFFTAG_YRESOLUTION, resolution(calibration.pixelHeight));
    TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT,
                 calibration.unit == "inch" ? RESUNIT_INCH
                 : calibration.unit == "cm" ? RESUNIT_CENTIMETER
                                            : RESUNIT_NONE);
}

void writeStrips(const TiffHandle& tiff, const cv::Mat& page) {
    constexpr std::size_t stripBytes = std::size_t{1} << 18;
    const std::size_t rowBytes = page.cols * page.elemSize();
    const int rows = std::clamp(static_cast<int>(stripBytes / rowBytes), 1, page.rows);
    std::vector<std::string> strips((page.rows + rows - 1) / rows);
    Progress uncancelled;
    forEachBand(static_cast<int>(strips.size()), 1, uncancelled, [&](int begin, int end) {
        for (int i = begin; i < end; ++i) {
            const cv::Mat view = page.rowRange(i * rows, std::min((i + 1) * rows, page.rows));
            const cv::Mat strip = view.isContinuous() ? view : view.clone();
            strips[i] = deflateBytes({strip.ptr<char>(), strip.rows * rowBytes});
        }
    });
    TIFFSetField(tiff.get(), TIFFTAG_ROWSPERSTRIP, rows);
    for (std::uint32_t i = 0; i < strips.size(); ++i)
        tiff.require(TIFFWriteRawStrip(tiff.get(), i, strips[i].data(), std::ssize(strips[i])) >= 0);
}

constexpr std::size_t classicLimit = 4'000'000'000;

} // namespace

void writeOmeTiff(const Image& image, std::iostream& file) {
    TiffHandle tiff(file, image.byteCount() > classicLimit);
    TIFFSetField(tiff.get(), TIFFTAG_IMAGEDESCRIPTION, writeOme(image).c_str());
    // Readers of OME-TIFF would apply a palette to the values.
    const Image plain = image.withPalette({});
    for (const cv::Mat& page : image.pages()) {
        describePage(tiff.get(), page, plain);
        writeStrips(tiff, page);
        tiff.require(TIFFWriteDirectory(tiff.get()) == 1);
    }
}

void writeTiff(const Image& image, std::iostream& file) {
    TiffHandle tiff(file, image.byteCount() > classicLimit);
    TIFFSetField(tiff.get(), TIFFTAG_IMAGEDESCRIPTION, imageJDescription(image).c_str());
    for (const cv::Mat& page : image.pages()) {
        std::vector<cv::Mat> parts;
        if (needsChannelPages(image))
            cv::split(page, parts);
        else
            parts = {page};
        for (const cv::Mat& part : parts) {
            describePage(tiff.get(), part, image);
            writeStrips(tiff, part);
            tiff.require(TIFFWriteDirectory(tiff.get()) == 1);
        }
    }
}

} // namespace gyxel
