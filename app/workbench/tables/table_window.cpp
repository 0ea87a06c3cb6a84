#include "app/workbench/tables/table_window.h"

#include "app/workbench/display/thumbnail.h"
#include "app/workbench/tables/plot_view.h"
#include "app/workbench/tables/selection_bar.h"
#include "app/workbench/tables/table_steps.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/summary/summary_text.h"

#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>
#include <QHeaderView>
#include <QMenu>
#include <QTableView>
#include <QToolButton>

#include <numeric>

namespace gyxel {

TableWindow::TableWindow(Document& document, Id node, Start start)
    : document_(document), node_(node), start_(start), model_(new TableModel(this)), rows_(new QTableView),
      plot_(new PlotView), bar_(new SelectionBar), state_(new Note), link_(document, node) {
    rows_->setObjectName("rows");
    rows_->setAccessibleName(tr("Rows"));
    rows_->setModel(model_);
    rows_->setFrameShape(QFrame::NoFrame);
    rows_->setAlternatingRowColors(true);
    rows_->setTabKeyNavigation(false);
    rows_->setSelectionBehavior(QAbstractItemView::SelectRows);
    rows_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    rows_->verticalHeader()->hide();
    rows_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    QHeaderView* header = rows_->horizontalHeader();
    header->setSortIndicator(-1, Qt::AscendingOrder);
    header->setResizeContentsPrecision(30);
    header->setHighlightSections(false);
    header->setContextMenuPolicy(Qt::CustomContextMenu);
    rows_->setSortingEnabled(true);
    setDocumentMode(true);
    addTab(rows_, tr("Rows"));
    addTab(plot_, tr("Plot"));
    plot_->layout()->addWidget(bar_);
    setFocusProxy(rows_);
    setCornerWidget(makeCorner());
    rows_->setContextMenuPolicy(Qt::ActionsContextMenu);

    connect(plot_, &PlotView::replotted, this, &TableWindow::showSelection);
    connect(&plot_->area(), &PlotArea::selectionDrawn, this, &TableWindow::selectInPlot);
    connect(&plot_->area(), &PlotArea::rowClicked, this, &TableWindow::selectRow);
    connect(&plot_->area(), &PlotArea::cleared, this, &TableWindow::clearSelection);
    connect(bar_, &SelectionBar::cleared, this, &TableWindow::clearSelection);
    connect(bar_, &SelectionBar::stepWanted, this, [this](bool keeps) {
        const PlotSelection selection = *selection_;
        clearSelection();
        addSelectionSteps(document_, node_, selection, keeps);
    });
    connect(header, &QWidget::customContextMenuRequested, this, &TableWindow::offerPlots);
    connect(rows_->selectionModel(), &QItemSelectionModel::selectionChanged, this, &TableWindow::markSelection);
    connect(model_, &QAbstractItemModel::modelReset, this, &TableWindow::markSelection);
    document.listen<DataChanged>(this, [this](const DataChanged& message) {
        link_.refresh();
        if (message.node == node_)
            showValue();
        colour_->setEnabled(labelsOfTable(document_, node_) != Id::None);
    });
    document.listen<PixelPicked>(this, [this](const PixelPicked& pick) {
        link_.findRow(pick, [this](std::optional<std::size_t> row) {
            if (row)
                selectRow(*row);
            else
                rows_->clearSelection();
        });
    });
    showValue();
}

TableWindow::~TableWindow() {
    if (marking_)
        document_.bus().publish(ObjectMarked{});
}

QWidget* TableWindow::makeCorner() {
    auto* corner = new QWidget;
    auto* row = new QHBoxLayout(corner);
    row->setContentsMargins(0, 0, 2, 0);
    row->setSpacing(0);
    state_->setWordWrap(false);
    state_->setMinimumWidth(0);
    state_->setContentsMargins(0, 0, 6, 0);
    row->addWidget(state_);
    const auto add = [&](const char* name, const char* icon, const QString& title) {
        auto* action = new QAction(iconNamed(icon), title, this);
        auto* button = new QToolButton;
        button->setObjectName(name);
        button->setDefaultAction(action);
        button->setAutoRaise(true);
        row->addWidget(button);
        rows_->addAction(action);
        return action;
    };
    colour_ = add("colour_by", "palette", tr("Colour the objects by a column"));
    colour_->setEnabled(labelsOfTable(document_, node_) != Id::None);
    connect(colour_, &QAction::triggered, this, [this, corner] {
        auto* menu = new QMenu(this);
        menu->setAttribute(Qt::WA_DeleteOnClose);
        fillColourMenu(*menu);
        menu->popup(corner->mapToGlobal(corner->rect().bottomLeft()));
    });
    QAction* copy = add("copy_rows", "copy", tr("Copy the selected rows, or all"));
    copy->setShortcut(QKeySequence::Copy);
    copy->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    connect(copy, &QAction::triggered, this, &TableWindow::copyRows);
    connect(add("export_rows", "export", tr("Export as CSV…")), &QAction::triggered, this, &TableWindow::exportWanted);
    return corner;
}

void TableWindow::replaceCaption(QWidget* widget) {
    state_->hide();
    static_cast<QBoxLayout*>(cornerWidget()->layout())->insertWidget(0, widget);
    widget->show();
}

void TableWindow::fillColourMenu(QMenu& menu) {
    menu.addAction(tr("Colour the objects by:"))->setEnabled(false);
    for (const Column& column : model_->table().columns()) {
        if (!column.isNumeric() || (column.role != ColumnRole::None && column.role != ColumnRole::Angle))
            continue;
        // The entry keeps the table that holds the column.
        menu.addAction(menuText(toQt(column.name)), this, [this, table = shown_, name = column.name] {
            colourByColumn(document_, node_, as<Table>(table)->column(name));
        });
    }
}

void TableWindow::selectInPlot(const PlotSelection& selection) {
    selection_ = selection;
    selectedInPlot_ = selection.rowsOf(model_->table());
    if (selectedInPlot_.empty())
        return clearSelection();
    std::vector<bool> flags(model_->table().rowCount());
    for (const std::size_t row : selectedInPlot_)
        flags[row] = true;
    plot_->area().setSelected(std::move(flags));
    model_->showOnly(selectedInPlot_);
    showSelection();
}

void TableWindow::clearSelection() {
    rows_->clearSelection();
    if (!std::exchange(selection_, std::nullopt))
        return;
    selectedInPlot_.clear();
    plot_->area().setSelected({});
    model_->showOnly(std::nullopt);
    showSelection();
}

void TableWindow::selectRow(std::size_t row) {
    if (model_->lineOf(row) == model_->rowCount())
        clearSelection();
    rows_->selectRow(model_->lineOf(row));
    rows_->scrollTo(model_->index(model_->lineOf(row), 0));
}

void TableWindow::showSelection() {
    setTabText(0, selection_ ? tr("Selected") : tr("Rows"));
    if (selection_)
        return bar_->showSelection(selectedInPlot_.size(), model_->table().rowCount());
    const PlotStyle style = plot_->area().plotted().style;
    bar_->showHint(plot_->points().isEmpty()       ? QString()
                   : style == PlotStyle::Histogram ? tr("Drag over bars to select them.")
                   : style == PlotStyle::Scatter   ? tr("Draw around points to select them.")
                                                   : QString());
}

void TableWindow::showValue() {
    const DataStatus status = document_.evaluator().dataStatus(node_);
    state_->setText(status.current ? captionOf(*status.value) : status.expected ? tr("Computing…") : tr("Out of date"));
    rows_->setEnabled(status.current || status.expected);
    const ValuePtr before = std::exchange(shown_, status.value);
    if (before == shown_)
        return;
    clearSelection();
    model_->setValue(shown_);
    plot_->setValue(shown_);
    if (before)
        return;
    // The columns of the axes are stored last, but read best beside the page.
    const std::vector<Column>& columns = model_->table().columns();
    for (int column = 0, place = 1; column < std::ssize(columns); ++column) {
        if (columns[column].role == ColumnRole::Axis && columns.front().role == ColumnRole::Page)
            rows_->horizontalHeader()->moveSection(column, place++);
    }
    rows_->resizeColumnsToContents();
    for (int column = 0; column < model_->columnCount(); ++column)
        rows_->setColumnWidth(column, rows_->columnWidth(column) + 12);
    const bool plotsObjects = start_ == Start::Plot && objectTableAmong({&model_->table()});
    setCurrentIndex(model_->table().plot() || plotsObjects ? 1 : 0);
}

std::vector<int> TableWindow::selectedLines() const {
    std::vector<int> lines;
    for (const QItemSelectionRange& range : rows_->selectionModel()->selection()) {
        for (int line = range.top(); line <= range.bottom(); ++line)
            lines.push_back(line);
    }
    std::ranges::sort(lines);
    lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
    return lines;
}

void TableWindow::markSelection() {
    std::vector<std::size_t> rows;
    for (const int line : selectedLines())
        rows.push_back(model_->rowAt(line));
    plot_->area().setRinged(rows.size() <= 100 ? rows : std::vector<std::size_t>());
    if (rows.empty())
        rows = selectedInPlot_;
    if (rows.size() > TableLink::mostMarks && subjectOfTable(document_, node_) != Id::None)
        document_.announce(tr("The picture marks at most %1 of these objects.").arg(TableLink::mostMarks));
    link_.mark(rows, [this](const ObjectMarked& marks) {
        if (std::exchange(marking_, !marks.lines.empty()) || marking_)
            document_.bus().publish(marks);
    });
}

void TableWindow::copyRows() {
    std::vector<int> lines = selectedLines();
    if (lines.empty()) {
        lines.resize(model_->rowCount());
        std::iota(lines.begin(), lines.end(), 0);
    }
    QApplication::clipboard()->setText(model_->asText(lines));
    document_.announce(tr("Copied the header and %1 of %2 rows.").arg(lines.size()).arg(model_->table().rowCount()));
}

void TableWindow::offerPlots(QPoint at) {
    const int section = rows_->horizontalHeader()->logicalIndexAt(at);
    if (section < 0 || !model_->table().columns()[section].isNumeric())
        return;
    const QString name = toQt(model_->table().columns()[section].name);
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const auto offer = [&](QMenu* within, const QString& title, PlotStyle style, const QString& x) {
        within->addAction(menuText(title), this, [=, this] {
            setCurrentWidget(plot_);
            plot_->plot(style, x, name);
        });
    };
    offer(menu, tr("Histogram"), PlotStyle::Histogram, name);
    QMenu* against = menu->addMenu(tr("Scatter against"));
    for (const Column& other : model_->table().columns()) {
        if (other.isNumeric() && toQt(other.name) != name)
            offer(against, toQt(other.name), PlotStyle::Scatter, toQt(other.name));
    }
    menu->popup(rows_->horizontalHeader()->mapToGlobal(at));
}

} // namespace gyxel
