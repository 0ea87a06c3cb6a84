#pragma once

#include "app/workbench/document/document.h"
#include "app/workbench/window/batch_reviews.h"
#include "app/workbench/window/commands.h"

class QMainWindow;

namespace gyxel {

class Recorder;
struct MacroProgram;

/// The Macro menu: recording, folding and unfolding, editing, saving, and running on a folder.
class MacroCommands : public QObject {
    Q_OBJECT

public:
    MacroCommands(Document& document, Registry& installed, QMainWindow& window);

    void addCommands(Commands& commands);
    /// Closes the running batches and the macro editors, each of which may ask first.
    bool mayClose();

private:
    void startRecording();
    void stopRecording();

    /// The selected icons; for one icon the chain that passes through it; for none the whole canvas.
    std::set<Id> chosenPart() const;
    std::shared_ptr<const MacroProgram> selectedMacro() const;
    /// Whether the selection is one step, which calls a macro.
    bool isMacroAlone() const;
    void foldPart();
    void unfoldSelected();
    void editSelected();
    void saveMacro();
    void copyAsPython();
    void runBatch();

    Document& document_;
    Registry& installed_;
    QMainWindow& window_;
    BatchReviews reviews_{document_, window_};
    QAction* record_ = nullptr;
    Recorder* recorder_ = nullptr;
};

} // namespace gyxel
