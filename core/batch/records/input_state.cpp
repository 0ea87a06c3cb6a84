#include "core/batch/records/input_state.h"

#include "core/base/sha256.h"
#include "core/batch/plan/plan.h"

#include <algorithm>

namespace gyxel {
namespace {

std::string stampOfFile(const std::filesystem::path& file) {
    std::error_code ignored;
    return std::to_string(file_size(file, ignored)) + " " +
           std::to_string(last_write_time(file, ignored).time_since_epoch().count()) + " ";
}

/// `describeFile` of a file. Of a folder, a hash of that for each of its files, except the results of a batch.
std::string describeInput(const FileName& input, std::string (*describeFile)(const std::filesystem::path&)) {
    std::error_code error;
    if (!is_directory(input.path, error))
        return describeFile(input.path);
    std::vector<std::string> lines;
    for (std::filesystem::recursive_directory_iterator entry(input.path, error); !error && entry != end(entry);
         entry.increment(error)) {
        std::error_code ignored;
        if (!entry->is_directory(ignored))
            lines.push_back(entry->path().lexically_relative(input.path).string() + '\0' + describeFile(entry->path()));
        else if (input.options.isStack || exists(journalFolder(entry->path()), ignored))
            entry.disable_recursion_pending();
    }
    std::ranges::sort(lines);
    std::string listing;
    for (const std::string& line : lines)
        listing.append(line).append("\n");
    return sha256(listing);
}

} // namespace

std::string stampOfInput(const FileName& input) {
    return describeInput(input, stampOfFile);
}

std::string InputHashes::of(const FileName& input) {
    const std::string key = input.path.string() + '\0' + stampOfInput(input);
    {
        const std::scoped_lock lock(guard_);
        if (const auto found = known_.find(key); found != known_.end())
            return found->second;
    }
    const std::string hash = describeInput(input, sha256OfFile);
    const std::scoped_lock lock(guard_);
    constexpr std::size_t maxKnown = 1024;
    if (known_.size() >= maxKnown)
        known_.clear();
    return known_[key] = hash;
}

} // namespace gyxel
