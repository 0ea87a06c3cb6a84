#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

/// What a distance or a neighbourhood makes of the pixels outside the frame.
enum class Border { Background, Ignore };

std::string_view name(Border border);

/// Which neighbours join the pixels of an object. The background takes the other connectivity.
enum class Connectivity { Eight, Four };

/// One move of a chamfer mask, in the quadrant x ≥ 0, y ≥ 0. The mask is symmetric about both axes.
struct Step {
    int x = 0;
    int y = 0;
    int weight = 0;

    bool operator==(const Step&) const = default;
};

/// A way to measure distance between pixels, as a value that a distance image carries along.
class Metric {
public:
    enum class Family {
        Chamfer,   ///< d4, d8 and weighted masks.
        Squared,   ///< The squared Euclidean distance.
        Euclidean, ///< Values that are lengths in the unit of the image's calibration.
    };

    /// Reads a spelling such as `d4`, `5-7-11` or `squared`. Throws `UsageError`.
    static Metric parse(std::string_view text);

    /// The canonical spelling, which `parse` reads back.
    const std::string& text() const { return text_; }
    Family family() const { return family_; }
    /// The moves of a chamfer mask; empty for the other families.
    const std::vector<Step>& steps() const { return steps_; }

    /// The length in pixels that a raw value stands for: 11 is 2.2 under 5-7-11.
    double length(double raw) const;

    bool operator==(const Metric& other) const { return text_ == other.text_; }

private:
    Metric() = default;

    std::string text_;
    Family family_ = Family::Chamfer;
    std::vector<Step> steps_;
};

} // namespace gyxel
