#include "app/python/bindings/bindings.h"

#include "app/python/native/array_images.h"
#include "app/startup/startup.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_text.h"
#include "core/operator/ignored_parameters.h"
#include "core/operator/invoke.h"

#include <algorithm>

namespace gyxel::python {
namespace {

struct HeldOperator {
    OperatorPtr op;
};

/// Never destroyed, since Python may free its operators after the destructors of this library have run.
Registry& installedOperators() {
    static auto* registry = new Registry;
    return *registry;
}

py::list loadOperators() {
    Registry& registry = installedOperators();
    return pythonTexts(registry.all().empty() ? fillRegistry(registry) : reloadPluginsAndMacros(registry));
}

HeldOperator compileText(const std::string& id, const std::string& text, const std::vector<HeldOperator>& calls) {
    Registry known(&installedOperators());
    for (const HeldOperator& called : calls)
        known.replace(*called.op);
    known.replace(macroOperator(id, readMacro(text), known));
    return {known.get(id)};
}

py::object pythonArgument(const Argument& argument) {
    const auto* text = std::get_if<std::string>(&argument);
    return text ? py::object(pythonText(*text)) : py::cast(argument);
}

py::list portFields(const std::vector<Port>& ports) {
    py::list list;
    for (const Port& port : ports)
        list.append(py::make_tuple(port.name, name(port.type), port.isOptional));
    return list;
}

py::tuple declarationOf(const HeldOperator& held) {
    const Operator& op = *held.op;
    py::list parameters;
    for (const Parameter& each : op.parameters)
        parameters.append(py::make_tuple(each.name, name(each.type), pythonArgument(each.defaultValue),
                                         pythonText(each.help), pythonText(each.domainWithUnit()),
                                         pythonTexts(each.choices), each.allowsAuto));
    const auto macro = macroOf(op);
    return py::make_tuple(op.id, pythonText(op.help), pythonText(op.source), pythonTexts(op.aliases),
                          portFields(op.inputs), parameters, portFields(op.outputs),
                          py::bytes(macro ? macro->path.string() : ""), macro || op.runOnVolume);
}

py::object diagnosticFields(const Diagnostics& told) {
    if (told.notes.empty() && told.warnings.empty() && told.readings.empty())
        return py::none();
    py::dict found;
    for (const auto& [parameter, reading] : told.readings) {
        py::dict byPage;
        for (const auto& [page, value] : reading)
            byPage[py::int_(page + 1)] = pythonArgument(value);
        found[pythonText(parameter)] = byPage;
    }
    return py::make_tuple(pythonTexts(told.notes), pythonTexts(told.warningSentences()), found);
}

py::tuple invokeHeld(const HeldOperator& held, const std::vector<const HeldValue*>& given,
                     const std::map<std::string, std::string>& settings) {
    std::vector<ValuePtr> inputs(given.size());
    std::ranges::transform(given, inputs.begin(),
                           [](const HeldValue* input) { return input ? input->value : nullptr; });
    const Arguments arguments(settings.begin(), settings.end());
    Outcome outcome;
    withoutLock([&](Progress& progress) {
        outcome = gyxel::invoke(*held.op, inputs, arguments, progress);
        if (!arguments.empty()) {
            for (const std::string& warning : warningsOfIgnoredParameters(*held.op, {held.op->complete(arguments)}))
                outcome.diagnostics.warn({warning});
        }
        // A result such as that of crop shares the pixels of its input, which the caller may write to later.
        for (ValuePtr& value : outcome.values) {
            if (const auto* image = as<Image>(value); image && isBorrowed(*image))
                value = share(copyToBlock(*image));
        }
    });
    py::list values;
    for (ValuePtr& value : outcome.values)
        values.append(HeldValue{std::move(value)});
    return py::make_tuple(values, diagnosticFields(outcome.diagnostics));
}

} // namespace

void bindOperators(py::module_& module) {
    py::class_<HeldOperator>(module, "Operator").def("declaration", &declarationOf).def("invoke", &invokeHeld);
    module.def("load", &loadOperators);
    module.def("ids", [] {
        py::list ids;
        for (const OperatorPtr& op : installedOperators().all())
            ids.append(op->id);
        return ids;
    });
    module.def("find", [](const std::string& name) { return HeldOperator{findOperator(name, installedOperators())}; });
    module.def("compile_macro", &compileText);
}

} // namespace gyxel::python
