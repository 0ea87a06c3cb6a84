#pragma once

#include "app/workbench/window/macro_commands.h"
#include "app/workbench/window/task_runner.h"
#include "app/workbench/window/viewers.h"
#include "app/workbench/window/workspace_files.h"

class QStackedWidget;

namespace gyxel {

class Canvas;
class HelpWindow;
class OperatorList;

/// Lays out the parts of the workbench. Each has its own behaviour, and they communicate through the bus.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// Both must outlive the window. Plugins and macros that the user makes go into `installed`.
    MainWindow(Document& document, Registry& installed);

    WorkspaceFiles& files() { return files_; }
    void offerRecovery() { files_.offerRecovery(*messages_); }

protected:
    void closeEvent(QCloseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    QMenu* createPopupMenu() override { return nullptr; }

private:
    void addPages();
    void addPanels();
    void addWindowCommands();
    void addToolCommands(Registry& installed);
    void designMask();
    void showIconMenu(QPoint onScreen);
    void showHelp();
    void showAbout();
    HelpWindow& help();
    void follow();

    Document& document_;
    Commands commands_;
    Viewers viewers_;
    WorkspaceFiles files_;
    MacroCommands macros_;
    TaskRunner tasks_;
    Canvas* canvas_;
    OperatorList* operators_;
    MessageBar* messages_;
    QStackedWidget* pages_;
    QDockWidget* settings_ = nullptr;
    HelpWindow* help_ = nullptr;
};

} // namespace gyxel
