#pragma once

#include "core/base/error.h"

#include <memory>

namespace gyxel {

/// An `Error` with more to show than its one line, such as the end of a plugin's log.
class DetailedError : public Error {
public:
    DetailedError(const std::string& message, std::string details)
        : Error(message), details_(std::make_shared<const std::string>(std::move(details))) {}

    /// Plain text of any number of lines; it may be empty.
    const std::string& details() const { return *details_; }

private:
    // Shared, because copying an exception must not throw.
    std::shared_ptr<const std::string> details_;
};

} // namespace gyxel
