#include "core/files/tags/value_function.h"

#include <cfloat>
#include <cmath>
#include <cstdint>

namespace gyxel {
namespace {

/// ImageJ's numbers. 0 to 3 are polynomials of degree 1 to 4.
enum FunctionNumber { Quartic = 3, Exponential = 4, Power = 5, Logarithm = 6, Rodbard = 7, OpticalDensity = 21 };

/// Not a number for a function that is unknown or lacks coefficients.
double calibratedValue(const ValueFunction& function, double x) {
    const auto c = [&](std::size_t i) {
        return i < function.coefficients.size() ? function.coefficients[i] : std::nan("");
    };
    if (function.number <= Quartic) {
        double sum = 0;
        for (int power = function.number + 1; power >= 0; --power)
            sum = sum * x + c(power);
        return sum;
    }
    switch (function.number) {
    case Exponential:
        return c(0) * std::exp(c(1) * x);
    case Power:
        return x == 0 ? 0 : c(0) * std::pow(x, c(1));
    case Logarithm:
        return c(0) * std::log(c(1) * std::max(x, 0.5));
    case Rodbard:
        return c(3) + (c(0) - c(3)) / (1 + (x == 0 ? 0 : std::pow(x / c(2), c(1))));
    case OpticalDensity:
        return std::log10(255 / std::max(x, 0.5));
    default:
        return std::nan("");
    }
}

} // namespace

cv::Mat ValueFunction::table(int count, ReadDiagnostics& diagnostics) const {
    cv::Mat_<double> values(count, 1);
    bool whole = true;
    bool changes = false;
    for (int stored = 0; stored < count; ++stored) {
        const double value = calibratedValue(*this, stored);
        if (!(std::abs(value) <= FLT_MAX)) {
            diagnostics.warn("ImageJ's calibration function (cf=" + std::to_string(number) +
                             ") cannot be applied, so the values are those stored; to keep the calibrated values, "
                             "convert the image to 32 bits in ImageJ.");
            return {};
        }
        values(stored) = clipsAtZero ? std::max(value, 0.0) : value;
        whole = whole && value == std::round(value) && std::abs(value) <= INT32_MAX;
        changes = changes || value != stored;
    }
    cv::Mat narrow;
    if (changes) {
        values.convertTo(narrow, whole ? CV_32S : CV_32F);
        diagnostics.note("ImageJ's calibration function was applied to the stored values.");
    }
    return narrow;
}

} // namespace gyxel
