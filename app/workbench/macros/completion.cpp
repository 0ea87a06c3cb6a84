#include "app/workbench/macros/completion.h"

#include "app/workbench/theme/usual_metrics.h"
#include "core/base/text.h"
#include "core/macro/macro_text.h"
#include "core/macro/tokens.h"

#include <algorithm>
#include <set>

namespace gyxel {
namespace {

using Tokens = std::vector<MacroToken>;

/// The names that earlier lines define, even if these lines have errors.
struct NamesInScope {
    std::set<std::string> values;
    std::set<std::string> parameters;

    void add(const Tokens& line) {
        if (line.size() < 3 || line[0].type != MacroToken::Type::Word)
            return;
        const bool declares = line[1].type == MacroToken::Type::Word;
        if (declares && line[0].text == "param")
            parameters.insert(line[1].text);
        else if (declares && line[0].text != "input")
            return;
        else
            for (std::size_t i = declares ? 1 : 0; i < line.size() && !line[i].is('='); ++i) {
                if (line[i].type == MacroToken::Type::Word && line[i].text != "_")
                    values.insert(line[i].text);
            }
    }
};

std::vector<std::string> valuesFor(const Parameter* parameter, const NamesInScope& names) {
    std::vector<std::string> values;
    if (!parameter)
        return values;
    if (parameter->type == ParameterType::Boolean)
        values = {"true", "false"};
    std::vector<std::string> texts;
    if (parameter->type == ParameterType::Choice)
        texts = parameter->choices;
    else if (parameter->type == ParameterType::Metric)
        std::ranges::transform(usualMetrics, std::back_inserter(texts), &UsualMetric::text);
    if (parameter->allowsAuto)
        texts.emplace_back("auto");
    for (const std::string& text : texts)
        values.push_back(writeLiteral(text));
    values.insert(values.end(), names.parameters.begin(), names.parameters.end());
    return values;
}

/// `inside` are the tokens after the opening bracket.
std::vector<std::string> argumentsFor(const Operator& op, const Tokens& inside, const NamesInScope& names) {
    if (inside.size() > 1 && inside.back().is('='))
        return valuesFor(op.findParameter(inside.end()[-2].text), names);
    std::vector<std::string> found;
    if (!inside.empty() && !inside.back().is(','))
        return found;
    std::set<std::string> given;
    for (std::size_t i = 1; i < inside.size(); ++i) {
        if (inside[i].is('='))
            given.insert(inside[i - 1].text);
    }
    const auto place = static_cast<std::size_t>(std::ranges::count_if(inside, [](auto& t) { return t.is(','); }));
    const bool takesInput = given.empty() && place < op.inputs.size();
    if (takesInput)
        found.assign(names.values.begin(), names.values.end());
    for (const Parameter& parameter : op.parameters) {
        if (!given.contains(parameter.name) && (!takesInput || op.inputs[place].isOptional))
            found.push_back(parameter.name + "=");
    }
    return found;
}

std::vector<std::string> candidatesOutsideCall(const Tokens& line, const NamesInScope& names,
                                               const Registry& registry) {
    if (line.empty())
        return {"input ", "output ", "param "};
    std::vector<std::string> found;
    if (line.back().is('=') && line.front().text != "param") {
        for (const OperatorPtr& op : registry.all())
            found.push_back(op->id + "(");
    } else if (line.front().text == "output" && (line.size() == 1 || line.back().is(','))) {
        found.assign(names.values.begin(), names.values.end());
    }
    return found;
}

} // namespace

MacroCompletion completeMacro(std::string_view before, const Registry& registry) {
    const std::vector<std::string> lines = splitText(before, '\n');
    NamesInScope names;
    std::for_each(lines.begin(), lines.end() - 1, [&](const std::string& line) { names.add(tokensOf(line)); });

    Tokens line = tokensOf(lines.back());
    const int cursor = line.back().column;
    line.pop_back();
    MacroCompletion completion;
    std::string typed;
    if (!line.empty() && line.back().column + line.back().length == cursor &&
        (line.back().type == MacroToken::Type::Word || line.back().type == MacroToken::Type::OpenText)) {
        typed = lowerCase(line.back().text);
        completion.replaced = line.back().length;
        line.pop_back();
    }
    if (std::ranges::any_of(line, [](auto& token) { return token.is(')') || token.type == MacroToken::Type::Comment; }))
        return {};

    const auto bracket = std::ranges::find_if(line, [](const MacroToken& token) { return token.is('('); });
    if (bracket == line.end())
        completion.candidates = candidatesOutsideCall(line, names, registry);
    else if (bracket != line.begin())
        completion.called = registry.find(bracket[-1].text);
    if (completion.called)
        completion.candidates = argumentsFor(*completion.called, {bracket + 1, line.end()}, names);

    // What starts as typed comes first, then what has such a word inside: "thr" also finds area_threshold.
    const auto starts = [&](const std::string& word) {
        return lowerCase(word).starts_with(typed) || word.starts_with('"' + typed);
    };
    std::erase_if(completion.candidates, [&](const std::string& word) {
        return !starts(word) && word.find('_' + typed) == std::string::npos;
    });
    std::ranges::stable_partition(completion.candidates, starts);
    return completion;
}

} // namespace gyxel
