#include "app/workbench/panels/operator_list.h"

#include "app/workbench/document/clipboard.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/strings.h"

#include <QApplication>
#include <QBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenu>
#include <QMimeData>
#include <QTreeWidget>

namespace gyxel {
namespace {

constexpr int operatorRole = Qt::UserRole;
constexpr int commandRole = Qt::UserRole + 1;

/// Lets operators be dragged to the canvas.
class OperatorTree : public QTreeWidget {
protected:
    QStringList mimeTypes() const override { return {operatorMimeType}; }
    QMimeData* mimeData(const QList<QTreeWidgetItem*>& items) const override {
        auto* mime = new QMimeData;
        mime->setData(operatorMimeType, items.front()->data(0, operatorRole).toByteArray());
        return mime;
    }
    /// One click applies an operator, so a double click must not apply it twice.
    void mouseDoubleClickEvent(QMouseEvent* /*event*/) override { doubled_ = true; }
    void mouseReleaseEvent(QMouseEvent* event) override {
        if (!std::exchange(doubled_, false))
            QTreeWidget::mouseReleaseEvent(event);
    }

private:
    bool doubled_ = false;
};

QTreeWidgetItem* newOperatorItem(const Operator& op, const QString& text) {
    auto* item = new QTreeWidgetItem({text});
    item->setData(0, operatorRole, toQt(op.id));
    item->setToolTip(0, asPlainTip(toQt(op.summary())));
    item->setWhatsThis(0, asPlainTip(toQt(op.help)));
    item->setSizeHint(0, {0, QFontMetrics(QApplication::font()).height() + 7});
    return item;
}

} // namespace

OperatorList::OperatorList(Document& document) : document_(document), search_(new QLineEdit), tree_(new OperatorTree) {
    search_->setObjectName("search");
    search_->setPlaceholderText(tr("Search (Ctrl+L)"));
    search_->setAccessibleName(tr("Search operators and commands"));
    search_->setToolTip(tr("Finds operators, by their ImageJ names too, and commands"));
    search_->setClearButtonEnabled(true);
    search_->addAction(iconNamed("search"), QLineEdit::LeadingPosition);
    search_->installEventFilter(this);
    tree_->setObjectName("operators");
    tree_->setAccessibleName(tr("Operators"));
    tree_->setHeaderHidden(true);
    tree_->setFrameShape(QFrame::NoFrame);
    tree_->setIndentation(14);
    tree_->setDragEnabled(true);
    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    tree_->installEventFilter(this);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 6, 2, 6);
    column->addWidget(search_);
    column->addWidget(tree_);
    setFocusProxy(search_);

    connect(search_, &QLineEdit::textChanged, this, &OperatorList::fill);
    connect(tree_, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* item) {
        if (!(QApplication::mouseButtons() & Qt::RightButton))
            trigger(item);
    });
    connect(tree_, &QTreeWidget::itemExpanded, this,
            [this](const QTreeWidgetItem* item) { expanded_.insert(item->text(0)); });
    connect(tree_, &QTreeWidget::itemCollapsed, this,
            [this](const QTreeWidgetItem* item) { expanded_.remove(item->text(0)); });
    connect(tree_, &QWidget::customContextMenuRequested, this, [this](QPoint at) {
        const QTreeWidgetItem* item = tree_->itemAt(at);
        const QString id = item ? item->data(0, operatorRole).toString() : QString();
        QMenu menu;
        menu.addAction(iconNamed("help"), tr("Help on this operator"));
        if (!id.isEmpty() && menu.exec(tree_->viewport()->mapToGlobal(at)))
            emit helpWanted(id);
    });
}

void OperatorList::setSections(std::vector<MenuSection> sections) {
    if (sections_.empty() && !sections.empty())
        expanded_.insert(sections.front().path.front());
    sections_ = std::move(sections);
    fill();
}

void OperatorList::startSearch(const QString& typed) {
    search_->setFocus();
    search_->selectAll();
    if (!typed.isEmpty())
        search_->setText(typed);
}

