#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

/// What an ONNX file says of its network, besides the weights.
struct OnnxOutline {
    /// The shape of each input, with 0 for a length that is left open.
    std::vector<std::vector<std::int64_t>> inputs;
    int outputCount = 0;
    /// The type of each layer, such as "Conv", after its domain if that is not ONNX's own. Safe to print.
    std::vector<std::string> layers;
};

/// Reads the outline without loading a library of networks. Throws an `Error` if the encoding is broken, a layer uses
/// a value that nothing gives, a tensor does not fill its shape, or the weights lie in other files.
OnnxOutline outlineOfOnnx(std::string_view bytes);

} // namespace gyxel
