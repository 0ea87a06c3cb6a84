#include "core/files/bytes/folder_listing.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <fstream>

namespace gyxel {
namespace {

/// `name` with each number padded to one width, so that the order of the texts is the natural one.
std::string withPaddedNumbers(std::string_view name) {
    constexpr std::size_t width = 32;
    std::string padded;
    while (!name.empty()) {
        const std::size_t digits = std::min(name.find_first_not_of("0123456789"), name.size());
        const std::size_t length = std::max<std::size_t>(digits, 1);
        padded.append(digits > 0 ? width - std::min(digits, width) : 0, '0').append(name.substr(0, length));
        name.remove_prefix(length);
    }
    return padded;
}

} // namespace

std::vector<std::filesystem::path> filesIn(const std::filesystem::path& folder) {
    std::vector<std::pair<std::string, std::string>> names;
    std::error_code failure;
    for (std::filesystem::directory_iterator entry(folder, failure); !failure && entry != end(entry);
         entry.increment(failure)) {
        const std::string name = entry->path().filename().string();
        if (std::error_code ignored; !name.starts_with('.') && !entry->is_directory(ignored))
            names.emplace_back(withPaddedNumbers(lowerCase(name)), name);
    }
    if (failure)
        throw Error("cannot list the folder: " + failure.message() + "; check the path and its permissions");
    std::ranges::sort(names);
    std::vector<std::filesystem::path> files;
    files.reserve(names.size());
    for (const auto& entry : names)
        files.push_back(folder / entry.second);
    return files;
}

std::string firstBytes(const std::filesystem::path& path) {
    std::array<char, 512> start{};
    std::size_t length = 0;
    // Opening a pipe would wait for a writer.
    if (std::error_code ignored; is_regular_file(path, ignored))
        length = std::ifstream(path, std::ios::binary).read(start.data(), start.size()).gcount();
    return {start.data(), length};
}

} // namespace gyxel
