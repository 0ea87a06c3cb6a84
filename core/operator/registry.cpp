#include "core/operator/registry.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <set>

namespace gyxel {
namespace {

template <class Named>
void checkNames(const std::vector<Named>& items, const std::string& id) {
    std::set<std::string> seen;
    for (const Named& item : items) {
        if (!isIdentifier(item.name) || !seen.insert(item.name).second)
            throw Error(id + " declares '" + item.name + "'; names must differ and hold only letters, digits and _");
    }
}

Operator checkedDeclaration(Operator op) {
    if (!isIdentifier(op.id))
        throw Error("'" + op.id + "' cannot be an operator's id; use letters, digits and _, with no digit first");
    if (op.outputs.empty() || !op.run)
        throw Error(op.id + " declares no output or nothing to run; an operator needs both");
    checkNames(op.inputs, op.id);
    checkNames(op.parameters, op.id);
    checkNames(op.outputs, op.id);
    if (!std::ranges::is_sorted(op.inputs, {}, &Port::isOptional))
        throw Error(op.id + " declares an optional input before a required one; put optional inputs last");
    for (const Port& output : op.outputs) {
        const auto isSubject = [&](const Port& port) { return port.name == output.subject; };
        if (!output.subject.empty() && std::ranges::none_of(op.inputs, isSubject) &&
            std::ranges::none_of(op.outputs, isSubject))
            throw Error(op.id + " says that '" + output.name + "' describes '" + output.subject +
                        "'; name one of its ports");
    }
    for (Parameter& parameter : op.parameters) {
        parameter.defaultValue = parameter.check(parameter.defaultValue);
        if (parameter.condition) {
            for (std::string& value : parameter.condition->values)
                value = toText(op.parameter(parameter.condition->parameter).check(value));
        }
    }
    if (op.title.empty())
        op.title = titleOf(op.id);
    return op;
}

} // namespace

void Registry::add(Operator op) {
    if (find(op.id))
        throw Error("the id '" + op.id + "' is taken; choose another");
    replace(std::move(op));
}

void Registry::replace(Operator op) {
    const auto shared = std::make_shared<const Operator>(checkedDeclaration(std::move(op)));
    const std::scoped_lock lock(guard_);
    operators_[shared->id] = shared;
}

void Registry::remove(std::string_view id) {
    const std::scoped_lock lock(guard_);
    operators_.erase(std::string(id));
}

OperatorPtr Registry::find(std::string_view id) const {
    const std::scoped_lock lock(guard_);
    if (const auto found = operators_.find(id); found != operators_.end())
        return found->second;
    return parent_ ? parent_->find(id) : nullptr;
}

OperatorPtr Registry::get(std::string_view id) const {
    if (OperatorPtr found = find(id))
        return found;
    std::vector<std::string> ids;
    for (const OperatorPtr& op : all())
        ids.push_back(op->id);
    const std::string nearest = suggestion(id, ids);
    throw UsageError("there is no operator '" + std::string(id) + "'" +
                     (nearest.empty() ? "; 'gyxel-cli list' shows them all" : nearest));
}

std::vector<OperatorPtr> Registry::all() const {
    std::unique_lock lock(guard_);
    auto byId = operators_;
    lock.unlock();
    if (parent_) {
        for (const OperatorPtr& op : parent_->all())
            byId.try_emplace(op->id, op);
    }
    std::vector<OperatorPtr> operators(byId.size());
    std::ranges::transform(byId, operators.begin(), [](const auto& entry) { return entry.second; });
    return operators;
}

std::string titleOf(std::string_view id) {
    std::string title(id);
    std::ranges::replace(title, '_', ' ');
    if (!title.empty() && title[0] >= 'a' && title[0] <= 'z')
        title[0] = static_cast<char>(title[0] - 'a' + 'A');
    return title;
}

} // namespace gyxel
