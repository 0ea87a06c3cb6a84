#include "app/workbench/builder/builder.h"

#include "app/workbench/builder/editor/plugin_editor.h"
#include "app/workbench/builder/plugins_dialog.h"
#include "app/workbench/builder/wizard/builder_wizard.h"
#include "app/workbench/builder/wizard/language_page.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "plugins/host/catalogue/plugin_folders.h"

#include <QFileDialog>
#include <QMessageBox>

namespace gyxel {
namespace {

void bringForward(QWidget& window) {
    window.show();
    window.raise();
    window.activateWindow();
}

} // namespace

Builder::Builder(Registry& registry, QWidget* window) : QObject(window), registry_(registry), window_(window) {}

Builder::~Builder() {
    for (const QPointer<QWidget>& window : std::as_const(windows_))
        delete window;
}

template <class Window>
Window* Builder::adopt(Window* window) {
    window->setAttribute(Qt::WA_DeleteOnClose);
    windows_.removeAll(nullptr);
    windows_.append(window);
    return window;
}

void Builder::newPlugin() {
    auto* wizard = adopt(new BuilderWizard(registry_, window_));
    connect(wizard, &QDialog::accepted, this, [this, wizard] { openProject(wizard->folder()); });
    bringForward(*wizard);
}

void Builder::chooseProject() {
    const QString manifest = QFileDialog::getOpenFileName(
        window_, tr("Open a plugin project"), pathText(suggestedProjectFolder("")), tr("Plugins (plugin.json)"));
    if (!manifest.isEmpty())
        openProject(toPath(manifest).parent_path());
}

void Builder::openProject(const std::filesystem::path& project) {
    for (const QPointer<QWidget>& window : std::as_const(windows_)) {
        auto* open = qobject_cast<PluginEditor*>(window);
        if (open && open->isVisible() && sameFolder(open->project(), project))
            return bringForward(*open);
    }
    try {
        auto* editor = adopt(new PluginEditor(registry_, project, window_));
        connect(editor, &PluginEditor::operatorChanged, this, [this](const QString& id) {
            emit operatorChanged(id);
            if (dialog_)
                dialog_->reload();
        });
        bringForward(*editor);
    } catch (const std::exception& failure) {
        auto* message = adopt(
            new QMessageBox(QMessageBox::Warning, tr("Builder"), toQt(describe(failure)), QMessageBox::Close, window_));
        message->setTextFormat(Qt::PlainText);
        message->open();
    }
}

void Builder::showPlugins() {
    if (!dialog_ || !dialog_->isVisible()) {
        dialog_ = adopt(new PluginsDialog(registry_, window_));
        connect(dialog_, &PluginsDialog::operatorChanged, this, &Builder::operatorChanged);
        connect(dialog_, &PluginsDialog::newPluginWanted, this, &Builder::newPlugin);
        connect(dialog_, &PluginsDialog::projectWanted, this, &Builder::openProject);
    }
    dialog_->reload();
    bringForward(*dialog_);
}

} // namespace gyxel
