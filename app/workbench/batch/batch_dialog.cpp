#include "app/workbench/batch/batch_dialog.h"

#include "app/workbench/batch/batch_form.h"
#include "app/workbench/batch/gallery.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/macro/macro_file.h"
#include "core/macro/macro_text.h"

#include <QBoxLayout>
#include <QDesktopServices>
#include <QDialogButtonBox>
#include <QDir>
#include <QListWidget>
#include <QMessageBox>
#include <QProgressBar>
#include <QPushButton>
#include <QScrollArea>
#include <QTabWidget>
#include <QUrl>

#include <mutex>
#include <utility>

namespace gyxel {
namespace {

QListWidget* newMessageList(const char* name, const QString& title) {
    auto* list = new QListWidget;
    list->setObjectName(name);
    list->setAccessibleName(title);
    list->setWordWrap(true);
    list->setSpacing(2);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setLayoutMode(QListView::Batched);
    return list;
}

} // namespace

BatchDialog::BatchDialog(const QString& name, const QString& text, const Registry& registry, QWidget* parent)
    : BatchDialog(std::make_shared<const Operator>(
                      macroOperator(macroIdOf(toPath(name + ".gxm")), readMacro(text.toStdString()), registry)),
                  parent) {}

BatchDialog::BatchDialog(const OperatorPtr& op, QWidget* parent)
    : QDialog(parent), form_(new BatchForm(op)), start_(new QPushButton(tr("Start"))),
      cancel_(new QPushButton(tr("Cancel"))), showFolder_(new QPushButton(tr("Show folder"))) {
    setWindowTitle(tr("Batch: %1").arg(toQt(op->title)));
    auto* scroll = new QScrollArea;
    scroll->setWidget(form_);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);
    scroll->setMinimumWidth(form_->minimumSizeHint().width() + 16);
    auto* panes = new QHBoxLayout;
    panes->addWidget(scroll, 1);
    panes->addWidget(newOutcomePane(), 2);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    start_->setObjectName("start");
    cancel_->setObjectName("cancel");
    buttons->addButton(showFolder_, QDialogButtonBox::ResetRole);
    buttons->addButton(start_, QDialogButtonBox::ActionRole);
    buttons->addButton(cancel_, QDialogButtonBox::ActionRole);
    // Enter ends the typing in a field, or opens a result; it must not start hours of work.
    for (QPushButton* button : buttons->findChildren<QPushButton*>())
        button->setAutoDefault(false);
    start_->setIcon(iconNamed("run"));
    cancel_->setIcon(iconNamed("stop"));

    auto* column = new QVBoxLayout(this);
    column->addWidget(newHeading(toQt(op->title), 1.25));
    if (!op->help.empty())
        column->addWidget(new Note(toQt(op->summary()).simplified()));
    column->addSpacing(6);
    column->addLayout(panes, 1);
    column->addWidget(buttons);

    connect(buttons, &QDialogButtonBox::rejected, this, &BatchDialog::reject);
    connect(start_, &QPushButton::clicked, this, &BatchDialog::start);
    connect(cancel_, &QPushButton::clicked, this, &BatchDialog::cancel);
    connect(showFolder_, &QPushButton::clicked, this,
            [this] { QDesktopServices::openUrl(QUrl::fromLocalFile(folder_)); });
    showState();
    form_->setFocus();
    resize(QSize(1240, 760).boundedTo(parent ? parent->size() - QSize(80, 70) : QSize(1100, 660)));
}

