#include "core/base/limits.h"

#include "core/base/cgroup_limits.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace gyxel {
namespace {

/// 0 unless the variable holds a positive number.
std::uint64_t positiveVariable(const char* name) {
    const char* text = std::getenv(name);
    return std::clamp<std::int64_t>(text ? parseInteger(text).value_or(0) : 0, 0, std::int64_t{1} << 40);
}

std::uint64_t usableMemory() {
#if __has_include(<sys/resource.h>)
    std::uint64_t bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
    // A cluster without cgroups kills a job that exceeds its --mem or --mem-per-cpu.
    for (const std::uint64_t mebibytes :
         {positiveVariable("SLURM_MEM_PER_NODE"),
          positiveVariable("SLURM_MEM_PER_CPU") * positiveVariable("SLURM_CPUS_ON_NODE")})
        bytes = mebibytes > 0 ? std::min(bytes, mebibytes << 20) : bytes;
    return std::min(bytes, readCgroupLimits().memoryBytes.value_or(bytes));
#else
    return std::uint64_t{8} << 30;
#endif
}

std::atomic<std::uint64_t>& currentBudget() {
    static std::atomic<std::uint64_t> budget = [] {
        const std::uint64_t mebibytes = positiveVariable("GYXEL_MEMORY_MB");
        return mebibytes > 0 ? mebibytes << 20 : usableMemory() / 4 * 3;
    }();
    return budget;
}

[[noreturn]] void refuseMemory(double bytes, std::string_view what, std::string_view otherWay) {
    throw Error(std::string(what) + " needs " + formatBytes(static_cast<std::uint64_t>(std::min(bytes, 1e19))) +
                ", more than the memory budget of " + formatBytes(memoryBudget()) + "; work on a smaller part" +
                std::string(otherWay) + ", or raise the budget (Preferences, or GYXEL_MEMORY_MB)");
}

} // namespace

std::uint64_t memoryBudget() {
    return currentBudget();
}

void setMemoryBudget(std::uint64_t bytes) {
    currentBudget() = bytes;
}

void checkMemory(double bytes, std::string_view what) {
    if (bytes > static_cast<double>(memoryBudget()))
        refuseMemory(bytes, what, "");
}

void checkImageSize(std::int64_t width, std::int64_t height, std::int64_t bytesPerPixel, std::int64_t pages) {
    const auto subject = [&] { return "an image of " + std::to_string(width) + " × " + std::to_string(height); };
    if (width < 1 || height < 1 || pages < 1)
        throw Error(subject() + " has no pixels; it needs at least one row and one column");
    if (width > maxSide || height > maxSide || width * height > maxPagePixels)
        throw Error(subject() + " is beyond the limits of 2^20 pixels a side and 2^30 a page; work on a smaller part, "
                                "or by tiles (run --tiles)");
    const double bytes = static_cast<double>(width * height) * static_cast<double>(bytesPerPixel);
    if (const double total = bytes * static_cast<double>(pages); total > static_cast<double>(memoryBudget()))
        refuseMemory(total, subject(), " or by tiles (run --tiles)");
}

} // namespace gyxel
