#pragma once

#include "plugins/host/catalogue/loading.h"

#include <QDialog>

class QMenu;
class QTreeWidget;

namespace gyxel {

class Note;

/// Lists what the plugin folders hold, with the reason for each plugin that is not loaded.
class PluginsDialog : public QDialog {
    Q_OBJECT

public:
    /// Empty until `reload`. `registry` must outlive it.
    explicit PluginsDialog(Registry& registry, QWidget* parent = nullptr);

    /// Reads the plugin folders again, into the registry and the list.
    void reload();

signals:
    /// This operator has been added, replaced or removed.
    void operatorChanged(const QString& id);
    void newPluginWanted();
    void projectWanted(const std::filesystem::path& project);

private:
    /// Null if none is selected.
    const PluginEntry* selected() const;
    void showSelected();
    void removeSelected();
    QMenu* newExamplesMenu();
    void copyExample(const std::filesystem::path& example);

    Registry& registry_;
    std::vector<PluginEntry> entries_;
    QTreeWidget* list_;
    Note* details_;
    Note* problem_;
    QPushButton* edit_;
    QPushButton* remove_;
};

} // namespace gyxel
