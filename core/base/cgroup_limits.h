#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace gyxel {

/// What Linux control groups allow this process. Containers, systemd and Slurm set them.
struct CgroupLimits {
    std::optional<std::uint64_t> memoryBytes;
    /// The CPU quota, rounded up to whole cores.
    std::optional<int> cores;
};

/// The lowest limits of the process's groups and their ancestors, in cgroups v1 and v2. Tests give another `root`.
CgroupLimits readCgroupLimits(const std::filesystem::path& root = "/");

} // namespace gyxel
