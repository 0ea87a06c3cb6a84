#pragma once

#include "core/files/atomic_file.h"
#include "tests/fuzz/file_set.h"

#include <cstdlib>

// tests/fuzz/run starts the tests with GYXEL_FUZZ_SEEDS set to a folder. Without it these functions do nothing.

namespace gyxel::test {

/// Keeps the bytes of an image file as a seed of the fuzzer, which reads them from memory.
inline void keepSeed(std::string_view bytes) {
    constexpr std::size_t maxBytes = 1 << 16;
    if (const char* folder = std::getenv("GYXEL_FUZZ_SEEDS"); folder && bytes.size() <= maxBytes)
        writeBytes(std::filesystem::path(folder) / std::to_string(std::hash<std::string_view>()(bytes)), bytes);
}

/// Keeps all files below `folder` as one seed. The fuzzer writes them to disk and opens `name`, which may have options.
inline void keepSeed(const std::filesystem::path& folder, std::string_view name) {
    if (!std::getenv("GYXEL_FUZZ_SEEDS"))
        return;
    std::string seed = std::string(fileMark).append(name);
    for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
        if (file.is_regular_file())
            seed.append(fileMark)
                .append(file.path().lexically_relative(folder).string())
                .append("\n")
                .append(readBytes(file, file.file_size()));
    }
    keepSeed(seed);
}

} // namespace gyxel::test
