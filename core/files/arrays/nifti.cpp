#include "core/base/text.h"
#include "core/files/arrays/stored_array.h"
#include "core/files/bytes/deflate.h"
#include "core/files/bytes/inflater.h"
#include "core/files/reader/image_format.h"
#include "core/files/tags/units.h"

#include <cmath>

namespace gyxel {
namespace {

/// The fields of a NIfTI-1 or NIfTI-2 header.
class NiftiHeader {
public:
    /// Nothing if `bytes` do not start with one.
    static std::optional<NiftiHeader> at(std::string_view bytes) {
        for (const ByteOrder order : {ByteOrder::Little, ByteOrder::Big}) {
            const ByteView view{bytes, order};
            const std::uint64_t size = view.holds(0, firstSize) ? view.get<std::uint32_t>(0) : 0;
            if (size != firstSize && size != secondSize)
                continue;
            const NiftiHeader header(view, size == secondSize);
            const std::string version = header.isSecond_ ? "2" : "1";
            if (header.magic() == "n+" + version || header.magic() == "ni" + version)
                return header;
        }
        return std::nullopt;
    }

    static constexpr std::uint64_t firstSize = 348;
    static constexpr std::uint64_t secondSize = 540;

    ByteOrder order() const { return view_.order; }
    std::uint64_t size() const { return isSecond_ ? secondSize : firstSize; }
    bool hasDataFile() const { return magic().starts_with("ni"); }
    int datatype() const { return view_.get<std::int16_t>(isSecond_ ? 12 : 70); }
    /// Number 0 is the number of dimensions.
    std::int64_t length(int i) const {
        return isSecond_ ? view_.get<std::int64_t>(16 + 8 * i) : view_.get<std::int16_t>(40 + 2 * i);
    }
    double spacing(int i) const { return std::abs(real(76 + 4 * i, 104 + 8 * i)); }
    double offset() const {
        return isSecond_ ? static_cast<double>(view_.get<std::int64_t>(168)) : view_.get<float>(108);
    }
    double slope() const { return real(112, 176); }
    double intercept() const { return real(116, 184); }
    int units() const { return isSecond_ ? view_.get<std::int32_t>(500) : view_.get<std::uint8_t>(123); }
    int intent() const { return isSecond_ ? view_.get<std::int32_t>(504) : view_.get<std::int16_t>(68); }

private:
    NiftiHeader(ByteView view, bool isSecond) : view_(view), isSecond_(isSecond) {}

    std::string_view magic() const { return view_.text(isSecond_ ? 4 : 344, 4); }
    double real(int inFirst, int inSecond) const {
        return isSecond_ ? view_.get<double>(inSecond) : view_.get<float>(inFirst);
    }

    ByteView view_;
    bool isSecond_;
};

/// The first bytes of the file, inflated if need be.
std::string niftiStart(std::string_view bytes) {
    std::string start(bytes.substr(0, NiftiHeader::secondSize));
    if (isGzip(bytes)) {
        start.resize(NiftiHeader::secondSize);
        start.resize(Inflater(bytes).readSome(start.data(), start.size()));
    }
    return start;
}

bool isNifti(const InputFile& file) {
    try {
        return NiftiHeader::at(niftiStart(file.bytes)).has_value();
    } catch (const Error&) {
        return false;
    }
}

void readNiftiSamples(const NiftiHeader& header, StoredArray& array) {
    using namespace sample_formats;
    constexpr int rgb = 128;
    constexpr int rgba = 2304;
    static const std::map<int, SampleFormat> formats{{2, uint8},    {4, int16},     {8, int32},    {16, float32},
                                                     {64, float64}, {256, int8},    {512, uint16}, {768, uint32},
                                                     {1024, int64}, {1280, uint64}, {rgb, uint8},  {rgba, uint8}};
    const auto found = formats.find(header.datatype());
    if (found == formats.end())
        refuseUnsupported("NIfTI data type " + std::to_string(header.datatype()) +
                          " (complex numbers, single bits, or 128 bits)");
    array.format = found->second;
    array.format.order = header.order();
    if (found->first == rgb || found->first == rgba)
        array.dimensions.push_back({ArrayAxis::Colour, found->first == rgb ? 3 : 4});
    else if (std::isfinite(header.slope()) && header.slope() != 0)
        array.rescale = {header.slope(), std::isfinite(header.intercept()) ? header.intercept() : 0};
}

/// A size that was stored as float32 gets the shortest digits that stand for it: 0.1, and not 0.10000000149.
double withoutFloatNoise(double size) {
    const double shorter = parseReal(formatNumber(size, 7)).value_or(0);
    return size < 1e30 && static_cast<float>(shorter) == size ? shorter : size;
}

Calibration niftiCalibration(const NiftiHeader& header, ReadDiagnostics& diagnostics) {
    const auto spacing = [&](int i) { return i <= header.length(0) ? withoutFloatNoise(header.spacing(i)) : 0; };
    constexpr std::array<std::string_view, 8> lengthUnits{"", "m", "mm", "µm"};
    Calibration calibration =
        calibrationFromSpacings({spacing(1), spacing(2), spacing(3)}, lengthUnits[header.units() & 7], diagnostics);
    constexpr std::array<std::string_view, 8> timeUnits{"", "s", "ms", "µs"};
    if (const std::string_view unit = timeUnits[header.units() >> 3 & 7]; !unit.empty() && header.length(4) > 1)
        calibration.frameInterval = inSeconds(spacing(4), unit);
    return calibration;
}

std::unique_ptr<ImageReader> openNifti(const InputFile& file) {
    using enum ArrayAxis;
    const std::string start = niftiStart(file.bytes);
    const NiftiHeader header = *NiftiHeader::at(start);
    if (header.intent() >= 3000 && header.intent() < 3100)
        refuseUnsupported("a CIFTI file, which holds a matrix and no image,");
    StoredArray array;
    readNiftiSamples(header, array);
    const std::int64_t rank = header.length(0);
    const double offset = header.offset();
    if (rank < 1 || rank > 7 || !(offset >= 0 && offset < 1e15))
        refuseDamaged("its number of dimensions or its offset makes no sense");
    constexpr std::array axes{X, Y, Z, Frame, Channel, Channel, Channel};
    for (int i = 1; i <= rank; ++i)
        array.dimensions.push_back({axes[i - 1], header.length(i)});
    array.series.calibration = niftiCalibration(header, array.diagnostics);
    array.skippedBytes = static_cast<std::int64_t>(offset);
    bool isDeflated = isGzip(file.bytes);
    if (header.hasDataFile()) {
        std::filesystem::path data = isDeflated ? file.path.stem() : file.path.filename();
        data.replace_extension(data.extension() == ".HDR" ? ".IMG" : ".img");
        std::error_code ignored;
        isDeflated = !exists(file.path.parent_path() / data, ignored) &&
                     exists(file.path.parent_path() / (data.string() + ".gz"), ignored);
        array.dataFiles = {data.string() + (isDeflated ? ".gz" : "")};
    } else {
        // The standard tells readers to take a smaller offset for this one.
        array.skippedBytes = std::max<std::int64_t>(array.skippedBytes, header.size() + 4);
    }
    array.encoding = isDeflated ? StoredArray::Encoding::Deflated : StoredArray::Encoding::Raw;
    return openStoredArray(file, std::move(array));
}

} // namespace

/// The axes stay as they are stored; the orientation in the patient is not applied.
ImageFormat niftiFormat() {
    return {"NIfTI", {".nii", ".nii.gz"}, isNifti, openNifti};
}

} // namespace gyxel
