#include "core/batch/plan/sweep.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/batch/plan/settings_hash.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_run.h"

#include <algorithm>
#include <set>
#include <utility>

namespace gyxel {
namespace {

constexpr std::size_t maxVariants = 100'000;

std::string escapeForPath(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        if (byte < ' ' || std::string_view("/\\:*?\"<>|%,").find(c) != std::string_view::npos)
            escaped += '%' + hexadecimal(byte, 2);
        else
            escaped += c;
    }
    return escaped;
}

} // namespace

Sweep parseSweep(std::string_view text, const Operator& op) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos || trim(text.substr(equals + 1)).empty())
        throw UsageError("a sweep is written name=a,b,c, not '" + std::string(text) + "'");
    const Parameter& parameter = op.parameter(trim(text.substr(0, equals)));
    Sweep sweep{parameter.name};
    std::set<std::string> seen;
    for (const std::string& word : splitText(text.substr(equals + 1), ',')) {
        sweep.values.push_back(parameter.check(std::string(trim(word))));
        if (!seen.insert(toText(sweep.values.back())).second)
            throw UsageError("the sweep of '" + parameter.name + "' has the value " + word +
                             " twice; separate values with commas, and write decimals with a point");
    }
    return sweep;
}

std::vector<Variant> variantsOf(const Operator& op, const Arguments& settings, const std::vector<Sweep>& sweeps,
                                std::string_view environment) {
    std::vector<Variant> variants{{settings}};
    for (const Sweep& sweep : sweeps) {
        if (variants.front().arguments.contains(sweep.parameter))
            throw UsageError("parameter '" + sweep.parameter + "' is swept and given again; keep one of the two");
        if (sweep.values.empty() || variants.size() * sweep.values.size() > maxVariants)
            throw UsageError("sweeps must make 1 to " + std::to_string(maxVariants) + " combinations; change them");
        for (const Variant& before : std::exchange(variants, {})) {
            for (const Argument& value : sweep.values) {
                Variant& variant = variants.emplace_back(before);
                variant.arguments[sweep.parameter] = value;
                variant.label +=
                    (before.label.empty() ? "" : ",") + sweep.parameter + "=" + escapeForPath(toText(value));
            }
        }
    }
    const SettingsHasher hasher(op, environment);
    for (Variant& variant : variants) {
        variant.arguments = op.complete(variant.arguments);
        if (const auto program = macroOf(op))
            checkStepArguments(*program, variant.arguments);
        variant.settingsHash = hasher.hash(variant.arguments);
        variant.release1Hash = hasher.release1Hash(variant.arguments);
    }
    return variants;
}

} // namespace gyxel
