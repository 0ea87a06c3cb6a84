#pragma once

#include <cstdint>
#include <string_view>

namespace gyxel {

inline constexpr std::int64_t maxPagePixels = std::int64_t{1} << 30;
inline constexpr std::int64_t maxSide = std::int64_t{1} << 20;
inline constexpr std::size_t maxMacroBytes = std::size_t{1} << 20;
inline constexpr int maxCallDepth = 64;

/// The most that one image may take, and that undo and caches may hold. It starts at `GYXEL_MEMORY_MB`, or else at
/// three quarters of the memory that the process may use.
std::uint64_t memoryBudget();
void setMemoryBudget(std::uint64_t bytes);

/// Refuses, before anything is allocated, `bytes` beyond the budget. `what` is the subject of the message.
void checkMemory(double bytes, std::string_view what);
/// Refuses an image with no pixels, or one beyond the limits or the budget.
void checkImageSize(std::int64_t width, std::int64_t height, std::int64_t bytesPerPixel, std::int64_t pages = 1);

} // namespace gyxel
