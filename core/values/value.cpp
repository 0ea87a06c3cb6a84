#include "core/values/value.h"

namespace gyxel {

ValuePtr share(Value value) {
    return std::make_shared<const Value>(std::move(value));
}

std::string describe(const Value& value) {
    const auto* image = std::get_if<Image>(&value);
    if (!image)
        return std::holds_alternative<Table>(value) ? "a table" : "a graph";
    constexpr std::array kinds{"a grey image", "a colour image", "a mask", "a label image", "a distance image"};
    return kinds.at(static_cast<std::size_t>(image->kind()));
}

std::size_t byteCount(const Value& value) {
    if (const auto* image = std::get_if<Image>(&value))
        return image->byteCount();
    if (const auto* table = std::get_if<Table>(&value))
        return table->rowCount() * table->columns().size() * sizeof(double);
    return std::get<Graph>(value).vertices.size() * (sizeof(Vertex) + sizeof(int));
}

} // namespace gyxel
