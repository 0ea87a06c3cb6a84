#pragma once

#include <cstddef>
#include <cstdint>

namespace gyxel::morphology {

enum class Extremum { Minimum, Maximum };
/// What the bytes of a row hold. With `Bits`, each bit is a sample of its own. `Float32` must hold no NaN, and
/// −0 becomes 0.
enum class Lanes { Bits, UInt8, UInt16, Int32, Float32 };

/// Writes the extremum of `rowCount` rows, at least one, sample by sample. `out` may be one of the rows, but may not
/// overlap one otherwise. For `Lanes::Bits`, `samples` counts bytes.
using RowKernel = void (*)(std::uint8_t* out, const std::uint8_t* const* rows, std::size_t rowCount,
                           std::size_t samples);
RowKernel rowKernel(Extremum extremum, Lanes lanes);

/// Takes bit k of each byte from `rows[k]`, for k below 8. False if the rows hold other values than 0 and 255.
bool packEightRows(std::uint8_t* out, const std::uint8_t* const* rows, std::size_t width);
/// Writes 255 where that bit of `packed` is set, and 0 elsewhere.
void unpackRow(std::uint8_t* out, const std::uint8_t* packed, int bit, std::size_t width);

} // namespace gyxel::morphology
