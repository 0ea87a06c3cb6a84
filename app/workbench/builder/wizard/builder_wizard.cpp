#include "app/workbench/builder/wizard/builder_wizard.h"

#include "app/workbench/builder/wizard/identity_page.h"
#include "app/workbench/builder/wizard/language_page.h"
#include "app/workbench/builder/wizard/parameters_page.h"
#include "app/workbench/builder/wizard/ports_page.h"
#include "app/workbench/theme/strings.h"
#include "plugins/host/project/project.h"

namespace gyxel {
namespace {

PluginDraft freshDraft(const Registry& registry) {
    QStringList taken;
    for (const OperatorPtr& op : registry.all())
        taken << toQt(op->id);
    PluginDraft draft{starterManifest(unusedName("my_operator", taken).toStdString(), Language::C)};
    draft.manifest.declaration.help.clear();
    return draft;
}

} // namespace

BuilderWizard::BuilderWizard(const Registry& registry, QWidget* parent)
    : BuilderWizard(registry, freshDraft(registry), parent) {}

BuilderWizard::BuilderWizard(const Registry& registry, PluginDraft draft, QWidget* parent)
    : QWizard(parent), draft_(std::move(draft)) {
    setWindowTitle(draft_.exists ? tr("Change the declaration") : tr("New plugin"));
    setWizardStyle(QWizard::ModernStyle);
    setOption(QWizard::NoBackButtonOnStartPage);
    setButtonText(QWizard::FinishButton, draft_.exists ? tr("&Save") : tr("&Write the project"));
    addPage(new IdentityPage(draft_, registry));
    addPage(new PortsPage(draft_));
    addPage(new ParametersPage(draft_));
    addPage(new LanguagePage(draft_));
    resize(860, 540);
}

} // namespace gyxel
