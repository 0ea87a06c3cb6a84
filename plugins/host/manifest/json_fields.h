#pragma once

#include "core/operator/parameter.h"

#include <nlohmann/json.hpp>

namespace gyxel {

using PluginJson = nlohmann::ordered_json;

/// Throws an `Error` that gives the line of the mistake.
PluginJson parsePluginJson(std::string_view text);
/// A number, a text, true or false. Throws an `Error` that names `key`.
Argument argumentFromJson(const PluginJson& value, std::string_view key);

/// Reads an object that a person has typed. A mistake throws an `Error` that names the field.
class JsonFields {
public:
    /// `what` names the object in messages. Refuses keys other than `known`.
    JsonFields(const PluginJson& object, std::string what, const std::vector<std::string>& known);

    /// Null if it is left out.
    const PluginJson* find(const char* key) const;
    std::string text(const char* key, std::optional<std::string> fallback = std::nullopt) const;
    std::optional<double> number(const char* key) const;
    bool flag(const char* key) const;
    /// These are empty if left out.
    const PluginJson& list(const char* key) const;
    const PluginJson& object(const char* key) const;
    /// Numbers in the list become texts.
    std::vector<std::string> texts(const char* key) const;

    [[noreturn]] void refuse(const char* key, std::string_view wanted) const;

private:
    const PluginJson& object_;
    std::string what_;
};

} // namespace gyxel
