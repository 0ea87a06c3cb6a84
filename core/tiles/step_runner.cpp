#include "core/tiles/step_runner.h"

#include "core/base/error.h"
#include "core/operator/page_by_page.h"

#include <algorithm>
#include <span>

namespace gyxel {
namespace {

Image mappedPages(const Image& image, const std::function<cv::Mat(const cv::Mat&)>& change) {
    std::vector<cv::Mat> pages(image.pages().size());
    std::ranges::transform(image.pages(), pages.begin(), change);
    return image.withPages(std::move(pages));
}

Image copiedBox(const Image& image, const TileBox& box) {
    return mappedPages(cropToBox(image, box), [](const cv::Mat& page) { return page.clone(); });
}

cv::Mat pageAtDepth(const cv::Mat& page, int depth) {
    cv::Mat converted;
    page.convertTo(converted, depth);
    return converted;
}

/// What tells the type, the columns or the axes of `value`, and holds next to nothing.
ValuePtr formOf(const ValuePtr& value, const Tile& place) {
    if (!value)
        return value;
    return match(
        *value,
        [&](const Image& image) {
            return share(copiedBox(image, {{}, {1, 1, place.cutsSlices ? 2 : image.axes().slices}}));
        },
        [](const Table& table) {
            std::vector<Column> columns = table.columns();
            for (Column& column : columns)
                std::visit([](auto& cells) { cells = std::remove_reference_t<decltype(cells)>(); }, column.cells);
            return share(Table(std::move(columns), table.plot()));
        },
        [](Graph graph) {
            graph.vertices = {};
            graph.branches = {};
            return share(std::move(graph));
        },
        [](const Regions&) { return ValuePtr(); }, [&](const Model&) { return value; });
}

bool givesOnlyImages(const Operator& op) {
    return std::ranges::all_of(op.outputs, [](const Port& port) { return valueTypeOf(port.type) == ValueType::Image; });
}

/// The labels from which results of labels take their numbers, and the set of these; null if there are none. Throws an
/// `Error` if the results would show numbers that only the tile has.
std::pair<const Image*, ObjectSet> sourceOfNumbers(const TileStep& step, const std::vector<ValuePtr>& inputs,
                                                   const std::vector<ObjectSet>& sets,
                                                   const std::vector<ValuePtr>& results) {
    const auto holdsObjects = [](const ValuePtr& value) {
        const auto* image = as<Image>(value);
        return image && (image->kind() == Kind::Mask || image->kind() == Kind::Labels);
    };
    std::pair<const Image*, ObjectSet> source;
    if (step.op->tiling.hasFixedNumbers && inputs.size() > 1)
        return source;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const PortType type = step.op->inputs[i].type;
        const auto* image = as<Image>(inputs[i]);
        if (!image || image->kind() != Kind::Labels || type == PortType::Mask || type == PortType::Region)
            continue;
        if (!sets[i].empty() && type != PortType::Labels && !std::ranges::all_of(results, holdsObjects))
            throw Error("it takes the numbers of labels for values, but a tile does not know them; give it a mask");
        if (source.first && source.second != sets[i] && givesOnlyImages(*step.op))
            throw Error("it mixes the numbers of two images of labels, but a tile does not know them; give it masks");
        if (!source.first)
            source = {image, sets[i]};
    }
    return source;
}

} // namespace

int pageOrVolumeOf(const Call& call) {
    const CurrentPage& page = call.page();
    return call.isOnVolume() ? page.axes->withoutSlices().pageAt(page.axes->positionOf(page.index)) : page.index;
}

StepRunner::StepRunner(const TileProgram& program, const TileSettings& settings, const TileGrid& grid, Tile place,
                       int reach, SampleFindings& findings, std::vector<ValuePtr> values)
    : slots(std::move(values)), setOfSlot(slots.size()), diagnostics(program.steps.size()), program_(program),
      settings_(settings), grid_(grid), place_(std::move(place)), exactPart_(place_.window.grown(-reach - 1)),
      findings_(findings) {
    for (const auto axis : {&cv::Point3i::x, &cv::Point3i::y, &cv::Point3i::z}) {
        if (place_.window.begin.*axis == 0)
            exactPart_.begin.*axis = 0;
        if (place_.window.end.*axis == grid.whole().end.*axis)
            exactPart_.end.*axis = grid.whole().end.*axis;
    }
    if (!place_.isSample)
        return;
    findings_.found.resize(program.steps.size());
    std::ranges::generate(findings_.found, [] { return std::make_shared<FoundValues>(); });
    findings_.smallInputs.resize(program.steps.size());
    findings_.estimates.resize(slots.size());
    for (const ValuePtr& value : slots)
        findings_.forms.push_back(formOf(value, place_));
}

