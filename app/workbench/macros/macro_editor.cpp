#include "app/workbench/macros/macro_editor.h"

#include "app/workbench/display/diagnostics_text.h"
#include "app/workbench/display/thumbnail.h"
#include "app/workbench/macros/code_view.h"
#include "app/workbench/macros/stepper.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/macro/macro_file.h"
#include "core/macro/macro_text.h"

#include <QAction>
#include <QBoxLayout>
#include <QListWidget>
#include <QToolButton>

namespace gyxel {
namespace {

constexpr QSize stepPictureSize(112, 84);

} // namespace

MacroEditor::MacroEditor(const Registry& registry, QWidget* parent)
    : QWidget(parent), registry_(registry), code_(new CodeView(registry)),
      stepper_(new MacroStepper(stepPictureSize, this)), error_(new Note({}, Tone::Bad)),
      warnings_(new Note({}, Tone::Warning)), hint_(new Note), values_(new QListWidget) {
    code_->setObjectName("code");
    error_->setObjectName("error");
    warnings_->setObjectName("warnings");
    hint_->setObjectName("hint");
    values_->setObjectName("values");
    values_->setAccessibleName(tr("Values of the steps"));
    values_->setViewMode(QListView::IconMode);
    values_->setMovement(QListView::Static);
    values_->setWrapping(false);
    values_->setIconSize(stepPictureSize);
    values_->setSpacing(4);
    values_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    values_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    values_->setFixedHeight(stepPictureSize.height() + 2 * fontMetrics().height() + 36);
    buttons_ = newButtonRow();

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 6, 6, 6);
    column->addWidget(buttons_);
    column->addWidget(code_, 1);
    for (QWidget* part : std::initializer_list<QWidget*>{error_, warnings_, hint_, values_}) {
        column->addWidget(part);
        part->hide();
    }
    setFocusProxy(code_);

    checkDelay_.setSingleShot(true);
    checkDelay_.setInterval(400);
    connect(&checkDelay_, &QTimer::timeout, this, &MacroEditor::check);
    connect(code_, &QPlainTextEdit::textChanged, this, &MacroEditor::handleEdit);
    connect(code_, &QPlainTextEdit::cursorPositionChanged, this, &MacroEditor::showSignature);
    connect(stepper_, &MacroStepper::stateChanged, this, &MacroEditor::showState);
    connect(stepper_, &MacroStepper::stepped, this, &MacroEditor::addValues);
    connect(stepper_, &MacroStepper::failed, this, [this](int line, const QString& why) { showError({line, 1}, why); });
    connect(values_, &QListWidget::activated, this, [this](const QModelIndex& index) {
        const auto [name, value] = shownValues_.at(index.row());
        if (value)
            emit openRequested(name, value);
    });
    showState();
}

QWidget* MacroEditor::newButtonRow() {
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins({});
    const auto add = [&](const char* name, const QString& title, const QString& icon, const QKeySequence& key,
                         const QString& tip, const std::function<void()>& act) {
        auto* action = new QAction(iconNamed(icon), title, this);
        action->setShortcut(key);
        action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
        action->setToolTip(tip + " (" + key.toString(QKeySequence::NativeText) + ")");
        connect(action, &QAction::triggered, this, act);
        addAction(action);
        auto* button = new QToolButton;
        button->setObjectName(name);
        button->setDefaultAction(action);
        button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        button->setAutoRaise(true);
        layout->addWidget(button);
        return action;
    };
    step_ = add("step", tr("Step"), "redo", Qt::Key_F10, tr("Try the next line on the selected images"),
                [this] { advance(false); });
    run_ = add("run", tr("Run"), "run", Qt::Key_F8, tr("Try all the lines that are left"), [this] { advance(true); });
    reset_ = add("reset", tr("Reset"), "stop", Qt::SHIFT | Qt::Key_F8, tr("Stop, and go back to the first line"),
                 [this] { restart(); });
    layout->addStretch();
    add("apply", tr("Apply"), "save", Qt::CTRL | Qt::Key_Return, tr("Make this text the macro"), [this] { apply(); });
    return row;
}

void MacroEditor::setName(std::string id, std::filesystem::path file) {
    id_ = std::move(id);
    file_ = std::move(file);
    checkDelay_.start();
}

void MacroEditor::setText(const QString& text) {
    code_->setPlainText(text);
    if (code_->isReadOnly())
        code_->moveCursor(QTextCursor::End);
    check();
}

QString MacroEditor::text() const {
    return code_->toPlainText();
}

bool MacroEditor::isModified() const {
    return code_->document()->isModified();
}

