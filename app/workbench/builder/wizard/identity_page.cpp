#include "app/workbench/builder/wizard/identity_page.h"

#include "app/workbench/theme/strings.h"
#include "plugins/host/project/project.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QRegularExpression>

namespace gyxel {
namespace {

/// "Détecter les bords!" as "detecter_les_bords".
QString idFromTitle(const QString& title) {
    const QString bare = title.normalized(QString::NormalizationForm_KD).remove(QRegularExpression("\\p{M}")).toLower();
    return bare.split(QRegularExpression("[^a-z0-9]+"), Qt::SkipEmptyParts).join('_');
}

} // namespace

IdentityPage::IdentityPage(PluginDraft& draft, const Registry& registry)
    : DraftPage(draft, tr("Name the operator"), tr("How people will find it, in the menu and in macros.")),
      registry_(registry), title_(new QLineEdit), id_(new QLineEdit), menu_(new QComboBox), help_(new QPlainTextEdit),
      idFollowsTitle_(!draft.exists) {
    const Operator& declaration = draft.manifest.declaration;
    title_->setObjectName("title");
    title_->setText(toQt(declaration.title));
    title_->selectAll();
    id_->setObjectName("id");
    id_->setText(toQt(declaration.id));
    id_->setToolTip(tr("Its name in macros and on the command line"));

    QStringList menus{"Plugins"};
    for (const OperatorPtr& op : registry.all()) {
        if (!op->menu.empty() && !menus.contains(toQt(op->menu)))
            menus << toQt(op->menu);
    }
    menu_->setObjectName("menu");
    menu_->setEditable(true);
    menu_->addItems(menus);
    menu_->setCurrentText(toQt(declaration.menu));
    menu_->setToolTip(tr("A slash makes a submenu, as in Plugins/Filters"));
    help_->setObjectName("help");
    help_->setPlainText(toQt(declaration.help));
    help_->setPlaceholderText(tr("What it does. The first sentence serves as its summary."));
    help_->setTabChangesFocus(true);

    auto* form = new QFormLayout;
    form->addRow(tr("N&ame"), title_);
    form->addRow(tr("&Id"), id_);
    form->addRow(tr("&Menu"), menu_);
    form->addRow(tr("&Help"), help_);
    body().addLayout(form);

    connect(title_, &QLineEdit::textChanged, this, [this](const QString& title) {
        if (idFollowsTitle_)
            id_->setText(idFromTitle(title));
        refresh();
    });
    connect(id_, &QLineEdit::textEdited, this, [this] { idFollowsTitle_ = false; });
    connect(id_, &QLineEdit::textChanged, this, &IdentityPage::refresh);
    connect(menu_, &QComboBox::currentTextChanged, this, &IdentityPage::refresh);
    connect(help_, &QPlainTextEdit::textChanged, this, &IdentityPage::refresh);
}

void IdentityPage::store() {
    Operator& declaration = draft().manifest.declaration;
    declaration.title = title_->text().trimmed().toStdString();
    declaration.id = id_->text().trimmed().toStdString();
    declaration.menu = menu_->currentText().trimmed().toStdString();
    declaration.help = help_->toPlainText().trimmed().toStdString();
    checkIdIsFree(declaration.id, draft().exists ? draft().folder : std::filesystem::path(), registry_);
}

} // namespace gyxel
