#pragma once

#include "app/workbench/builder/wizard/draft_page.h"

class QButtonGroup;
class QLineEdit;

namespace gyxel {

/// Asks for the language and the project's folder, and writes the project when the wizard finishes.
class LanguagePage : public DraftPage {
    Q_OBJECT

public:
    explicit LanguagePage(PluginDraft& draft);

    void initializePage() override;
    bool validatePage() override;

private:
    void store() override;
    void showMissingTools();

    QButtonGroup* languages_;
    Note* missing_;
    QLineEdit* folder_;
    bool folderFollowsId_;
};

/// Where the project of `id` goes unless the user says otherwise.
std::filesystem::path suggestedProjectFolder(std::string_view id);

} // namespace gyxel