void StepRunner::run(std::size_t step, Progress& progress) {
    try {
        runStep(step, progress);
    } catch (...) {
        rethrowAt(program_.steps[step].place);
    }
    const auto laterSteps = std::span(program_.steps).subspan(step + 1);
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
        const auto takesIt = [slot](const TileStep& later) { return later.takes(slot); };
        if (as<Image>(slots[slot]) && !program_.outlivesTile(slot) && std::ranges::none_of(laterSteps, takesIt))
            slots[slot].reset();
    }
}

void StepRunner::runStep(std::size_t index, Progress& progress) {
    const TileStep& step = program_.steps[index];
    const Ports inputs = inputsOf(index, progress);
    Outcome outcome = compute(index, inputs.values, progress);
    diagnostics[index] = std::move(outcome.diagnostics);
    const Ports results = resultsOf(index, inputs, std::move(outcome.values));
    if (step.stage == Stage::OnTiles) {
        checkObjects(step, inputs, results, progress);
        linkTables(index, inputs, results);
    }
    for (std::size_t i = 0; i < step.results.size(); ++i) {
        slots[step.results[i]] = results.values[i];
        setOfSlot[step.results[i]] = results.sets[i];
    }
}

StepRunner::Ports StepRunner::inputsOf(std::size_t index, Progress& progress) {
    const TileStep& step = program_.steps[index];
    const Tiling& tiling = step.op->tiling;
    Ports inputs{std::vector<ValuePtr>(step.inputs.size()), std::vector<ObjectSet>(step.inputs.size())};
    for (std::size_t i = 0; i < step.inputs.size(); ++i) {
        if (!step.inputs[i])
            continue;
        const Port& port = step.op->inputs[i];
        ValuePtr& value = inputs.values[i] = slots[*step.inputs[i]];
        if (port.type != PortType::Mask && port.type != PortType::Region && step.stage == Stage::OnTiles)
            inputs.sets[i] = setOfSlot[*step.inputs[i]];
        const auto* image = as<Image>(value);
        const bool numbersMask =
            image && image->kind() == Kind::Mask && tiling.hasFixedNumbers && step.inputs.size() == 1;
        if (!image || (port.type != PortType::Labels && !numbersMask))
            continue;
        // A part of a label file that holds one object would pass for a mask.
        const std::string key = "labels " + port.name;
        if (place_.isSample)
            findings_.found[index]->keep(key, as<Image>(conform(value, ports::labels(port.name)))->kind());
        const std::any kind = findings_.found[index]->find(key);
        if (kind.has_value() && std::any_cast<Kind>(kind) == Kind::Labels) {
            if (image->kind() == Kind::Grey && !place_.isSample) {
                const Image wide = mappedPages(*image, [](const cv::Mat& page) { return pageAtDepth(page, CV_32S); });
                value =
                    share(Image(Kind::Labels, wide.pages()).withAxes(wide.axes()).withCalibration(wide.calibration()));
            } else {
                value = conform(value, ports::labels(port.name));
            }
        } else if (step.stage == Stage::AfterNumbering) {
            throw Error("on tiles it needs labels, and not a mask; run label before it");
        } else if (!tiling.keepsMasks) {
            value = labelled(value, step, progress);
            inputs.sets[i] = addSet(index, "of-" + port.name, *as<Image>(value), false);
        }
    }
    return inputs;
}

