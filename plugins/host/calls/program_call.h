#pragma once

#include "core/operator/call.h"
#include "plugins/host/manifest/manifest.h"
#include "plugins/host/process/child_process.h"
#include "plugins/host/process/temporary_folder.h"

namespace gyxel {

/// The seconds that one call may take: `GYXEL_PLUGIN_TIME_LIMIT`, or else the manifest's.
double timeLimitOf(const Manifest& manifest);
/// The program of a manifest in `folder`. Throws an `Error` if it is not there.
std::filesystem::path programOf(const Manifest& manifest, const std::filesystem::path& folder);

/// One call of a program, which exchanges its values as files in a temporary folder.
class ProgramCall {
public:
    /// Writes the inputs.
    ProgramCall(const Manifest& manifest, const std::filesystem::path& pluginFolder, Call& call);

    const Command& command() const { return command_; }
    /// Acts on the lines that start with "gyxel:", and keeps the last of the others for an error message.
    void readLine(std::string_view line);
    /// Reads the outputs, or throws an `Error` if the program failed.
    std::vector<Value> finish(const ExitStatus& status) const;

private:
    std::filesystem::path fileOf(const Port& port) const;
    Value readOutput(const Port& port) const;

    const Manifest& manifest_;
    Call& call_;
    TemporaryFolder files_;
    Command command_;
    std::string lastLine_;
};

} // namespace gyxel
