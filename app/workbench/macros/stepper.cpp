#include "app/workbench/macros/stepper.h"

#include "app/workbench/display/thumbnail.h"
#include "app/workbench/theme/strings.h"
#include "core/macro/macro_run.h"

namespace gyxel {

MacroStepper::MacroStepper(QSize thumbnailSize, QObject* parent) : QObject(parent), thumbnailSize_(thumbnailSize) {}

void MacroStepper::start(const std::shared_ptr<const MacroProgram>& program, std::vector<ValuePtr> inputs,
                         const Arguments& arguments) {
    reset();
    run_ = std::make_shared<MacroRun>(program, std::move(inputs), arguments);
    program_ = program;
    emit stateChanged();
}

void MacroStepper::advance(bool toTheEnd) {
    const int line = nextLine();
    if (busy() || line == 0)
        return;
    const auto runStep = [this, line, toTheEnd, run = run_,
                          names = program_->macro.steps[next_].results](RunningTask& task) -> Continuation {
        const Outcome outcome = run->step(task.progress);
        std::vector<SteppedValue> values;
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (names[i].text != "_")
                values.push_back(
                    {toQt(names[i].text), outcome.values[i], thumbnailOf(*outcome.values[i], thumbnailSize_)});
        }
        return [this, line, toTheEnd, values, diagnostics = outcome.diagnostics] {
            ++next_;
            emit stepped(line, values, diagnostics);
            if (toTheEnd)
                advance(true);
            emit stateChanged();
        };
    };
    tasks_.start(runStep, [this, line](const std::string& message) {
        reset();
        emit failed(line, toQt(message));
    });
    emit stateChanged();
}

void MacroStepper::reset() {
    tasks_.cancel();
    run_.reset();
    program_.reset();
    next_ = 0;
    emit stateChanged();
}

int MacroStepper::nextLine() const {
    return program_ && next_ < program_->steps.size() ? program_->macro.steps[next_].operatorId.at.line : 0;
}

} // namespace gyxel
