#include "tests/core/files/peers.h"

#include "tests/harness/places.h"

#include <QProcess>

namespace gyxel::test {
namespace {

/// A Python that comes first on the path may not see the system's packages.
const QString& pythonWithPeers() {
    static const QString found = [] {
        const QString probe = "import importlib.util as u, shutil; "
                              "assert shutil.which('convert') and all(map(u.find_spec, ['tifffile', 'PIL', 'pandas']))";
        for (const char* python : {"/usr/bin/python3", "python3"}) {
            if (runProgram(python, {"-c", probe}).succeeded)
                return QString(python);
        }
        return QString();
    }();
    return found;
}

} // namespace

PeerRun runProgram(const QString& program, const QStringList& arguments) {
    QProcess process;
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start(program, arguments);
    const bool ended = process.waitForFinished(-1) && process.exitStatus() == QProcess::NormalExit;
    return {ended && process.exitCode() == 0, process.readAll().toStdString()};
}

bool peersAreInstalled() {
    return !pythonWithPeers().isEmpty();
}

PeerRun runPeerScript(const char* script, const std::vector<std::filesystem::path>& arguments) {
    QStringList words{QString::fromStdString((sourceFolder() / "tests/core/files/scripts" / script).string())};
    for (const auto& argument : arguments)
        words << QString::fromStdString(argument.string());
    return runProgram(pythonWithPeers(), words);
}

const std::filesystem::path& sampleFolder() {
    static const Scratch scratch;
    static const std::filesystem::path folder = [] {
        if (const PeerRun run = runPeerScript("write_samples.py", {scratch.path()}); !run.succeeded)
            throw std::runtime_error(run.output);
        return scratch.path();
    }();
    return folder;
}

Image readImage(const std::filesystem::path& path) {
    return std::get<Image>(readValue(path).value);
}

} // namespace gyxel::test
