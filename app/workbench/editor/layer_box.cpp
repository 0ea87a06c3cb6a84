#include "app/workbench/editor/layer_box.h"

#include "app/workbench/document/wiring.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

namespace gyxel {
namespace {

class LayerBox : public QWidget {
    Q_DECLARE_TR_FUNCTIONS(LayerBox)

public:
    LayerBox(Document& document, LayerFeed& feed) : feed_(feed), form_(new QFormLayout(this)) {
        const LayerChoice& now = feed.choice();
        const auto listed = [&](QStringList titles, const std::vector<Id>& data) {
            for (const Id node : data)
                titles << document.titleOf(node);
            return titles;
        };
        const auto placeOf = [](const std::vector<Id>& data, Id node, int offset) {
            const auto found = std::ranges::find(data, node);
            return found == data.end() ? offset - 1 : static_cast<int>(found - data.begin()) + offset;
        };
        const std::vector<Id> images = feed.imagesAlike();
        addChoice("base", tr("&Picture"), listed({tr("Automatic")}, images),
                  placeOf(images, now.base.value_or(Id::None), 1), [images](LayerChoice& choice, int index) {
                      choice.base = index == 0 ? std::nullopt : std::optional(images[index - 1]);
                  });
        const std::vector<Id> overlays = feed.possibleOverlays();
        addChoice("overlay", tr("&Over it"), listed({tr("Automatic"), tr("Nothing")}, overlays),
                  now.overlay ? placeOf(overlays, *now.overlay, 2) : 0, [overlays](LayerChoice& choice, int index) {
                      choice.overlay =
                          index == 0 ? std::nullopt : std::optional(index == 1 ? Id::None : overlays[index - 2]);
                  });
        addSwitch("filled", tr("&Fill the objects"), [](LayerChoice& choice) -> bool& { return choice.filled; });
        if (feed.necks() != Id::None)
            addSwitch("necks", tr("Ne&cks that Split found"),
                      [](LayerChoice& choice) -> bool& { return choice.necks; });
        const auto holds = [&](const std::vector<Id>& nodes, PortType type) {
            return std::ranges::any_of(nodes, [&](Id node) { return typeOf(document, node) == type; });
        };
        if (holds(overlays, PortType::Graph)) {
            addSwitch("discs", tr("Discs of a graph"),
                      [](LayerChoice& choice) -> bool& { return choice.graphParts.discs; });
            addSwitch("outlines", tr("Outlines of gyxels"),
                      [](LayerChoice& choice) -> bool& { return choice.graphParts.outlines; });
        }
        addChoice(
            "numbers", tr("&Numbers from"), listed({tr("Automatic")}, images), placeOf(images, now.numbers, 1),
            [images](LayerChoice& choice, int index) { choice.numbers = index == 0 ? Id::None : images[index - 1]; });
        if (holds(images, PortType::Distance))
            addChoice("style", tr("&Distances as"), {tr("Raw values and lengths"), tr("Raw values"), tr("Lengths")},
                      static_cast<int>(now.style),
                      [](LayerChoice& choice, int index) { choice.style = static_cast<NumberStyle>(index); });
    }

private:
    void addChoice(const char* name, const QString& title, const QStringList& items, int current,
                   const std::function<void(LayerChoice&, int)>& apply) {
        auto* box = new QComboBox;
        box->setObjectName(name);
        box->addItems(items);
        box->setCurrentIndex(current);
        form_->addRow(title, box);
        connect(box, &QComboBox::currentIndexChanged, this,
                [this, apply](int index) { feed_.change([&](LayerChoice& choice) { apply(choice, index); }); });
    }

    void addSwitch(const char* name, const QString& title, bool& (*flag)(LayerChoice&)) {
        auto* box = new QCheckBox(title);
        LayerChoice now = feed_.choice();
        box->setObjectName(name);
        box->setChecked(flag(now));
        form_->addRow({}, box);
        connect(box, &QCheckBox::toggled, this,
                [this, flag](bool on) { feed_.change([&](LayerChoice& choice) { flag(choice) = on; }); });
    }

    LayerFeed& feed_;
    QFormLayout* form_;
};

} // namespace

QWidget* newLayerBox(Document& document, LayerFeed& feed) {
    return new LayerBox(document, feed);
}

} // namespace gyxel
