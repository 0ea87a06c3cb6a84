#pragma once

#include "app/workbench/builder/wizard/draft_page.h"
#include "core/operator/registry.h"

#include <QWizard>

namespace gyxel {

/// Asks for an operator's declaration and language, and writes its project (after IPS's Builder, Thiel 1994, §8.2.4).
/// Once it is accepted, the project is in `folder`.
class BuilderWizard : public QWizard {
    Q_OBJECT

public:
    /// For a new plugin. `registry` tells which ids are taken.
    explicit BuilderWizard(const Registry& registry, QWidget* parent = nullptr);
    /// To change a project in one of the five languages.
    BuilderWizard(const Registry& registry, PluginDraft draft, QWidget* parent = nullptr);

    const std::filesystem::path& folder() const { return draft_.folder; }

private:
    PluginDraft draft_;
};

} // namespace gyxel
