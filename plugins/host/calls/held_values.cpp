#include "plugins/host/calls/held_values.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "plugins/host/calls/outputs.h"
#include "plugins/host/process/printable.h"
#include "plugins/sdk/include/gyxel/plugin.h"

#include <cmath>
#include <cstring>

namespace gyxel {
namespace {

static_assert(GYXEL_GREY == int(Kind::Grey) && GYXEL_COLOUR == int(Kind::Colour) && GYXEL_MASK == int(Kind::Mask) &&
                  GYXEL_LABELS == int(Kind::Labels) && GYXEL_DISTANCE == int(Kind::Distance),
              "compiled plugins depend on these numbers");
static_assert(GYXEL_UINT8 == CV_8U && GYXEL_UINT16 == CV_16U && GYXEL_INT32 == CV_32S && GYXEL_FLOAT32 == CV_32F,
              "compiled plugins depend on these numbers");

/// The memory that a handle itself takes. It limits the number of empty values.
constexpr double handleBytes = 512;

void checkKindAndType(std::int64_t kind, std::int64_t type, bool hasRule) {
    if (type != GYXEL_UINT8 && type != GYXEL_UINT16 && type != GYXEL_INT32 && type != GYXEL_FLOAT32)
        throw Error("it asks for an unknown type of sample; use GYXEL_UINT8, _UINT16, _INT32 or _FLOAT32");
    if (kind < GYXEL_GREY || kind > GYXEL_DISTANCE)
        throw Error("it asks for an unknown kind of image; use GYXEL_GREY, _COLOUR, _MASK or _LABELS");
    if ((kind == GYXEL_MASK && type != GYXEL_UINT8) || (kind == GYXEL_LABELS && type != GYXEL_INT32))
        throw Error("it asks for a mask or labels of the wrong type; masks are uint8 and labels are int32");
    if ((kind == GYXEL_DISTANCE) != hasRule)
        throw Error("it asks for a distance image with no metric; make it like another distance image");
}

} // namespace

HeldValues::HeldValues(SharedPixels& pixels, Calibration calibration)
    : pixels_(pixels), calibration_(std::move(calibration)) {}

wire::Handle HeldValues::hold(ValuePtr value) {
    if (!value)
        return wire::noHandle;
    heldBytes_ += static_cast<double>(byteCount(*value)) + handleBytes;
    checkMemory(heldBytes_, "holding its values");
    Entry& entry = entries_[next_];
    if (const auto* image = as<Image>(value)) {
        entry.properties = {image->size(),        image->pixels().type(), image->kind(),
                            image->calibration(), image->palette(),       image->rule()};
    }
    entry.value = std::move(value);
    return next_++;
}

HeldValues::Entry& HeldValues::find(wire::Handle handle) {
    const auto found = entries_.find(handle);
    if (found == entries_.end())
        throw Error("it uses a value that it has released; release it later");
    return found->second;
}

cv::Mat HeldValues::sharedView(Entry& entry) {
    const ImageProperties& properties = entry.properties;
    if (!entry.block)
        entry.block =
            pixels_.allocate(static_cast<std::size_t>(properties.size.area()) * CV_ELEM_SIZE(properties.type));
    return {properties.size, properties.type, pixels_.data(*entry.block)};
}

ValuePtr HeldValues::value(wire::Handle handle) {
    if (handle == wire::noHandle)
        return nullptr;
    Entry& entry = find(handle);
    if (entry.value)
        return entry.value;
    const ImageProperties& properties = entry.properties;
    cv::Mat pixels =
        properties.kind == Kind::Mask ? nonZero(sharedView(entry)) : newPixels(properties.size, properties.type);
    if (properties.kind != Kind::Mask)
        sharedView(entry).copyTo(pixels);
    return share(Image(properties.kind, {pixels}, properties.rule)
                     .withCalibration(properties.calibration)
                     .withPalette(properties.palette));
}

void HeldValues::release(wire::Handle handle) {
    const auto released = entries_.extract(handle);
    if (released && released.mapped().block)
        pixels_.release(*released.mapped().block);
    if (released && released.mapped().value)
        heldBytes_ -= static_cast<double>(byteCount(*released.mapped().value)) + handleBytes;
}

wire::SharedImage HeldValues::describeImage(wire::Handle handle, const Entry& entry) {
    const ImageProperties& properties = entry.properties;
    return {.handle = handle,
            .offset = static_cast<std::int64_t>(entry.block->offset),
            .width = properties.size.width,
            .height = properties.size.height,
            .channels = CV_MAT_CN(properties.type),
            .kind = static_cast<int>(properties.kind),
            .sampleType = CV_MAT_DEPTH(properties.type),
            .pixelWidth = properties.calibration.pixelWidth,
            .pixelHeight = properties.calibration.pixelHeight,
            .pixelDepth = properties.calibration.pixelDepth.value_or(0),
            .frameInterval = properties.calibration.frameInterval.value_or(0),
            .unit = properties.calibration.unit};
}

wire::Reply HeldValues::fetch(wire::Handle handle) {
    Entry& entry = find(handle);
    if (!entry.value)
        return wire::Reference{handle};
    const auto shareImage = [&](const Image& image) -> wire::Reply {
        if (image.pageCount() > 1)
            return wire::Reference{handle};
        image.pixels().copyTo(sharedView(entry));
        return describeImage(handle, entry);
    };
    return match(
        *entry.value, shareImage, [](const Table& table) -> wire::Reply { return wire::TableData{table.columns()}; },
        [&](const Graph&) -> wire::Reply { return wire::Reference{handle}; },
        [&](const Regions&) -> wire::Reply { return wire::Reference{handle}; },
        [&](const Model&) -> wire::Reply { return wire::Reference{handle}; });
}

wire::SharedImage HeldValues::newImage(const wire::NewImage& request) {
    const auto [width, height, kind, depth, model] = request;
    ImageProperties properties =
        model == wire::noHandle ? ImageProperties{.calibration = calibration_} : find(model).properties;
    checkKindAndType(kind, depth, properties.rule.has_value());
    properties.kind = static_cast<Kind>(kind);
    properties.type = CV_MAKETYPE(static_cast<int>(depth), properties.kind == Kind::Colour ? 3 : 1);
    checkImageSize(width, height, CV_ELEM_SIZE(properties.type));
    properties.size = {static_cast<int>(width), static_cast<int>(height)};

    Entry& entry = entries_[next_];
    entry.properties = std::move(properties);
    const cv::Mat pixels = sharedView(entry);
    std::memset(pixels.data, 0, pixels.total() * pixels.elemSize());
    return describeImage(next_++, entry);
}

void HeldValues::calibrate(const wire::Calibrate& request) {
    Calibration& calibration = find(request.handle).properties.calibration;
    calibration = withSpacingOf({request.pixelWidth, request.pixelHeight, printableLine(request.unit)}, calibration);
    const auto isLength = [](double size) { return std::isfinite(size) && size > 0; };
    if (!isLength(calibration.pixelWidth) || !isLength(calibration.pixelHeight) || calibration.unit.empty())
        throw Error("it gives an impossible calibration; give a unit, and pixel sizes above 0");
}

} // namespace gyxel
