#pragma once

#include "app/workbench/threads/interface_thread.h"
#include "core/operator/registry.h"

#include <QDialog>
#include <QHash>
#include <QIcon>

class QListWidget;
class QProgressBar;
class QTabWidget;

namespace gyxel {

class BatchForm;
class Gallery;
class Note;
struct BatchOptions;
struct BatchRequest;
struct BatchReport;
struct TaskReport;

/// Runs a macro on many files, off the interface thread, with the results of `gyxel-cli run`. It need not be modal.
/// Closing it asks, then cancels the batch, which can be resumed.
class BatchDialog : public QDialog {
    Q_OBJECT

public:
    /// For a macro or any other operator.
    explicit BatchDialog(const OperatorPtr& op, QWidget* parent = nullptr);
    /// For a macro that is not registered. Throws `MacroError`.
    BatchDialog(const QString& name, const QString& text, const Registry& registry, QWidget* parent = nullptr);

    /// Fills the form in beforehand.
    void setArguments(const Arguments& arguments);
    /// What the chain gave the macro. Its model and its regions can serve all files, and a volume makes volumes of
    /// them.
    void setChainInputs(const std::vector<ValuePtr>& inputs);
    /// Proposes the folder of the first input.
    void proposeFolder(const QString& folder);

    bool isRunning() const { return tasks_.busy(); }
    void reject() override;

signals:
    /// The user wants to see a result: an image, a graph or a table.
    void openRequested(const QString& path);

private:
    QWidget* newOutcomePane();
    void start();
    void cancel();
    Continuation run(const BatchRequest& request, BatchOptions options, RunningTask& task);
    void addReports(const std::vector<TaskReport>& reports);
    void addResult(int row, const QString& name, const QString& icon);
    void showReport(const BatchReport& report, const std::vector<std::string>& notes);
    void finish(const QString& summary, const QString& failure);
    void showState();

    BatchForm* form_;
    QProgressBar* bar_ = nullptr;
    Note* status_ = nullptr;
    Note* problem_ = nullptr;
    QTabWidget* tabs_ = nullptr;
    Gallery* gallery_ = nullptr;
    QListWidget* results_ = nullptr;
    QListWidget* warnings_ = nullptr;
    QListWidget* failures_ = nullptr;
    QPushButton* start_;
    QPushButton* cancel_;
    QPushButton* showFolder_;
    QString folder_;
    QHash<QString, QIcon> icons_;
    TaskQueue tasks_{TaskPolicy::Queued, postToInterface};
};

} // namespace gyxel
