#pragma once

#include "plugins/host/manifest/manifest.h"

#include <QWizardPage>

class QVBoxLayout;

namespace gyxel {

class Note;

/// What the Builder's pages fill in.
struct PluginDraft {
    Manifest manifest;
    std::filesystem::path folder;
    /// Whether the project is there already, so that its folder cannot be changed.
    bool exists = false;
};

/// A page that keeps the draft up to date, and shows why the wizard cannot continue.
class DraftPage : public QWizardPage {
    Q_OBJECT

public:
    DraftPage(PluginDraft& draft, const QString& title, const QString& subtitle);

    bool isComplete() const override { return complete_; }
    void initializePage() override { refresh(); }

protected:
    /// Copies the controls into the draft. Throws an `Error` that tells what is wrong with them.
    virtual void store() = 0;
    /// To be called after every edit.
    void refresh();
    void showProblem(const std::exception& failure);

    PluginDraft& draft() const { return draft_; }
    /// The layout for the controls, above the error message.
    QVBoxLayout& body() const { return *body_; }

private:
    PluginDraft& draft_;
    QVBoxLayout* body_;
    Note* problem_;
    bool complete_ = false;
};

/// `stem`, or else `stem2`, `stem3` and so on: the first that is not among `taken`.
QString unusedName(const QString& stem, const QStringList& taken);

} // namespace gyxel
