#pragma once

#include "app/workbench/builder/wizard/draft_page.h"
#include "core/operator/registry.h"

class QComboBox;
class QLineEdit;
class QPlainTextEdit;

namespace gyxel {

/// Asks for the name, the id, the place in the menu and the help.
class IdentityPage : public DraftPage {
    Q_OBJECT

public:
    IdentityPage(PluginDraft& draft, const Registry& registry);

private:
    void store() override;

    const Registry& registry_;
    QLineEdit* title_;
    QLineEdit* id_;
    QComboBox* menu_;
    QPlainTextEdit* help_;
    bool idFollowsTitle_;
};

} // namespace gyxel
