#pragma once

#include "core/operator/operator.h"

#include <map>
#include <memory>
#include <mutex>

namespace gyxel {

/// Shared, so that a run in progress keeps its operator while a rebuilt plugin or an edited macro takes its place.
using OperatorPtr = std::shared_ptr<const Operator>;

/// The operators by id. Safe to use from any thread.
class Registry {
public:
    Registry() = default;
    /// A registry that also answers with the operators of `parent`, which must outlive it. Its own come first.
    explicit Registry(const Registry* parent) : parent_(parent) {}

    /// Throws an `Error` if the id is taken or the declaration contradicts itself.
    void add(Operator op);
    /// As `add`, but takes the place of an operator with that id.
    void replace(Operator op);
    void remove(std::string_view id);

    /// Null if there is none.
    OperatorPtr find(std::string_view id) const;
    /// Throws a `UsageError` that suggests the nearest id.
    OperatorPtr get(std::string_view id) const;
    /// In the order of their ids.
    std::vector<OperatorPtr> all() const;

private:
    const Registry* parent_ = nullptr;
    mutable std::mutex guard_;
    std::map<std::string, OperatorPtr, std::less<>> operators_;
};

/// "medial_axis" as "Medial axis".
std::string titleOf(std::string_view id);

} // namespace gyxel
