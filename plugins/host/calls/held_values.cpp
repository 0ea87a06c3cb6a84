#include "plugins/host/calls/held_values.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "plugins/host/process/printable.h"
#include "plugins/sdk/include/gyxel/plugin.h"

#include <cmath>
#include <cstring>

namespace gyxel {
namespace {

static_assert(GYXEL_GREY == int(Kind::Grey) && GYXEL_COLOUR == int(Kind::Colour) && GYXEL_MASK == int(Kind::Mask) &&
                  GYXEL_LABELS == int(Kind::Labels) && GYXEL_DISTANCE == int(Kind::Distance),
              "plugins know these numbers");
static_assert(GYXEL_UINT8 == CV_8U && GYXEL_UINT16 == CV_16U && GYXEL_INT32 == CV_32S && GYXEL_FLOAT32 == CV_32F,
              "plugins know these numbers");

/// What one more handle costs us, so that even empty values cannot be made without end.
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
    Held& held = held_[next_];
    if (const auto* image = as<Image>(value)) {
        held.frame = {image->size(),        image->pixels().type(), image->kind(),
                      image->calibration(), image->palette(),       image->rule()};
    }
    held.value = std::move(value);
    return next_++;
}

HeldValues::Held& HeldValues::find(wire::Handle handle) {
    const auto found = held_.find(handle);
    if (found == held_.end())
        throw Error("it uses a value that it has released; release it later");
    return found->second;
}

cv::Mat HeldValues::sharedView(Held& held) {
    const Frame& frame = held.frame;
    if (!held.block)
        held.block = pixels_.allocate(static_cast<std::size_t>(frame.size.area()) * CV_ELEM_SIZE(frame.type));
    return {frame.size, frame.type, pixels_.data(*held.block)};
}

ValuePtr HeldValues::value(wire::Handle handle) {
    if (handle == wire::noHandle)
        return nullptr;
    Held& held = find(handle);
    if (held.value)
        return held.value;
    const Frame& frame = held.frame;
    cv::Mat pixels = frame.kind == Kind::Mask ? nonZero(sharedView(held)) : newPixels(frame.size, frame.type);
    if (frame.kind != Kind::Mask)
        sharedView(held).copyTo(pixels);
    return share(Image(frame.kind, {pixels}, frame.rule).withCalibration(frame.calibration).withPalette(frame.palette));
}

void HeldValues::release(wire::Handle handle) {
    const auto released = held_.extract(handle);
    if (released && released.mapped().block)
        pixels_.release(*released.mapped().block);
    if (released && released.mapped().value)
        heldBytes_ -= static_cast<double>(byteCount(*released.mapped().value)) + handleBytes;
}

void HeldValues::describeImage(wire::Writer& answer, wire::Handle handle, const Held& held) {
    const Frame& frame = held.frame;
    answer.integer(handle).integer(held.block->offset).integer(frame.size.width).integer(frame.size.height);
    answer.integer(CV_MAT_CN(frame.type)).integer(frame.kind).integer(CV_MAT_DEPTH(frame.type));
    answer.real(frame.calibration.pixelWidth).real(frame.calibration.pixelHeight).text(frame.calibration.unit);
}

wire::Writer HeldValues::fetch(wire::Reader& message) {
    const wire::Handle handle = message.integer();
    Held& held = find(handle);
    wire::Writer answer;
    const auto* image = as<Image>(held.value);
    if (image && image->pageCount() == 1) {
        image->pixels().copyTo(sharedView(held));
        describeImage(answer.integer(wire::Shape::Image), handle, held);
    } else if (const auto* table = as<Table>(held.value)) {
        answer.integer(wire::Shape::Table).columns(table->columns());
    } else {
        answer.integer(wire::Shape::Opaque);
    }
    return answer;
}

wire::Writer HeldValues::newImage(wire::Reader& message) {
    const std::int64_t width = message.integer();
    const std::int64_t height = message.integer();
    const std::int64_t kind = message.integer();
    const std::int64_t depth = message.integer();
    const wire::Handle model = message.integer();

    Frame frame = model == wire::noHandle ? Frame{.calibration = calibration_} : find(model).frame;
    checkKindAndType(kind, depth, frame.rule.has_value());
    frame.kind = static_cast<Kind>(kind);
    frame.type = CV_MAKETYPE(static_cast<int>(depth), frame.kind == Kind::Colour ? 3 : 1);
    checkImageSize(width, height, CV_ELEM_SIZE(frame.type));
    frame.size = {static_cast<int>(width), static_cast<int>(height)};

    Held& held = held_[next_];
    held.frame = std::move(frame);
    const cv::Mat pixels = sharedView(held);
    std::memset(pixels.data, 0, pixels.total() * pixels.elemSize());
    wire::Writer answer;
    describeImage(answer, next_++, held);
    return answer;
}

void HeldValues::calibrate(wire::Reader& message) {
    Calibration& calibration = find(message.integer()).frame.calibration;
    calibration = {message.real(), message.real(), printableLine(message.text())};
    const auto isLength = [](double size) { return std::isfinite(size) && size > 0; };
    if (!isLength(calibration.pixelWidth) || !isLength(calibration.pixelHeight) || calibration.unit.empty())
        throw Error("it gives an impossible calibration; give a unit, and pixel sizes above 0");
}

} // namespace gyxel
