#pragma once

#include "app/workbench/controls/control.h"

class QSpinBox;
class QTableWidget;

namespace gyxel {

/// A small grid on which a structuring element, a pattern or a convolution mask is drawn. A click or the space bar
/// steps a cell through its symbols, a drag paints, and numbers are typed.
class GridControl : public Control {
    Q_OBJECT

public:
    explicit GridControl(const Parameter& parameter);

    void display(const Argument& value, const Argument* reading) override;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    using Cells = std::vector<std::vector<std::string>>;

    void fillTable();
    void resizeGrid();
    void advance(int row, int column);
    void setCell(int row, int column, const std::string& text, bool dragging);
    void commit(bool dragging);
    std::string blank() const;

    std::vector<std::string> symbols_;
    Cells cells_;
    /// What a drag paints.
    std::string brush_;
    QSpinBox* columns_;
    QSpinBox* rows_;
    QTableWidget* table_;
};

} // namespace gyxel
