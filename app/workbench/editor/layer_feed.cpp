#include "app/workbench/editor/layer_feed.h"

#include "app/workbench/display/pages.h"
#include "app/workbench/document/region_edits.h"
#include "app/workbench/editor/subjects.h"
#include "app/workbench/loupe/necks.h"
#include "core/values/region_shapes.h"

namespace gyxel {
namespace {

bool holdsThinImage(const ValuePtr& value) {
    return as<Image>(value) && isThin(*as<Image>(value));
}

/// A step that takes `node`; null if there is none.
const ChainStep* firstUserOf(const Chain& chain, Id node) {
    for (const auto& [id, step] : chain.steps) {
        if (std::ranges::count(step.inputs, node) > 0)
            return &step;
    }
    return nullptr;
}

/// An image that is taller than `size`, as by a data bar, without its lowest rows. Any other value as it is.
ValuePtr topOf(const ValuePtr& value, cv::Size size) {
    const auto* image = as<Image>(value);
    if (!image || image->width() != size.width || image->height() <= size.height)
        return value;
    std::vector<cv::Mat> pages = image->pages();
    for (cv::Mat& page : pages)
        page = page.rowRange(0, size.height);
    return share(image->withPages(std::move(pages)));
}

} // namespace

LayerFeed::LayerFeed(Document& document, std::function<void(Layers)> deliver)
    : document_(document), deliver_(std::move(deliver)), pictures_([this] { assemble(); }) {
    document.listen<DataChanged>(this, [this](const DataChanged&) { refresh(); });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { refresh(); });
    document.listen<DisplayChanged>(this, [this](const DisplayChanged&) { assemble(); });
    document.listen<ObjectMarked>(this, [this](const ObjectMarked& message) {
        const ValuePtr marked = document_.valueOf(message.subject);
        const bool concerns = !message.lines.empty() && document_.chain().areRelated(subject_, message.subject) &&
                              sizeOf(marked) == size();
        if (!concerns && marked_.lines.empty())
            return;
        marked_ = concerns ? message : ObjectMarked{};
        change([&](LayerChoice& choice) {
            if (concerns && pageIn(marked) != message.page)
                choice.position = axes().positionOf(correspondingPage(axesOf(marked), message.page, axes()));
        });
    });
}

void LayerFeed::setSubject(Id subject) {
    const Id former = std::exchange(subject_, subject);
    if (former == subject)
        return;
    const Chain& chain = document_.chain();
    // Regions that are selected while they show stay over the same picture.
    const bool staysOverBase = std::ranges::count(regions_, subject) > 0 && base_ != Id::None;
    if (subject == Id::None || (chain.contains(former) && !staysOverBase && !chain.areRelated(base_, subject)))
        choice_.regions.clear();
    if (subject == Id::None)
        slices_ = 1;
    if (!chain.areRelated(subject, marked_.subject))
        marked_ = {};
    change([&](LayerChoice& choice) {
        choice.numbers = Id::None;
        choice.overlay.reset();
        choice.base = staysOverBase ? std::optional(base_) : std::nullopt;
        choice.level = 0;
    });
}

void LayerFeed::choose(const LayerChoice& choice) {
    if (choice.position != choice_.position || choice.level != choice_.level)
        graph_.reset();
    choice_ = choice;
    values_.reset();
    refresh();
}

void LayerFeed::change(const std::function<void(LayerChoice&)>& edit) {
    LayerChoice changed = choice_;
    edit(changed);
    choose(changed);
}

cv::Size LayerFeed::size() const {
    const cv::Size own = sizeOf(document_.valueOf(subject_));
    return own.empty() ? sizeOf(document_.valueOf(base_)) : own;
}

Axes LayerFeed::axes() const {
    const ValuePtr own = document_.valueOf(subject_);
    const ValuePtr under = document_.valueOf(base_);
    Axes all = axesOf(under && (sizeOf(own).empty() || pageCountOf(under) >= pageCountOf(own)) ? under : own);
    // A mask may have been made a volume after it was made from a plain stack.
    all.isVolume = all.isVolume || (all.slices > 1 && axesOf(own).isVolume);
    return all;
}

Position LayerFeed::position() const {
    return nearestPosition(axes(), choice_.position);
}

