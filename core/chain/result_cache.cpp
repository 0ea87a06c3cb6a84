#include "core/chain/result_cache.h"

#include <algorithm>

namespace gyxel {

ResultCache::Key ResultCache::identity(const std::shared_ptr<const void>& object) {
    return object ? identities_.try_emplace(object, ++lastIdentity_).first->second : 0;
}

ResultCache::Key ResultCache::keyOf(const std::shared_ptr<const Operator>& op, const Arguments& arguments,
                                    const std::vector<Key>& inputs) {
    std::string recipe = std::to_string(identity(op));
    for (const Key input : inputs)
        recipe.append(",").append(std::to_string(input));
    for (const auto& [name, argument] : arguments) {
        const std::string text = toText(argument);
        recipe.append(";").append(name).append("=").append(std::to_string(text.size())).append(":").append(text);
    }
    return std::hash<std::string>()(recipe);
}

std::shared_ptr<const Result> ResultCache::find(Key key) {
    const auto found = entries_.find(key);
    if (found == entries_.end())
        return nullptr;
    found->second.lastUsed = round_;
    return found->second.result;
}

void ResultCache::store(Key key, std::shared_ptr<const Result> result) {
    constexpr std::uint64_t overhead = 4096;
    std::uint64_t bytes = overhead;
    for (const ValuePtr& value : result->outcome.values)
        bytes += gyxel::byteCount(*value);
    entries_[key] = {std::move(result), bytes, round_};
}

void ResultCache::forget(Key key) {
    entries_.erase(key);
}

void ResultCache::trim(std::uint64_t bytes) {
    std::vector<std::pair<std::uint64_t, Key>> unused;
    std::uint64_t held = 0;
    for (const auto& [key, entry] : entries_) {
        if (entry.lastUsed != round_) {
            unused.emplace_back(entry.lastUsed, key);
            held += entry.bytes;
        }
    }
    constexpr std::size_t mostUnused = 512;
    std::ranges::sort(unused, std::greater());
    for (; !unused.empty() && (held > bytes || unused.size() > mostUnused); unused.pop_back())
        held -= entries_.extract(unused.back().second).mapped().bytes;
    std::erase_if(identities_, [](const auto& entry) { return entry.first.expired(); });
    ++round_;
}

std::uint64_t ResultCache::byteCount() const {
    std::uint64_t bytes = 0;
    for (const auto& entry : entries_)
        bytes += entry.second.bytes;
    return bytes;
}

} // namespace gyxel