void MacroEditor::setReadOnly(bool readOnly) {
    code_->setReadOnly(readOnly);
    buttons_->setVisible(!readOnly);
    restart();
    check();
}

void MacroEditor::handleEdit() {
    // New colours are announced as a change of text too.
    if (QString now = text(); now != seenText_) {
        seenText_ = std::move(now);
        restart();
        showSignature();
        showError({}, {});
        checkDelay_.start();
    }
}

void MacroEditor::showSignature() {
    if (!code_->isReadOnly() && !stepper_->started())
        hint_->say(code_->signatureAtCursor());
}

bool MacroEditor::check() {
    checkDelay_.stop();
    program_.reset();
    showError({}, {});
    if (code_->isReadOnly())
        return false;
    try {
        const std::string bytes = text().toStdString();
        program_ = macroOf(file_.empty() ? macroOperator(id_, readMacro(bytes), registry_)
                                         : loadMacro(file_, bytes, registry_));
    } catch (const MacroError& error) {
        const TextPosition at = error.position();
        showError(at, at.line == 0 ? toQt(error.cause())
                                   : tr("Line %1, column %2: %3").arg(at.line).arg(at.column).arg(toQt(error.cause())));
    } catch (const std::exception& failure) {
        showError({}, toQt(describe(failure)));
    }
    return program_ != nullptr;
}

void MacroEditor::showError(TextPosition at, const QString& message) {
    code_->markError(at);
    error_->say(message.left(1).toUpper() + message.mid(1));
}

void MacroEditor::apply() {
    if (check()) {
        code_->document()->setModified(false);
        emit applied(text());
    } else if (code_->markedError().line > 0) {
        code_->setTextCursor(code_->cursorAt(code_->markedError()));
        code_->setFocus();
    }
}

void MacroEditor::advance(bool toTheEnd) {
    if (stepper_->nextLine() == 0) {
        restart();
        if (!check())
            return;
        const std::vector<Port>& ports = program_->declaration.inputs;
        Trial trial = askTrial_ ? askTrial_() : Trial();
        trial.inputs.resize(ports.size());
        for (std::size_t port = 0; port < ports.size(); ++port) {
            if (!trial.inputs[port] && !ports[port].isOptional)
                return hint_->say(
                    tr("To try the macro, select a value for its input “%1” first.").arg(toQt(ports[port].name)));
        }
        std::erase_if(trial.arguments,
                      [&](const auto& given) { return !program_->declaration.findParameter(given.first); });
        try {
            stepper_->start(program_, std::move(trial.inputs), trial.arguments);
        } catch (const Error& error) {
            showError({}, toQt(error.what()));
        }
    }
    stepper_->advance(toTheEnd);
}

void MacroEditor::restart() {
    stepper_->reset();
    shownValues_.clear();
    warningsSoFar_.clear();
    warnings_->say({});
    values_->clear();
    values_->hide();
    hint_->say({});
    showState();
}

void MacroEditor::addValues(int line, const std::vector<SteppedValue>& values, const Diagnostics& diagnostics) {
    for (const SteppedValue& each : values) {
        auto* item = new QListWidgetItem(pictureIcon(each.thumbnail, stepPictureSize),
                                         each.name + "\n" + captionOf(*each.value), values_);
        item->setToolTip(asPlainTip(tr("%1, from line %2. Double-click to open it.").arg(each.name).arg(line)));
        shownValues_.emplace_back(each.name, each.value);
    }
    // Beyond half the memory budget, the oldest values keep only their pictures.
    std::uint64_t held = 0;
    for (int row = values_->count() - 1; row >= 0; --row) {
        auto& [name, value] = shownValues_[row];
        held += value ? byteCount(*value) : 0;
        if (held > memoryBudget() / 2 && row + 1 < values_->count()) {
            value.reset();
            values_->item(row)->setToolTip(asPlainTip(tr("The value of %1 was released to save memory.").arg(name)));
        }
    }
    values_->show();
    values_->scrollToItem(values_->item(values_->count() - 1));
    hint_->say(toQt(join(diagnostics.notes, " ")));
    for (const std::string& warning : diagnostics.warningSentences())
        warningsSoFar_.push_back(tr("Line %1: %2").arg(QString::number(line), toQt(warning)).toStdString());
    warnings_->say(warningText(warningsSoFar_));
}

void MacroEditor::showState() {
    const bool idle = !stepper_->busy() && !code_->isReadOnly();
    step_->setEnabled(idle);
    run_->setEnabled(idle);
    reset_->setEnabled(stepper_->started() || values_->count() > 0);
    code_->markNextStep(stepper_->nextLine());
}

} // namespace gyxel
