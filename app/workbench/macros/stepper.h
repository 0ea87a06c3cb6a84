#pragma once

#include "app/workbench/threads/interface_thread.h"
#include "core/macro/program.h"
#include "core/operator/diagnostics.h"

#include <QImage>
#include <QObject>

namespace gyxel {

class MacroRun;

/// One named result of a step.
struct SteppedValue {
    QString name;
    ValuePtr value;
    QImage thumbnail;
};

/// Runs a macro step by step, off the interface thread. Its signals come on that thread, and none from a run that has
/// been reset.
class MacroStepper : public QObject {
    Q_OBJECT

public:
    MacroStepper(QSize thumbnailSize, QObject* parent);

    /// Gets ready for the first step. Throws `UsageError`.
    void start(const std::shared_ptr<const MacroProgram>& program, std::vector<ValuePtr> inputs,
               const Arguments& arguments);
    /// Runs the next step, or all that are left.
    void advance(bool toTheEnd);
    /// Cancels what is running, without waiting for it.
    void reset();

    bool started() const { return run_ != nullptr; }
    bool busy() const { return tasks_.busy(); }
    /// The line of the step that runs or is next; 0 before the start and after the last step.
    int nextLine() const;

signals:
    void stepped(int line, const std::vector<SteppedValue>& values, const gyxel::Diagnostics& diagnostics);
    void failed(int line, const QString& message);
    void stateChanged();

private:
    QSize thumbnailSize_;
    std::shared_ptr<const MacroProgram> program_;
    /// Only the tasks look inside it.
    std::shared_ptr<MacroRun> run_;
    std::size_t next_ = 0;
    TaskQueue tasks_{TaskPolicy::LatestWins, postToInterface};
};

} // namespace gyxel
