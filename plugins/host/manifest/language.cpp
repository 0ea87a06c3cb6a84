#include "plugins/host/manifest/language.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <array>

namespace gyxel {

const LanguageInfo& infoOf(Language language) {
    static constexpr std::array<LanguageInfo, allLanguages.size()> info{{
        {"c", "C", "plugin.c", "plugin.so", "cc", "CC", "gcc", "gyxel_@type@(call, \"@name@\")"},
        {"c++", "C++", "plugin.cpp", "plugin.so", "c++", "CXX", "g++", "call.@type@(\"@name@\")"},
        {"fortran", "Fortran", "plugin.f90", "plugin.so", "gfortran", "FC", "gfortran", "gyxel_@type@(job, '@name@')"},
        {"pascal", "Pascal", "plugin.pas", "plugin.so", "fpc", "", "fp-compiler", "gyxel_@type@(call, '@name@')"},
        {"python", "Python", "plugin.py", "plugin.py", "python3", "", "python3-numpy", "call.@type@(\"@name@\")"},
    }};
    return info.at(static_cast<std::size_t>(language));
}

Language parseLanguage(std::string_view text) {
    std::vector<std::string> names;
    for (const Language language : allLanguages) {
        if (infoOf(language).name == lowerCase(text))
            return language;
        names.emplace_back(infoOf(language).name);
    }
    throw UsageError("'" + std::string(text) + "' is not a plugin language; choose one of " + join(names, ", "));
}

} // namespace gyxel