Outcome StepRunner::compute(std::size_t index, const std::vector<ValuePtr>& inputs, Progress& progress) {
    const TileStep& step = program_.steps[index];
    const Tiling& tiling = step.op->tiling;
    if (!place_.isSample && findings_.estimates[step.results.front()]) {
        Outcome outcome;
        for (const std::size_t slot : step.results)
            outcome.values.push_back(share(copiedBox(*as<Image>(findings_.estimates[slot]), place_.window)));
        return outcome;
    }
    Tile place = place_;
    place.found = findings_.found[index];
    Operator own = *step.op;
    own.tile = std::make_shared<const Tile>(std::move(place));
    const bool gathers = step.stage == Stage::OnTiles && tiling.gathering.part;
    if (gathers && place_.isSample) {
        for (const ValuePtr& input : inputs)
            findings_.smallInputs[index].push_back(formOf(input, place_));
    }
    if (step.stage != Stage::OnTiles || (!gathers && !tiling.check))
        return invoke(own, inputs, step.arguments, progress);

    const auto isGathered = [&](std::size_t slot) { return program_.slots[slot] == Content::WholeTable; };
    const bool needsRun = place_.isSample || !std::ranges::all_of(step.results, isGathered);
    std::mutex guard;
    const auto wrapped = [&](const std::function<std::vector<Value>(Call&)>& run) {
        return [&, run](Call& outer) {
            Call call(own, outer.inputs(), outer.arguments(), outer.progress(), outer.diagnostics(), outer.page());
            std::vector<Value> values = needsRun ? run(call) : std::vector<Value>(own.outputs.size(), Table());
            const double needed = tiling.check ? tiling.check(call, values) : 0;
            std::vector<Table> parts =
                gathers && !place_.isSample ? tiling.gathering.part(call, values) : std::vector<Table>();
            const std::scoped_lock lock(guard);
            neededOverlap = std::max(neededOverlap, needed);
            if (gathers) {
                const Position at = call.page().axes ? call.page().axes->positionOf(call.page().index) : Position{};
                gathered[index].pages[pageOrVolumeOf(call)] = {at, std::move(parts)};
            }
            return values;
        };
    };
    Operator wrapper = own;
    wrapper.run = wrapped(own.run);
    if (own.runOnVolume)
        wrapper.runOnVolume = wrapped(own.runOnVolume);
    std::vector<ValuePtr> given = inputs;
    for (ValuePtr& input : given)
        input = !place_.isSample && as<Table>(input) ? nullptr : input;
    return invoke(wrapper, std::move(given), step.arguments, progress);
}

StepRunner::Ports StepRunner::resultsOf(std::size_t index, const Ports& inputs, std::vector<ValuePtr> values) {
    const TileStep& step = program_.steps[index];
    const Tiling& tiling = step.op->tiling;
    const auto isOnTile = [&](const ValuePtr& value) {
        return as<Image>(value) && as<Image>(value)->size() == place_.window.rect().size();
    };
    const auto [source, sourceSet] = sourceOfNumbers(step, inputs.values, inputs.sets, values);
    Ports results{std::move(values), std::vector<ObjectSet>(step.results.size())};
    for (std::size_t i = 0; i < step.results.size(); ++i) {
        ValuePtr& value = results.values[i];
        const std::size_t slot = step.results[i];
        if (place_.isSample)
            findings_.forms[slot] = formOf(value, place_);
        if (!as<Image>(value) || std::ranges::none_of(inputs.values, isOnTile))
            continue;
        if (!isOnTile(value))
            throw Error("it changes the size of the image, which cannot be done on tiles; open only the part that you "
                        "want, as in scan.tif#y=0:4000");
        if (place_.isSample && place_.isSampleWhole && tiling.isEstimate && givesOnlyImages(*step.op))
            findings_.estimates[slot] = value;
        // A result widens only as its values need, and later steps must find the same type on every tile.
        if (const int depth = as<Image>(findings_.forms[slot])->pixels().depth();
            depth > as<Image>(value)->pixels().depth() && as<Image>(value)->kind() != Kind::Mask)
            value =
                share(mappedPages(*as<Image>(value), [&](const cv::Mat& page) { return pageAtDepth(page, depth); }));
        const Image& image = *as<Image>(value);
        if (image.kind() != Kind::Labels || step.stage != Stage::OnTiles)
            continue;
        if (source)
            results.sets[i] = sourceSet;
        else if (!tiling.hasFixedNumbers)
            results.sets[i] = addSet(index, step.op->outputs[i].name, image, false);
        if (source && !sourceSet.empty() &&
            (image.pageCount() < source->pageCount() || image.isVolume() != source->isVolume()))
            throw Error("on tiles it cannot rearrange the pages of labels; run it before the objects are numbered");
    }
    return results;
}

} // namespace gyxel
