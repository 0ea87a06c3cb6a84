#pragma once

#include "core/operator/invoke.h"

#include <map>

namespace gyxel {

/// The result of one run of an operator.
struct Result {
    Outcome outcome;
    /// Empty unless it failed.
    std::string error;
    /// The log of a plugin that failed.
    std::string details;
    double milliseconds = 0;
};

/// Results by what they were computed from. Values and operators are immutable, so their identity stands for them.
class ResultCache {
public:
    using Key = std::size_t;

    /// The key of an object, which no other object will ever have.
    Key identity(const std::shared_ptr<const void>& object);
    Key keyOf(const std::shared_ptr<const Operator>& op, std::size_t argumentHash, std::vector<Key> inputs);

    /// Null if there is none. A result that is found is in use until the next `trim`.
    std::shared_ptr<const Result> find(Key key);
    /// Only a few unused results of edits are kept, since each stroke of a pen gives a whole page.
    void store(Key key, std::shared_ptr<const Result> result, bool isEdit);
    void forget(Key key);
    /// Drops results that are not in use, the longest unused first, until these hold no more than `bytes`.
    void trim(std::uint64_t bytes);

    std::uint64_t byteCount() const;

private:
    struct Entry {
        std::shared_ptr<const Result> result;
        std::uint64_t bytes = 0;
        std::uint64_t lastUsed = 0;
        bool isEdit = false;
    };

    std::map<Key, Entry> entries_;
    std::map<std::weak_ptr<const void>, Key, std::owner_less<>> identities_;
    Key lastIdentity_ = 0;
    std::uint64_t round_ = 0;
};

} // namespace gyxel
