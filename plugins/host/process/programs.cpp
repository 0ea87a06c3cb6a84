#include "plugins/host/process/programs.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "plugins/host/process/watchdog.h"

#include <unistd.h>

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

bool hasNumpy(const std::filesystem::path& python) {
    static std::mutex guard;
    static std::set<std::filesystem::path> proven;
    const std::scoped_lock lock(guard);
    if (!proven.contains(python)) {
        const Progress progress;
        ChildProcess probe({{python, "-c", "import importlib.util as u; assert u.find_spec('numpy')"}, "/"});
        if (!Watch(probe, progress, 60).waitForEnd().succeeded())
            return false;
        proven.insert(python);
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
        if (!isProgram(python) || !hasNumpy(python))
            throw Error("GYXEL_PYTHON names " + chosen + ", which is no Python with NumPy; correct it or unset it");
        return python;
    }
    for (const auto& python : programsNamed("python3")) {
        if (hasNumpy(python))
            return python;
    }
    throw Error("there is no python3 with NumPy; install the package python3-numpy, or name one in GYXEL_PYTHON");
}

} // namespace gyxel
