#include "app/workbench/document/document.h"

#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/chain/editing.h"
#include "core/workspace/layout.h"

#include <utility>

namespace gyxel {

/// One step of undo: the workspace before and after. These share their sources, so this is small.
class Document::Change : public QUndoCommand {
public:
    Change(Document& document, const QString& title, std::shared_ptr<const Workspace> result, int gesture)
        : QUndoCommand(title), before(document.workspace_), after(std::move(result)), document_(document),
          gesture_(gesture) {}

    int id() const override { return gesture_; }
    void undo() override { document_.adopt(before); }
    void redo() override { document_.adopt(after); }

    bool mergeWith(const QUndoCommand* next) override {
        after = static_cast<const Change*>(next)->after;
        setObsolete(*after == *before);
        return true;
    }

    std::shared_ptr<const Workspace> before;
    std::shared_ptr<const Workspace> after;

private:
    Document& document_;
    int gesture_;
};

Document::Document(const Registry& installed)
    : installed_(installed), operators_(installed), workspace_(std::make_shared<const Workspace>()), saved_(workspace_),
      evaluator_(registry(), bus_, postToInterface) {
    history_.setUndoLimit(1000);
    deferredSubmit_.setSingleShot(true);
    connect(&deferredSubmit_, &QTimer::timeout, this, &Document::submit);
    listen<ActivityChanged>(this, [this](const ActivityChanged& activity) {
        if (!activity.busy && deferredSubmit_.isActive())
            deferredSubmit_.start(0);
    });
}

Document::~Document() = default;

void Document::announce(const QString& text, Announcement::Severity severity) {
    bus_.publish(Announcement{text, severity});
}

bool Document::attempt(const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const std::exception& failure) {
        announce(asSentence(describe(failure)), Announcement::Severity::Failure);
        return false;
    }
}

bool Document::change(const QString& title, const std::function<void(Workspace&)>& edit, Gesture gesture) {
    const auto changed = std::make_shared<Workspace>(*workspace_);
    changed->skipIds(lastId_);
    const auto editAndCheck = [&] {
        edit(*changed);
        changed->order();
        placeNewIcons(*changed);
    };
    if (!attempt(editAndCheck))
        return false;
    if (gesture == Gesture::Single)
        endGesture();
    if (*changed == *workspace_)
        return true;
    inGesture_ = gesture == Gesture::Ongoing;
    history_.push(new Change(*this, title, changed, inGesture_ ? gesture_ : -1));
    if (!inGesture_)
        trimHistory();
    return true;
}

void Document::endGesture() {
    ++gesture_;
    inGesture_ = false;
    if (deferredSubmit_.isActive())
        submit();
}

void Document::reset(Workspace workspace) {
    placeNewIcons(workspace);
    endGesture();
    fileTasks_.cancelReads();
    history_.clear();
    adopt(std::make_shared<const Workspace>());
    lastId_ = Id::None;
    saved_ = std::make_shared<const Workspace>(std::move(workspace));
    adopt(saved_);
    bus_.publish(WorkspaceReplaced{});
}

void Document::markSaved(std::shared_ptr<const Workspace> saved) {
    saved_ = std::move(saved);
    bus_.publish(ChainChanged{});
}

void Document::adopt(std::shared_ptr<const Workspace> workspace) {
    const auto before = std::exchange(workspace_, std::move(workspace));
    lastId_ = std::max(lastId_, workspace_->lastId());
    const bool otherMacros = before->macros != workspace_->macros;
    if (otherMacros)
        registerMacros();
    const bool deselected = std::erase_if(selection_, [&](Id id) { return !workspace_->contains(id); }) > 0;
    for (const Id id : before->ids()) {
        if (!workspace_->contains(id))
            bus_.publish(IconRemoved{id});
    }
    bus_.publish(ChainChanged{});
    for (const auto& [id, node] : workspace_->data) {
        if (before->contains(id) && before->displayOf(id) != workspace_->displayOf(id))
            bus_.publish(DisplayChanged{id});
    }
    if (otherMacros)
        bus_.publish(OperatorsChanged{});
    if (deselected)
        bus_.publish(SelectionChanged{});
    constexpr int longestWait = 150;
    if (!inGesture_ || !evaluator_.busy())
        submit();
    else if (!deferredSubmit_.isActive())
        deferredSubmit_.start(longestWait);
}

