#include "plugins/host/manifest/json_fields.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "plugins/host/process/printable.h"

#include <algorithm>
#include <cmath>

namespace gyxel {

PluginJson parsePluginJson(std::string_view text) {
    // Copying a value recurses, so depth needs a limit.
    const auto shallow = [](int depth, PluginJson::parse_event_t, const PluginJson&) {
        return depth < 32 ? true : throw Error("it is nested too deeply; restore the file");
    };
    try {
        return PluginJson::parse(decodeText(text), shallow);
    } catch (const PluginJson::exception& failure) {
        const std::string_view reason = failure.what();
        throw Error("it is not valid JSON (" + printableLine(reason.substr(reason.find("] ") + 2)) +
                    "); correct or restore it");
    }
}

Argument argumentFromJson(const PluginJson& value, std::string_view key) {
    if (value.is_boolean())
        return value.get<bool>();
    if (value.is_number_integer() && std::abs(value.get<double>()) < 0x1p63)
        return value.get<std::int64_t>();
    if (value.is_number())
        return value.get<double>();
    if (!value.is_string())
        throw Error("'" + std::string(key) + "' holds a list, an object or null; give a number, a text, true or false");
    return value.get<std::string>();
}

JsonFields::JsonFields(const PluginJson& object, std::string what, const std::vector<std::string>& known)
    : object_(object), what_(std::move(what)) {
    if (!object.is_object())
        throw Error(what_ + " is not a JSON object; write it between { and }");
    for (const auto& entry : object.items()) {
        if (std::ranges::count(known, entry.key()) > 0)
            continue;
        const std::string nearest = suggestion(entry.key(), known);
        throw Error(what_ + " has the unknown field '" + printableLine(entry.key()) + "'" +
                    (nearest.empty() ? "; the fields are " + join(known, ", ") : nearest));
    }
}

const PluginJson* JsonFields::find(const char* key) const {
    const auto found = object_.find(key);
    return found == object_.end() ? nullptr : &*found;
}

void JsonFields::refuse(const char* key, std::string_view wanted) const {
    throw Error("'" + std::string(key) + "' of " + what_ + " is " + (find(key) ? "wrong" : "missing") + "; give " +
                std::string(wanted));
}

std::string JsonFields::text(const char* key, std::optional<std::string> fallback) const {
    const PluginJson* value = find(key);
    if (value ? !value->is_string() : !fallback)
        refuse(key, "a text in quotes");
    return value ? value->get<std::string>() : std::move(*fallback);
}

std::optional<double> JsonFields::number(const char* key) const {
    const PluginJson* value = find(key);
    if (value && !value->is_number())
        refuse(key, "a number");
    return value ? std::optional(value->get<double>()) : std::nullopt;
}

bool JsonFields::flag(const char* key) const {
    const PluginJson* value = find(key);
    if (value && !value->is_boolean())
        refuse(key, "true or false");
    return value && value->get<bool>();
}

const PluginJson& JsonFields::list(const char* key) const {
    static const PluginJson none = PluginJson::array();
    const PluginJson* value = find(key);
    if (value && !value->is_array())
        refuse(key, "a list between [ and ]");
    return value ? *value : none;
}

const PluginJson& JsonFields::object(const char* key) const {
    static const PluginJson none = PluginJson::object();
    const PluginJson* value = find(key);
    if (value && !value->is_object())
        refuse(key, "an object between { and }");
    return value ? *value : none;
}

std::vector<std::string> JsonFields::texts(const char* key) const {
    std::vector<std::string> all;
    for (const PluginJson& item : list(key))
        all.push_back(toText(argumentFromJson(item, key)));
    return all;
}

} // namespace gyxel