QString OperatorList::currentOperator() const {
    const bool focused = tree_->hasFocus() || search_->hasFocus();
    return focused && tree_->currentItem() ? tree_->currentItem()->data(0, operatorRole).toString() : QString();
}

void OperatorList::fill() {
    tree_->clear();
    const QString query = search_->text().trimmed();
    tree_->setRootIsDecorated(query.isEmpty());
    if (!query.isEmpty())
        return fillMatches(query);
    std::map<QStringList, QTreeWidgetItem*> groups{{{}, tree_->invisibleRootItem()}};
    for (const MenuSection& section : sections_) {
        for (qsizetype depth = 1; depth <= section.path.size(); ++depth) {
            QTreeWidgetItem*& group = groups[section.path.mid(0, depth)];
            if (group)
                continue;
            group = new QTreeWidgetItem(groups[section.path.mid(0, depth - 1)], {section.path[depth - 1]});
            QFont bold = font();
            bold.setBold(depth == 1);
            group->setFont(0, bold);
            group->setFlags(Qt::ItemIsEnabled);
            group->setSizeHint(0, {0, fontMetrics().height() + 9});
            group->setExpanded(expanded_.contains(group->text(0)));
        }
        for (const OperatorPtr& op : section.operators)
            groups[section.path]->addChild(newOperatorItem(*op, toQt(op->title)));
    }
}

void OperatorList::fillMatches(const QString& query) {
    const std::vector<Id> selected = document_.selectedData();
    const PortType given = selected.empty() ? PortType::Any : typeOf(document_, selected.front());
    for (const OperatorPtr& op : searchOperators(document_.registry(), query, given)) {
        QString text = toQt(op->title);
        const auto matches = [&](const std::string& name) { return toQt(name).contains(query, Qt::CaseInsensitive); };
        if (const auto alias = std::ranges::find_if(op->aliases, matches);
            alias != op->aliases.end() && !matches(op->title))
            text += " (" + toQt(*alias) + ")";
        tree_->addTopLevelItem(newOperatorItem(*op, text));
    }
    for (QAction* command : commands_) {
        if (command->isEnabled() && command->iconText().contains(query, Qt::CaseInsensitive)) {
            auto* item = new QTreeWidgetItem(tree_, {command->iconText()});
            item->setIcon(0, iconNamed("more"));
            item->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable);
            item->setData(0, commandRole, QVariant::fromValue(command));
        }
    }
    if (tree_->topLevelItemCount() == 0)
        (new QTreeWidgetItem(tree_, {tr("Nothing matches")}))->setFlags(Qt::NoItemFlags);
    tree_->setCurrentItem(tree_->topLevelItem(0));
}

void OperatorList::trigger(QTreeWidgetItem* item) {
    const std::string id = item->data(0, operatorRole).toString().toStdString();
    auto* command = item->data(0, commandRole).value<QAction*>();
    if (id.empty() && !command)
        return item->setExpanded(!item->isExpanded());
    tree_->clearSelection();
    if (search_->hasFocus())
        emit searchEnded();
    // This is deferred, because the tree is still using the item that a new search would delete.
    QTimer::singleShot(0, search_, &QLineEdit::clear);
    if (command)
        QTimer::singleShot(0, command, &QAction::trigger);
    else
        applyOperator(document_, id);
}

bool OperatorList::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::KeyPress)
        return false;
    const int key = static_cast<QKeyEvent*>(event)->key();
    if ((key == Qt::Key_Return || key == Qt::Key_Enter) && tree_->currentItem() &&
        (watched == tree_ || !search_->text().isEmpty()))
        trigger(tree_->currentItem());
    else if (watched == search_ && (key == Qt::Key_Down || key == Qt::Key_Up))
        QApplication::sendEvent(tree_, event);
    else if (key == Qt::Key_Escape && search_->text().isEmpty())
        emit searchEnded();
    else if (key == Qt::Key_Escape)
        search_->clear();
    else
        return false;
    return true;
}

} // namespace gyxel
