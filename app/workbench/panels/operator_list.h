#pragma once

#include "app/workbench/document/document.h"
#include "app/workbench/panels/operator_menu.h"

#include <QWidget>

class QLineEdit;
class QTreeWidget;
class QTreeWidgetItem;

namespace gyxel {

/// The operator menu as a panel that stays open, with a search over operators and commands.
class OperatorList : public QWidget {
    Q_OBJECT

public:
    explicit OperatorList(Document& document);

    void setSections(std::vector<MenuSection> sections);
    void setCommands(QList<QAction*> commands) { commands_ = std::move(commands); }
    void startSearch(const QString& typed = {});
    /// The operator under the keyboard's cursor; empty if the panel has no focus.
    QString currentOperator() const;

signals:
    void helpWanted(const QString& operatorId);
    /// The keyboard focus should move elsewhere now, so that Ctrl+Z undoes the step and not the search.
    void searchEnded();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void fill();
    void fillMatches(const QString& query);
    void trigger(QTreeWidgetItem* item);

    Document& document_;
    std::vector<MenuSection> sections_;
    QList<QAction*> commands_;
    QSet<QString> expanded_;
    QLineEdit* search_;
    QTreeWidget* tree_;
};

} // namespace gyxel
