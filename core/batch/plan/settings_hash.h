#pragma once

#include "core/operator/operator.h"

namespace gyxel {

/// Hashes everything that affects the results of an operator, except its inputs. The comments of a macro do not count.
class SettingsHasher {
public:
    /// `environment` is part of each hash. `op` must outlive this object.
    SettingsHasher(const Operator& op, std::string_view environment);

    /// `arguments` must be complete.
    std::string hash(const Arguments& arguments) const;
    /// The hash that release 1.0 gave the same work, so that its batches can be finished. It used the signatures that
    /// operators had then. Empty if the work needs a parameter or an output that has been added since.
    std::string release1Hash(const Arguments& arguments) const;

private:
    const Operator& op_;
    std::string prefix_;
    std::string release1Prefix_;
};

} // namespace gyxel