QWidget* BatchDialog::newOutcomePane() {
    bar_ = new QProgressBar;
    bar_->setObjectName("progress");
    bar_->setAccessibleName(tr("Progress"));
    bar_->setFormat(tr("%v of %m"));
    bar_->hide();
    status_ = new Note(tr("Not started. Each image result gets a folder, and each table one CSV file."));
    status_->setObjectName("status");
    problem_ = new Note({}, Tone::Bad);
    problem_->setObjectName("problem");
    problem_->hide();
    results_ = new QListWidget;
    results_->setObjectName("results");
    results_->setAccessibleName(tr("Results"));
    results_->setUniformItemSizes(true);
    results_->setToolTip(tr("Double-click a result to open it."));
    connect(results_, &QListWidget::itemActivated, this,
            [this](const QListWidgetItem* item) { emit openRequested(QDir(folder_).filePath(item->text())); });
    warnings_ = newMessageList("warnings", tr("Warnings"));
    failures_ = newMessageList("failures", tr("Failures"));
    tabs_ = new QTabWidget;
    gallery_ = new Gallery;
    tabs_->addTab(gallery_, tr("Review"));
    tabs_->addTab(results_, {});
    tabs_->addTab(warnings_, {});
    tabs_->addTab(failures_, {});

    auto* pane = new QWidget;
    auto* column = new QVBoxLayout(pane);
    column->setContentsMargins({});
    column->addWidget(bar_);
    column->addWidget(status_);
    column->addWidget(problem_);
    column->addWidget(tabs_, 1);
    return pane;
}

void BatchDialog::setArguments(const Arguments& arguments) {
    form_->setArguments(arguments);
}

void BatchDialog::setChainInputs(const std::vector<ValuePtr>& inputs) {
    form_->setChainInputs(inputs);
}

void BatchDialog::proposeFolder(const QString& folder) {
    form_->proposeFolder(folder);
}

void BatchDialog::reject() {
    if (isRunning() && !tasks_.stopRequested() &&
        QMessageBox::question(this, windowTitle(),
                              tr("Stop this batch? Its results so far are kept, and you can continue it later.")) !=
            QMessageBox::Yes)
        return;
    cancel();
    QDialog::reject();
}

void BatchDialog::start() {
    try {
        const BatchRequest request = form_->request();
        folder_ = QDir(pathText(request.folder)).absolutePath();
        tasks_.start(
            [this, request, options = form_->options()](RunningTask& task) { return run(request, options, task); },
            [this](const std::string& failure) { finish({}, toQt(failure)); });
    } catch (const std::exception& failure) {
        problem_->say(toQt(describe(failure)));
        return;
    }
    results_->clear();
    warnings_->clear();
    failures_->clear();
    gallery_->setReview(nullptr);
    tabs_->setCurrentWidget(results_);
    problem_->say({});
    status_->say(tr("Looking for files…"));
    bar_->show();
    bar_->setRange(0, 0);
    bar_->setValue(0);
    showState();
}

void BatchDialog::cancel() {
    if (!isRunning())
        return;
    tasks_.requestStop();
    status_->say(tr("Stopping…"));
    showState();
}

/// Runs in the background, so only its continuations may touch the widgets.
Continuation BatchDialog::run(const BatchRequest& request, BatchOptions options, RunningTask& task) {
    const BatchPlan plan = planBatch(request);
    task.send([this, total = static_cast<int>(plan.taskCount())] {
        bar_->setMaximum(total);
        bar_->setValue(0);
        if (!tasks_.stopRequested())
            status_->say(tr("Working…"));
    });
    // Reports are collected while a delivery is on its way, so that a fast batch cannot flood the event queue.
    struct Unread {
        std::mutex guard;
        std::vector<TaskReport> reports;
    };
    options.listener = [this, &task, unread = std::make_shared<Unread>()](const TaskReport& report) {
        const std::scoped_lock adding(unread->guard);
        unread->reports.push_back(report);
        if (unread->reports.size() > 1)
            return;
        task.send([this, unread] {
            std::unique_lock taking(unread->guard);
            const std::vector<TaskReport> all = std::exchange(unread->reports, {});
            taking.unlock();
            addReports(all);
        });
    };
    const BatchReport report = runBatch(plan, options, task.progress);
    BatchReviewPtr review;
    QString problem;
    try {
        if (Progress unstoppable; !report.cancelled)
            review = std::make_shared<const BatchReview>(
                reviewBatch(readBatchManifest(request.folder), request.op, unstoppable));
    } catch (const std::exception& failure) {
        problem = tr("The results are whole, but cannot be reviewed: %1").arg(toQt(describe(failure)));
    }
    return [this, report, review, problem, notes = plan.notes] {
        gallery_->setReview(review);
        showReport(report, notes);
        problem_->say(problem);
    };
}

