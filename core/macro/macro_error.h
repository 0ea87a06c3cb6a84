#pragma once

#include "core/base/error.h"
#include "core/macro/macro.h"

namespace gyxel {

/// A fault in a macro, found before any work. It reads "FILE: line 7, column 9: cause; remedy".
class MacroError : public UsageError {
public:
    MacroError(TextPosition at, const std::string& cause, const std::string& file = {});

    /// The column counts characters, not bytes.
    TextPosition position() const { return at_; }
    /// The text without file and position.
    std::string cause() const { return what() + causeStart_; }

private:
    TextPosition at_;
    std::size_t causeStart_;
};

} // namespace gyxel
