#pragma once

#include "core/values/value.h"

#include <optional>
#include <string>

namespace gyxel {

/// What a port takes or gives. `conform` tells what else an input accepts. `Region` is for inputs only: it takes
/// regions, a mask or labels.
enum class PortType { Any, Image, Grey, Mask, Labels, Distance, Table, Graph, Regions, Region, Model };

std::string_view name(PortType type);
std::optional<PortType> parsePortType(std::string_view text);

struct Port {
    std::string name;
    PortType type = PortType::Image;
    bool isOptional = false;
    /// For a table output: the input or output whose objects or branches its rows describe. Otherwise empty.
    std::string subject;

    /// An input that may be left out. Optional inputs come last.
    Port optional() const { return {name, type, true, subject}; }
    Port rowsOf(std::string port) const { return {name, type, isOptional, std::move(port)}; }
};

/// Shorthands for declarations.
namespace ports {
Port any(std::string name);
Port image(std::string name);
Port grey(std::string name);
Port mask(std::string name);
Port labels(std::string name);
Port distance(std::string name);
Port table(std::string name);
Port graph(std::string name);
Port regions(std::string name);
Port region(std::string name);
Port model(std::string name);
} // namespace ports

/// Not set for a port that takes several types.
std::optional<ValueType> valueTypeOf(PortType type);
/// Whether some value from an output of type `from` could suit an input of type `to`.
bool canConnect(PortType from, PortType to);
/// The most precise type that holds `value`.
PortType portTypeOf(const Value& value);
/// Whether an output of type `type` may give `value`.
bool isOfType(const Value& value, PortType type);

/// Whether an input of type `Mask` takes this image.
bool servesAsMask(const Image& image);
/// `value` as the input `port` wants it, or an `Error` that names the operator to run first.
///  - `Mask` makes a mask of labels, of a distance image, and of a grey image that holds 0 and one other value.
///  - `Labels` makes labels of a grey image of whole numbers, and lets a mask through, which the operator must label.
///    A grey image of 0 and one other value counts as a mask.
///  - `Region` lets regions through, and is otherwise as `Mask`, but also takes a file of labels.
///  - `Grey` takes any image of one channel as it is.
ValuePtr conform(const ValuePtr& value, const Port& port);

} // namespace gyxel
