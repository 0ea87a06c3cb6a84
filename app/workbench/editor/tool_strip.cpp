#include "app/workbench/editor/tool_strip.h"

#include "app/workbench/theme/icons.h"

#include <QActionGroup>
#include <QButtonGroup>
#include <QToolButton>

namespace gyxel {

ToolStrip::ToolStrip(Document& document, ImageView& view, LayerFeed& feed, QAction& pointer, const Naming& naming)
    : document_(document), view_(view), feed_(feed), tools_(new QButtonGroup(this)), pointer_(pointer),
      action_(new QAction(iconNamed(naming.name), naming.title, this)) {
    hide();
    action_->setObjectName(naming.name);
    action_->setIconText(naming.shortTitle);
    action_->setCheckable(true);
    action_->setShortcut(naming.key);
    connect(action_, &QAction::triggered, this, [this](bool on) { on ? switchOn() : pointer_.trigger(); });
    connect(pointer.actionGroup(), &QActionGroup::triggered, this, &ToolStrip::switchOff);
    connect(&view, &ImageView::strokeBegun, this, [this](QPoint pixel) {
        if (isOn_)
            beginStroke(pixel);
    });
    connect(&view, &ImageView::strokeMoved, this, [this](QPoint pixel) {
        if (isOn_)
            extendStroke(pixel);
    });
    connect(&view, &ImageView::strokeEnded, this, [this] {
        if (isOn_)
            endStroke();
    });
}

void ToolStrip::setPossible(bool possible) {
    if (!possible && isOn_)
        pointer_.trigger();
    action_->setEnabled(possible);
}

void ToolStrip::addKey(const QString& title, const QList<QKeySequence>& keys, const std::function<void()>& act) {
    auto* key = new QAction(title, this);
    key->setShortcuts(keys);
    key->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    connect(key, &QAction::triggered, this, act);
    addAction(key);
    if (isOn_)
        view_.addAction(key);
}

QToolButton* ToolStrip::newTool(const QString& name, const QString& title, const QKeySequence& key) {
    auto* button = new QToolButton;
    button->setObjectName(name);
    button->setAccessibleName(title);
    button->setToolTip(key.isEmpty() ? title : title + " (" + key.toString(QKeySequence::NativeText) + ")");
    button->setCheckable(true);
    button->setChecked(tools_->buttons().isEmpty());
    button->setFocusPolicy(Qt::TabFocus);
    tools_->addButton(button, static_cast<int>(tools_->buttons().size()));
    addKey(title, {key}, [button] { button->click(); });
    return button;
}

void ToolStrip::switchOn() {
    // This switches all other tools off.
    pointer_.trigger();
    pointer_.setChecked(false);
    isOn_ = true;
    action_->setChecked(true);
    view_.setStroking(true);
    view_.addActions(actions());
    show();
    switched();
}

void ToolStrip::switchOff() {
    if (!std::exchange(isOn_, false))
        return;
    action_->setChecked(false);
    for (QAction* key : actions())
        view_.removeAction(key);
    hide();
    switched();
}

std::string pointsText(const QPolygon& points) {
    QStringList pairs;
    for (const QPoint& point : points)
        pairs << QString("%1 %2").arg(point.x()).arg(point.y());
    return pairs.join(", ").toStdString();
}

} // namespace gyxel
