#pragma once

#include "app/workbench/builder/wizard/draft_page.h"
#include "app/workbench/builder/wizard/parameter_draft.h"

class QListWidget;
class QPushButton;
class QScrollArea;

namespace gyxel {

class ParameterForm;

/// Asks for the parameters, and shows the box that they make.
class ParametersPage : public DraftPage {
    Q_OBJECT

public:
    explicit ParametersPage(PluginDraft& draft);

private:
    void store() override;
    void addParameter();
    /// Lists the drafts again and selects the one at `row`.
    void listDrafts(int row);
    void showPreview();

    std::vector<ParameterDraft> drafts_;
    int lastKey_;
    QListWidget* list_;
    ParameterForm* form_;
    QScrollArea* preview_;
};

} // namespace gyxel
