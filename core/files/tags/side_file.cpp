#include "core/files/tags/side_file.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "core/files/tags/instrument_scale.h"
#include "core/files/tags/units.h"

#include <cmath>

namespace gyxel {
namespace {

/// How a picture relates to the scan that its side file describes.
struct ScanFit {
    /// Scanned columns for each column of the picture.
    double reduction = 1;
    std::optional<int> dataBarRows;
};

/// Nothing unless the picture has the shape of the scan, with at most a data bar below it.
std::optional<ScanFit> fitScan(const std::string& scanSize, char separator, cv::Size picture) {
    const std::vector<std::string> sides = splitText(scanSize, separator);
    const cv::Size scan =
        sides.size() == 2 ? cv::Size(parseCount(sides[0]).value_or(0), parseCount(sides[1]).value_or(0)) : cv::Size();
    if (scan.empty())
        return ScanFit{};
    const double reduction = static_cast<double>(scan.width) / picture.width;
    const double extraRows = picture.height - std::round(scan.height / reduction);
    if (extraRows >= 0 && extraRows < 0.25 * picture.height)
        return ScanFit{reduction, extraRows > 0 ? std::optional(static_cast<int>(extraRows)) : std::nullopt};
    return scan.width == picture.width ? std::optional(ScanFit{}) : std::nullopt;
}

InstrumentScale hitachiSideScale(const Properties& settings, const ImageSeries& series) {
    const auto fit = fitScan(lowerCase(settings.text("DataSize")), 'x', series.levels.front());
    if (!fit)
        return {};
    const double size = settings.number("PixelSize").value_or(0) * 1e-9 * fit->reduction;
    return {calibrationFromMetres(size, size), fit->dataBarRows};
}

/// JEOL writes lines of `$KEY value`. The scale bar is given in whole pixels. The print resolution divided by the
/// magnification is more exact, but other programs overwrite that resolution, so it has to pass a check.
InstrumentScale jeolSideScale(const std::string& text, const ImageSeries& series) {
    std::string lines;
    for (std::string line : splitText(text, '\n')) {
        line.erase(0, line.find_first_not_of('$'));
        if (const std::size_t space = line.find(' '); space != std::string::npos)
            lines += line.replace(space, 1, "=") + "\n";
    }
    const Properties settings(lines);
    const auto fit = fitScan(settings.text("CM_FULL_SIZE"), ' ', series.levels.front());
    if (!fit)
        return {};
    const auto& printed = series.printResolution;
    const double onPaper = printed ? printed->pixelWidth * metresPer(printed->unit).value_or(0) : 0;
    const auto magnification = validSize(settings.number("CM_MAG").value_or(0));
    double size = magnification ? onPaper / *magnification : 0;

    const std::string marker = settings.text("SM_MICRON_MARKER");
    const std::size_t end = std::min(marker.find_first_not_of("0123456789."), marker.size());
    const auto barMetres = validSize(parseReal(marker.substr(0, end)).value_or(0) *
                                     metresPer(canonicalUnit(marker.substr(end))).value_or(0));
    if (const auto barPixels = validSize(settings.number("SM_MICRON_BAR").value_or(0)); barPixels && barMetres) {
        const double fromBar = *barMetres / *barPixels * fit->reduction;
        size = std::abs(size / fromBar - 1) * *barPixels <= 1 ? size : fromBar;
    } else if (const double photoWidth = onPaper * series.levels.front().width;
               photoWidth < 0.115 || photoWidth > 0.13) {
        size = 0; // The magnification refers to a photograph that is 120 to 128 mm wide.
    }
    return {calibrationFromMetres(size, size), fit->dataBarRows};
}

std::optional<InstrumentScale> sideScale(const std::string& text, const ImageSeries& series) {
    const auto holds = [&](const char* word) { return text.find(word) != std::string::npos; };
    if (holds("[SemImageFile]"))
        return hitachiSideScale(Properties(text), series);
    if (holds("$CM_MAG") || holds("$CM_FORMAT"))
        return jeolSideScale(text, series);
    if (holds("[MAIN]") && holds("PixelSizeX="))
        return tescanScale(Properties(text));
    return std::nullopt;
}

} // namespace

std::optional<std::filesystem::path> applySideFile(const std::filesystem::path& picture, ImageSeries& series,
                                                   ReadDiagnostics& diagnostics) {
    std::string tescanEnding = picture.extension().string() + ".hdr";
    tescanEnding.front() = '-';
    for (const std::string& ending : std::vector<std::string>{".txt", ".TXT", tescanEnding, ".hdr"}) {
        std::filesystem::path path = picture.parent_path() / (picture.stem().string() + ending);
        constexpr std::uint64_t maxBytes = 1 << 18;
        // The size of a missing file, or of a pipe, is the largest number.
        if (std::error_code ignored; path == picture || file_size(path, ignored) > maxBytes)
            continue;
        const std::string name = asUtf8(path.filename().string());
        std::optional<InstrumentScale> scale;
        try {
            scale = sideScale(decodeText(readBytes(path, maxBytes)), series);
        } catch (const Error&) {
            diagnostics.note(name + " cannot be read, so no scale was looked for in it.");
        }
        if (!scale)
            continue;
        if (!scale->calibration) {
            diagnostics.warn(name + " gives no pixel size that fits this picture, so the image has no scale; set one "
                                    "with calibrate.");
            return path;
        }
        scale->calibration->frameInterval = series.calibration.frameInterval;
        series.calibration = *scale->calibration;
        series.printResolution.reset();
        if (scale->dataBarRows < series.levels.front().height)
            series.acquisition.dataBarRows = scale->dataBarRows;
        diagnostics.note("The scale was read from " + name + ".");
        return path;
    }
    return std::nullopt;
}

} // namespace gyxel