void BatchDialog::addReports(const std::vector<TaskReport>& reports) {
    for (const TaskReport& each : reports) {
        if (each.outcome == TaskOutcome::Failed)
            failures_->addItem(toQt(each.failure));
        for (const std::string& warning : each.warnings)
            warnings_->addItem(toQt(warning));
        for (const std::string& file : each.files)
            addResult(results_->count(), pathText(file), file.ends_with("json") ? "graph" : "image");
    }
    const BatchTally& tally = reports.back().tally;
    bar_->setValue(static_cast<int>(tally.finished()));
    if (tally.secondsLeft && !tasks_.stopRequested())
        status_->say(tally.finished() == tally.total
                         ? tr("Merging the tables…")
                         : tr("About %1 left").arg(toQt(formatDuration(*tally.secondsLeft))));
    showState();
}

void BatchDialog::addResult(int row, const QString& name, const QString& icon) {
    QIcon& shared = icons_[icon];
    if (shared.isNull())
        shared = iconNamed(icon);
    results_->insertItem(row, new QListWidgetItem(shared, name));
}

void BatchDialog::showReport(const BatchReport& report, const std::vector<std::string>& notes) {
    const BatchTally& tally = report.tally;
    QString summary = tr("%1 done, %2 up to date, %3 failed.").arg(tally.done).arg(tally.upToDate).arg(tally.failed);
    if (report.cancelled)
        summary = tr("Cancelled: %1 Start again to continue.").arg(summary);
    if (!notes.empty())
        summary += "\n" + toQt(notes.front());
    if (notes.size() > 1)
        summary += " " + tr("%1 more were left out.").arg(notes.size() - 1);
    if (tally.withWarnings > 0)
        summary += "\n" + tr("Check the warnings for %1 of the files.").arg(tally.withWarnings);
    if (!report.merged.warning.empty())
        warnings_->insertItem(0, asSentence(report.merged.warning));
    if (tally.withNotes > 0)
        summary += "\n" + tr("The file manifest.json has notes for %1 of the files.").arg(tally.withNotes);
    results_->sortItems();
    int row = 0;
    for (const std::filesystem::path& table : report.merged.tables)
        addResult(row++, pathText(table.filename()), "table");
    finish(summary, {});
    if (tally.failed > 0 && tally.failed == tally.finished())
        tabs_->setCurrentWidget(failures_);
    else if (gallery_->review())
        tabs_->setCurrentWidget(gallery_);
}

void BatchDialog::finish(const QString& summary, const QString& failure) {
    if (bar_->maximum() == 0) {
        bar_->setMaximum(1);
        bar_->reset();
    }
    status_->say(summary);
    problem_->say(failure);
    showState();
}

void BatchDialog::showState() {
    form_->setEnabled(!isRunning());
    start_->setEnabled(!isRunning());
    cancel_->setEnabled(isRunning() && !tasks_.stopRequested());
    showFolder_->setEnabled(results_->count() > 0);
    tabs_->setTabEnabled(tabs_->indexOf(gallery_), gallery_->review() != nullptr);
    tabs_->setTabText(tabs_->indexOf(results_), tr("Results (%1)").arg(results_->count()));
    const auto showCount = [this](QListWidget* list, const char* icon) {
        const int tab = tabs_->indexOf(list);
        tabs_->setTabText(tab, tr("%1 (%2)").arg(list->accessibleName()).arg(list->count()));
        if (tabs_->tabIcon(tab).isNull() == (list->count() > 0))
            tabs_->setTabIcon(tab, list->count() > 0 ? iconNamed(icon) : QIcon());
    };
    showCount(warnings_, "warning");
    showCount(failures_, "close");
}

} // namespace gyxel
