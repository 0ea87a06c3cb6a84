#include "core/base/cgroup_limits.h"

#include "core/base/text.h"

#include <algorithm>
#include <fstream>
#include <limits>

namespace gyxel {
namespace {

/// The fields of each line; nothing if the file is missing.
std::vector<std::vector<std::string>> readFields(const std::filesystem::path& file, char separator) {
    std::vector<std::vector<std::string>> lines;
    std::ifstream stream(file);
    for (std::string line; std::getline(stream, line);)
        lines.push_back(splitText(line, separator));
    return lines;
}

/// A number on the first line of `file`. "max" and -1, which stand for no limit, give 0.
std::uint64_t readLimit(const std::filesystem::path& file, std::size_t field = 0) {
    const auto lines = readFields(file, ' ');
    return lines.empty() || lines[0].size() <= field
               ? 0
               : std::max<std::int64_t>(parseInteger(lines[0][field]).value_or(0), 0);
}

void applyGroup(const std::filesystem::path& folder, bool isVersion2, CgroupLimits& limits) {
    const auto limitMemory = [&](const char* file) {
        if (const std::uint64_t bytes = readLimit(folder / file); bytes > 0)
            limits.memoryBytes = std::min(bytes, limits.memoryBytes.value_or(bytes));
    };
    limitMemory(isVersion2 ? "memory.max" : "memory.limit_in_bytes");
    limitMemory("memory.high");
    const std::uint64_t quota = readLimit(folder / (isVersion2 ? "cpu.max" : "cpu.cfs_quota_us"));
    const std::uint64_t period =
        isVersion2 ? readLimit(folder / "cpu.max", 1) : readLimit(folder / "cpu.cfs_period_us");
    if (quota > 0 && period > 0) {
        const int most = limits.cores.value_or(std::numeric_limits<int>::max());
        limits.cores = static_cast<int>(std::min<std::uint64_t>((quota + period - 1) / period, most));
    }
}

bool listHas(const std::string& list, std::string_view name) {
    return std::ranges::count(splitText(list, ','), name) > 0;
}

} // namespace

CgroupLimits readCgroupLimits(const std::filesystem::path& root) {
    CgroupLimits limits;
    // A group is "ID:CONTROLLERS:PATH". A mount is "ID PARENT DEVICE GROUP FOLDER … TYPE SOURCE OPTIONS".
    const auto groups = readFields(root / "proc/self/cgroup", ':');
    for (const auto& mount : readFields(root / "proc/self/mountinfo", ' ')) {
        if (mount.size() < 10 || !mount.end()[-3].starts_with("cgroup"))
            continue;
        const bool isVersion2 = mount.end()[-3] == "cgroup2";
        for (const auto& group : groups) {
            const auto controls = [&](const char* name) {
                return listHas(group[1], name) && listHas(mount.back(), name);
            };
            if (group.size() < 3 || !(isVersion2 ? group[1].empty() : controls("memory") || controls("cpu")))
                continue;
            // A container may mount only its own group, which is then the top of what we can see.
            std::filesystem::path folder = root / mount[4].substr(1);
            applyGroup(folder, isVersion2, limits);
            const std::filesystem::path path = join({group.begin() + 2, group.end()}, ":");
            for (const std::filesystem::path& part : path.lexically_relative(mount[3])) {
                if (part == "." || part == "..")
                    break;
                applyGroup(folder /= part, isVersion2, limits);
            }
        }
    }
    return limits;
}

} // namespace gyxel
