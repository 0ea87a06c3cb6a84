#pragma once

#include <memory>
#include <string>

namespace gyxel {

/// A trained classifier, as the bytes of its file. They are data, never code; the operators that use them decode them.
struct Model {
    enum class Format { Forest, Onnx };

    Format format = Format::Forest;
    /// Never null.
    std::shared_ptr<const std::string> bytes = std::make_shared<const std::string>();

    bool operator==(const Model& other) const { return format == other.format && *bytes == *other.bytes; }
};

} // namespace gyxel