int LayerFeed::pageIn(const ValuePtr& value) const {
    const Axes all = axes();
    return correspondingPage(all, all.pageAt(position()), axesOf(value));
}

ValuePtr LayerFeed::usableValueOf(Id node) const {
    const DataStatus status = document_.evaluator().dataStatus(node);
    return document_.chain().contains(node) && (status.current || status.expected) ? status.value : nullptr;
}

std::vector<Id> LayerFeed::imagesAlike() const {
    std::vector<Id> images;
    for (const auto& [id, node] : document_.chain().data) {
        const ValuePtr value = document_.valueOf(id);
        if (as<Image>(value) && sizeOf(value) == size())
            images.push_back(id);
    }
    return images;
}

std::vector<Id> LayerFeed::possibleOverlays() const {
    std::vector<Id> overlays;
    for (const auto& [id, node] : document_.chain().data) {
        const ValuePtr value = document_.valueOf(id);
        const bool hasBackground = !as<Image>(value) || !showsIntensities(*as<Image>(value));
        if (id != base_ && (as<Regions>(value) || (hasBackground && !size().empty() && sizeOf(value) == size())))
            overlays.push_back(id);
    }
    return overlays;
}

Id LayerFeed::input() const {
    const Id before = base_ == subject_ ? imageInputOf(document_, subject_) : Id::None;
    return as<Image>(document_.valueOf(before)) ? before : base_;
}

Id LayerFeed::necks() const {
    const Chain& chain = document_.chain();
    std::set<Id> near = chain.downstream({subject_, chain.producerOf(subject_)});
    for (const Id ancestor : chain.ancestors(subject_)) {
        if (const Id step = chain.producerOf(ancestor);
            step != Id::None && sizeOf(document_.valueOf(ancestor)) == size())
            near.merge(chain.outputsOf(step));
    }
    for (const Id node : near) {
        if (const ValuePtr value = document_.valueOf(node); as<Table>(value) && listsNecks(*as<Table>(value)))
            return node;
    }
    return Id::None;
}

