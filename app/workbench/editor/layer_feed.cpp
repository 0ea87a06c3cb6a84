#include "app/workbench/editor/layer_feed.h"

#include "core/values/region_shapes.h"

namespace gyxel {
namespace {

cv::Size sizeOf(const ValuePtr& value) {
    if (!value)
        return {};
    return match(
        *value, [](const Image& image) { return image.size(); }, [](const Table&) { return cv::Size(); },
        [](const Graph& graph) { return graph.size; }, [](const Regions&) { return cv::Size(); },
        [](const Model&) { return cv::Size(); });
}

bool isNeckTable(const ValuePtr& value) {
    const auto* table = as<Table>(value);
    return table && listsNecks(*table);
}

bool isThin(const ValuePtr& value) {
    const auto* image = as<Image>(value);
    return image && image->rule() && image->rule()->support != Support::Map;
}

} // namespace

LayerFeed::LayerFeed(Document& document, Id subject, std::function<void(Layers)> deliver)
    : document_(document), subject_(subject), deliver_(std::move(deliver)), basePicture_([this] { assemble(); }),
      numbersPicture_([this] { assemble(); }), overlayPicture_([this] { assemble(); }) {
    document.listen<DataChanged>(this, [this](const DataChanged&) { refresh(); });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { refresh(); });
    document.listen<DisplayChanged>(this, [this](const DisplayChanged& message) {
        if (message.node == base_)
            assemble();
    });
    document.listen<ObjectMarked>(this, [this](const ObjectMarked& message) {
        const bool concerns = !message.lines.empty() && document_.chain().areRelated(subject_, message.subject) &&
                              sizeOf(document_.valueOf(message.subject)) == size();
        if (!concerns && marked_.lines.empty())
            return;
        marked_ = concerns ? message : ObjectMarked{};
        LayerChoice turned = choice_;
        if (concerns && pageIn(document_.valueOf(message.subject)) != message.page)
            turned.page = correspondingPage(axesOf(document_.valueOf(message.subject)), message.page, axes());
        choose(turned);
    });
}

void LayerFeed::choose(const LayerChoice& choice) {
    if (choice.page != choice_.page || choice.level != choice_.level)
        graph_.reset();
    choice_ = choice;
    values_ = {};
    refresh();
}

ValuePtr LayerFeed::extent() const {
    return document_.valueOf(as<Regions>(document_.valueOf(subject_)) ? base_ : subject_);
}

cv::Size LayerFeed::size() const {
    return sizeOf(extent());
}

Axes LayerFeed::axes() const {
    return axesOf(extent());
}

int LayerFeed::pageIn(const ValuePtr& value) const {
    return correspondingPage(axes(), choice_.page, axesOf(value));
}

std::vector<Id> LayerFeed::imagesAlike() const {
    std::vector<Id> images;
    for (const auto& [id, node] : document_.chain().data) {
        const ValuePtr value = document_.valueOf(id);
        if (id != base_ && as<Image>(value) && sizeOf(value) == size())
            images.push_back(id);
    }
    return images;
}

std::vector<Id> LayerFeed::possibleOverlays() const {
    std::vector<Id> overlays;
    for (const auto& [id, node] : document_.chain().data) {
        const ValuePtr value = document_.valueOf(id);
        const auto* image = as<Image>(value);
        const bool hasBackground = !image || (image->kind() != Kind::Grey && image->kind() != Kind::Colour);
        const bool fits = as<Regions>(value) || (hasBackground && !size().empty() && sizeOf(value) == size());
        if (id != base_ && (isNeckTable(value) ? document_.chain().areRelated(subject_, id) : fits))
            overlays.push_back(id);
    }
    return overlays;
}

