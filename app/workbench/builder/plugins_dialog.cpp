#include "app/workbench/builder/plugins_dialog.h"

#include "app/workbench/builder/wizard/language_page.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "core/base/folders.h"
#include "plugins/host/catalogue/plugin_folders.h"
#include "plugins/host/project/build.h"

#include <QBoxLayout>
#include <QDir>
#include <QHeaderView>
#include <QMenu>
#include <QMessageBox>
#include <QPushButton>
#include <QTreeWidget>

namespace gyxel {
namespace {

/// The folder with the source code of an entry; empty if there is none.
std::filesystem::path projectOfEntry(const PluginEntry& entry) {
    const auto recorded = recordedProject(entry.folder);
    auto project = recorded.empty() ? entry.folder : recorded;
    const bool hasLanguage = entry.manifest && entry.manifest->language;
    std::error_code ignored;
    const bool editable =
        exists(project / (hasLanguage ? infoOf(*entry.manifest->language).sourceFile : manifestFile), ignored);
    return editable ? project : std::filesystem::path();
}

/// The reason without the folder, which the dialog shows separately.
QString shortProblem(const PluginEntry& entry) {
    const QString folder = pathText(entry.folder);
    const QString problem = toQt(entry.problem).remove(folder + ": ").remove(folder + "/");
    return problem.startsWith(toQt(manifestFile)) ? problem + "." : asSentence(problem.toStdString());
}

} // namespace

PluginsDialog::PluginsDialog(Registry& registry, QWidget* parent)
    : QDialog(parent), registry_(registry), list_(new QTreeWidget), details_(new Note),
      problem_(new Note({}, Tone::Bad)) {
    setWindowTitle(tr("Plugins"));
    list_->setObjectName("plugin_list");
    list_->setAccessibleName(tr("Plugins"));
    list_->setHeaderLabels({tr("Plugin"), tr("Language"), tr("State")});
    list_->setRootIsDecorated(false);
    list_->header()->resizeSection(0, 190);
    details_->setObjectName("plugin_details");
    problem_->setObjectName("plugin_problem");

    auto* bar = new QHBoxLayout;
    const auto addButton = [&](const QString& text, const char* name, const std::function<void()>& action) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        button->setAutoDefault(false);
        bar->addWidget(button);
        if (action)
            connect(button, &QPushButton::clicked, this, action);
        return button;
    };
    addButton(tr("&New…"), "new_plugin", [this] { emit newPluginWanted(); });
    addButton(tr("E&xamples"), "examples", {})->setMenu(newExamplesMenu());
    edit_ = addButton(tr("&Edit…"), "edit_plugin", [this] { emit projectWanted(projectOfEntry(*selected())); });
    remove_ = addButton(tr("Re&move"), "remove_plugin", [this] { removeSelected(); });
    bar->addStretch();
    addButton(tr("&Reload"), "reload_plugins", [this] { reload(); });
    addButton(tr("&Close"), "close", [this] { accept(); });

    auto* layout = new QVBoxLayout(this);
    layout->addWidget(list_, 1);
    layout->addWidget(problem_);
    layout->addWidget(details_);
    layout->addLayout(bar);
    connect(list_, &QTreeWidget::currentItemChanged, this, &PluginsDialog::showSelected);
    connect(list_, &QTreeWidget::itemActivated, edit_, &QPushButton::click);
    resize(820, 440);
}

void PluginsDialog::reload() {
    const PluginScan scan = loadPlugins(registry_);
    list_->clear();
    entries_ = scan.entries;
    for (const PluginEntry& entry : entries_) {
        QString language;
        if (entry.manifest)
            language = entry.manifest->language ? toQt(infoOf(*entry.manifest->language).title) : tr("Program");
        const bool loaded = entry.problem.empty();
        auto* item =
            new QTreeWidgetItem(list_, {toQt(entry.name()), language, loaded ? tr("Loaded") : shortProblem(entry)});
        if (!loaded)
            item->setIcon(2, iconNamed("warning"));
    }
    showSelected();
    for (const std::string& id : scan.changedIds)
        emit operatorChanged(toQt(id));
}

const PluginEntry* PluginsDialog::selected() const {
    const int row = list_->indexOfTopLevelItem(list_->currentItem());
    return row < 0 ? nullptr : &entries_.at(row);
}

void PluginsDialog::showSelected() {
    const PluginEntry* entry = selected();
    edit_->setEnabled(entry && !projectOfEntry(*entry).empty());
    remove_->setEnabled(entry && !recordedProject(entry->folder).empty());
    problem_->say(entry && !entry->problem.empty() ? shortProblem(*entry) : QString());
    if (entry) {
        const QString summary = entry->manifest ? toQt(entry->manifest->declaration.summary()) : QString();
        return details_->say((summary + "\n" + pathText(entry->folder)).trimmed());
    }
    QStringList folders;
    for (const auto& folder : pluginFolders())
        folders << pathText(folder);
    details_->say(tr("Plugins load from %1.").arg(folders.join(", ")));
}

void PluginsDialog::removeSelected() {
    const PluginEntry entry = *selected();
    // If its project has been deleted, the installed copy is the only one.
    if (projectOfEntry(entry).empty() &&
        QMessageBox::question(this, tr("Plugins"),
                              tr("Its project no longer exists, so it cannot be built again. Remove it?")) !=
            QMessageBox::Yes)
        return;
    try {
        uninstallPlugin(entry.folder);
        reload();
        details_->say(tr("Removed %1. Building its project installs it again.").arg(toQt(entry.name())));
    } catch (const Error& error) {
        problem_->say(toQt(error.what()));
    }
}

QMenu* PluginsDialog::newExamplesMenu() {
    auto* menu = new QMenu(this);
    const auto examples = shareFolder() / "examples";
    for (const QString& name : QDir(pathText(examples)).entryList(QDir::Dirs | QDir::NoDotAndDotDot, QDir::Name)) {
        const auto example = examples / toPath(name);
        try {
            const Manifest manifest = readManifest(example);
            const QString language = manifest.language ? toQt(infoOf(*manifest.language).title) : tr("Program");
            menu->addAction(tr("%1 (%2)").arg(toQt(manifest.declaration.title), language), this,
                            [this, example] { copyExample(example); });
        } catch (const Error&) {
            menu->addAction(tr("%1 (damaged)").arg(name))->setEnabled(false);
        }
    }
    return menu;
}

void PluginsDialog::copyExample(const std::filesystem::path& example) {
    const auto project = suggestedProjectFolder(example.filename().string());
    try {
        create_directories(project);
        using std::filesystem::copy_options;
        copy(example, project, copy_options::recursive | copy_options::skip_existing);
    } catch (const std::filesystem::filesystem_error& failure) {
        return problem_->say(
            tr("Cannot copy the example to %1: %2.").arg(pathText(project), toQt(failure.code().message())));
    }
    emit projectWanted(project);
}

} // namespace gyxel
