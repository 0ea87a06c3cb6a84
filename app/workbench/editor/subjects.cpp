#include "app/workbench/editor/subjects.h"

#include "app/workbench/display/picture.h"
#include "app/workbench/document/region_edits.h"
#include "app/workbench/document/teaching.h"
#include "app/workbench/document/wiring.h"
#include "core/macro/macro_operator.h"

namespace gyxel {
namespace {

/// The output `picture` of a step that finds two kinds of objects, such as nuclei and spots. Its first labels would not
/// show the others.
Id pictureOfSeveralLabels(const Document& document, Id step) {
    const OperatorPtr op = document.operatorOf(step);
    const auto mayHoldObjects = [](const Port& port) {
        return port.name != "picture" && (port.type == PortType::Labels || port.type == PortType::Image);
    };
    if (!op || std::ranges::count_if(op->outputs, mayHoldObjects) < 2)
        return Id::None;
    const std::vector<Id>& outputs = document.chain().steps.at(step).outputs;
    const auto port =
        static_cast<std::size_t>(std::ranges::find(op->outputs, "picture", &Port::name) - op->outputs.begin());
    return port < std::min(outputs.size(), op->outputs.size()) && isViewable(document, outputs[port]) ? outputs[port]
                                                                                                      : Id::None;
}

Id mainResultOfStep(const Document& document, const ChainStep& step) {
    const auto first = [&](const std::vector<Id>& nodes, const std::function<bool(PortType)>& suits) {
        const auto found = std::ranges::find_if(
            nodes, [&](Id node) { return isViewable(document, node) && suits(typeOf(document, node)); });
        return found == nodes.end() ? Id::None : *found;
    };
    if (!step.outputs.empty() && isViewable(document, step.outputs.front()))
        return step.outputs.front();
    for (const Id node : {first(step.outputs, [](PortType type) { return type == PortType::Labels; }),
                          first(step.outputs, [](PortType) { return true; })}) {
        if (node != Id::None)
            return node;
    }
    return step.inputs.empty() ? Id::None : mainResultOf(document, step.inputs.front());
}

bool hasSamePlanes(const Axes& one, const Axes& other) {
    return one.pageCount() == other.pageCount() || (one.slices == other.slices && one.frames == other.frames);
}

bool cropsDataBar(const Operator& op) {
    if (const auto program = macroOf(op))
        return std::ranges::any_of(program->steps, [](const ProgramStep& step) { return cropsDataBar(*step.op); });
    return op.id == "crop_data_bar";
}

/// Whether `node` has the size of `picture` without its data bar.
bool lacksDataBarOf(const Document& document, Id node, const Image& picture) {
    const OperatorPtr op = document.operatorOf(document.chain().producerOf(node));
    const cv::Size size = sizeOf(document.valueOf(node));
    return op && size.width == picture.width() && size.height < picture.height() && cropsDataBar(*op);
}

} // namespace

bool isViewable(const Document& document, Id node) {
    if (!document.chain().data.contains(node))
        return false;
    const ValuePtr value = document.valueOf(node);
    const PortType type = value ? portTypeOf(*value) : typeOf(document, node);
    return type != PortType::Table && type != PortType::Model;
}

bool liesOverPicture(const ValuePtr& value) {
    const auto* image = as<Image>(value);
    return image ? image->kind() == Kind::Mask || image->kind() == Kind::Labels || isThin(*image)
                 : as<Graph>(value) || as<Regions>(value);
}

cv::Size sizeOf(const ValuePtr& value) {
    if (!value)
        return {};
    return match(
        *value, [](const Image& image) { return image.size(); }, [](const Table&) { return cv::Size(); },
        [](const Graph& graph) { return graph.size; }, [](const Regions&) { return cv::Size(); },
        [](const Model&) { return cv::Size(); });
}

Id mainResultOf(const Document& document, Id icon) {
    if (isViewable(document, icon))
        return icon;
    const auto& steps = document.chain().steps;
    const auto step = steps.find(steps.contains(icon) ? icon : document.chain().producerOf(icon));
    if (step == steps.end())
        return Id::None;
    const Id picture = pictureOfSeveralLabels(document, step->first);
    return picture != Id::None ? picture : mainResultOfStep(document, step->second);
}

bool movesPixels(const Operator& op) {
    if (const auto program = macroOf(op))
        return std::ranges::any_of(program->steps, [](const ProgramStep& step) { return movesPixels(*step.op); });
    constexpr std::array<std::string_view, 6> movers{"rotate",  "flip",    "transpose",
                                                     "reslice", "fourier", "inverse_fourier"};
    return std::ranges::count(movers, op.id) > 0;
}

Id imageInputOf(const Document& document, Id node) {
    const Id step = document.chain().producerOf(node);
    const OperatorPtr op = document.operatorOf(step);
    if (!op || movesPixels(*op))
        return Id::None;
    for (const Id input : document.chain().steps.at(step).inputs) {
        if (isViewable(document, input) && !holdsRegions(document, input))
            return input;
    }
    return Id::None;
}

Id pictureUnder(const Document& document, Id node) {
    const ValuePtr own = document.valueOf(node);
    ValuePtr extent = sizeOf(own).empty() ? nullptr : own;
    Id picture = Id::None;
    Id mask = Id::None;
    for (Id made = node, at = imageInputOf(document, node); at != Id::None;
         made = std::exchange(at, imageInputOf(document, at))) {
        const ValuePtr value = document.valueOf(at);
        const auto* image = as<Image>(value);
        if (!image)
            continue;
        extent = extent ? extent : value;
        const bool fits =
            image->size() == sizeOf(extent) || (picture == Id::None && lacksDataBarOf(document, made, *image));
        if (!fits || !hasSamePlanes(image->axes(), axesOf(extent)))
            break;
        if (!showsIntensities(*image)) {
            mask = mask == Id::None && !image->rule() ? at : mask;
            continue;
        }
        // A channel that was picked is a better ground than the stack that it was picked from.
        if (picture != Id::None && image->axes() != axesOf(document.valueOf(picture)))
            break;
        picture = at;
        // Nothing tells what a plugin or a macro did to its picture, and strokes belong to the picture that they teach.
        const OperatorPtr op = document.operatorOf(document.chain().producerOf(at));
        if (!op || !op->isBuiltIn() || teachingOf(document.chain(), at).training != Id::None)
            break;
    }
    const bool standsAlone = as<Image>(own) && !isThin(*as<Image>(own));
    return picture != Id::None || standsAlone ? picture : mask;
}

std::vector<Id> regionsAround(const Document& document, Id node) {
    const Chain& chain = document.chain();
    const int width = sizeOf(document.valueOf(node)).width;
    std::vector<Id> found;
    for (const auto& [id, step] : chain.steps) {
        for (const Id input : step.inputs) {
            if (input == Id::None || !holdsRegions(document, input) || std::ranges::count(found, input) > 0)
                continue;
            const Id image = step.inputs[step.inputs.front() == input ? step.inputs.size() - 1 : 0];
            const bool fits = width == 0 || width == sizeOf(document.valueOf(image)).width;
            if (fits &&
                (image == node || pictureUnder(document, image) == node || chain.downstream({id}).contains(node)))
                found.push_back(input);
        }
    }
    return found;
}

} // namespace gyxel
