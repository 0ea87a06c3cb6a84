// MRC2014 (Cheng et al., J. Struct. Biol. 192, 2015), its older forms, and IMOD's additions.

#include "core/files/reader/image_format.h"
#include "core/files/strided/strided_reader.h"
#include "core/files/tags/units.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

/// Offsets in the header. The first five are followed by the same for two more axes.
enum MrcField : std::uint64_t {
    MrcLengths = 0,
    MrcSampling = 28,
    MrcCell = 40,
    MrcAngles = 52,
    MrcAxisOrder = 64,
    MrcMode = 12,
    MrcLowest = 76,
    MrcHighest = 80,
    MrcSpaceGroup = 88,
    MrcExtendedBytes = 92,
    MrcImodStamp = 152,
    MrcImodFlags = 156,
    MrcSignature = 208,
    MrcMachineStamp = 212,
    MrcHeaderBytes = 1024,
};

constexpr int mrcColourMode = 16;

std::vector<std::string> mrcExtensions() {
    return {".mrc", ".mrcs", ".map", ".ccp4", ".rec", ".st", ".ali"};
}

/// The order that the machine stamp states, unless only the other makes sense. Nothing if this is no MRC header.
std::optional<ByteOrder> mrcByteOrder(std::string_view bytes) {
    if (!ByteView{bytes}.holds(MrcMachineStamp, 4))
        return std::nullopt;
    const bool statesBig = bytes[MrcMachineStamp] == 0x11;
    for (const bool isBig : {statesBig, !statesBig}) {
        const ByteView header{bytes, isBig ? ByteOrder::Big : ByteOrder::Little};
        if (header.number(MrcMode, 4) < 256 && header.number(MrcAxisOrder, 4) <= 3)
            return header.order;
    }
    return std::nullopt;
}

/// The standard says signed, but IMOD and older programs wrote bytes without sign.
bool mrcBytesAreSigned(const ByteView& header) {
    constexpr std::uint64_t imod = 1146047817;
    if (header.number(MrcImodStamp, 4) == imod)
        return (header.number(MrcImodFlags, 4) & 1) != 0;
    return header.get<float>(MrcLowest) < 0 || header.get<float>(MrcHighest) < 128;
}

SampleFormat mrcType(const ByteView& header) {
    using namespace sample_formats;
    switch (const int mode = header.get<std::int32_t>(MrcMode)) {
    case 0:
        return mrcBytesAreSigned(header) ? int8 : uint8;
    case 1:
        return int16;
    case 2:
        return float32;
    case 6:
        return uint16;
    case 12:
        return float16;
    case mrcColourMode:
        return uint8;
    case 3:
    case 4:
        refuseUnsupported("an MRC file of complex numbers (a Fourier transform)");
    case 101:
        refuseUnsupported("an MRC file of 4-bit samples (mode 101)");
    default:
        refuseUnsupported("an MRC file of mode " + std::to_string(mode));
    }
}

/// The columns, rows and sections may run along the axes of the cell in any order.
Calibration mrcCalibration(const ByteView& header, int slices, ReadDiagnostics& diagnostics) {
    constexpr std::array<std::uint64_t, 3> usual{1, 2, 3};
    std::array<std::uint64_t, 3> order{};
    for (std::size_t i = 0; i < order.size(); ++i)
        order[i] = header.number(MrcAxisOrder + 4 * i, 4);
    if (!std::ranges::is_permutation(order, usual))
        order = usual;
    const auto spacing = [&](int axis) {
        const std::uint64_t at = 4 * (order[axis] - 1);
        const int samples = header.get<std::int32_t>(MrcSampling + at);
        return samples > 0 ? static_cast<double>(header.get<float>(MrcCell + at)) / samples : 0.0;
    };
    auto calibration = validCalibration(spacing(0), spacing(1), "Å");
    if (!calibration)
        return {};
    if (slices > 1)
        calibration->pixelDepth = validSize(spacing(2));
    if (spacing(0) == 1 && spacing(1) == 1)
        diagnostics.note("The file states 1 Å a pixel, which many programs write when they do not know the scale.");
    for (const std::uint64_t axis : usual) {
        if (const float angle = header.get<float>(MrcAngles + 4 * (axis - 1)); angle > 0 && std::abs(angle - 90) > 0.01)
            diagnostics.warn("The axes of this map are not at right angles, so lengths and areas will be wrong; "
                             "resample it on a rectangular grid.");
    }
    return *calibration;
}

class MrcReader : public StridedReader {
public:
    explicit MrcReader(const InputFile& file) : StridedReader(file) {
        const ByteView header = ByteView{file.bytes, *mrcByteOrder(file.bytes)}.items(0, MrcHeaderBytes);
        const auto length = [&](std::uint64_t offset) { return statedLength(header.get<std::int32_t>(offset)); };
        const SampleFormat type = mrcType(header);
        const bool isColour = header.get<std::int32_t>(MrcMode) == mrcColourMode;
        ImageSeries series = planeSeries(length(MrcLengths), length(MrcLengths + 4), type, isColour);

        const std::uint64_t start = MrcHeaderBytes + header.number(MrcExtendedBytes, 4);
        StridedPlane plane{{file.bytes, header.order}, type, {start}};
        if (isColour)
            plane.offsets = {start, start + 1, start + 2};
        plane.pixelStep = plane.offsets.size() * type.bytes;
        plane.rowStep = plane.pixelStep * series.levels.front().width;
        const std::uint64_t sectionStep = plane.rowStep * series.levels.front().height;

        const int sections = length(MrcLengths + 8);
        const int group = header.get<std::int32_t>(MrcSpaceGroup);
        const bool isStackOfVolumes = group >= 401 && group <= 630;
        const int slices = isStackOfVolumes ? length(MrcSampling + 8) : sections;
        if (sections % slices != 0)
            refuseDamaged("its sections do not make whole volumes");
        series.calibration = mrcCalibration(header, slices, diagnostics_);
        addImage(std::move(series), {{plane}, {slices, sectionStep}, {sections / slices, sectionStep * slices}});
        if (file.bytes.size() - start - sections * sectionStep >= std::max<std::uint64_t>(sectionStep, MrcHeaderBytes))
            diagnostics_.warn("The file is longer than its header states, so some sections may have been left out; "
                              "export it again.");
    }
};

} // namespace

/// Files from before 2000 have no signature, so their extension has to tell.
ImageFormat mrcFormat() {
    return {"MRC", mrcExtensions(),
            [](const InputFile& file) {
                return mrcByteOrder(file.bytes) &&
                       (file.bytes.substr(MrcSignature).starts_with("MAP") || hasExtension(file.path, mrcExtensions()));
            },
            [](const InputFile& file) { return std::make_unique<MrcReader>(file); }};
}

} // namespace gyxel
