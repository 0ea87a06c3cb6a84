#include "core/base/error.h"
#include "operators/measure/tables/formula.h"

#include <cmath>
#include <cstdlib>
#include <cstring>

using namespace gyxel;

/// Any bytes give a value for each row, or are refused in one line before they reach muparser.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Table table({{"a", Column::Integers{1, 0, -3}},
                              {"b", Column::Reals{2.5, NAN, HUGE_VAL}},
                              {"c d", Column::Reals{0, 1e308, -1e-308}},
                              {"t", Column::Texts{"x", "", "y\nz"}}});
    Progress progress;
    const std::string_view formula(reinterpret_cast<const char*>(data), size);
    try {
        if (measure::evaluateFormula(formula, table, progress).values.size() != 3)
            std::abort();
    } catch (const Error& refusal) {
        // A message may quote the formula.
        const bool reachedMuparser =
            std::strstr(refusal.what(), "cannot be computed") && formula.find("computed") == std::string_view::npos;
        if (std::strchr(refusal.what(), '\n') || reachedMuparser)
            std::abort();
    }
    return 0;
}
