#include "plugins/host/calls/program_call.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/value_file.h"
#include "plugins/host/manifest/placeholders.h"
#include "plugins/host/process/printable.h"
#include "plugins/host/process/programs.h"

#include <span>

namespace gyxel {

std::filesystem::path programOf(const Manifest& manifest, const std::filesystem::path& folder) {
    const std::string name = *fillPlaceholders(manifest.command.at(0), {{"plugin.folder", folder.string()}});
    auto program = name.find('/') == std::string::npos ? findProgram(name) : (folder / name).lexically_normal();
    if (!isProgram(program))
        throw Error("its program '" + printableLine(name) + "' is missing or not executable; install it, or give " +
                    "its path in plugin.json");
    return program;
}

ProgramCall::ProgramCall(const Manifest& manifest, const std::filesystem::path& pluginFolder, Call& call)
    : manifest_(manifest), call_(call), files_(std::filesystem::temp_directory_path()) {
    const Operator& declaration = manifest.declaration;
    const Calibration calibration = firstCalibration(call.inputs());
    Placeholders values{{"plugin.folder", pluginFolder.string()},
                        {"pixel.width", formatNumber(calibration.pixelWidth)},
                        {"pixel.height", formatNumber(calibration.pixelHeight)},
                        {"pixel.unit", calibration.unit}};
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

    launch_ = {{programOf(manifest, pluginFolder)}, files_.path()};
    for (const std::string& argument : std::span(manifest.command).subspan(1)) {
        if (auto filled = fillPlaceholders(argument, values))
            launch_.arguments.push_back(std::move(*filled));
    }
}

std::filesystem::path ProgramCall::fileOf(const Port& port) const {
    const auto chosen = manifest_.formats.find(port.name);
    const char* native = port.type == PortType::Table ? "csv" : port.type == PortType::Graph ? "json" : "tif";
    return files_.path() / (port.name + "." + (chosen == manifest_.formats.end() ? native : chosen->second));
}

void ProgramCall::hear(std::string_view line) {
    constexpr std::string_view progress = "gyxel:progress ";
    constexpr std::string_view notice = "gyxel:notice ";
    if (line.starts_with(notice)) {
        notices_.pass(call_, line.substr(notice.size()));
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
        return readValue(file).value;
    } catch (const Error& error) {
        std::string_view reason = error.what();
        if (reason.starts_with(file.string() + ": "))
            reason.remove_prefix(file.string().size() + 2);
        throw Error("its output '" + port.name + "' is malformed: " + std::string(reason));
    }
}

std::vector<Value> ProgramCall::finish(const Ending& ending) const {
    if (!ending.succeeded())
        throw Error("its program " + ending.text() +
                    (lastLine_.empty() ? "; check its command in plugin.json" : ": " + printableLine(lastLine_)));
    std::vector<Value> outputs;
    for (const Port& port : manifest_.declaration.outputs) {
        Value& output = outputs.emplace_back(asDeclared(readOutput(port), port));
        // Most programs drop the calibration; one that writes its own is believed.
        if (auto* image = as<Image>(output); image && image->calibration() == Calibration{})
            *image = image->withCalibration(firstCalibration(call_.inputs()));
    }
    return outputs;
}

} // namespace gyxel
