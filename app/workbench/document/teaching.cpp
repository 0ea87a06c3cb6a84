#include "app/workbench/document/teaching.h"

#include "core/base/error.h"
#include "core/chain/editing.h"

namespace gyxel {
namespace {

Id wiredAt(const std::vector<Id>& ports, std::size_t port) {
    return port < ports.size() ? ports[port] : Id::None;
}

/// One page for each slice and frame, since a stroke marks all channels.
Image blankStrokesFor(const Image& image) {
    Axes axes = image.axes();
    axes.channels.clear();
    return Image(Kind::Grey, std::vector(axes.pageCount(), zeroPixels(image.size(), CV_8U)))
        .withAxes(axes)
        .withCalibration(image.calibration());
}

} // namespace

Teaching teachingOf(const Chain& chain, Id image) {
    Teaching teaching;
    for (const auto& [id, step] : chain.steps) {
        if (step.operatorId == "train_classifier" && wiredAt(step.inputs, 0) == image)
            teaching = {id, wiredAt(step.inputs, 1), wiredAt(step.inputs, 2), wiredAt(step.outputs, 0)};
    }
    for (const auto& [id, step] : chain.steps) {
        if (step.operatorId == "classify" && teaching.model != Id::None &&
            step.inputs == std::vector{image, teaching.model}) {
            teaching.classes = wiredAt(step.outputs, 0);
            teaching.probabilities = wiredAt(step.outputs, 1);
        }
    }
    return teaching;
}

Teaching completeTeaching(const Document& document, Workspace& workspace, Id image) {
    const ValuePtr value = document.valueOf(image);
    if (!as<Image>(value))
        throw Error("there is no image to teach on; wait until it is computed");
    const OperatorPtr train = document.registry().get("train_classifier");
    Teaching teaching = teachingOf(workspace, image);
    if (teaching.strokes == Id::None) {
        const LoadedValue blank{blankStrokesFor(*as<Image>(value))};
        teaching.strokes = addSource(workspace, std::make_shared<const Source>(blank), "strokes");
        workspace.setDisplay(teaching.strokes, {.contrast = std::pair(0.0, 3.0)});
    }
    if (teaching.training == Id::None)
        teaching.training = addStep(workspace, *train, {image, teaching.strokes});
    workspace.connect(teaching.strokes, teaching.training, 1);
    teaching = teachingOf(workspace, image);
    if (teaching.classes == Id::None && teaching.probabilities == Id::None)
        addStep(workspace, *document.registry().get("classify"), {image, teaching.model});
    return teachingOf(workspace, image);
}

std::vector<Id> earlierModels(const Document& document, Id image) {
    const Chain& chain = document.chain();
    const Id training = teachingOf(chain, image).training;
    const std::set<Id> later = training == Id::None ? std::set<Id>() : chain.downstream({training});
    std::vector<Id> models;
    for (const auto& [id, node] : chain.data) {
        const ValuePtr value = document.valueOf(id);
        if (const auto* model = as<Model>(value);
            model && model->format == Model::Format::Forest && !later.contains(id))
            models.push_back(id);
    }
    return models;
}

} // namespace gyxel
