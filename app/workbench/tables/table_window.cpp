#include "app/workbench/tables/table_window.h"

#include "app/workbench/display/thumbnail.h"
#include "app/workbench/tables/plot_view.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"

#include <QApplication>
#include <QClipboard>
#include <QHeaderView>
#include <QMenu>
#include <QTableView>
#include <QToolBar>

#include <numeric>

namespace gyxel {

TableWindow::TableWindow(Document& document, Id node)
    : document_(document), node_(node), model_(new TableModel(this)), rows_(new QTableView), plot_(new PlotView),
      state_(new Note), link_(document, node) {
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
    addTab(rows_, iconNamed("table"), tr("Rows"));
    addTab(plot_, iconNamed("plot"), tr("Plot"));
    setFocusProxy(rows_);

    auto* bar = new QToolBar;
    bar->setIconSize({16, 16});
    state_->setWordWrap(false);
    state_->setMinimumWidth(0);
    state_->setContentsMargins(0, 0, 6, 0);
    bar->addWidget(state_);
    QAction* copy =
        bar->addAction(iconNamed("copy"), tr("Copy the selected rows, or all"), this, &TableWindow::copyRows);
    copy->setShortcut(QKeySequence::Copy);
    copy->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    rows_->addAction(copy);
    rows_->addAction(bar->addAction(iconNamed("export"), tr("Export as CSV…"), this, &TableWindow::exportWanted));
    rows_->setContextMenuPolicy(Qt::ActionsContextMenu);
    setCornerWidget(bar);

    connect(header, &QWidget::customContextMenuRequested, this, &TableWindow::offerPlots);
    connect(rows_->selectionModel(), &QItemSelectionModel::selectionChanged, this, &TableWindow::markSelection);
    connect(model_, &QAbstractItemModel::modelReset, this, &TableWindow::markSelection);
    document.listen<DataChanged>(this, [this](const DataChanged& message) {
        link_.refresh();
        if (message.node == node_)
            showValue();
    });
    document.listen<PixelPicked>(this, [this](const PixelPicked& pick) {
        link_.findRow(pick, [this](std::optional<std::size_t> row) {
            if (!row)
                return rows_->clearSelection();
            rows_->selectRow(model_->lineOf(*row));
            rows_->scrollTo(model_->index(model_->lineOf(*row), 0));
        });
    });
    showValue();
}

TableWindow::~TableWindow() {
    if (marking_)
        document_.bus().publish(ObjectMarked{});
}

void TableWindow::showValue() {
    const DataStatus status = document_.evaluator().dataStatus(node_);
    state_->setText(status.current ? captionOf(*status.value) : status.expected ? tr("Computing…") : tr("Out of date"));
    rows_->setEnabled(status.current || status.expected);
    const ValuePtr before = std::exchange(shown_, status.value);
    if (before == shown_)
        return;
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
    setCurrentIndex(model_->table().plot() ? 1 : 0);
}

std::vector<int> TableWindow::selectedLines() const {
    std::set<int> lines;
    for (const QItemSelectionRange& range : rows_->selectionModel()->selection()) {
        for (int line = range.top(); line <= range.bottom(); ++line)
            lines.insert(lines.end(), line);
    }
    return {lines.begin(), lines.end()};
}

void TableWindow::markSelection() {
    std::vector<std::size_t> rows;
    for (const int line : selectedLines())
        rows.push_back(model_->rowAt(line));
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
    document_.announce(tr("Copied the header and %1 of %2 rows.").arg(lines.size()).arg(model_->rowCount()));
}

void TableWindow::offerPlots(QPoint at) {
    const int section = rows_->horizontalHeader()->logicalIndexAt(at);
    if (section < 0 || !model_->table().columns()[section].isNumeric())
        return;
    const QString name = toQt(model_->table().columns()[section].name);
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const auto offer = [&](QMenu* within, const QString& title, PlotView::Style style, const QString& x) {
        within->addAction(menuText(title), this, [=, this] {
            setCurrentWidget(plot_);
            plot_->plot(style, x, name);
        });
    };
    offer(menu, tr("Histogram"), PlotView::Style::Histogram, name);
    QMenu* against = menu->addMenu(tr("Scatter against"));
    for (const Column& other : model_->table().columns()) {
        if (other.isNumeric() && toQt(other.name) != name)
            offer(against, toQt(other.name), PlotView::Style::Scatter, toQt(other.name));
    }
    menu->popup(rows_->horizontalHeader()->mapToGlobal(at));
}

} // namespace gyxel
