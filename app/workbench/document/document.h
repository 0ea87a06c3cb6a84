#pragma once

#include "app/workbench/document/file_tasks.h"
#include "app/workbench/document/messages.h"
#include "core/chain/evaluator.h"
#include "core/folding/embedding.h"
#include "core/workspace/workspace.h"

#include <QTimer>
#include <QUndoStack>

namespace gyxel {

/// An open workspace: the chain, its history, its values and the selection. Windows read it, change it through
/// `change`, and learn of changes on its bus.
class Document : public QObject {
    Q_OBJECT

public:
    /// Changes made in one gesture, such as a drag, are one step of undo.
    enum class Gesture { Single, Ongoing };

    explicit Document(const Registry& installed);
    ~Document() override;

    Bus& bus() { return bus_; }
    /// Calls `listener` with each such message for as long as `owner` lives.
    template <class Message, class Listener>
    void listen(QObject* owner, Listener listener) {
        connect(owner, &QObject::destroyed, [kept = bus_.subscribe<Message>(std::move(listener))] {});
    }
    void announce(const QString& text, Announcement::Severity severity = Announcement::Severity::Status);
    /// Calls `action`. If it throws, announces why and returns false.
    bool attempt(const std::function<void()>& action);

    const Workspace& workspace() const { return *workspace_; }
    const Chain& chain() const { return *workspace_; }
    std::shared_ptr<const Workspace> snapshot() const { return workspace_; }
    /// Lets `edit` change a copy of the workspace, places its new icons, and records that as one step of undo named
    /// `title`. If `edit` throws, it announces why, changes nothing and returns false.
    bool change(const QString& title, const std::function<void(Workspace&)>& edit, Gesture gesture = Gesture::Single);
    void endGesture();
    /// Starts again with `workspace`, with no history.
    void reset(Workspace workspace);
    QUndoStack& history() { return history_; }
    bool isModified() const { return !saved_ || *saved_ != *workspace_; }
    /// Null means that the work is not saved anywhere.
    void markSaved(std::shared_ptr<const Workspace> saved);

    /// The installed operators and the workspace's macros.
    const Registry& registry() const { return operators_.registry(); }
    const Registry& installed() const { return installed_; }
    /// Call after the installed operators have changed: what uses them runs again.
    void reloadOperators();
    /// Null if the icon is not a step, or its operator is missing.
    OperatorPtr operatorOf(Id step) const;
    QString titleOf(Id icon) const;

    Evaluator& evaluator() { return evaluator_; }
    const Evaluator& evaluator() const { return evaluator_; }
    /// The newest value, which may be out of date or null.
    ValuePtr valueOf(Id node) const { return evaluator_.dataStatus(node).value; }
    /// Null unless it is up to date.
    ValuePtr currentValueOf(Id node) const;
    FileTasks& fileTasks() { return fileTasks_; }
    /// Whether values are being computed, or files read or written.
    bool isBusy() const { return evaluator_.busy() || deferredSubmit_.isActive() || fileTasks_.count() > 0; }
    /// Stops the evaluator and the reading of files.
    void cancel();

    /// In the order in which the user picked them.
    const std::vector<Id>& selection() const { return selection_; }
    void select(std::vector<Id> icons);
    /// Also scrolls the canvas to them.
    void selectAndReveal(std::vector<Id> icons);
    /// The selection as data: a step stands for its first output, unless one of its outputs is selected too.
    std::vector<Id> selectedData() const;
    /// The selected icons that are data.
    std::vector<Id> pickedData() const;
    /// The step that the last selected icon is or comes from; `Id::None` if there is none.
    Id selectedStep() const;

    /// The metric that new steps start with; empty for each operator's default.
    std::string preferredMetric;

private:
    class Change;

    void adopt(std::shared_ptr<const Workspace> workspace);
    void registerMacros();
    void submit();
    void trimHistory();

    const Registry& installed_;
    ChainOperators operators_;
    Bus bus_;
    std::shared_ptr<const Workspace> workspace_;
    std::shared_ptr<const Workspace> saved_;
    /// The id of an icon that undo removed is not used again, because a window may still hold it.
    Id lastId_ = Id::None;
    std::vector<Id> selection_;
    QUndoStack history_;
    int gesture_ = 0;
    bool inGesture_ = false;
    /// During a drag, lets the running step finish before the next begins, so that results keep coming.
    QTimer deferredSubmit_;
    Evaluator evaluator_;
    FileTasks fileTasks_{bus_};
};

} // namespace gyxel
