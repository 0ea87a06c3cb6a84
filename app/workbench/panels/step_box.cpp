#include "app/workbench/panels/step_box.h"

#include "app/workbench/controls/parameter_box.h"
#include "app/workbench/display/diagnostics_text.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/levels/level_feed.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/numbered_edit.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QPlainTextEdit>
#include <QToolButton>

namespace gyxel {
namespace {

QString phaseText(Phase phase, double milliseconds) {
    switch (phase) {
    case Phase::Idle:
        return StepBox::tr("needs an input");
    case Phase::Blocked:
        return StepBox::tr("waiting");
    case Phase::OutOfDate:
        return StepBox::tr("out of date");
    case Phase::Queued:
        return StepBox::tr("queued");
    case Phase::Running:
        return StepBox::tr("running");
    case Phase::Failed:
        return StepBox::tr("failed");
    case Phase::Done:
        break;
    }
    return milliseconds < 1000 ? StepBox::tr("%1 ms").arg(toQt(formatNumber(milliseconds, 2)))
                               : StepBox::tr("%1 s").arg(milliseconds / 1000, 0, 'f', 1);
}

} // namespace

StepBox::StepBox(Document& document, Id step, bool pinned)
    : document_(document), step_(step), title_(newHeading({}, 1.15)), summary_(new Note),
      manual_(new QCheckBox(tr("Manual run"))), timing_(new Note), ranges_(new Note),
      warnings_(new Note({}, Tone::Warning)), notes_(new Note), error_(new Note({}, Tone::Bad)),
      log_(new QPlainTextEdit) {
    const auto newButton = [this](const char* icon, const QString& title, const auto& act) {
        auto* button = new QToolButton(this);
        button->setObjectName(icon);
        button->setIcon(iconNamed(icon));
        button->setAutoRaise(true);
        button->setToolTip(title);
        button->setAccessibleName(title);
        connect(button, &QToolButton::clicked, this, act);
        return button;
    };
    auto* head = new QHBoxLayout;
    head->setSpacing(0);
    head->addWidget(title_, 1);
    head->addWidget(newButton("help", tr("Help on this operator (F1)"),
                              [this] { emit helpWanted(toQt(document_.chain().steps.at(step_).operatorId)); }));
    if (!pinned)
        head->addWidget(newButton("pin", tr("Pin this box in a window of its own"), &StepBox::pinWanted));
    auto* foot = new QHBoxLayout;
    QToolButton* compare = newButton("compare", tr("Compare methods and values side by side"),
                                     [this] { document_.bus().publish(ComparisonWanted{step_}); });
    compare->setText(tr("Compare"));
    compare->setToolButtonStyle(Qt::ToolButtonTextOnly);
    compare->setAutoRaise(false);
    foot->addWidget(compare);
    foot->addWidget(timing_, 1);
    foot->addWidget(newButton("run", tr("Run now"), [this] { activateStep(document_, step_, {}); }));
    timing_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    manual_->setObjectName("manual");
    manual_->setToolTip(tr("Run only when asked, and not at every change"));
    error_->setObjectName("step_error");
    warnings_->setObjectName("step_warnings");
    notes_->setObjectName("step_notes");
    ranges_->setObjectName("reading_ranges");
    ranges_->hide();
    log_->setReadOnly(true);
    log_->setAccessibleName(tr("Log"));
    log_->setFont(codeFont());

    auto* column = new QVBoxLayout(this);
    column->addLayout(head);
    column->addWidget(summary_);
    column->addWidget(ranges_);
    column->addLayout(foot);
    column->addWidget(manual_);
    column->addWidget(warnings_);
    column->addWidget(notes_);
    column->addWidget(error_);
    column->addWidget(log_);
    column->addStretch();

    connect(manual_, &QCheckBox::clicked, this, [this](bool on) {
        document_.change(tr("Toggle manual mode"), [&](Chain& chain) { chain.steps.at(step_).manual = on; });
    });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { showStep(); });
    document.listen<OperatorsChanged>(this, [this](const OperatorsChanged&) { showStep(); });
    document.listen<StepChanged>(this, [this](const StepChanged& message) {
        if (message.step == step_)
            showStep();
    });
    showStep();
}

