#pragma once

#include "app/workbench/threads/interface_thread.h"
#include "core/operator/registry.h"

#include <QWidget>

#include <filesystem>

class QComboBox;
class QMenu;
class QPushButton;

namespace gyxel {

class BuildLog;
class CodePane;
class Note;

/// The window in which a plugin's project is edited and built. Edits are saved on building, on changing file and on
/// closing.
class PluginEditor : public QWidget {
    Q_OBJECT

public:
    /// `registry` must outlive it. Throws an `Error` if `project` holds no plugin.json.
    PluginEditor(Registry& registry, const std::filesystem::path& project, QWidget* parent = nullptr);
    ~PluginEditor() override;

    const std::filesystem::path& project() const { return project_; }

signals:
    /// A build has put this operator into the registry.
    void operatorChanged(const QString& id);

protected:
    void closeEvent(QCloseEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void layOut();
    /// Runs `action`, and shows what it throws. Returns whether it succeeded.
    bool attempt(const std::function<void()>& action);
    void save();
    void showProject();
    void showFile(const std::filesystem::path& file);
    void listReadings(QMenu& menu);
    void changeDeclaration();
    void startBuild();
    Continuation build(RunningTask& task);
    void finishBuild(const OperatorPtr& op, const QString& failure);
    void showOutcome(const QString& success, const QString& failure);

    Registry& registry_;
    std::filesystem::path project_;
    QComboBox* files_;
    QPushButton* declaration_;
    QPushButton* build_;
    CodePane* code_;
    BuildLog* log_;
    Note* success_;
    Note* failure_;
    TaskQueue tasks_{TaskPolicy::Queued, postToInterface};
};

} // namespace gyxel
