#include "plugins/host/process/programs.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "plugins/host/process/watchdog.h"

#include <unistd.h>

#include <cstdlib>
#include <mutex>
#include <set>

namespace gyxel {
namespace {

std::vector<std::filesystem::path> programsNamed(std::string_view name) {
    std::vector<std::filesystem::path> found;
    for (const std::filesystem::path folder : splitText(environmentText("PATH"), ':')) {
        if (folder.is_absolute() && isProgram(folder / name))
            found.push_back(folder / name);
    }
    return found;
}

bool isSuitablePython(const std::filesystem::path& python) {
    static std::mutex guard;
    static std::set<std::filesystem::path> suitable;
    const std::scoped_lock lock(guard);
    if (!suitable.contains(python)) {
        const Progress progress;
        const char* test =
            "import sys, importlib.util as u; sys.exit(sys.version_info < (3, 9) or not u.find_spec('numpy'))";
        ChildProcess probe({{python, "-c", test}, "/"});
        if (!Watchdog(probe, progress, 60).waitForExit().succeeded())
            return false;
        suitable.insert(python);
    }
    return true;
}

} // namespace

std::string environmentText(const char* name) {
    const char* value = std::getenv(name);
    return value ? value : "";
}

bool isProgram(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

std::filesystem::path findProgram(std::string_view name) {
    const auto found = programsNamed(name);
    return found.empty() ? std::filesystem::path() : found.front();
}

std::filesystem::path pythonWithNumpy() {
    if (const std::string chosen = environmentText("GYXEL_PYTHON"); !chosen.empty()) {
        auto python = chosen.find('/') == std::string::npos ? findProgram(chosen) : std::filesystem::absolute(chosen);
        if (!isProgram(python) || !isSuitablePython(python))
            throw Error("GYXEL_PYTHON names " + chosen +
                        ", which is not Python 3.9 or later with NumPy; correct it or unset it");
        return python;
    }
    for (const auto& python : programsNamed("python3")) {
        if (isSuitablePython(python))
            return python;
    }
    throw Error("there is no python3 of version 3.9 or later with NumPy; install the package python3-numpy, or name "
                "one in GYXEL_PYTHON");
}

} // namespace gyxel
