#include "core/files/arrays/array_shape.h"

#include "core/files/reader/pixel_rules.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/units.h"

namespace gyxel {

ArrayShape::ArrayShape(std::span<const ArrayDimension> dimensions) {
    constexpr std::int64_t maxSamples = std::int64_t{1} << 56;
    for (const auto& [axis, length] : dimensions) {
        if (length < 1 || length > maxSamples / sampleCount)
            refuseDamaged("it states a size of 0, or an impossible one");
        if (length == 1)
            continue;
        if (lengths[axis] > 1)
            refuseUnsupported("an array with further axes than x, y, z, channel and time");
        lengths[axis] = length;
        steps[axis] = sampleCount;
        sampleCount *= length;
    }
}

void describeArray(const ArrayShape& shape, SampleFormat format, ImageSeries& series) {
    using enum ArrayAxis;
    const ArrayIndex& lengths = shape.lengths;
    checkSides(lengths[X], lengths[Y]);
    if (lengths[Channel] > 1 << 16 || lengths[Channel] * lengths[Z] * lengths[Frame] > 1 << 24)
        refuseUnsupported("an array of more than 2^16 channels or 2^24 pages");
    series.levels = {{static_cast<int>(lengths[X]), static_cast<int>(lengths[Y])}};
    series.type = format.type();
    series.isColour = lengths[Colour] > 1;
    series.axes.slices = static_cast<int>(lengths[Z]);
    series.axes.frames = static_cast<int>(lengths[Frame]);
    series.axes.isVolume = series.axes.isVolume && lengths[Z] > 1;
    if (const int channels = static_cast<int>(lengths[Channel]); series.axes.channelCount() != channels)
        series.axes.channels = numberedChannels(channels > 1 ? channels : 0);
    const bool isBoolean = format.number == SampleFormat::Number::Boolean;
    if (isBoolean && !series.isColour)
        series.kind = Kind::Mask;
    const bool typeSettlesKind = !series.isColour && series.type != SampleType::UInt8 && !series.kind;
    const bool kindHolds = series.isColour ? series.kind == Kind::Colour && lengths[Colour] == 3
                                           : isBoolean || series.kind == Kind::Grey ||
                                                 (series.kind == Kind::Labels && series.type == SampleType::Int32);
    series.isExact = format.depth() != CV_64F && (typeSettlesKind || kindHolds);
}

Calibration calibrationFromSpacings(cv::Point3d spacings, std::string_view unit, ReadDiagnostics& diagnostics) {
    auto calibration = validCalibration(spacings.x, spacings.y, unit);
    if (!calibration)
        return {};
    calibration->pixelDepth = validSize(spacings.z);
    if (calibration->unit == "px" && calibration->hasScale()) {
        calibration->unit = "unit";
        diagnostics.note("The file states the size of a pixel but no unit, so measures come in 'unit'; calibrate can "
                         "name it. Medical scanners mean mm.");
    }
    return *calibration;
}

std::vector<ArrayAxis> axesOfPlainArray(std::span<const std::int64_t> lengths, ReadDiagnostics& diagnostics) {
    using enum ArrayAxis;
    if (lengths.size() < 2)
        throw Error("an array of fewer than two dimensions is not an image; save rows and columns");
    std::vector<ArrayAxis> axes(lengths.size(), Z);
    auto next = axes.rbegin();
    const std::int64_t last = lengths.back();
    // An image is rarely so narrow, unless its rows are as few.
    if (lengths.size() > 2 && last <= 4 && lengths[lengths.size() - 2] > 4) {
        *next++ = last == 3 ? Colour : Channel;
        if (last > 1)
            diagnostics.note(last == 3
                                 ? "The last dimension of the array, of length 3, was read as red, green and blue."
                                 : "The last dimension of the array was read as channels.");
    }
    *next++ = X;
    *next++ = Y;
    const auto leading = std::ranges::count_if(lengths.first(axes.rend() - next), [](auto each) { return each > 1; });
    if (leading > 1)
        diagnostics.warn("The array does not say what its first dimensions are, so all its pages were read as slices; "
                         "say what they are with set_axes.");
    return axes;
}

} // namespace gyxel
