#pragma once

#include "app/workbench/document/document.h"
#include "app/workbench/window/commands.h"

#include <QPointer>

class QDockWidget;
class QMainWindow;

namespace gyxel {

class MacroEditor;
struct MacroProgram;

/// The Macro menu: recording, folding and unfolding, editing, saving, and running on a folder.
class MacroCommands : public QObject {
    Q_OBJECT

public:
    MacroCommands(Document& document, Registry& installed, QMainWindow& window);

    void addCommands(Commands& commands);
    /// Closes the macro editors, each of which may ask about its text.
    bool mayClose();

private:
    struct NamedText {
        std::string id;
        std::string text;
    };

    void startRecording();
    void stopRecording();
    /// The recording so far; empty if it holds no step.
    std::string recordedText() const;

    /// The selected icons; for one icon the chain that passes through it; for none the whole canvas.
    std::set<Id> chosenPart() const;
    std::shared_ptr<const MacroProgram> selectedMacro() const;
    /// Adds a macro to the workspace, with an icon that has no inputs yet.
    void addMacro(const NamedText& macro, const QString& title);
    void foldPart();
    void unfoldSelected();
    void editSelected();
    void applyText(Id step, const std::string& text);
    void saveMacro();
    void runBatch();

    Document& document_;
    Registry& installed_;
    QMainWindow& window_;
    QAction* record_ = nullptr;
    /// The chain as it was when the recording began.
    std::shared_ptr<const Chain> start_;
    QPointer<QDockWidget> recordingPanel_;
};

} // namespace gyxel