Id LayerFeed::findImageUnder(const Regions& regions) const {
    const Chain& chain = document_.chain();
    if (const ChainStep* user = firstUserOf(chain, subject_); user && as<Image>(document_.valueOf(user->inputs[0]))) {
        const Id picture = pictureUnder(document_, user->inputs[0]);
        return picture == Id::None ? user->inputs[0] : picture;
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
    if (!document_.chain().contains(subject_))
        return Id::None;
    const ValuePtr value = document_.valueOf(subject_);
    if (choice_.base && document_.chain().contains(*choice_.base) &&
        (sizeOf(value).empty() || sizeOf(value) == sizeOf(document_.valueOf(*choice_.base))))
        return *choice_.base;
    // Until there is a result, the picture that it will come from shows.
    if (const Id picture = !value || liesOverPicture(value) ? pictureUnder(document_, subject_) : Id::None;
        picture != Id::None)
        return picture;
    if (const auto* regions = as<Regions>(value))
        return findImageUnder(*regions);
    return as<Graph>(value) ? Id::None : subject_;
}

Id LayerFeed::findOverlay() const {
    const Chain& chain = document_.chain();
    if (choice_.overlay)
        return chain.contains(*choice_.overlay) ? *choice_.overlay : Id::None;
    if (base_ != subject_)
        return chain.contains(subject_) ? subject_ : Id::None;
    const ValuePtr value = document_.valueOf(subject_);
    const auto* image = as<Image>(value);
    if (!image || showsIntensities(*image) || isThin(*image))
        return Id::None;
    for (const Id other : chain.downstream({subject_, chain.producerOf(subject_)})) {
        const ValuePtr made = document_.valueOf(other);
        if (sizeOf(made) == size() && (holdsThinImage(made) || as<Graph>(made)))
            return other;
    }
    return Id::None;
}

std::vector<Id> LayerFeed::findRegions() const {
    if (!document_.chain().contains(subject_))
        return {};
    std::vector<Id> nodes = regionsAround(document_, subject_);
    const auto add = [&](Id node) {
        if (document_.chain().contains(node) && holdsRegions(document_, node) && std::ranges::count(nodes, node) == 0)
            nodes.push_back(node);
    };
    add(overlay_);
    for (const Id node : choice_.regions) {
        if (!firstUserOf(document_.chain(), node))
            add(node);
    }
    return nodes;
}

void LayerFeed::chooseOpeningSlice() {
    const Axes all = axes();
    if (all.slices == 1)
        return;
    if (std::exchange(slices_, all.slices) != all.slices) {
        const ValuePtr stack = document_.valueOf(base_);
        choice_.position.slice = axesOf(stack).positionOf(openingPage(stack)).slice;
        wasVolume_ = false;
    }
    if (!std::exchange(wasVolume_, all.isVolume) && all.isVolume && choice_.position.slice == 0)
        choice_.position.slice = all.slices / 2;
}

void LayerFeed::refresh() {
    const std::array formerNodes{base_, overlay_};
    base_ = findBase();
    overlay_ = findOverlay();
    chooseOpeningSlice();
    const bool otherRegions = std::exchange(regions_, findRegions()) != regions_;
    Values values{document_.valueOf(choice_.inputAlone ? input() : base_)};
    if (!choice_.inputAlone) {
        values.overlay = usableValueOf(overlay_);
        const bool showsAxis = overlay_ == subject_ && holdsThinImage(values.overlay);
        values.numbers = choice_.numbers == Id::None && showsAxis ? values.overlay : usableValueOf(choice_.numbers);
        values.necks = choice_.necks ? usableValueOf(necks()) : nullptr;
        for (const Id node : regions_)
            values.regions.push_back(usableValueOf(node));
    }
    if (values == values_ && formerNodes == std::array{base_, overlay_} && !otherRegions)
        return;
    values_ = values;
    if (!as<Graph>(values.overlay))
        graph_.reset();
    else if (!graph_ || graph_->value() != values.overlay)
        graph_ = std::make_shared<const GraphDrawing>(values.overlay, pageIn(values.overlay), choice_.level);
    Regions all;
    for (const ValuePtr& value : values.regions) {
        if (const auto* regions = as<Regions>(value))
            all.items.insert(all.items.end(), regions->items.begin(), regions->items.end());
    }
    regionDrawing_.reset();
    if (!all.items.empty())
        regionDrawing_ = std::make_shared<const RegionDrawing>(
            all, size().empty() ? std::nullopt : std::optional(axes()), axes().pageAt(position()));
    requestPictures();
}

void LayerFeed::requestPictures() {
    std::vector<PageOfValue> pages;
    const ValuePtr base = base_ == subject_ ? values_->base : topOf(values_->base, size());
    for (const ValuePtr& value : {base, values_->numbers, values_->overlay})
        pages.push_back({value, pageIn(value)});
    if (const auto* image = as<Image>(values_->base); image && allowsComposite(*image)) {
        const int count = image->axes().channelCount();
        const int first = pages.front().page / count * count;
        for (int channel = 0; channel < count; ++channel)
            pages.push_back({base, first + channel});
    }
    pictures_.show(std::move(pages));
    if (!pictures_.isPending())
        assemble();
}

void LayerFeed::assemble() {
    if (!values_)
        return;
    Layers layers{.base = pictures_.picture(0),
                  .display = document_.workspace().displayOf(choice_.inputAlone ? input() : base_),
                  .style = choice_.style,
                  .graph = graph_,
                  .graphParts = choice_.graphParts,
                  .regions = regionDrawing_,
                  .necks = values_->necks,
                  .page = pageIn(document_.valueOf(subject_)),
                  .filled = choice_.filled,
                  .isInput = choice_.inputAlone};
    const auto ifAlike = [&](const PicturePtr& picture) {
        return picture && picture->image.size() == layers.size() ? picture : nullptr;
    };
    layers.numbers = layers.base ? ifAlike(pictures_.picture(1)) : nullptr;
    layers.overlay = ifAlike(pictures_.picture(2));
    for (std::size_t index = 3; layers.display.palette.empty() && pictures_.picture(index); ++index)
        layers.channels.push_back(pictures_.picture(index));
    if (!choice_.inputAlone && !marked_.lines.empty() && marked_.page == pageIn(document_.valueOf(marked_.subject)))
        layers.marks = marked_.lines;
    deliver_(std::move(layers));
}

} // namespace gyxel
