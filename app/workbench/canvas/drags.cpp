#include "app/workbench/canvas/drags.h"

#include "app/workbench/document/wiring.h"
#include "app/workbench/theme/theme.h"
#include "core/workspace/layout.h"

namespace gyxel {
namespace {

class MoveDrag : public CanvasDrag {
public:
    MoveDrag(Document& document, Id pressed, QPointF start, bool extend)
        : document_(document), pressed_(pressed), start_(start), extend_(extend) {
        std::vector<Id> selection = document.selection();
        if (extend && std::erase(selection, pressed) == 0)
            selection.push_back(pressed);
        else if (!extend && std::ranges::count(selection, pressed) == 0)
            selection = {pressed};
        document.select(selection);
        const Workspace& workspace = document.workspace();
        for (const Id icon : selection) {
            origins_[icon] = workspace.positions.at(icon);
            // The results of an operator move with it.
            for (const Id output : workspace.steps.contains(icon) ? workspace.outputsOf(icon) : std::set<Id>())
                origins_[output] = workspace.positions.at(output);
        }
        for (const auto& [output, cover] : foldedOutputs(workspace)) {
            if (origins_.contains(cover))
                origins_[output] = workspace.positions.at(output);
            else
                origins_.erase(output);
        }
    }

    void move(QPointF point) override {
        constexpr int grid = 4;
        if (!moved_ && (point - start_).manhattanLength() < 2 * grid)
            return;
        if (!std::exchange(moved_, true))
            document_.endGesture();
        shift(((point - start_) / grid).toPoint() * grid);
    }

    void finish(QPointF /*point*/) override {
        if (moved_)
            document_.endGesture();
        else if (!extend_)
            document_.select({pressed_});
    }

    bool revert() override {
        shift({});
        document_.endGesture();
        return true;
    }

private:
    void shift(QPoint offset) {
        const auto moveIcons = [&](Workspace& workspace) {
            for (const auto& [icon, origin] : origins_) {
                if (workspace.contains(icon))
                    workspace.positions.at(icon) = {origin.x + offset.x(), origin.y + offset.y()};
            }
        };
        document_.change(Document::tr("Move"), moveIcons, Document::Gesture::Ongoing);
    }

    Document& document_;
    Id pressed_;
    QPointF start_;
    bool extend_;
    bool moved_ = false;
    std::map<Id, cv::Point> origins_;
};

class BandDrag : public CanvasDrag {
public:
    BandDrag(Document& document, ChainScene& scene, QPointF start, bool extend)
        : document_(document), scene_(scene), start_(start), band_(scene.addRect({})) {
        band_->setPen(QPen(colourOf(Tone::Accent), 0));
        band_->setBrush(colourOf(Tone::Accent, 30));
        band_->setZValue(3);
        if (!extend)
            document.select({});
        kept_ = document.selection();
    }

    void move(QPointF point) override {
        band_->setRect(QRectF(start_, point).normalized());
        const auto inBand = [&](Id icon) {
            return scene_.item(icon).isVisible() && scene_.item(icon).frame().intersects(band_->rect());
        };
        // Icons keep the order in which the band reached them.
        std::vector<Id> selection = document_.selection();
        std::erase_if(selection, [&](Id icon) { return !inBand(icon) && std::ranges::count(kept_, icon) == 0; });
        for (const Id icon : document_.chain().ids()) {
            if (inBand(icon) && std::ranges::count(selection, icon) == 0)
                selection.push_back(icon);
        }
        document_.select(selection);
    }

    void finish(QPointF /*point*/) override {}

private:
    Document& document_;
    ChainScene& scene_;
    QPointF start_;
    std::unique_ptr<QGraphicsRectItem> band_;
    std::vector<Id> kept_;
};

/// From a data node to an input, or from an input to a data node. An input dragged to nowhere loses its wire.
class WireDrag : public CanvasDrag {
public:
    WireDrag(Document& document, ChainScene& scene, ChainScene::Hit start)
        : document_(document), scene_(scene), start_(start), fromNode_(document.chain().data.contains(start.icon)),
          anchor_(fromNode_ ? scene.dataItem(start.icon).port() : scene.stepItem(start.icon).port(*start.port)),
          wire_(scene.addPath({}, QPen(colourOf(Tone::Accent), 2, Qt::DashLine))) {
        wire_->setZValue(3);
        scene.markEligible([&](Id icon) -> std::optional<bool> {
            if (icon == start.icon)
                return std::nullopt;
            if (document.chain().data.contains(icon))
                return !fromNode_ && canWire(document, icon, start.icon, *start.port);
            return fromNode_ && bestPort(icon).has_value();
        });
    }

    ~WireDrag() override { scene_.markEligible({}); }

    void move(QPointF point) override {
        const QPointF pull(fromNode_ ? 40 : -40, 0);
        QPainterPath path(anchor_);
        path.cubicTo(anchor_ + pull, point - pull, point);
        wire_->setPath(path);
    }

    void finish(QPointF point) override {
        const ChainScene::Hit end = scene_.hitAt(point);
        const Chain& chain = document_.chain();
        if (!chain.contains(start_.icon))
            return;
        if (!fromNode_ && (end.icon == Id::None || chain.data.contains(end.icon)))
            wire(document_, end.icon, start_.icon, *start_.port);
        else if (fromNode_ && chain.steps.contains(end.icon) && scene_.stepItem(end.icon).portCount() > 0)
            wire(document_, start_.icon, end.icon, end.port.value_or(bestPort(end.icon).value_or(0)));
    }

private:
    /// The first free input that suits the data node, or else the first that suits it.
    std::optional<std::size_t> bestPort(Id step) const {
        const std::vector<Id>& inputs = document_.chain().steps.at(step).inputs;
        std::optional<std::size_t> taken;
        for (std::size_t port = 0; port < scene_.stepItem(step).portCount(); ++port) {
            if (!canWire(document_, start_.icon, step, port))
                continue;
            if ((port >= inputs.size() || inputs[port] == Id::None) &&
                (!taken || !document_.operatorOf(step)->inputs[port].isOptional))
                return port;
            taken = taken.value_or(port);
        }
        return taken;
    }

    Document& document_;
    ChainScene& scene_;
    ChainScene::Hit start_;
    bool fromNode_;
    QPointF anchor_;
    std::unique_ptr<QGraphicsPathItem> wire_;
};

} // namespace

std::unique_ptr<CanvasDrag> CanvasDrag::begin(Document& document, ChainScene& scene, QPointF point, bool extend) {
    const ChainScene::Hit hit = scene.hitAt(point);
    if (hit.port)
        return std::make_unique<WireDrag>(document, scene, hit);
    if (hit.icon != Id::None)
        return std::make_unique<MoveDrag>(document, hit.icon, point, extend);
    return std::make_unique<BandDrag>(document, scene, point, extend);
}

} // namespace gyxel
