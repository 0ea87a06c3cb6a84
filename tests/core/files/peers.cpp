#include "tests/core/files/peers.h"

#include "tests/harness/places.h"

#include <QProcess>

namespace gyxel::test {
namespace {

constexpr const char* imageJLibrary = "/usr/share/java/ij.jar";

QStringList scriptCall(const char* script, const std::vector<std::filesystem::path>& arguments) {
    QStringList words{QString::fromStdString((sourceFolder() / "tests/core/files/scripts" / script).string())};
    for (const auto& argument : arguments)
        words << QString::fromStdString(argument.string());
    return words;
}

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

std::filesystem::path filledBy(const char* script, const Scratch& scratch) {
    if (const PeerRun run = runPeerScript(script, {scratch.path()}); !run.succeeded)
        throw std::runtime_error(run.output);
    return scratch.path();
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
    return runProgram(pythonWithPeers(), scriptCall(script, arguments));
}

bool imageJIsInstalled() {
    return std::filesystem::exists(imageJLibrary) && runProgram("javac", {"-version"}).succeeded;
}

PeerRun runInImageJ(const char* program, const std::vector<std::filesystem::path>& arguments) {
    return runProgram("java",
                      QStringList{"-Djava.awt.headless=true", "-cp", imageJLibrary} + scriptCall(program, arguments));
}

const std::filesystem::path& sampleFolder() {
    static const Scratch scratch;
    static const std::filesystem::path folder = filledBy("write_samples.py", scratch);
    return folder;
}

const std::filesystem::path& stackFolder() {
    static const Scratch scratch;
    static const std::filesystem::path folder = filledBy("write_stacks.py", scratch);
    return folder;
}

Image readImage(const std::filesystem::path& path) {
    return std::get<Image>(readValue(path).value);
}

} // namespace gyxel::test
