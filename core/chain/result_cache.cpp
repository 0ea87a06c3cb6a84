#include "core/chain/result_cache.h"

#include <algorithm>

namespace gyxel {

ResultCache::Key ResultCache::identity(const std::shared_ptr<const void>& object) {
    return object ? identities_.try_emplace(object, ++lastIdentity_).first->second : 0;
}

ResultCache::Key ResultCache::keyOf(const std::shared_ptr<const Operator>& op, std::size_t argumentHash,
                                    std::vector<Key> inputs) {
    inputs.insert(inputs.end(), {identity(op), argumentHash});
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(inputs.data()), inputs.size() * sizeof(Key)});
}

std::shared_ptr<const Result> ResultCache::find(Key key) {
    const auto found = entries_.find(key);
    if (found == entries_.end())
        return nullptr;
    found->second.lastUsed = round_;
    return found->second.result;
}

void ResultCache::store(Key key, std::shared_ptr<const Result> result, bool isEdit) {
    constexpr std::uint64_t overhead = 4096;
    std::uint64_t bytes = overhead;
    for (const ValuePtr& value : result->outcome.values)
        bytes += gyxel::byteCount(*value);
    entries_[key] = {std::move(result), bytes, round_, isEdit};
}

void ResultCache::forget(Key key) {
    entries_.erase(key);
}

void ResultCache::trim(std::uint64_t bytes) {
    std::vector<std::pair<std::uint64_t, Key>> unused;
    for (const auto& [key, entry] : entries_) {
        if (entry.lastUsed != round_)
            unused.emplace_back(entry.lastUsed, key);
    }
    std::ranges::sort(unused, std::greater());
    constexpr std::size_t mostResults = 512;
    constexpr std::size_t mostEdits = 16;
    std::size_t results = 0;
    std::size_t edits = 0;
    std::uint64_t held = 0;
    for (const auto& [lastUsed, key] : unused) {
        const Entry& entry = entries_.at(key);
        const bool tooManyEdits = entry.isEdit && ++edits > mostEdits;
        held += tooManyEdits ? 0 : entry.bytes;
        if (tooManyEdits || held > bytes || ++results > mostResults)
            entries_.erase(key);
    }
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
