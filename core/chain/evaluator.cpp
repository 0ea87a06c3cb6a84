#include "core/chain/evaluator.h"

#include "core/base/detailed_error.h"
#include "core/base/limits.h"

#include <algorithm>
#include <chrono>
#include <iterator>
#include <utility>

namespace gyxel {
namespace {

std::shared_ptr<const Result> failure(std::string error) {
    return std::make_shared<const Result>(Result{.error = std::move(error)});
}

std::string missingOperator(const std::string& id) {
    return "the operator '" + id + "' is missing; install the plugin or macro that provides it";
}

using Computation = std::function<Outcome(Progress&)>;

/// Applies the edits one after another, and keeps the last value and all diagnostics.
Outcome applyEdits(Outcome outcome, const std::vector<std::pair<OperatorPtr, Edit>>& edits, Progress& progress) {
    for (const auto& [op, edit] : edits) {
        progress.check();
        const Outcome next = gyxel::invoke(*op, outcome.values, edit.arguments(), progress);
        outcome.values = {next.values.front()};
        outcome.diagnostics.add(next.diagnostics);
    }
    return outcome;
}

/// Null if cancelled.
std::shared_ptr<const Result> compute(const Computation& computation, Progress& progress) {
    const auto start = std::chrono::steady_clock::now();
    const auto result = std::make_shared<Result>();
    try {
        result->outcome = computation(progress);
    } catch (const std::exception& error) {
        if (progress.cancelled())
            return nullptr;
        result->error = describe(error);
        if (const auto* detailed = dynamic_cast<const DetailedError*>(&error))
            result->details = detailed->details();
    }
    result->milliseconds = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    return result;
}

template <class Status>
std::vector<Id> changedBetween(const std::map<Id, Status>& before, const std::map<Id, Status>& after) {
    std::vector<Id> changed;
    for (const auto& [id, status] : after) {
        if (const auto old = before.find(id); old == before.end() || old->second != status)
            changed.push_back(id);
    }
    return changed;
}

} // namespace

struct Evaluator::Job {
    Key key = 0;
    /// `Id::None` for the edits of a data node.
    Id step = Id::None;
    Computation computation;
    double fraction = 0;
};

/// One evaluation pass over the chain, which finds the status of everything and the first job to do.
class Evaluator::Pass {
public:
    explicit Pass(Evaluator& owner) : owner_(owner) {
        std::set<Id> produced;
        for (const auto& entry : owner.chain_.steps)
            produced.insert(entry.second.outputs.begin(), entry.second.outputs.end());
        for (const auto& [id, node] : owner.chain_.data) {
            if (!produced.contains(id))
                visitNode(id, node.source ? node.source->value() : nullptr);
        }
        for (const Id id : owner.order_)
            visitStep(id, owner.chain_.steps.at(id));
    }

    std::map<Id, StepStatus> steps;
    std::map<Id, DataStatus> data;
    std::map<Id, Key> keys;
    std::set<Key> pending;
    std::shared_ptr<Job> next;

private:
    void want(Job job) {
        pending.insert(job.key);
        if (!next)
            next = std::make_shared<Job>(std::move(job));
    }

    void leaveOutOfDate(Id node, bool expected, std::string error = {}) {
        data[node] = {owner_.dataStatus(node).value, false, expected, std::move(error)};
    }

    /// Edits are keyed by their history and not by the value before them, so only the last needs to stay in the cache.
    void visitNode(Id id, const ValuePtr& value) {
        const DataNode& node = owner_.chain_.data.at(id);
        const std::vector<Edit>& edits = node.edits;
        std::vector<Key> history{owner_.cache_.identity(value)};
        std::vector<std::pair<OperatorPtr, Edit>> calls;
        for (const Edit& edit : edits) {
            const OperatorPtr op = owner_.registry_.find(edit.operatorId());
            if (!op)
                return leaveOutOfDate(id, false, missingOperator(edit.operatorId()));
            history.push_back(owner_.cache_.keyOf(op, edit.argumentHash(), {history.back()}));
            calls.emplace_back(op, edit);
        }
        Outcome known{std::vector(value ? 1 : 0, value)};
        std::size_t done = edits.size();
        for (; done > 0; --done) {
            if (const auto result = owner_.cache_.find(history[done])) {
                if (!result->error.empty())
                    return leaveOutOfDate(id, false, result->error);
                known = result->outcome;
                break;
            }
        }
        if (done == edits.size()) {
            std::vector<std::string> warnings = node.source ? node.source->warnings() : std::vector<std::string>();
            std::ranges::copy(known.diagnostics.warningSentences(), std::back_inserter(warnings));
            const bool hasValue = !known.values.empty();
            data[id] = {hasValue ? known.values.front() : nullptr, hasValue, false, {}, std::move(warnings)};
            return;
        }
        calls.erase(calls.begin(), calls.begin() + static_cast<std::ptrdiff_t>(done));
        want({history.back(), Id::None,
              [known, calls](Progress& progress) { return applyEdits(known, calls, progress); }});
        leaveOutOfDate(id, true);
    }

    void visitStep(Id id, const ChainStep& step) {
        const StepStatus& status = steps[id] = statusOf(id, step);
        for (std::size_t port = 0; port < step.outputs.size(); ++port) {
            const Id output = step.outputs[port];
            if (output == Id::None)
                continue;
            if (status.phase == Phase::Done && port < status.result->outcome.values.size())
                visitNode(output, status.result->outcome.values[port]);
            else if (status.phase == Phase::Idle)
                data[output] = {};
            else
                leaveOutOfDate(output, status.phase == Phase::Queued || status.phase == Phase::Running);
        }
    }

