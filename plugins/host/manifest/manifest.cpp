#include "plugins/host/manifest/manifest.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "plugins/host/manifest/checks.h"
#include "plugins/host/manifest/json_fields.h"
#include "plugins/sdk/include/gyxel/plugin.h"

#include <cmath>

namespace gyxel {
namespace {

constexpr std::uint64_t manifestBytes = 1 << 20;

/// Comes first, since a manifest of another version may differ in anything else.
void checkInterfaceVersion(const PluginJson& document) {
    const auto version = document.find("gyxel_plugin");
    if (version == document.end() || !version->is_number_integer())
        throw Error("it states no interface version as a whole number; start it with {\"gyxel_plugin\": 1,");
    if (const auto number = version->get<std::int64_t>(); number < 1 || number > GYXEL_PLUGIN_VERSION)
        throw Error("it is of interface version " + std::to_string(number) + " and this Gyxel has " +
                    std::to_string(GYXEL_PLUGIN_VERSION) + "; update Gyxel, or get a plugin that suits it");
}

std::vector<Port> portsFromJson(const PluginJson& list, const std::string& what, Manifest& manifest) {
    std::vector<Port> ports;
    for (const PluginJson& item : list) {
        const JsonFields fields(item, what, {"name", "type", "optional", "format"});
        const auto type = parsePortType(fields.text("type", "image"));
        if (!type || type == PortType::Any)
            fields.refuse("type",
                          "image, grey, mask, labels, distance or table; for a program also graph, regions or model");
        ports.push_back({fields.text("name"), *type, fields.flag("optional")});
        if (fields.find("format"))
            manifest.formats[ports.back().name] = fields.text("format");
    }
    return ports;
}

ParameterType parameterTypeOf(const JsonFields& fields) {
    using enum ParameterType;
    for (const ParameterType type : {Integer, Real, Boolean, Choice, Text}) {
        if (name(type) == fields.text("type"))
            return type;
    }
    fields.refuse("type", "integer, real, boolean, choice or text");
}

Parameter parameterFromJson(const PluginJson& item) {
    const JsonFields fields(
        item, "a parameter",
        {"name", "type", "default", "help", "choices", "minimum", "maximum", "slider", "only_when"});
    Parameter parameter{.name = fields.text("name"),
                        .type = parameterTypeOf(fields),
                        .help = fields.text("help", ""),
                        .choices = fields.texts("choices"),
                        .minimum = fields.number("minimum"),
                        .maximum = fields.number("maximum")};
    if (!fields.find("default"))
        fields.refuse("default", "the value that it has unless the user sets it");
    parameter.defaultValue = argumentFromJson(*fields.find("default"), "default");
    if (fields.flag("slider"))
        parameter.sliderRange = {parameter.minimum.value_or(0), parameter.maximum.value_or(0)};
    if (const PluginJson* rule = fields.find("only_when")) {
        const JsonFields condition(*rule, "'only_when'", {"parameter", "values"});
        parameter.condition = Condition{condition.text("parameter"), condition.texts("values")};
    }
    return parameter;
}

PluginJson portsToJson(const std::vector<Port>& ports, const Manifest& manifest) {
    PluginJson list = PluginJson::array();
    for (const Port& port : ports) {
        PluginJson& item = list.emplace_back();
        item["name"] = port.name;
        item["type"] = name(port.type);
        if (port.isOptional)
            item["optional"] = true;
        if (manifest.formats.contains(port.name))
            item["format"] = manifest.formats.at(port.name);
    }
    return list;
}

PluginJson numberToJson(double number) {
    const bool whole = number == std::floor(number) && std::abs(number) < 0x1p53;
    return whole ? PluginJson(static_cast<std::int64_t>(number)) : PluginJson(number);
}

PluginJson parameterToJson(const Parameter& parameter) {
    PluginJson item;
    item["name"] = parameter.name;
    item["type"] = name(parameter.type);
    std::visit([&](const auto& value) { item["default"] = value; }, parameter.check(parameter.defaultValue));
    if (!parameter.choices.empty())
        item["choices"] = parameter.choices;
    if (parameter.minimum)
        item["minimum"] = numberToJson(*parameter.minimum);
    if (parameter.maximum)
        item["maximum"] = numberToJson(*parameter.maximum);
    if (parameter.sliderRange)
        item["slider"] = true;
    if (parameter.condition)
        item["only_when"] = {{"parameter", parameter.condition->parameter}, {"values", parameter.condition->values}};
    if (!parameter.help.empty())
        item["help"] = parameter.help;
    return item;
}

} // namespace

Manifest parseManifest(std::string_view text) {
    const PluginJson document = parsePluginJson(text);
    checkInterfaceVersion(document);
    const JsonFields fields(document, "the manifest",
                            {"gyxel_plugin", "id", "title", "menu", "help", "source", "aliases", "language", "command",
                             "time_limit", "inputs", "parameters", "outputs", "extensions", "volumes"});
    Manifest manifest;
    Operator& declaration = manifest.declaration;
    declaration.id = fields.text("id");
    declaration.title = fields.text("title", "");
    declaration.menu = fields.text("menu", "Plugins");
    declaration.help = fields.text("help", "");
    declaration.source = fields.text("source", "");
    declaration.aliases = fields.texts("aliases");
    declaration.inputs = portsFromJson(fields.list("inputs"), "an input", manifest);
    declaration.outputs = portsFromJson(fields.list("outputs"), "an output", manifest);
    for (const PluginJson& item : fields.list("parameters"))
        declaration.parameters.push_back(parameterFromJson(item));
    if (fields.find("language"))
        manifest.language = parseLanguage(fields.text("language"));
    manifest.command = fields.texts("command");
    manifest.takesVolumes = fields.flag("volumes");
    manifest.timeLimit = fields.number("time_limit").value_or(defaultTimeLimit);
    for (const std::string& extension : fields.texts("extensions"))
        manifest.extensions.push_back((extension.starts_with('.') ? "" : ".") + lowerCase(extension));
    checkManifest(manifest);
    return manifest;
}

Manifest readManifest(const std::filesystem::path& folder) {
    const auto file = folder / manifestFile;
    if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
        throw Error(folder.string() + ": there is no plugin.json here; a plugin is a folder that holds one");
    const std::string text = readBytes(file, manifestBytes);
    try {
        return parseManifest(text);
    } catch (const Error& error) {
        throw Error(file.string() + ": " + describe(error));
    }
}

std::string manifestText(const Manifest& manifest) {
    const Operator& declaration = manifest.declaration;
    PluginJson document;
    document["gyxel_plugin"] = GYXEL_PLUGIN_VERSION;
    document["id"] = declaration.id;
    document["title"] = declaration.title;
    document["menu"] = declaration.menu;
    document["help"] = declaration.help;
    if (!declaration.source.empty())
        document["source"] = declaration.source;
    if (!declaration.aliases.empty())
        document["aliases"] = declaration.aliases;
    if (manifest.language)
        document["language"] = infoOf(*manifest.language).name;
    else
        document["command"] = manifest.command;
    if (!manifest.extensions.empty())
        document["extensions"] = manifest.extensions;
    if (manifest.takesVolumes)
        document["volumes"] = true;
    document["time_limit"] = numberToJson(manifest.timeLimit);
    document["inputs"] = portsToJson(declaration.inputs, manifest);
    document["parameters"] = PluginJson::array();
    for (const Parameter& parameter : declaration.parameters)
        document["parameters"].push_back(parameterToJson(parameter));
    document["outputs"] = portsToJson(declaration.outputs, manifest);
    return document.dump(2, ' ', false, PluginJson::error_handler_t::replace) + "\n";
}

} // namespace gyxel
