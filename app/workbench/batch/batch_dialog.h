#pragma once

#include "core/operator/registry.h"

#include <QDialog>
#include <QHash>
#include <QIcon>
#include <QTimer>

class QListWidget;
class QProgressBar;
class QTabWidget;

namespace gyxel {

class BatchForm;
class Note;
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
    ~BatchDialog() override;

    /// Fills the form in beforehand.
    void setArguments(const Arguments& arguments);

    bool isRunning() const { return job_ != nullptr; }
    void reject() override;

signals:
    /// The user wants to see a result: an image, a graph or a table.
    void openRequested(const QString& path);

private:
    struct Job;

    QWidget* newOutcomePane();
    void start();
    void cancel();
    void collectNews();
    void addNews(const TaskReport& news);
    void addResult(int row, const QString& name, const QString& icon);
    void finish();
    void showState();

    BatchForm* form_;
    QProgressBar* bar_ = nullptr;
    Note* status_ = nullptr;
    Note* problem_ = nullptr;
    QTabWidget* tabs_ = nullptr;
    QListWidget* results_ = nullptr;
    QListWidget* failures_ = nullptr;
    QPushButton* start_;
    QPushButton* cancel_;
    QPushButton* showFolder_;
    QString folder_;
    QHash<QString, QIcon> icons_;
    QTimer poll_;
    std::unique_ptr<Job> job_;
};

} // namespace gyxel
