// The DM3 and DM4 files of Gatan's DigitalMicrograph.

#include "core/base/text.h"
#include "core/files/electron/dm_tags.h"
#include "core/files/reader/image_format.h"
#include "core/files/strided/strided_reader.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/units.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace gyxel {
namespace {

struct DmDimension {
    StoredAxis axis;
    double scale = 0;
    double origin = 0;
    std::string unit;

    bool isEnergy() const { return unit.ends_with("eV"); }
    /// The pixels of a diffraction pattern are measured in 1/nm.
    bool isSpatial() const { return metresPer(unit.starts_with("1/") ? unit.substr(2) : unit).has_value(); }
};

constexpr double dmColourType = 23;

std::optional<SampleFormat> dmSampleFormat(double code) {
    using namespace sample_formats;
    static const std::map<double, SampleFormat> types{{1, int16},  {2, float32}, {6, uint8},   {7, int32},
                                                      {9, int8},   {10, uint16}, {11, uint32}, {12, float64},
                                                      {14, uint8}, {35, int64},  {36, uint64}, {dmColourType, uint8}};
    const auto found = std::isnan(code) ? types.end() : types.find(code);
    return found == types.end() ? std::nullopt : std::optional(found->second);
}

std::string describeDmType(double code) {
    constexpr std::array complexTypes{3.0, 5.0, 13.0, 27.0, 28.0};
    return std::ranges::count(complexTypes, code) > 0 ? "a DM image of complex numbers (a Fourier transform)"
                                                      : "a DM image of data type " + formatNumber(code);
}

/// Always four, from the fastest. Throws `Error` unless they account for the pixels exactly.
std::array<DmDimension, 4> dmDimensions(const DmTag& data, std::uint64_t pixelBytes) {
    const std::vector<DmTag>& lengths = data.child("Dimensions").children;
    const std::vector<DmTag>& scales = data.child("Calibrations/Dimension").children;
    const std::uint64_t stored = data.child("Data").value.bytes.size();
    std::array<DmDimension, 4> dimensions;
    std::uint64_t step = pixelBytes;
    bool fits = true;
    for (std::size_t i = 0; i < lengths.size(); ++i) {
        DmDimension& dimension = dimensions.at(i);
        dimension.axis = {statedLength(lengths[i].number().value_or(0)), step};
        fits = fits && step <= stored / dimension.axis.length;
        step *= dimension.axis.length;
        if (i >= scales.size())
            continue;
        dimension.scale = scales[i].child("Scale").number().value_or(0);
        dimension.origin = scales[i].child("Origin").number().value_or(0);
        dimension.unit = canonicalUnit(scales[i].child("Units").text());
    }
    if (!fits || step != stored)
        refuseDamaged("the size of an image does not fit its pixels");
    return dimensions;
}

Calibration dmCalibration(const DmDimension& x, const DmDimension& y, ReadDiagnostics& diagnostics) {
    const DmDimension& rows = y.axis.length == 1 && !y.isSpatial() ? x : y;
    const auto height = convertLength(std::abs(rows.scale), rows.unit, x.unit);
    if (x.isSpatial() && height)
        return validCalibration(std::abs(x.scale), *height, x.unit).value_or(Calibration{});
    if (x.isSpatial() || y.isSpatial())
        diagnostics.note("Only one axis of an image is a length, so that image has no scale.");
    return {};
}

class DmReader : public StridedReader {
public:
    explicit DmReader(const InputFile& file) : StridedReader(file) {
        const DmTag root = parseDmTags(file.bytes);
        std::set<double> previews;
        for (const DmTag& thumbnail : root.child("Thumbnails").children) {
            if (const double index = thumbnail.child("ImageIndex").number().value_or(-1); index >= 0)
                previews.insert(index);
        }
        for (double index = 0; const DmTag& entry : root.child("ImageList").children) {
            if (!previews.contains(index++))
                addEntry(entry);
        }
        requireImage();
    }

private:
    void addEntry(const DmTag& entry) {
        const DmTag& data = entry.child("ImageData");
        const std::string name = entry.child("Name").text();
        const double code = data.child("DataType").number().value_or(0);
        const auto type = dmSampleFormat(code);
        if (!type)
            return leaveOut(name, describeDmType(code));
        if (data.child("Dimensions").children.size() > 4)
            return leaveOut(name, "a DM image of more than four dimensions");
        const bool isColour = code == dmColourType;
        const auto [x, y, third, fourth] = dmDimensions(data, isColour ? 4 : type->bytes);
        ImageSeries series = planeSeries(x.axis.length, y.axis.length, *type, isColour);
        series.name = name;

        StridedPlane plane{data.child("Data").value, *type, {0}, x.axis.step, y.axis.step};
        // A colour is one number of 32 bits, with blue in its lowest byte.
        if (isColour)
            plane.offsets = plane.bytes.order == ByteOrder::Little ? std::vector<std::uint64_t>{2, 1, 0}
                                                                   : std::vector<std::uint64_t>{1, 2, 3};
        const DmTag& meaning = entry.child("ImageTags/Meta Data");
        const bool isSpectral = lowerCase(meaning.child("Format").text()).starts_with("spectrum");
        // The first axis of a spectrum, or of a line of spectra, may be a wavelength in nm.
        if (!isSpectral || third.axis.length > 1)
            series.calibration = dmCalibration(x, y, diagnostics_);

        StridedImage image{.channels = {plane}, .frames = fourth.axis};
        const auto interval = third.isSpatial() ? std::nullopt : inSeconds(third.scale, third.unit);
        if (third.axis.length > 1 && (isSpectral || third.isEnergy())) {
            spreadSpectrum(third, series, image);
        } else if (fourth.axis.length == 1 && (interval || meaning.child("IsSequence").number().value_or(0) != 0)) {
            image.frames = third.axis;
            series.calibration.frameInterval = third.axis.length > 1 ? interval : std::nullopt;
        } else {
            image.slices = third.axis;
            if (third.axis.length > 1 && fourth.axis.length == 1 && series.calibration.hasScale())
                series.calibration.pixelDepth = convertLength(std::abs(third.scale), third.unit, x.unit);
        }
        if (fourth.axis.length > 1)
            diagnostics_.note("The fourth dimension of an image was read as frames.");
        addImage(std::move(series), std::move(image));
    }

    /// Each bin becomes a channel, named by its energy or wavelength.
    static void spreadSpectrum(const DmDimension& bins, ImageSeries& series, StridedImage& image) {
        const StridedPlane first = image.channels.front();
        image.channels.clear();
        std::vector<std::string> names;
        for (const std::uint64_t start : combinedOffsets({&bins.axis, 1})) {
            const double value = (static_cast<double>(names.size()) - bins.origin) * bins.scale;
            names.push_back(bins.unit == "px" || bins.unit.empty() ? "" : formatNumber(value, 6) + " " + bins.unit);
            for (std::uint64_t& offset : image.channels.emplace_back(first).offsets)
                offset += start;
        }
        series.axes.channels = namedChannels(std::move(names));
    }
};

} // namespace

ImageFormat dmFormat() {
    return {"DM3 or DM4",
            {".dm3", ".dm4"},
            [](const InputFile& file) { return isDm(file.bytes); },
            [](const InputFile& file) { return std::make_unique<DmReader>(file); }};
}

} // namespace gyxel
