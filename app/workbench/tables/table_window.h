#pragma once

#include "app/workbench/tables/table_link.h"
#include "app/workbench/tables/table_model.h"

#include <QTabWidget>

class QTableView;

namespace gyxel {

class Note;
class PlotView;

/// The window of a table: its rows, which mark their objects in the editors and are found from there, and its plot.
class TableWindow : public QTabWidget {
    Q_OBJECT

public:
    TableWindow(Document& document, Id node);
    ~TableWindow() override;

signals:
    void exportWanted();

private:
    void showValue();
    std::vector<int> selectedLines() const;
    void markSelection();
    void copyRows();
    void offerPlots(QPoint at);

    Document& document_;
    Id node_;
    ValuePtr shown_;
    TableModel* model_;
    QTableView* rows_;
    PlotView* plot_;
    Note* state_;
    bool marking_ = false;
    TableLink link_;
};

} // namespace gyxel