    StepStatus statusOf(Id id, const ChainStep& step) {
        const OperatorPtr op = owner_.registry_.find(step.operatorId);
        if (!op)
            return {Phase::Failed, 0, failure(missingOperator(step.operatorId))};
        const bool waitsForUser = step.manual && !owner_.requested_.contains(id);
        std::vector<ValuePtr> inputs(op->inputs.size());
        std::vector<Key> inputKeys;
        std::optional<Phase> obstacle;
        for (std::size_t port = 0; port < inputs.size(); ++port) {
            const Id input = port < step.inputs.size() ? step.inputs[port] : Id::None;
            if (input == Id::None && !op->inputs[port].isOptional)
                return {Phase::Idle};
            if (input != Id::None) {
                const DataStatus& from = data.at(input);
                inputs[port] = from.value;
                if (!from.current && obstacle != Phase::Blocked)
                    obstacle = !from.expected ? Phase::Blocked : waitsForUser ? Phase::OutOfDate : Phase::Queued;
            }
            inputKeys.push_back(owner_.cache_.identity(inputs[port]));
        }
        if (obstacle)
            return {*obstacle};

        const Key key = keys[id] = owner_.cache_.keyOf(op, hashOf(step.arguments), inputKeys);
        if (auto result = owner_.cache_.find(key))
            return {result->error.empty() ? Phase::Done : Phase::Failed, 0, result};
        if (waitsForUser || (owner_.cancelled_.contains(key) && !owner_.requested_.contains(id)))
            return {Phase::OutOfDate};
        want({key, id, [op, inputs, arguments = step.arguments](Progress& progress) {
                  return gyxel::invoke(*op, inputs, arguments, progress);
              }});
        const auto& job = owner_.job_;
        if (job ? job->key == key && !owner_.tasks_.stopRequested() : next->key == key)
            return {Phase::Running, job ? job->fraction : 0};
        return {Phase::Queued};
    }

    Evaluator& owner_;
};

Evaluator::Evaluator(const Registry& registry, Bus& bus, TaskQueue::Post post)
    : registry_(registry), bus_(bus), tasks_(TaskPolicy::Queued, std::move(post)) {}

void Evaluator::submit(Chain chain) {
    order_ = chain.order();
    chain_ = std::move(chain);
    update();
}

void Evaluator::run(Id step) {
    if (!chain_.steps.contains(step))
        return;
    if (const auto key = keys_.find(step); key != keys_.end())
        cache_.forget(key->second);
    requested_.insert(step);
    for (const Id output : chain_.steps.at(step).outputs) {
        for (const Id ancestor : chain_.ancestors(output))
            requested_.insert(chain_.producerOf(ancestor));
    }
    update();
}

void Evaluator::cancel() {
    cancelled_.insert(pending_.begin(), pending_.end());
    requested_.clear();
    update();
}

Id Evaluator::runningStep() const {
    return job_ && stepStatus(job_->step).phase == Phase::Running ? job_->step : Id::None;
}

StepStatus Evaluator::stepStatus(Id step) const {
    const auto found = steps_.find(step);
    return found == steps_.end() ? StepStatus{} : found->second;
}

DataStatus Evaluator::dataStatus(Id node) const {
    const auto found = data_.find(node);
    return found == data_.end() ? DataStatus{} : found->second;
}

void Evaluator::update() {
    Pass pass(*this);
    const std::vector<Id> changedSteps = changedBetween(steps_, pass.steps);
    const std::vector<Id> changedData = changedBetween(data_, pass.data);
    steps_ = std::move(pass.steps);
    data_ = std::move(pass.data);
    keys_ = std::move(pass.keys);
    pending_ = std::move(pass.pending);
    std::erase_if(requested_, [&](Id step) {
        const Phase phase = stepStatus(step).phase;
        return phase != Phase::Queued && phase != Phase::Running;
    });
    std::erase_if(cancelled_, [&](Key key) {
        return pending_.contains(key) || std::ranges::none_of(keys_, [&](const auto& e) { return e.second == key; });
    });
    // Results of earlier settings make undo instant. They and the undo history get a quarter of the budget each.
    constexpr std::uint64_t enough = std::uint64_t{512} << 20;
    cache_.trim(std::min(memoryBudget() / 4, enough));

    if (job_ && !pending_.contains(job_->key))
        tasks_.requestStop();
    if (!job_ && pass.next)
        launch(pass.next);

    for (const Id node : changedData)
        bus_.publish(DataChanged{node});
    for (const Id step : changedSteps)
        bus_.publish(StepChanged{step});
    if (std::exchange(announcedBusy_, busy()) != busy())
        bus_.publish(ActivityChanged{busy()});
}

void Evaluator::launch(const std::shared_ptr<Job>& job) {
    job_ = job;
    const auto finish = [this](const std::shared_ptr<const Result>& result) {
        if (result)
            cache_.store(job_->key, result, job_->step == Id::None);
        job_.reset();
        update();
    };
    const auto work = [job, finish](RunningTask& task) -> Continuation {
        return [finish, result = compute(job->computation, task.progress)] { finish(result); };
    };
    const auto showProgress = [this](double fraction) {
        if (const Id step = runningStep(); step != Id::None) {
            steps_[step].fraction = job_->fraction = fraction;
            bus_.publish(StepChanged{step});
        }
    };
    tasks_.start(work, [finish](const std::string& message) { finish(failure(message)); }, showProgress);
}

} // namespace gyxel
