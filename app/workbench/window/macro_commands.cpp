#include "app/workbench/window/macro_commands.h"

#include "app/startup/startup.h"
#include "app/workbench/batch/batch_dialog.h"
#include "app/workbench/controls/file_dialogs.h"
#include "app/workbench/document/own_macros.h"
#include "app/workbench/document/region_edits.h"
#include "app/workbench/document/transfer.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/window/fold_dialog.h"
#include "app/workbench/window/macro_window.h"
#include "app/workbench/window/modal_task.h"
#include "app/workbench/window/recorder.h"
#include "core/files/atomic_file.h"
#include "core/folding/python_script.h"
#include "core/macro/macro_file.h"
#include "core/macro/macro_text.h"
#include "core/workspace/icons.h"

#include <QClipboard>
#include <QDir>
#include <QGuiApplication>
#include <QMainWindow>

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
            throw Error(
                beside.string() +
                ": the macro calls a different macro with this name; save it under another name or in another folder");
        writeBytes(beside, called->second);
    }
}

struct NamedFold {
    std::string id;
    Folded folded;
};

/// Unset if `part` is empty or the user cancels.
std::optional<NamedFold> askHowToFold(const Document& document, const std::set<Id>& part, FoldDialog::Purpose purpose,
                                      QWidget& window) {
    if (part.empty())
        return std::nullopt;
    FoldDialog dialog(document, part, purpose, &window);
    if (dialog.exec() != QDialog::Accepted)
        return std::nullopt;
    return NamedFold{dialog.macroId(), dialog.folded()};
}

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
        addMacro(document_, "my_macro",
                 "gyxel 1\n# Finds the bright objects.\ninput image\n\nmask = threshold(image)\noutput mask\n",
                 tr("New macro"));
        editSelected();
    };
    record_ = commands.add({"record",
                            tr("&Record"),
                            [this] { recorder_ ? stopRecording() : startRecording(); },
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
    commands.add({"edit_macro",
                  tr("&Edit its text…"),
                  [this] { editSelected(); },
                  {},
                  "pencil",
                  [this] { return macroTextOf(document_, document_.selectedStep()).has_value(); }});
    commands.add(
        {"save_macro", tr("&Save as a macro…"), [this] { saveMacro(); }, {Qt::CTRL | Qt::Key_M}, "macro", hasSteps});
    commands.add({"copy_python", tr("Copy as &Python"), [this] { copyAsPython(); }, {}, "copy", hasSteps});
    commands.add({"batch", tr("Run on a f&older…"), [this] { runBatch(); }, {Qt::CTRL | Qt::Key_B}, "batch", hasSteps});
    commands.add({"review", tr("Re&view a batch…"), [this] { reviews_.askForFolder(); }});
}

void MacroCommands::startRecording() {
    record_->setText(tr("Stop &recording"));
    recorder_ = new Recorder(document_, window_);
    window_.addDockWidget(Qt::RightDockWidgetArea, recorder_);
    recorder_->show();
    window_.resizeDocks({recorder_}, {window_.height() * 2 / 5}, Qt::Vertical);
}

void MacroCommands::stopRecording() {
    const std::string text = recorder_->recordedText();
    delete std::exchange(recorder_, nullptr);
    record_->setText(tr("&Record"));
    if (text.empty())
        document_.announce(tr("Nothing was recorded."));
    else if (addMacro(document_, "recording", text, tr("Record a macro")) != Id::None)
        document_.announce(tr("To replay it, select images and double-click its icon."));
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
        document_.announce(tr("No selected step has all its inputs; select a chain, or nothing for the whole canvas."),
                           Announcement::Severity::Note);
    return part;
}

std::shared_ptr<const MacroProgram> MacroCommands::selectedMacro() const {
    const OperatorPtr op = document_.operatorOf(document_.selectedStep());
    return op ? macroOf(*op) : nullptr;
}

bool MacroCommands::isMacroAlone() const {
    return selectedMacro() && document_.selection() == std::vector{document_.selectedStep()};
}

void MacroCommands::foldPart() {
    const std::set<Id> part = chosenPart();
    const auto chosen = askHowToFold(document_, part, FoldDialog::Purpose::Replace, window_);
    if (!chosen)
        return;
    Id step = Id::None;
    document_.change(tr("Fold"), [&](Workspace& workspace) {
        workspace.macros[chosen->id] = writeMacro(chosen->folded.macro);
        step = collapseIcons(workspace, part, chosen->folded,
                             macroOperator(chosen->id, chosen->folded.macro, document_.registry()));
    });
    document_.selectAndReveal({step});
}

void MacroCommands::unfoldSelected() {
    std::set<Id> icons;
    document_.change(tr("Unfold"), [&](Workspace& workspace) {
        icons = unfoldIcons(workspace, document_.selectedStep(), *selectedMacro());
    });
    document_.selectAndReveal({icons.begin(), icons.end()});
}

void MacroCommands::editSelected() {
    if (macroTextOf(document_, document_.selectedStep()))
        (new MacroWindow(document_, document_.selectedStep(), window_))->show();
}

void MacroCommands::saveMacro() {
    std::string id;
    std::string text;
    if (isMacroAlone()) {
        id = selectedMacro()->declaration.id;
        text = selectedMacro()->text;
    } else if (const auto chosen = askHowToFold(document_, chosenPart(), FoldDialog::Purpose::Save, window_)) {
        id = chosen->id;
        text = writeMacro(chosen->folded.macro);
    } else {
        return;
    }
    QDir().mkpath(pathText(userMacroFolder()));
    const std::filesystem::path file = toPath(
        askFileToSave(&window_, tr("Save macro"), pathText(userMacroFolder() / id), {{tr("Gyxel macro"), "gxm"}}));
    const auto write = [&, held = document_.snapshot()] {
        writeCalledMacros(file, *macroOf(loadMacro({}, text, document_.registry())), *held);
        writeBytes(file, text);
    };
    if (file.empty() || !runModalTask(document_, write))
        return;
    document_.announce(tr("Saved %1").arg(pathText(file)));
    if (file.parent_path() == userMacroFolder())
        reloadInstalledMacros(document_, installed_);
}

void MacroCommands::copyAsPython() {
    const std::set<Id> part = chosenPart();
    if (part.empty())
        return;
    QGuiApplication::clipboard()->setText(toQt(writePythonScript(document_.chain(), part, document_.registry())));
    document_.announce(tr("Copied the chain as a Python script."));
}

void MacroCommands::runBatch() {
    const auto held = document_.snapshot();
    const Chain& chain = *held;
    std::set<Id> part = isMacroAlone() ? std::set<Id>() : chosenPart();
    // The files of the folder take the place of a synthetic picture.
    for (const auto& [id, step] : chain.steps) {
        if (step.operatorId == "synthesize" && part.erase(id) > 0)
            std::erase_if(part, [&](Id node) { return chain.producerOf(node) == id; });
    }
    const auto isStep = [&](Id icon) { return chain.steps.contains(icon); };
    const auto isEdited = [&](Id icon) { return !isStep(icon) && !chain.data.at(icon).edits.empty(); };
    BatchDialog* dialog = nullptr;
    std::vector<Id> inputs;
    if (isMacroAlone() ||
        (selectedMacro() && std::ranges::count_if(part, isStep) == 1 && std::ranges::none_of(part, isEdited))) {
        const OperatorPtr op = document_.operatorOf(document_.selectedStep());
        const Arguments arguments = op->complete(chain.steps.at(document_.selectedStep()).arguments);
        dialog = new BatchDialog(op, &window_);
        dialog->setArguments(arguments);
        inputs = chain.steps.at(document_.selectedStep()).inputs;
    } else if (const auto chosen = askHowToFold(document_, part, FoldDialog::Purpose::Batch, window_)) {
        dialog =
            new BatchDialog(toQt(chosen->id), toQt(writeMacro(chosen->folded.macro)), document_.registry(), &window_);
        // The macro repeats the edits of these, so it must not get them as they are now.
        inputs = chosen->folded.inputs;
        std::ranges::replace_if(
            inputs, [&](Id node) { return part.contains(node) && holdsRegions(document_, node); }, Id::None);
    } else {
        return;
    }
    std::vector<ValuePtr> values(inputs.size());
    std::ranges::transform(inputs, values.begin(), [&](Id node) { return document_.currentValueOf(node); });
    dialog->setChainInputs(values);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &BatchDialog::openRequested, this,
            [this](const QString& file) { importFiles(document_, {toPath(file)}); });
    reviews_.follow(*dialog);
    dialog->show();
}

bool MacroCommands::mayClose() {
    const auto isOverOrCloses = [](BatchDialog* batch) { return !batch->isRunning() || batch->close(); };
    return std::ranges::all_of(window_.findChildren<BatchDialog*>(), isOverOrCloses) &&
           std::ranges::all_of(window_.findChildren<MacroWindow*>(), &QWidget::close);
}

} // namespace gyxel
