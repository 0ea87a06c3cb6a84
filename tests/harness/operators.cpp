#include "tests/harness/operators.h"

#include "core/base/parallel.h"
#include "core/base/text.h"

#include <QScopeGuard>
#include <hwy/targets.h>

namespace gyxel::test {
namespace {

template <class Wanted>
Wanted firstOf(const std::vector<Value>& values) {
    for (const Value& value : values) {
        if (const auto* found = std::get_if<Wanted>(&value))
            return *found;
    }
    throw std::logic_error("the operator has no such output");
}

} // namespace

Operators::Operators(std::initializer_list<void (*)(Registry&)> families) {
    for (const auto add : families)
        add(registry_);
}

std::vector<Value> Operators::run(std::string_view id, const std::vector<Value>& inputs,
                                  std::string_view arguments) const {
    Arguments given;
    for (const std::string& word : splitText(arguments, ' ')) {
        if (const std::size_t equals = word.find('='); !word.empty())
            given[word.substr(0, equals)] = word.substr(equals + 1);
    }
    std::vector<ValuePtr> shared(inputs.size());
    std::ranges::transform(inputs, shared.begin(), share);
    Progress progress;
    std::vector<Value> values;
    for (const ValuePtr& value : gyxel::invoke(*registry_.get(id), shared, given, progress).values)
        values.push_back(*value);
    return values;
}

Image Operators::image(std::string_view id, const std::vector<Value>& inputs, std::string_view arguments) const {
    return firstOf<Image>(run(id, inputs, arguments));
}

Table Operators::table(std::string_view id, const std::vector<Value>& inputs, std::string_view arguments) const {
    return firstOf<Table>(run(id, inputs, arguments));
}

void forEachVectorTarget(const std::function<void(const char*)>& check) {
    const auto restore = qScopeGuard([] { hwy::SetSupportedTargetsForTest(0); });
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        check(hwy::TargetName(target));
    }
}

WithThreads::WithThreads(int count) : before_(threadCount()) {
    setThreadCount(count);
}

WithThreads::~WithThreads() {
    setThreadCount(before_);
}

} // namespace gyxel::test
