#pragma once

#include "core/operator/registry.h"

#include <QPointer>
#include <QWidget>

#include <filesystem>

namespace gyxel {

class PluginEditor;
class PluginsDialog;

/// The workbench's plugin windows: the wizard, an editor for each open project, and the Plugins dialog.
/// They are destroyed with this object.
class Builder : public QObject {
    Q_OBJECT

public:
    /// `registry` must outlive this object. Its windows belong to `window`.
    Builder(Registry& registry, QWidget* window);
    ~Builder() override;

    void newPlugin();
    /// Asks for a project, and opens it.
    void chooseProject();
    void openProject(const std::filesystem::path& project);
    void showPlugins();

signals:
    /// The registry has gained, replaced or lost this operator.
    void operatorChanged(const QString& id);

private:
    template <class Window>
    Window* adopt(Window* window);

    Registry& registry_;
    QWidget* window_;
    QList<QPointer<QWidget>> windows_;
    QPointer<PluginsDialog> dialog_;
};

} // namespace gyxel
