#pragma once

#include "core/files/bytes/byte_view.h"
#include "core/values/pixels.h"

#include <optional>

namespace gyxel {

/// How a file stores one sample.
struct SampleFormat {
    enum class Number { Unsigned, Signed, Real, Boolean };

    Number number = Number::Unsigned;
    /// 1, 2, 4 or 8; for a real number, not 1.
    int bytes = 1;
    ByteOrder order = ByteOrder::Little;

    /// The OpenCV depth that holds any sample.
    int depth() const;
    /// The type after reading, unless wide integers have to become float32.
    SampleType type() const;

    bool operator==(const SampleFormat&) const = default;
};

/// The formats of numbers, with the least significant byte first.
namespace sample_formats {
using enum SampleFormat::Number;
inline constexpr SampleFormat uint8{Unsigned, 1}, uint16{Unsigned, 2}, uint32{Unsigned, 4}, uint64{Unsigned, 8};
inline constexpr SampleFormat int8{Signed, 1}, int16{Signed, 2}, int32{Signed, 4}, int64{Signed, 8};
inline constexpr SampleFormat float16{Real, 2}, float32{Real, 4}, float64{Real, 8};
} // namespace sample_formats

/// "uint8" to "int64", "float16" to "float64", and "bool", with the least significant byte first.
std::optional<SampleFormat> sampleFormatNamed(std::string_view name);
/// NumPy's spelling, such as "<u2".
std::optional<SampleFormat> sampleFormatOfDtype(std::string_view dtype);
/// That spelling for pixels in memory.
std::string dtypeOf(SampleType type);

/// Converts `count` samples to `format.depth()`; true becomes 255. The steps are counted in samples.
void convertSamples(const char* source, std::int64_t sourceStep, SampleFormat format, void* target, int targetStep,
                    int count);
/// The bytes of `value` in `format`. Nothing if a whole number cannot hold it.
std::optional<std::string> storedBytes(double value, SampleFormat format);

} // namespace gyxel
