#pragma once

#include "core/operator/parameter.h"

#include <string>
#include <variant>
#include <vector>

namespace gyxel {

inline constexpr int macroFormatVersion = 1;

/// Counted from 1; 0 in a macro that was not read from text.
struct TextPosition {
    int line = 0;
    int column = 0;
};

/// A name, and where it was written. The place takes no part in comparisons.
struct MacroName {
    std::string text;
    TextPosition at;

    bool operator==(const MacroName& other) const { return text == other.text; }
};

/// The comments that go with a statement, each with its `#`. An empty one above stands for a blank line.
struct Comments {
    std::vector<std::string> above;
    std::string beside;

    bool operator==(const Comments&) const = default;
};

/// `input image`, or `input markers?` for one that may be left out.
struct MacroInput {
    MacroName name;
    Comments comments;
    bool isOptional = false;

    bool operator==(const MacroInput&) const = default;
};

/// `param smallest = 20`
struct MacroParameter {
    MacroName name;
    Argument defaultValue;
    Comments comments;

    bool operator==(const MacroParameter&) const = default;
};

/// `radius=3`, or `radius=size` for a parameter of the macro.
struct MacroSetting {
    MacroName name;
    std::variant<Argument, MacroName> value;

    bool operator==(const MacroSetting&) const = default;
};

/// `a, b = op(x, y, radius=3)`. Results left out at the end are dropped, and so is one named `_`.
/// An input named `_` is left out. A result may take a name again; later lines then mean the newer value.
struct MacroStep {
    std::vector<MacroName> results;
    MacroName operatorId;
    std::vector<MacroName> inputs;
    std::vector<MacroSetting> settings;
    Comments comments;

    bool operator==(const MacroStep&) const = default;
};

/// The text of a .gxm file, as data.
struct Macro {
    /// The comment lines right after the version line, without their `#`.
    std::string help;
    std::vector<MacroInput> inputs;
    std::vector<MacroParameter> parameters;
    std::vector<MacroStep> steps;
    std::vector<MacroName> outputs;
    Comments outputComments;
    Comments versionComments;
    /// The comment lines after the last statement.
    std::vector<std::string> closingComments;

    bool operator==(const Macro&) const = default;
};

} // namespace gyxel