void StepBox::buildParameters() {
    if (parameters_) {
        parameters_->disconnect(this);
        parameters_->hide();
        parameters_->deleteLater();
    }
    parameters_ = new ParameterBox(op_ ? op_->parameters : std::vector<Parameter>());
    static_cast<QVBoxLayout*>(layout())->insertWidget(2, parameters_);
    summary_->say(op_ ? toQt(op_->summary()) : QString());
    feedLevelSliders(document_, step_, *parameters_);
    findChild<QToolButton*>("compare")->setVisible(op_ && !op_->parameters.empty());
    connect(parameters_, &ParameterBox::released, this, [this] { document_.endGesture(); });
    connect(parameters_, &ParameterBox::changed, this, [this](const QString& name, bool dragging) {
        document_.change(
            tr("Set %1").arg(name), [&](Chain& chain) { chain.steps.at(step_).arguments = parameters_->arguments(); },
            dragging ? Document::Gesture::Ongoing : Document::Gesture::Single);
    });
    connect(parameters_, &ParameterBox::exposeToggled, this, [this](const QString& name, bool on) {
        document_.change(tr("Expose %1").arg(name), [&](Chain& chain) {
            auto& exposed = chain.steps.at(step_).exposed;
            if (on)
                exposed[name.toStdString()] = name.toStdString();
            else
                exposed.erase(name.toStdString());
        });
    });
}

void StepBox::showStep() {
    const auto found = document_.chain().steps.find(step_);
    if (found == document_.chain().steps.end())
        return;
    const ChainStep& step = found->second;
    if (const OperatorPtr op = document_.operatorOf(step_); std::exchange(op_, op) != op || !parameters_)
        buildParameters();
    title_->setText(document_.titleOf(step_));
    manual_->setChecked(step.manual);
    // The readings stay during a run, so that the controls do not blink.
    if (const auto result = document_.evaluator().stepStatus(step_).result) {
        const Diagnostics& diagnostics = result->outcome.diagnostics;
        readings_ = diagnostics.readingsOn(0);
        const QString ranges = readingRanges(diagnostics.readings);
        ranges_->say(ranges.isEmpty() ? ranges : tr("%1. The value above is that of page 1.").arg(ranges));
        ranges_->setToolTip(asPlainTip(readingsByPage(diagnostics.readings)));
    }
    const ValuePtr first = step.inputs.empty() ? nullptr : document_.valueOf(step.inputs[0]);
    parameters_->setCalibration(firstCalibration({first}), axesOf(first).isVolume);
    const auto* image = as<Image>(first);
    parameters_->setChannels(image && image->kind() == Kind::Colour && image->channels().empty()
                                 ? std::vector<std::string>{"red", "green", "blue"}
                                 : axesOf(first).channels);
    parameters_->setArguments(step.arguments, readings_);
    std::set<std::string> exposed;
    for (const auto& entry : step.exposed)
        exposed.insert(entry.first);
    parameters_->setExposed(exposed);
    showStatus();
}

void StepBox::showStatus() {
    const StepStatus status = document_.evaluator().stepStatus(step_);
    const Result none;
    const Result& result = status.result ? *status.result : none;
    timing_->setText(phaseText(status.phase, result.milliseconds));
    warnings_->say(warningText(result.outcome.diagnostics.warningSentences()));
    notes_->say(toQt(join(result.outcome.diagnostics.notes, "\n")));
    error_->say(asSentence(result.error));
    log_->setHidden(result.details.empty());
    log_->setPlainText(toQt(result.details));
}

} // namespace gyxel
