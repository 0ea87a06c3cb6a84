#include "plugins/host/manifest/checks.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/reader/image_format.h"
#include "plugins/host/manifest/placeholders.h"
#include "plugins/host/process/printable.h"

#include <algorithm>
#include <set>

namespace gyxel {
namespace {

constexpr std::size_t longestName = 48;

void checkPluginName(std::string_view name, const std::string& what) {
    if (name.empty())
        throw UsageError(what + " is empty; give one such as my_filter");
    if (!isIdentifier(name) || name != lowerCase(name) || name.front() == '_' || name.size() > longestName)
        throw UsageError("'" + printableLine(name) + "' cannot be " + what + "; use up to " +
                         std::to_string(longestName) + " lower-case letters, digits and _, with a letter first");
}

template <class Named>
void checkDistinctNames(const std::vector<Named>& items, const std::string& what, std::set<std::string>& seen) {
    for (const Named& item : items) {
        checkPluginName(item.name, "the name of " + what);
        if (!seen.insert(item.name).second)
            throw UsageError("the name '" + item.name + "' is used twice; use each name once");
    }
}

void checkDomain(const Parameter& parameter) {
    const auto refuse = [&](const char* error) { throw UsageError("parameter '" + parameter.name + "' " + error); };
    const bool numeric = parameter.type == ParameterType::Integer || parameter.type == ParameterType::Real;
    if (!numeric && (parameter.minimum || parameter.maximum || parameter.sliderRange))
        refuse("is not a number but has a range; remove the range");
    if (parameter.minimum && parameter.maximum && *parameter.minimum > *parameter.maximum)
        refuse("has a minimum above its maximum; swap them");
    if (parameter.sliderRange && (!parameter.minimum || !parameter.maximum || parameter.minimum == parameter.maximum))
        refuse("is a slider with no range; give it a minimum and a larger maximum");
    if ((parameter.type == ParameterType::Choice) == parameter.choices.empty())
        refuse(parameter.choices.empty() ? "has no choices; list some"
                                         : "is not a choice but lists choices; remove them");
    const std::set distinct(parameter.choices.begin(), parameter.choices.end());
    if (distinct.size() != parameter.choices.size() || distinct.contains(""))
        refuse("has an empty or repeated choice; remove it");
    try {
        parameter.check(parameter.defaultValue);
    } catch (const UsageError& error) {
        throw UsageError("the default of " + describe(error));
    }
}

void checkCondition(const Parameter& parameter, const Operator& declaration) {
    const Condition& rule = *parameter.condition;
    const Parameter* other = declaration.findParameter(rule.parameter);
    if (!other || other == &parameter || rule.values.empty())
        throw UsageError("the greying rule of '" + parameter.name + "' is incomplete; name another parameter and " +
                         "at least one of its values");
    try {
        for (const std::string& value : rule.values)
            other->check(value);
    } catch (const UsageError& error) {
        throw UsageError("in the greying rule of '" + parameter.name + "', " + describe(error));
    }
}

void checkCommand(const Manifest& manifest) {
    const Operator& declaration = manifest.declaration;
    std::set<std::string> names;
    checkDistinctNames(declaration.inputs, "an input", names);
    checkDistinctNames(declaration.parameters, "a parameter", names);
    checkDistinctNames(declaration.outputs, "an output", names);
    Placeholders known{{"plugin.folder", ""}};
    // Only the manifest may choose the program. A parameter must not, since a workspace can set it.
    try {
        fillPlaceholders(manifest.command[0], known);
    } catch (const UsageError&) {
        throw UsageError("the program's name holds a placeholder; only {plugin.folder} is allowed there");
    }
    known.merge(manifest.extensions.empty() ? pagePlaceholders({}, {}, 0)
                                            : Placeholders{{"input", ""}, {"output", ""}});
    for (const std::string& name : names)
        known[name] = "";
    for (const std::string& argument : manifest.command)
        fillPlaceholders(argument, known);
    for (const auto& [port, format] : manifest.formats) {
        if (!isIdentifier(format))
            throw UsageError("the format of '" + port + "' is not an extension; give one such as png, with no dot");
    }
}

void checkReader(const Manifest& manifest) {
    const Operator& declaration = manifest.declaration;
    if (manifest.language || !declaration.inputs.empty() || !declaration.outputs.empty() ||
        !declaration.parameters.empty())
        throw UsageError(
            "a plugin with extensions only converts files; give it a command, and no language, ports or parameters");
    for (const char* name : {"{input}", "{output}"}) {
        if (join(manifest.command, " ").find(name) == std::string::npos)
            throw UsageError(std::string("its command lacks ") + name + "; have it convert {input} to {output}");
    }
    std::vector<std::string> own{".csv", ".tsv", ".txt", ".json",    ".geojson", ".roi",
                                 ".zip", ".gxm", ".gxw", ".gxmodel", ".onnx"};
    for (const ImageFormat& format : imageFormats())
        own.insert(own.end(), format.writtenExtensions.begin(), format.writtenExtensions.end());
    for (const std::string& extension : manifest.extensions) {
        if (extension.size() < 2 || extension.find_first_of("/*?#, ") != std::string::npos)
            throw UsageError("'" + printableLine(extension) + "' is not an extension; give one such as .oir");
        if (std::ranges::count(own, extension) > 0)
            throw UsageError("Gyxel must read its own " + extension + " files; remove that extension");
    }
}

} // namespace

void checkPluginId(std::string_view id) {
    checkPluginName(id, "the id");
    if (id == "true" || id == "false")
        throw UsageError("'" + std::string(id) + "' is a word of the macro language; choose another id");
}

void checkPluginPorts(const Operator& declaration) {
    std::set<std::string> inputs;
    std::set<std::string> outputs;
    checkDistinctNames(declaration.inputs, "an input", inputs);
    checkDistinctNames(declaration.outputs, "an output", outputs);
    if (outputs.empty())
        throw UsageError("there is no output; declare at least one");
    if (!std::ranges::is_sorted(declaration.inputs, {}, &Port::isOptional))
        throw UsageError("an optional input comes before a required one; put optional inputs last");
    if (std::ranges::any_of(declaration.outputs, &Port::isOptional))
        throw UsageError("an output is optional; only inputs can be");
}

void checkPluginParameters(const Operator& declaration) {
    std::set<std::string> names;
    checkDistinctNames(declaration.parameters, "a parameter", names);
    std::ranges::for_each(declaration.parameters, checkDomain);
    for (const Parameter& parameter : declaration.parameters) {
        if (parameter.condition)
            checkCondition(parameter, declaration);
    }
}

void checkManifest(const Manifest& manifest) {
    const Operator& declaration = manifest.declaration;
    checkPluginId(declaration.id);
    if (manifest.extensions.empty())
        checkPluginPorts(declaration);
    else
        checkReader(manifest);
    checkPluginParameters(declaration);
    if (!(manifest.timeLimit > 0))
        throw UsageError("the time limit is not above 0; give the seconds that a call may take");
    if (manifest.language.has_value() == !manifest.command.empty())
        throw UsageError("it must say what runs; give either 'language' or 'command'");
    if (!manifest.language)
        return checkCommand(manifest);
    const auto isPlain = [](const Port& port) {
        return port.type == PortType::Any || port.type == PortType::Table || valueTypeOf(port.type) == ValueType::Image;
    };
    if (!std::ranges::all_of(declaration.inputs, isPlain) || !std::ranges::all_of(declaration.outputs, isPlain) ||
        !manifest.formats.empty())
        throw UsageError(
            "only a program's ports can be graphs, regions or models, or have a format; use images and tables");
}

} // namespace gyxel
