#include "app/workbench/panels/answer_panel.h"

#include "app/workbench/panels/colour_legend.h"
#include "app/workbench/panels/summary_box.h"
#include "app/workbench/tables/plot_view.h"
#include "app/workbench/tables/table_steps.h"
#include "app/workbench/tables/table_window.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QEvent>
#include <QScrollArea>

namespace gyxel {

AnswerPanel::AnswerPanel(Document& document)
    : document_(document), scrolling_(new QScrollArea), summary_(new SummaryBox(document)),
      tables_(new QComboBox(this)), column_(new QVBoxLayout(this)) {
    setObjectName("answer");
    setAccessibleName(tr("Answer"));
    setMinimumWidth(290);
    scrolling_->setWidget(summary_);
    scrolling_->setWidgetResizable(true);
    scrolling_->setFrameShape(QFrame::NoFrame);
    scrolling_->setFocusPolicy(Qt::NoFocus);
    scrolling_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scrolling_->setMinimumHeight(40);
    summary_->installEventFilter(this);
    tables_->setObjectName("answer_tables");
    tables_->setAccessibleName(tr("Table to show"));
    tables_->setToolTip(tables_->accessibleName());
    tables_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    tables_->setMinimumContentsLength(6);
    tables_->hide();
    column_->setContentsMargins({});
    column_->setSpacing(0);
    column_->addWidget(scrolling_, 100);
    column_->addWidget(new ColourLegend(document));

    connect(tables_, &QComboBox::activated, this, [this](int index) { document_.select({answer_.tables.at(index)}); });
    document.listen<SelectionChanged>(this, [this](const SelectionChanged&) { follow(); });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { follow(); });
    document.listen<DataChanged>(this, [this](const DataChanged&) { follow(); });
    document.listen<WorkspaceReplaced>(this, [this](const WorkspaceReplaced&) {
        icon_ = Id::None;
        follow();
    });
    document.listen<StepChanged>(this, [this](const StepChanged& message) {
        if (message.step == answer_.step)
            follow();
    });
    hide();
}

void AnswerPanel::follow() {
    if (!document_.selection().empty())
        icon_ = document_.selection().back();
    else if (!document_.chain().contains(icon_) && document_.chain().contains(answer_.shown))
        icon_ = answer_.shown; // Its macro was unfolded.
    else if (!document_.chain().contains(icon_) && !document_.chain().steps.empty())
        icon_ = document_.chain().steps.rbegin()->first;
    const Answer before = std::exchange(answer_, answerFor(document_, icon_));
    if (before.shown != answer_.shown)
        showTable();
    setHidden(answer_.shown == Id::None);
    if (answer_.shown == Id::None)
        return;
    summary_->showAnswer(answer_);
    if (before == answer_)
        return;
    tables_->clear();
    for (const Id table : answer_.tables)
        tables_->addItem(document_.titleOf(table));
    tables_->setCurrentIndex(
        static_cast<int>(std::ranges::find(answer_.tables, answer_.shown) - answer_.tables.begin()));
}

void AnswerPanel::showTable() {
    // The old window may be in the middle of the change that replaces it.
    TableWindow* old = std::exchange(table_, nullptr);
    if (old) {
        old->clearSelection();
        old->hide();
        tables_->setParent(this);
        old->deleteLater();
    }
    if (answer_.shown == Id::None)
        return;
    table_ = new TableWindow(document_, answer_.shown, TableWindow::Start::Plot);
    if (old && originalTableOf(document_, old->node()) == originalTableOf(document_, answer_.shown))
        table_->plot().plotLike(old->plot());
    table_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
    table_->setMinimumHeight(190);
    if (answer_.tables.size() > 1)
        table_->replaceCaption(tables_);
    connect(table_, &TableWindow::exportWanted, this, [this] { emit exportWanted(answer_.shown); });
    column_->addWidget(table_, 1);
}

void AnswerPanel::fitSummary() {
    const int needed = summary_->heightForWidth(width());
    const int most = std::max(height() * 11 / 20, scrolling_->minimumHeight());
    // A scroll bar narrows the text, which would then go on needing it.
    scrolling_->setVerticalScrollBarPolicy(needed > most ? Qt::ScrollBarAsNeeded : Qt::ScrollBarAlwaysOff);
    scrolling_->setMaximumHeight(std::clamp(needed, scrolling_->minimumHeight(), most));
}

bool AnswerPanel::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::LayoutRequest)
        fitSummary();
    return false;
}

void AnswerPanel::resizeEvent(QResizeEvent* /*event*/) {
    fitSummary();
}

} // namespace gyxel
