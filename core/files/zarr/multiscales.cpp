#include "core/files/zarr/multiscales.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/colour_numbers.h"
#include "core/files/tags/units.h"

namespace gyxel {
namespace {

std::optional<ArrayAxis> axisNamed(const std::string& name) {
    const std::size_t index = name.size() == 1 ? std::string_view("xyzct").find(lowerCase(name)) : std::string::npos;
    return index == std::string::npos ? std::nullopt : std::optional(static_cast<ArrayAxis>(index));
}

/// Before version 0.3 there are always five axes, and in 0.3 they are only names.
std::vector<ArrayAxis> axesOf(const ZarrJson::array_t& stated, bool isColour) {
    using enum ArrayAxis;
    if (stated.empty())
        return {Frame, Channel, Z, Y, X};
    std::vector<ArrayAxis> axes(stated.size());
    int inSpace = 0;
    for (std::size_t i = axes.size(); i-- > 0;) {
        const std::string type = textOf(stated[i], "type");
        const auto named = axisNamed(stated[i].is_string() ? stated[i].get<std::string>() : textOf(stated[i], "name"));
        if (type == "space" && inSpace < 3)
            axes[i] = named && *named <= Z ? *named : static_cast<ArrayAxis>(inSpace);
        else
            axes[i] = type == "time" ? Frame : type == "channel" || type == "space" ? Channel : named.value_or(Channel);
        inSpace += type == "space" ? 1 : 0;
    }
    if (std::ranges::count(axes, X) != 1 || std::ranges::count(axes, Y) != 1)
        refuseUnsupported("an OME-Zarr without one x axis and one y axis");
    if (isColour)
        std::ranges::replace(axes, Channel, Colour);
    return axes;
}

/// Multiplies `scale` by those among the transformations of `owner`.
void applyScales(const ZarrJson& owner, std::vector<double>& scale) {
    for (const ZarrJson& transformation : listOf(owner, "coordinateTransformations")) {
        const std::string type = textOf(transformation, "type");
        if (type == "translation" || type == "identity")
            continue;
        const auto& factors = listOf(transformation, "scale");
        if (type != "scale" || factors.size() != scale.size() || !std::ranges::all_of(factors, &ZarrJson::is_number))
            refuseUnsupported("an OME-Zarr whose transformations are not a list of scales and a translation");
        for (std::size_t i = 0; i < scale.size(); ++i)
            scale[i] *= std::abs(factors[i].get<double>());
    }
}

/// The format demands a scale, so 1 with no unit says nothing.
Calibration calibrationOf(const std::vector<double>& scale, const ZarrJson::array_t& stated, const ZarrArray& array,
                          ReadDiagnostics& diagnostics) {
    std::array<double, 6> sizes{};
    std::array<std::string, 6> units;
    for (std::size_t i = 0; i < stated.size(); ++i) {
        const auto axis = static_cast<std::size_t>(array.axes[i]);
        sizes[axis] = axis < 2 || array.shape[i] > 1 ? scale[i] : 0;
        units[axis] = textOf(stated[i], "unit");
    }
    const std::string unit = canonicalUnit(units[0]);
    const auto length = [&](int axis) {
        return convertLength(sizes[axis], canonicalUnit(units[axis]), unit).value_or(0);
    };
    Calibration calibration = calibrationFromSpacings({length(0), length(1), length(2)}, unit, diagnostics);
    if (!calibration.hasScale() && calibration.pixelDepth == 1.0)
        calibration.pixelDepth.reset();
    if (constexpr auto time = static_cast<std::size_t>(ArrayAxis::Frame); !units[time].empty())
        calibration.frameInterval = inSeconds(sizes[time], units[time]);
    return calibration;
}

void readOmeroChannels(const ZarrJson& omero, ImageSeries& series) {
    const auto& channels = listOf(omero, "channels");
    for (const ZarrJson& channel : channels) {
        const std::string label = textOf(channel, "label");
        series.axes.channels.push_back(label.empty() ? std::to_string(series.axes.channels.size() + 1) : label);
        if (const auto colour = parseColourDigits(textOf(channel, "color")))
            series.acquisition.channelColours.push_back(*colour);
    }
    if (channels.size() == 1)
        series.axes.channels.clear();
}

} // namespace

ZarrImage readMultiscale(const std::filesystem::path& root, const ZarrNode& group, const ZarrJson& multiscale,
                         ReadDiagnostics& diagnostics) {
    using enum ArrayAxis;
    for (const std::string& version : {textOf(group.ome(), "version"), textOf(multiscale, "version")}) {
        if (!version.empty() && (version.substr(0, 3) > "0.5" || parseReal(version.substr(0, 3)) < 0.1))
            throw Error("OME-Zarr " + asUtf8(version.substr(0, 20)) + " cannot be read; save it as version 0.4 or 0.5");
    }
    ZarrImage image;
    ImageSeries& series = image.series;
    if (const std::string annotation = textOf(group.attributes, "gyxel"); !annotation.empty())
        readAnnotation(Properties(annotation), series);
    else
        readOmeroChannels(memberOf(group.ome(), "omero"), series);
    series.name = textOf(multiscale, "name");

    const auto& stated = listOf(multiscale, "axes");
    constexpr std::size_t maxLevels = 64;
    for (const ZarrJson& dataset : listOf(multiscale, "datasets")) {
        ZarrArray array(ZarrNode::open(root, group.keyOf(textOf(dataset, "path"))));
        array.axes = axesOf(stated, series.kind == Kind::Colour);
        if (array.axes.size() != array.shape.size() || image.levels.size() == maxLevels)
            refuseDamaged("its axes or its levels do not fit its arrays");
        const ArrayShape shape = array.shapeOf(array.shape);
        if (series.kind == Kind::Colour && shape.lengths[Colour] != 3)
            refuseDamaged("a colour image does not have three channels");
        std::vector<double> scale(array.shape.size(), 1);
        applyScales(dataset, scale);
        applyScales(multiscale, scale);
        if (image.levels.empty()) {
            describeArray(shape, array.format, series);
            if (group.ome().contains("image-label") && array.format.number <= SampleFormat::Number::Signed) {
                series.kind = Kind::Labels;
                series.type = SampleType::Int32;
            }
            series.calibration = calibrationOf(scale, stated, array, diagnostics);
            series.statedLevels.push_back({series.axes.slices, series.calibration});
        } else {
            ImageSeries level;
            describeArray(shape, array.format, level);
            if (array.format != image.levels.front().format || level.axes.frames != series.axes.frames ||
                level.axes.channelCount() != series.axes.channelCount())
                break;
            series.levels.push_back(level.levels.front());
            // An image with no scale stays in its own pixels.
            series.statedLevels.push_back({level.axes.slices, series.calibration.hasScale()
                                                                  ? calibrationOf(scale, stated, array, diagnostics)
                                                                  : series.calibration});
        }
        image.levels.push_back(std::move(array));
    }
    if (image.levels.empty())
        refuseDamaged("an image has no levels");
    return image;
}

ZarrImage readPlainArray(const ZarrNode& node, ReadDiagnostics& diagnostics) {
    ZarrArray array(node);
    const auto& names =
        node.version == 3 ? listOf(node.array, "dimension_names") : listOf(node.attributes, "_ARRAY_DIMENSIONS");
    for (const ZarrJson& name : names) {
        if (const auto axis = axisNamed(name.is_string() ? name.get<std::string>() : ""))
            array.axes.push_back(*axis);
    }
    if (array.axes.size() != array.shape.size() || array.axes.size() < 2) {
        array.axes = axesOfPlainArray(array.shape, diagnostics);
        if (!diagnostics.warnings.empty())
            throw Error("this Zarr array does not say what its dimensions are; open the OME-Zarr folder that holds it");
    }
    ZarrImage image;
    describeArray(array.shapeOf(array.shape), array.format, image.series);
    image.levels.push_back(std::move(array));
    return image;
}

} // namespace gyxel
