#include "app/workbench/window/macro_commands.h"

#include "app/startup/startup.h"
#include "app/workbench/batch/batch_dialog.h"
#include "app/workbench/document/transfer.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/macros/macro_editor.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/window/file_dialogs.h"
#include "app/workbench/window/fold_dialog.h"
#include "core/chain/editing.h"
#include "core/files/atomic_file.h"
#include "core/macro/macro_file.h"
#include "core/macro/macro_text.h"

#include <QCloseEvent>
#include <QDir>
#include <QDockWidget>
#include <QMainWindow>
#include <QMessageBox>

namespace gyxel {
namespace {

/// Writes beside a macro file those macros of the workspace that it calls, where it will look for them.
void writeCalledMacros(const std::filesystem::path& file, const MacroProgram& program, const Chain& chain) {
    for (const std::string& id : program.calledMacros) {
        const auto called = chain.macros.find(id);
        if (called == chain.macros.end())
            continue;
        const std::filesystem::path beside = file.parent_path() / (id + ".gxm");
        if (beside == file ||
            (exists(beside) && readBytes(beside, called->second.size() + (1 << 20)) != called->second))
            throw Error(beside.string() +
                        ": the macro calls another of this name; save it under another name or in another folder");
        writeBytes(beside, called->second);
    }
}

/// A macro editor in a window of its own, which asks before edits are lost.
class MacroWindow : public MacroEditor {
public:
    MacroWindow(const Registry& registry, QWidget& owner) : MacroEditor(registry, &owner) {
        setWindowFlag(Qt::Window);
        setAttribute(Qt::WA_DeleteOnClose);
    }

protected:
    void closeEvent(QCloseEvent* event) override {
        const QString question =
            MacroCommands::tr("The text of the macro has changes that are not applied. Discard them?");
        event->setAccepted(!isModified() ||
                           QMessageBox::warning(this, windowTitle(), question,
                                                QMessageBox::Discard | QMessageBox::Cancel) == QMessageBox::Discard);
    }
};

} // namespace

MacroCommands::MacroCommands(Document& document, Registry& installed, QMainWindow& window)
    : document_(document), installed_(installed), window_(window) {}

void MacroCommands::addCommands(Commands& commands) {
    const auto hasSteps = [this] {
        return !document_.chain().steps.empty() ||
               std::ranges::any_of(document_.chain().data, [](const auto& d) { return !d.second.edits.empty(); });
    };
    const auto isMacro = [this] { return selectedMacro() != nullptr; };
    const auto writeNew = [this] {
        const std::string id = freeOperatorId(document_, "my_macro");
        addMacro({id, "gyxel 1\n# Finds the bright objects.\ninput image\n\nmask = threshold(image)\noutput mask\n"},
                 tr("New macro"));
        editSelected();
    };
    record_ = commands.add({"record",
                            tr("&Record"),
                            [this] { start_ ? stopRecording() : startRecording(); },
                            {Qt::CTRL | Qt::Key_R},
                            "record"});
    record_->setCheckable(true);
    commands.add(
        {"fold", tr("&Fold into a macro…"), [this] { foldPart(); }, {Qt::CTRL | Qt::Key_G}, "macro", hasSteps});
    commands.add({"unfold",
                  tr("&Unfold onto the canvas"),
                  [this] { unfoldSelected(); },
                  {Qt::CTRL | Qt::SHIFT | Qt::Key_G},
                  nullptr,
                  isMacro});
    commands.add({"new_macro", tr("&Write a new macro…"), writeNew});
    commands.add({"edit_macro", tr("&Edit its text…"), [this] { editSelected(); }, {}, "pencil", isMacro});
    commands.add(
        {"save_macro", tr("&Save as a macro…"), [this] { saveMacro(); }, {Qt::CTRL | Qt::Key_M}, "macro", hasSteps});
    commands.add({"batch", tr("Run on a f&older…"), [this] { runBatch(); }, {Qt::CTRL | Qt::Key_B}, "batch", hasSteps});
}

void MacroCommands::startRecording() {
    start_ = document_.snapshot();
    record_->setText(tr("Stop &recording"));
    auto* text = new MacroEditor(document_.registry());
    text->setReadOnly(true);
    recordingPanel_ = new QDockWidget(tr("Recording"), &window_);
    recordingPanel_->setObjectName("recording");
    recordingPanel_->setFeatures(QDockWidget::DockWidgetMovable | QDockWidget::DockWidgetFloatable);
    recordingPanel_->setWidget(text);
    window_.addDockWidget(Qt::RightDockWidgetArea, recordingPanel_);
    recordingPanel_->show();
    window_.resizeDocks({recordingPanel_}, {window_.height() * 2 / 5}, Qt::Vertical);
    const auto follow = [this, text](const ChainChanged&) {
        const std::string recorded = recordedText();
        text->setText(recorded.empty() ? "gyxel 1\n# " + tr("Work as usual: each step appears here.") : toQt(recorded));
    };
    document_.listen<ChainChanged>(text, follow);
    follow({});
}

std::string MacroCommands::recordedText() const {
    const Chain& chain = document_.chain();
    const std::set<Id> part = recordedPart(*start_, chain, document_.registry());
    try {
        return part.empty() ? "" : writeMacro(fold(chain, part, endsOf(chain, part), document_.registry()).macro);
    } catch (const Error& error) {
        document_.announce(asSentence(error.what()));
        return {};
    }
}

void MacroCommands::stopRecording() {
    const std::string text = recordedText();
    delete recordingPanel_;
    start_.reset();
    record_->setText(tr("&Record"));
    if (text.empty())
        return document_.announce(tr("Nothing was recorded."));
    addMacro({freeOperatorId(document_, "recording"), text}, tr("Record a macro"));
    document_.announce(tr("To replay it, select images and double-click its icon."));
}

void MacroCommands::addMacro(const NamedText& macro, const QString& title) {
    Id step = Id::None;
    document_.change(title, [&](Chain& chain) {
        chain.macros[macro.id] = macro.text;
        step = addStep(chain, macroOperator(macro.id, readMacro(macro.text), document_.registry()), {});
    });
    document_.select({step});
    document_.bus().publish(RevealWanted{document_.selection()});
}

std::set<Id> MacroCommands::chosenPart() const {
    const Chain& chain = document_.chain();
    std::vector<Id> icons = document_.selection().empty() ? chain.ids() : document_.selection();
    if (const std::vector<Id> data = document_.selectedData(); icons.size() == 1 && !data.empty()) {
        std::ranges::copy(chain.downstream({icons.front()}), std::back_inserter(icons));
        std::ranges::copy(chain.ancestors(data.front()), std::back_inserter(icons));
    }
    std::set<Id> part = partOf(chain, {icons.begin(), icons.end()}, document_.registry());
    if (part.empty())
        document_.announce(
            tr("The selection holds no step that has its inputs; select a chain, or nothing for the whole canvas."),
            Announcement::Weight::Notice);
    return part;
}

std::shared_ptr<const MacroProgram> MacroCommands::selectedMacro() const {
    const OperatorPtr op = document_.operatorOf(document_.selectedStep());
    return op ? macroOf(*op) : nullptr;
}

void MacroCommands::foldPart() {
    const std::set<Id> part = chosenPart();
    FoldDialog dialog(document_, part, FoldDialog::Purpose::Replace, &window_);
    if (part.empty() || dialog.exec() != QDialog::Accepted)
        return;
    Id step = Id::None;
    document_.change(tr("Fold"), [&](Chain& chain) {
        const Folded folded = dialog.folded();
        chain.macros[dialog.macroId()] = writeMacro(folded.macro);
        step = collapse(chain, part, folded, macroOperator(dialog.macroId(), folded.macro, document_.registry()));
    });
    document_.select({step});
    document_.bus().publish(RevealWanted{document_.selection()});
}

void MacroCommands::unfoldSelected() {
    std::set<Id> icons;
    document_.change(tr("Unfold"),
                     [&](Chain& chain) { icons = unfold(chain, document_.selectedStep(), *selectedMacro()); });
    document_.select({icons.begin(), icons.end()});
    document_.bus().publish(RevealWanted{document_.selection()});
}

void MacroCommands::applyText(Id step, const std::string& text) {
    document_.change(tr("Edit macro"), [&](Chain& chain) {
        // An installed macro stays as it is; this workspace gets a copy.
        std::string& edited = chain.steps.at(step).operatorId;
        const OperatorPtr before = document_.registry().find(edited);
        if (!chain.macros.contains(edited))
            edited = freeOperatorId(document_, edited);
        const Operator op = macroOperator(edited, readMacro(text), document_.registry());
        chain.macros[op.id] = text;
        for (auto& [id, call] : chain.steps) {
            if (call.operatorId != op.id)
                continue;
            // A setting that was at the old default follows the new one.
            std::erase_if(call.arguments, [&](const auto& given) {
                const Parameter* old = before ? before->findParameter(given.first) : nullptr;
                return !op.findParameter(given.first) || (old && old->defaultValue == given.second);
            });
            call.inputs.resize(op.inputs.size());
            completeStep(chain, id, op);
        }
    });
}

void MacroCommands::editSelected() {
    const Id step = document_.selectedStep();
    const auto program = selectedMacro();
    if (!program)
        return;
    auto* editor = new MacroWindow(document_.registry(), window_);
    editor->setWindowTitle(tr("Macro %1").arg(document_.titleOf(step)));
    editor->setName(program->declaration.id, program->path);
    editor->setText(toQt(program->text));
    const auto giveInputs = [this, editor, step](const DatumChanged&) {
        std::vector<ValuePtr> inputs;
        for (const Id input :
             document_.chain().contains(step) ? document_.chain().steps.at(step).inputs : std::vector<Id>())
            inputs.push_back(document_.currentValueOf(input));
        editor->setInputs(inputs);
    };
    giveInputs({});
    document_.listen<DatumChanged>(editor, [this, step, giveInputs](const DatumChanged& message) {
        if (document_.chain().contains(step) &&
            std::ranges::count(document_.chain().steps.at(step).inputs, message.datum) > 0)
            giveInputs(message);
    });
    connect(editor, &MacroEditor::applied, this, [this, step](const QString& text) {
        if (document_.chain().steps.contains(step))
            applyText(step, text.toStdString());
        else
            addMacro({freeOperatorId(document_, "my_macro"), text.toStdString()}, tr("New macro"));
    });
    connect(editor, &MacroEditor::openRequested, this, [this](const QString& name, const ValuePtr& value) {
        Id copy = Id::None;
        const auto source = std::make_shared<const Source>(LoadedValue{*value});
        document_.change(tr("Keep %1").arg(name),
                         [&](Chain& chain) { copy = addSource(chain, source, name.toStdString()); });
        document_.bus().publish(ViewWanted{copy});
    });
    editor->resize(860, 540);
    editor->show();
}

void MacroCommands::saveMacro() {
    NamedText macro;
    if (const auto program = selectedMacro();
        program && document_.selection() == std::vector{document_.selectedStep()}) {
        macro = {program->declaration.id, program->text};
    } else {
        const std::set<Id> part = chosenPart();
        FoldDialog dialog(document_, part, FoldDialog::Purpose::Save, &window_);
        if (part.empty() || dialog.exec() != QDialog::Accepted)
            return;
        macro = {dialog.macroId(), writeMacro(dialog.folded().macro)};
    }
    QDir().mkpath(pathText(userMacroFolder()));
    const std::filesystem::path file = toPath(askFileToSave(
        &window_, tr("Save macro"), pathText(userMacroFolder() / macro.id), {{tr("Gyxel macro"), "gxm"}}));
    const auto write = [&] {
        writeCalledMacros(file, *macroOf(loadMacro({}, macro.text, document_.registry())), document_.chain());
        writeBytes(file, macro.text);
    };
    if (file.empty() || !document_.await(write))
        return;
    document_.announce(tr("Saved %1").arg(pathText(file)));
    if (file.parent_path() != userMacroFolder())
        return;
    for (const std::string& problem : reloadMacros(installed_))
        document_.announce(asSentence(problem), Announcement::Weight::Notice);
    document_.reloadOperators();
}

void MacroCommands::runBatch() {
    const auto held = document_.snapshot();
    const Chain& chain = *held;
    Id call = selectedMacro() && document_.selection() == std::vector{document_.selectedStep()}
                  ? document_.selectedStep()
                  : Id::None;
    std::set<Id> part = call == Id::None ? chosenPart() : std::set<Id>();
    // The files of the folder take the place of a made picture.
    for (const auto& [id, step] : chain.steps) {
        if (step.operatorId == "synthesize" && part.erase(id) > 0)
            std::erase_if(part, [&](Id datum) { return chain.producerOf(datum) == id; });
    }
    const auto isStep = [&](Id icon) { return chain.steps.contains(icon); };
    const auto isEdited = [&](Id icon) { return !isStep(icon) && !chain.data.at(icon).edits.empty(); };
    if (selectedMacro() && std::ranges::count_if(part, isStep) == 1 && std::ranges::none_of(part, isEdited))
        call = document_.selectedStep();

    NamedText macro;
    Arguments arguments;
    if (call != Id::None) {
        arguments = chain.steps.at(call).arguments;
    } else {
        FoldDialog dialog(document_, part, FoldDialog::Purpose::Batch, &window_);
        if (part.empty() || dialog.exec() != QDialog::Accepted)
            return;
        macro = {dialog.macroId(), writeMacro(dialog.folded().macro)};
    }
    auto* dialog = call != Id::None ? new BatchDialog(document_.operatorOf(call), &window_)
                                    : new BatchDialog(toQt(macro.id), toQt(macro.text), document_.registry(), &window_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setArguments(arguments);
    connect(dialog, &BatchDialog::openRequested, this,
            [this](const QString& file) { importFiles(document_, {toPath(file)}); });
    dialog->show();
}

bool MacroCommands::mayClose() {
    return std::ranges::all_of(window_.findChildren<MacroEditor*>(Qt::FindDirectChildrenOnly), &QWidget::close);
}

} // namespace gyxel
