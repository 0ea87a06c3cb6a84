#include "plugins/host/calls/program_call.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/value_file.h"
#include "plugins/host/calls/outputs.h"
#include "plugins/host/manifest/placeholders.h"
#include "plugins/host/process/printable.h"
#include "plugins/host/process/programs.h"

#include <span>

namespace gyxel {

double timeLimitOf(const Manifest& manifest) {
    const auto chosen = parseReal(environmentText("GYXEL_PLUGIN_TIME_LIMIT"));
    return chosen && *chosen > 0 ? *chosen : manifest.timeLimit;
}

std::filesystem::path programOf(const Manifest& manifest, const std::filesystem::path& folder) {
    const std::string name = *fillPlaceholders(manifest.command.at(0), {{"plugin.folder", folder.string()}});
    auto program = name.find('/') == std::string::npos ? findProgram(name) : (folder / name).lexically_normal();
    if (!isProgram(program))
        throw Error("its program '" + printableLine(name) + "' is missing or not executable; install it, or give " +
                    "its path in plugin.json");
    return program;
}

ProgramCall::ProgramCall(const Manifest& manifest, const std::filesystem::path& pluginFolder, Call& call)
    : manifest_(manifest), call_(call), files_(systemTemporaryFolder()) {
    const Operator& declaration = manifest.declaration;
    const CurrentPage& stack = call.page();
    Placeholders values =
        pagePlaceholders(firstCalibration(call.inputs()), stack.axes ? *stack.axes : Axes{}, stack.index);
    values["plugin.folder"] = pluginFolder.string();
    for (const auto& [name, argument] : call.arguments())
        values[name] = toText(argument);
    for (const Port& port : declaration.outputs)
        values[port.name] = fileOf(port).string();
    for (std::size_t i = 0; i < declaration.inputs.size(); ++i) {
        std::optional<std::string>& file = values[declaration.inputs[i].name];
        if (call.has(i)) {
            file = fileOf(declaration.inputs[i]).string();
            writeValue(*file, call.value(i));
        }
    }

    command_ = {{programOf(manifest, pluginFolder)}, files_.path()};
    for (const std::string& argument : std::span(manifest.command).subspan(1)) {
        if (auto filled = fillPlaceholders(argument, values))
            command_.arguments.push_back(std::move(*filled));
    }
}

std::filesystem::path ProgramCall::fileOf(const Port& port) const {
    const auto chosen = manifest_.formats.find(port.name);
    const std::string native = nativeExtension(valueTypeOf(port.type).value_or(ValueType::Image)).substr(1);
    return files_.path() / (port.name + "." + (chosen == manifest_.formats.end() ? native : chosen->second));
}

void ProgramCall::readLine(std::string_view line) {
    constexpr std::string_view progress = "gyxel:progress ";
    constexpr std::string_view notice = "gyxel:notice ";
    constexpr std::string_view warning = "gyxel:warning ";
    if (line.starts_with(notice)) {
        passNote(call_, line.substr(notice.size()));
    } else if (line.starts_with(warning)) {
        passWarning(call_, line.substr(warning.size()));
    } else if (line.starts_with(progress)) {
        if (const auto fraction = parseReal(trim(line.substr(progress.size()))))
            call_.progress().report(*fraction);
    } else if (!trim(line).empty()) {
        lastLine_ = line;
    }
}

Value ProgramCall::readOutput(const Port& port) const {
    const auto file = fileOf(port);
    if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
        throw Error("it did not write its output '" + port.name + "'; have it write to {" + port.name + "}");
    try {
        LoadedValue loaded = readValue(file);
        for (const std::string& sentence : loaded.warnings)
            passWarning(call_, sentence);
        return std::move(loaded.value);
    } catch (const Error& error) {
        std::string_view reason = error.what();
        if (reason.starts_with(file.string() + ": "))
            reason.remove_prefix(file.string().size() + 2);
        throw Error("its output '" + port.name + "' is malformed: " + std::string(reason));
    }
}

std::vector<Value> ProgramCall::finish(const ExitStatus& status) const {
    if (!status.succeeded())
        throw Error("its program " + status.text() +
                    (lastLine_.empty() ? "; check its command in plugin.json" : ": " + printableLine(lastLine_)));
    std::vector<Value> outputs;
    for (const Port& port : manifest_.declaration.outputs) {
        Value& output = outputs.emplace_back(asDeclared(readOutput(port), port));
        if (const auto* image = as<Image>(output)) {
            // Most programs drop the calibration. One that writes its own keeps it.
            const Calibration inherited = firstCalibration(call_.inputs());
            const Calibration own = image->calibration();
            output =
                image->withCalibration(own.hasScale() ? withSpacingOf(own, inherited) : withSpacingOf(inherited, own));
        }
    }
    return outputs;
}

} // namespace gyxel
