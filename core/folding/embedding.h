#pragma once

#include "core/chain/chain.h"
#include "core/operator/registry.h"

#include <filesystem>

namespace gyxel {

// The macros whose text a chain carries along.

/// Adds to `chain` the text of `op`, if that is a macro, and of the macros that it calls; but none from `stockFolder`,
/// which every Gyxel has.
void embedMacro(Chain& chain, const Operator& op, const std::filesystem::path& stockFolder);

/// Prepares `part` for insertion into `chain`, which runs on `registry`. Each macro whose id means something else there
/// gets a free id, and all its callers in `part` use that.
void renameClashingMacros(Chain& part, const Chain& chain, const Registry& registry);

/// The installed operators, and over them the macros of a chain.
class ChainOperators {
public:
    explicit ChainOperators(const Registry& installed) : registry_(&installed) {}

    const Registry& registry() const { return registry_; }
    /// Compiles the macros that are new or changed, or call an operator that is; the others keep their identity, and so
    /// their results. Returns the id of each macro that cannot run, and why.
    std::map<std::string, std::string> update(const std::map<std::string, std::string>& macros);

private:
    bool callsCurrentOperators(const std::string& id) const;

    Registry registry_;
    std::map<std::string, std::string> compiled_;
};

} // namespace gyxel
