#pragma once
#include "app/workbench/threads/interface_thread.h"
#include "core/values/table.h"

#include <QStackedWidget>

class QLabel;
class QTableView;

namespace gyxel {

class FigureModel;

/// A table that is computed in the background. If the work fails, it shows the reason instead.
class BackgroundTable : public QStackedWidget {
    Q_OBJECT

public:
    explicit BackgroundTable(const QString& accessibleName, QWidget* parent = nullptr);

    /// The rows so far stay in view, greyed out, until `work` is done. Its column names serve as headings.
    void compute(std::function<Table(Progress&)> work);
    QTableView& view() const { return *view_; }

private:
    void showTable(const Table& table);

    FigureModel* model_;
    QTableView* view_;
    QLabel* note_;
    TaskQueue tasks_{TaskPolicy::LatestWins, postToInterface};
};

} // namespace gyxel