Id LayerFeed::findImageUnder(const Regions& regions) const {
    const Chain& chain = document_.chain();
    for (const Id ancestor : chain.ancestors(subject_)) {
        if (const ValuePtr value = document_.valueOf(ancestor); as<Image>(value))
            return ancestor;
    }
    Id newest = Id::None;
    for (const auto& [id, node] : chain.data) {
        const ValuePtr value = document_.valueOf(id);
        const cv::Rect2d area(cv::Point2d(-0.5, -0.5), cv::Size2d(sizeOf(value)));
        const auto isHeld = [&](const Region& region) {
            const cv::Rect2d box = boundsOf(region.paths);
            return area.contains((box.tl() + box.br()) / 2);
        };
        if (as<Image>(value) && chain.producerOf(id) == Id::None && std::ranges::all_of(regions.items, isHeld))
            newest = id;
    }
    return newest;
}

Id LayerFeed::findBase() const {
    if (const ValuePtr value = document_.valueOf(subject_); const auto* regions = as<Regions>(value))
        return findImageUnder(*regions);
    if (!as<Graph>(document_.valueOf(subject_)))
        return subject_;
    for (const Id ancestor : document_.chain().ancestors(subject_)) {
        const ValuePtr value = document_.valueOf(ancestor);
        const auto* image = as<Image>(value);
        if (image && !image->rule() && image->size() == size())
            return ancestor;
    }
    return Id::None;
}

Id LayerFeed::findOverlay() const {
    const Chain& chain = document_.chain();
    if (choice_.overlay)
        return chain.contains(*choice_.overlay) ? *choice_.overlay : Id::None;
    if (base_ != subject_)
        return subject_;
    const ValuePtr value = document_.valueOf(subject_);
    const auto* image = as<Image>(value);
    if (!image || image->kind() == Kind::Grey || image->kind() == Kind::Colour)
        return Id::None;
    for (const Id other : chain.downstream({subject_, chain.producerOf(subject_)})) {
        const ValuePtr made = document_.valueOf(other);
        const bool fits = sizeOf(made) == size();
        if (other != subject_ && (isNeckTable(made) || (fits && !isThin(value) && (isThin(made) || as<Graph>(made)))))
            return other;
    }
    return Id::None;
}

void LayerFeed::refresh() {
    if (!document_.chain().contains(subject_))
        return;
    base_ = findBase();
    overlay_ = findOverlay();
    // An overlay that will not come up to date would not match the image under it.
    const DataStatus over = document_.evaluator().dataStatus(overlay_);
    const std::array values{document_.valueOf(base_),
                            document_.chain().contains(choice_.numbers) ? document_.valueOf(choice_.numbers) : nullptr,
                            over.current || over.expected ? over.value : nullptr};
    if (values == values_ && values != decltype(values_){})
        return;
    values_ = values;
    choice_.page = std::min(choice_.page, axes().pageCount() - 1);
    if (!as<Graph>(values[2]))
        graph_.reset();
    else if (!graph_ || graph_->value() != values[2])
        graph_ = std::make_shared<const GraphDrawing>(values[2], pageIn(values[2]), choice_.level);
    regions_.reset();
    if (const auto* regions = as<Regions>(values[2]))
        regions_ = std::make_shared<const RegionDrawing>(*regions, extent() ? std::optional(axes()) : std::nullopt,
                                                         choice_.page);
    basePicture_.show(values[0], pageIn(values[0]));
    numbersPicture_.show(values[1], pageIn(values[1]));
    overlayPicture_.show(values[2], pageIn(values[2]));
    assemble();
}

void LayerFeed::assemble() {
    Layers layers{.base = basePicture_.picture(),
                  .style = choice_.style,
                  .graph = graph_,
                  .graphParts = choice_.graphParts,
                  .regions = regions_,
                  .page = choice_.page};
    layers.display = document_.workspace().displayOf(base_);
    const auto ifAlike = [&](const PicturePtr& picture) {
        return picture && picture->image.size() == layers.size() ? picture : nullptr;
    };
    layers.numbers = layers.base ? ifAlike(numbersPicture_.picture()) : nullptr;
    layers.overlay = ifAlike(overlayPicture_.picture());
    layers.necks = isNeckTable(values_[2]) ? values_[2] : nullptr;
    if (!marked_.lines.empty() && marked_.page == pageIn(document_.valueOf(marked_.subject)))
        layers.marks = marked_.lines;
    deliver_(std::move(layers));
}

} // namespace gyxel
