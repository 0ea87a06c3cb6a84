#pragma once

#include "core/values/value.h"
#include "plugins/host/calls/shared_pixels.h"
#include "plugins/host/wire/message.h"

namespace gyxel {

/// The values of one call of a plugin, by handle. Whatever the plugin asks for is checked, and throws an `Error`.
class HeldValues {
public:
    /// New images get `calibration`.
    HeldValues(SharedPixels& pixels, Calibration calibration);

    /// Null gives `noHandle`.
    wire::Handle hold(ValuePtr value);
    /// An image that the plugin is drawing is copied as it stands, so that nothing can change it afterwards.
    ValuePtr value(wire::Handle handle);
    void release(wire::Handle handle);

    // Each serves the `wire::Ask` of its name.
    wire::Writer fetch(wire::Reader& message);
    wire::Writer newImage(wire::Reader& message);
    void calibrate(wire::Reader& message);

private:
    /// All of an image but its pixels.
    struct Frame {
        cv::Size size;
        int type = 0;
        Kind kind = Kind::Grey;
        Calibration calibration;
        Palette palette;
        std::optional<DistanceRule> rule;
    };

    struct Held {
        /// Null for an image that the plugin draws.
        ValuePtr value;
        Frame frame;
        std::optional<SharedPixels::Block> block;
    };

    Held& find(wire::Handle handle);
    cv::Mat sharedView(Held& held);
    static void describeImage(wire::Writer& answer, wire::Handle handle, const Held& held);

    SharedPixels& pixels_;
    Calibration calibration_;
    std::map<wire::Handle, Held> held_;
    wire::Handle next_ = 0;
    double heldBytes_ = 0;
};

} // namespace gyxel
