#pragma once

#include <array>
#include <string_view>

namespace gyxel {

enum class Language { C, Cxx, Fortran, Pascal, Python };

inline constexpr std::array allLanguages{Language::C, Language::Cxx, Language::Fortran, Language::Pascal,
                                         Language::Python};

struct LanguageInfo {
    /// As in manifests and on the command line.
    std::string_view name;
    std::string_view title;
    /// The file that holds the author's code.
    std::string_view sourceFile;
    /// The file that Gyxel loads.
    std::string_view loadedFile;
    /// The compiler, the environment variable that names another, and the Debian package that provides it.
    std::string_view compiler;
    std::string_view compilerVariable;
    std::string_view package;
    /// How code reads an input or a parameter, with @type@ and @name@ to fill in.
    std::string_view reading;
};

const LanguageInfo& infoOf(Language language);
/// Throws a `UsageError` that lists the languages.
Language parseLanguage(std::string_view text);

} // namespace gyxel