void Document::submit() {
    deferredSubmit_.stop();
    evaluator_.submit(*workspace_);
}

void Document::trimHistory() {
    std::set<const Source*> counted;
    std::uint64_t bytes = 0;
    const auto count = [&](const Chain& chain) {
        for (const auto& [id, node] : chain.data) {
            if (node.source && counted.insert(node.source.get()).second)
                bytes += byteCount(*node.source->value());
        }
    };
    count(*workspace_);
    bytes = 0;
    for (int index = history_.count() - 1; index >= 0; --index) {
        // QUndoStack cannot drop its oldest commands, but it skips obsolete ones.
        auto* step = const_cast<Change*>(static_cast<const Change*>(history_.command(index)));
        if (step->isObsolete())
            break;
        count(*step->before);
        if (bytes > memoryBudget() / 4 && index < history_.count() - 1) {
            step->setObsolete(true);
            step->setText(tr("(beyond the memory budget)"));
            step->before = step->after = nullptr;
        }
    }
}

void Document::registerMacros() {
    for (const auto& [id, error] : operators_.update(workspace_->macros))
        announce(tr("The macro %1 cannot run: %2").arg(toQt(id), toQt(error)), Announcement::Severity::Failure);
}

void Document::reloadOperators() {
    registerMacros();
    change(tr("Update operators"), [this](Chain& chain) {
        for (const auto& [id, step] : chain.steps) {
            if (const OperatorPtr op = registry().find(step.operatorId)) {
                trimStep(chain, id, *op);
                completeStep(chain, id, *op);
            }
        }
    });
    bus_.publish(OperatorsChanged{});
    submit();
}

OperatorPtr Document::operatorOf(Id step) const {
    const auto found = workspace_->steps.find(step);
    return found == workspace_->steps.end() ? nullptr : registry().find(found->second.operatorId);
}

QString Document::titleOf(Id icon) const {
    if (const auto node = workspace_->data.find(icon); node != workspace_->data.end())
        return toQt(node->second.name);
    const auto step = workspace_->steps.find(icon);
    if (step == workspace_->steps.end())
        return {};
    const OperatorPtr op = operatorOf(icon);
    return toQt(!step->second.name.empty() ? step->second.name : op ? op->title : step->second.operatorId);
}

ValuePtr Document::currentValueOf(Id node) const {
    const DataStatus status = evaluator_.dataStatus(node);
    return status.current ? status.value : nullptr;
}

void Document::cancel() {
    fileTasks_.cancelReads();
    evaluator_.cancel();
}

void Document::select(std::vector<Id> icons) {
    std::erase_if(icons, [&](Id id) { return !workspace_->contains(id); });
    if (std::exchange(selection_, icons) != icons)
        bus_.publish(SelectionChanged{});
}

void Document::selectAndReveal(std::vector<Id> icons) {
    select(std::move(icons));
    bus_.publish(RevealWanted{selection_});
}

std::vector<Id> Document::selectedData() const {
    std::vector<Id> data;
    for (const Id icon : selection_) {
        if (workspace_->data.contains(icon)) {
            data.push_back(icon);
            continue;
        }
        const std::vector<Id>& outputs = workspace_->steps.at(icon).outputs;
        const auto first = std::ranges::find_if(outputs, [](Id output) { return output != Id::None; });
        if (first != outputs.end() && std::ranges::find_first_of(outputs, selection_) == outputs.end())
            data.push_back(*first);
    }
    return data;
}

std::vector<Id> Document::pickedData() const {
    std::vector<Id> data = selection_;
    std::erase_if(data, [&](Id icon) { return !workspace_->data.contains(icon); });
    return data;
}

Id Document::selectedStep() const {
    if (selection_.empty())
        return Id::None;
    return workspace_->steps.contains(selection_.back()) ? selection_.back()
                                                         : workspace_->producerOf(selection_.back());
}

} // namespace gyxel
