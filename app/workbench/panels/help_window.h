#pragma once

#include "core/operator/registry.h"

#include <QWidget>

class QListWidget;
class QListWidgetItem;

namespace gyxel {

/// The manual, from the same pages as docs/, and the reference of any operator. It needs no network.
class HelpWindow : public QWidget {
    Q_OBJECT

public:
    HelpWindow(const Registry& registry, QWidget* parent);

    /// A file of docs/, such as "tour.md".
    void showPage(const QString& file);
    void showOperator(const QString& id);

private:
    class Browser;

    /// Null if the contents do not list that page.
    QListWidgetItem* entryOf(const QString& file) const;

    const Registry& registry_;
    QListWidget* contents_;
    Browser* browser_;
};

} // namespace gyxel
