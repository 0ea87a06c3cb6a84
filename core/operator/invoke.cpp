#include "core/operator/invoke.h"

#include "core/base/error.h"
#include "core/operator/grey_content.h"
#include "core/operator/page_by_page.h"
#include "core/operator/volume_by_volume.h"
#include "core/operator/warning_column.h"

#include <algorithm>

namespace gyxel {
namespace {

void checkResults(const Operator& op, const std::vector<Value>& values) {
    if (values.size() != op.outputs.size())
        throw std::logic_error(op.id + " gave another number of results than it declares");
    for (std::size_t i = 0; i < values.size(); ++i) {
        const Port& port = op.outputs[i];
        // The kinds of a macro's outputs are inferred, and a plugin's are checked as they arrive.
        if (op.isBuiltIn() ? !isOfType(values[i], port.type) : !canConnect(portTypeOf(values[i]), port.type))
            throw std::logic_error(op.id + " gave " + describe(values[i]) + " for '" + port.name +
                                   "', which it declares as " + std::string(name(port.type)));
    }
}

/// Distances within a slice and distances through a volume look alike, but neither can stand for the other.
void checkDimensions(const Call& call, int dimensions) {
    for (std::size_t i = 0; i < call.inputs().size(); ++i) {
        const auto* image = as<Image>(call.inputs()[i]);
        if (call.op().inputs[i].type != PortType::Distance || !image || !image->rule() ||
            image->rule()->dimensions == dimensions)
            continue;
        if (dimensions == 3)
            throw Error("the distances were measured slice by slice; run as_volume on the mask, before distance");
        throw Error(
            image->isVolume()
                ? call.op().id + " has no form for volumes; run as_pages on the mask, before distance"
                : "the distances were measured in a volume; run as_volume first, or measure them on the slices");
    }
}

/// Each slice of such labels has numbers of its own, even beside an input that is a volume.
bool isLabelledBySlice(const ValuePtr& value) {
    const auto* image = as<Image>(value);
    return image && image->kind() == Kind::Labels && image->axes().slices > 1 && !image->isVolume();
}

std::vector<Value> runOnAllPages(Call& call) {
    const Operator& op = call.op();
    const auto checked = [&op](const std::function<std::vector<Value>(Call&)>& run) {
        return [&op, &run](Call& part) {
            part.progress().check();
            std::vector<Value> values = run(part);
            checkResults(op, values);
            return values;
        };
    };
    const Pages pages = op.pagesFor ? op.pagesFor(call.arguments()) : op.pages;
    if (pages == Pages::Whole)
        return checked(op.run)(call);
    if (pages == Pages::Pointwise)
        return runPageByPage(call, checked(op.run));
    const bool isVolume =
        commonAxesOf(call.inputs()).isVolume && std::ranges::none_of(call.inputs(), isLabelledBySlice);
    checkDimensions(call, isVolume && op.runOnVolume ? 3 : 2);
    if (isVolume && op.runOnVolume)
        return runVolumeByVolume(call, checked(op.runOnVolume));
    if (isVolume)
        call.warn(op.id + " has no form for volumes, so it treated each slice alone. If that is what you want, " +
                  "run as_pages before it.");
    std::vector<Value> values = runPageByPage(call, checked(op.run));
    // One number may now stand for different objects in different slices, so such labels are no volume.
    for (Value& value : values) {
        if (const auto* image = as<Image>(value); image && image->isVolume() && image->kind() == Kind::Labels)
            value = image->withAxes({image->channels(), image->axes().slices, image->axes().frames});
    }
    return values;
}

} // namespace

void checkInputCount(const Operator& op, std::size_t count) {
    const auto required = static_cast<std::size_t>(std::ranges::count(op.inputs, false, &Port::isOptional));
    if (count >= required && count <= op.inputs.size())
        return;
    const std::string most = required == op.inputs.size() ? "" : " to " + std::to_string(op.inputs.size());
    throw UsageError(op.id + " takes " + std::to_string(required) + most +
                     (op.inputs.size() == 1 ? " input" : " inputs") + ", not " + std::to_string(count) +
                     "; call it as " + op.signature());
}

Outcome invoke(const Operator& op, std::vector<ValuePtr> inputs, const Arguments& arguments, Progress& progress) {
    checkInputCount(op, inputs.size());
    const Arguments complete = op.complete(arguments);
    inputs.resize(op.inputs.size());
    Outcome outcome;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (const auto* image = as<Image>(inputs[i]);
            image && op.inputs[i].type == PortType::Labels && greyContent(*image) == GreyContent::Picture)
            outcome.diagnostics.warn({pictureAsLabelsWarning(op.inputs[i].name), {}});
        if (inputs[i])
            inputs[i] = conform(inputs[i], op.inputs[i]);
        else if (!op.inputs[i].isOptional)
            throw UsageError("input '" + op.inputs[i].name + "' is missing; connect one");
    }

    Call call(op, inputs, complete, progress, outcome.diagnostics);
    const Calibration inherited = op.scale == Scale::Inherited ? firstCalibration(inputs) : Calibration{};
    for (Value& value : runOnAllPages(call)) {
        if (inherited != Calibration{})
            value = withCalibration(std::move(value), inherited);
        if (const auto* table = as<Table>(value); table && table->find(ColumnRole::Warnings))
            value = withWarnings(*table, outcome.diagnostics.warnings);
        outcome.values.push_back(share(std::move(value)));
    }
    return outcome;
}

} // namespace gyxel
