// The part of `StepRunner` that follows objects from step to step.

#include "core/tiles/step_runner.h"

#include "core/base/error.h"

#include <algorithm>

namespace gyxel {
namespace {

/// The index of the port of that name that holds an image.
std::optional<std::size_t> imagePort(const std::vector<Port>& ports, const std::vector<ValuePtr>& values,
                                     const std::string& name) {
    for (std::size_t i = 0; i < ports.size(); ++i) {
        if (ports[i].name == name && as<Image>(values[i]))
            return i;
    }
    return std::nullopt;
}

Image nonZeroPixels(const Image& image) {
    if (image.kind() == Kind::Colour)
        throw Error("on tiles it needs a mask or a grey image; run to_grey before it");
    std::vector<cv::Mat> pages(image.pages().size());
    std::ranges::transform(image.pages(), pages.begin(), nonZero);
    return Image(Kind::Mask, std::move(pages)).withAxes(image.axes());
}

} // namespace

ValuePtr StepRunner::labelled(const ValuePtr& mask, const TileStep& step, Progress& progress) const {
    Arguments arguments;
    if (const auto given = step.arguments.find("connectivity"); given != step.arguments.end())
        arguments.insert(*given);
    return invoke(*settings_.label, {mask}, arguments, progress).values.front();
}

void StepRunner::requireWhole(const SeenObjects& objects, int place) {
    const TileBox& bounds = objects.boundsOf(place);
    largestObject = std::max(
        {largestObject.value_or(0), bounds.size().x, bounds.size().y, place_.cutsSlices ? bounds.size().z : 0});
    if (place_.isSample || exactPart_.contains(bounds))
        return;
    cuts.push_back(bounds);
    if (!place_.cutsSlices)
        cuts.back().end.z = cuts.back().begin.z + 1;
}

void StepRunner::requireAllWhole(const SeenObjects& objects) {
    largestObject = largestObject.value_or(0);
    for (int place = 1; place <= std::ssize(objects.all()); ++place) {
        if (objects.meetsCore(place))
            requireWhole(objects, place);
    }
}

ObjectSet StepRunner::addSet(std::size_t index, const std::string& port, const Image& labels, bool hasFixedNumbers) {
    ObjectSet name = std::to_string(index) + "-" + port;
    if (const auto [set, isNew] = sets.try_emplace(name, labels, place_, grid_, hasFixedNumbers); isNew)
        requireAllWhole(set->second);
    return name;
}

void StepRunner::checkObjects(const TileStep& step, const Ports& inputs, const Ports& results, Progress& progress) {
    const std::string& name = step.op->tiling.wholeObjects;
    const auto input = imagePort(step.op->inputs, inputs.values, name);
    const auto output = imagePort(step.op->outputs, results.values, name);
    // Objects that the tile has numbered were checked then.
    if ((!input && !output) || (input && !inputs.sets[*input].empty()))
        return;
    ValuePtr objects = input ? inputs.values[*input] : results.values[*output];
    if (as<Image>(objects)->kind() != Kind::Labels)
        objects = labelled(share(nonZeroPixels(*as<Image>(objects))), step, progress);
    requireAllWhole(SeenObjects(*as<Image>(objects), place_, grid_, false));
}

void StepRunner::linkTables(std::size_t index, const Ports& inputs, const Ports& results) {
    const TileStep& step = program_.steps[index];
    const Operator& op = *step.op;
    const auto setOfPort = [&](const std::string& name) {
        const auto input = imagePort(op.inputs, inputs.values, name);
        const Ports& side = input ? inputs : results;
        const std::size_t port = input ? *input : imagePort(op.outputs, results.values, name).value();
        return side.sets[port].empty() ? addSet(index, name, *as<Image>(side.values[port]), true) : side.sets[port];
    };
    const auto firstLabels = [&]() -> ObjectSet {
        for (const std::vector<Port>* ports : {&op.outputs, &op.inputs}) {
            if (const auto port = std::ranges::find(*ports, PortType::Labels, &Port::type); port != ports->end())
                return setOfPort(port->name);
        }
        return {};
    };
    if (op.tiling.gathering.part)
        gathered[index].set = firstLabels();
    for (std::size_t i = 0; i < step.results.size(); ++i) {
        const std::size_t slot = step.results[i];
        if (program_.slots[slot] != Content::Objects)
            continue;
        geometries[slot] = {commonAxesOf(inputs.values), firstCalibration(inputs.values)};
        if (op.outputs[i].type == PortType::Regions)
            numberColumns[slot] = {{"", firstLabels()}};
        const TableNumbers numbers = numbersOfTable(op, op.outputs[i]).value_or(TableNumbers{});
        for (const auto& [column, port] : numbers.columns) {
            const Table& table = *as<Table>(results.values[i]);
            const Column* cells = column.empty() ? table.find(ColumnRole::ObjectKey) : table.find(column);
            if (!cells)
                throw std::logic_error(op.id + " lacks a column of numbers that its tiling declares");
            numberColumns[slot].push_back({cells->name, setOfPort(port)});
        }
    }
}

} // namespace gyxel
