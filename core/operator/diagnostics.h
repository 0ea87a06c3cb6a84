#pragma once

#include "core/operator/parameter.h"

namespace gyxel {

/// Stands for the page in what concerns the whole input.
inline constexpr int everyPage = -1;

/// Says that a result is probably not what the user meant. Its text gives the cause, then the remedy.
struct Warning {
    std::string text;
    /// The pages that it concerns, from 0 and in order. Empty if it concerns the whole input.
    std::vector<int> pages;

    bool concerns(int page) const;
    /// The text, after its pages if it has any: "Pages 1, 4 to 7: …".
    std::string sentence() const;

    bool operator==(const Warning&) const = default;
};

/// The values that were found for one parameter, by page, or under `everyPage`.
using Reading = std::map<int, Argument>;
using Readings = std::map<std::string, Reading, std::less<>>;

/// One value where all pages agree. Otherwise each page's, with its number from 1: "1: 67.5; 2: 70".
std::string toText(const Reading& reading);

/// What an operator says besides its values.
struct Diagnostics {
    /// Choices that were made for the user, a short sentence each.
    std::vector<std::string> notes;
    std::vector<Warning> warnings;
    /// Values that it found for parameters left to it, such as the level of an automatic threshold.
    Readings readings;

    // None of these repeats what is already there.
    void note(std::string sentence);
    void warn(const Warning& warning);
    /// Adds all of `other`. With a `page`, `other` comes from a run on that page alone.
    void add(const Diagnostics& other, int page = everyPage);

    /// `Warning::sentence` of each warning.
    std::vector<std::string> warningSentences() const;
    Arguments readingsOn(int page) const;
};

} // namespace gyxel
