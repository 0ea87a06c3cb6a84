#include "app/workbench/builder/wizard/parameters_page.h"

#include "app/workbench/builder/wizard/parameter_form.h"
#include "app/workbench/controls/parameter_box.h"
#include "app/workbench/theme/labels.h"
#include "core/operator/registry.h"
#include "plugins/host/manifest/checks.h"

#include <QGridLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QScrollArea>

#include <algorithm>

namespace gyxel {

ParametersPage::ParametersPage(PluginDraft& draft)
    : DraftPage(draft, tr("Parameters"), tr("The settings in its box. Try them out in the preview.")),
      drafts_(draftsOf(draft.manifest.declaration.parameters)), lastKey_(static_cast<int>(drafts_.size())),
      list_(new QListWidget), form_(new ParameterForm(drafts_)), preview_(new QScrollArea) {
    list_->setObjectName("parameter_list");
    list_->setAccessibleName(tr("Parameters"));
    preview_->setObjectName("preview");
    preview_->setAccessibleName(tr("Preview"));
    preview_->setWidgetResizable(true);
    auto* add = new QPushButton(tr("&Add"));
    add->setObjectName("add_parameter");
    auto* remove = new QPushButton(tr("&Remove"));
    remove->setObjectName("remove_parameter");
    auto* raise = new QPushButton(tr("Move &up"));
    raise->setObjectName("raise_parameter");

    auto* listing = new QVBoxLayout;
    listing->setSpacing(6);
    for (QWidget* widget : std::initializer_list<QWidget*>{list_, add, raise, remove})
        listing->addWidget(widget);
    auto* grid = new QGridLayout;
    grid->setHorizontalSpacing(14);
    grid->addLayout(listing, 0, 0, 2, 1);
    grid->addWidget(form_, 0, 1, 2, 1);
    grid->addWidget(newHeading(tr("Preview")), 0, 2);
    grid->addWidget(preview_, 1, 2);
    for (const auto& [column, stretch] : {std::pair{0, 2}, {1, 5}, {2, 4}})
        grid->setColumnStretch(column, stretch);
    body().addLayout(grid);

    const auto select = [this, remove, raise](int row) {
        form_->edit(row);
        remove->setEnabled(row >= 0);
        raise->setEnabled(row > 0);
    };
    connect(list_, &QListWidget::currentRowChanged, this, select);
    connect(form_, &ParameterForm::edited, this, [this] {
        list_->currentItem()->setText(drafts_.at(list_->currentRow()).name);
        refresh();
    });
    connect(add, &QPushButton::clicked, this, &ParametersPage::addParameter);
    connect(remove, &QPushButton::clicked, this, [this] {
        drafts_.erase(drafts_.begin() + list_->currentRow());
        listDrafts(list_->currentRow());
    });
    connect(raise, &QPushButton::clicked, this, [this] {
        std::swap(drafts_.at(list_->currentRow()), drafts_.at(list_->currentRow() - 1));
        listDrafts(list_->currentRow() - 1);
    });
    select(-1);
    listDrafts(0);
}

void ParametersPage::addParameter() {
    QStringList taken;
    for (const ParameterDraft& each : drafts_)
        taken << each.name;
    drafts_.push_back({.key = ++lastKey_, .name = unusedName("amount", taken), .defaultValue = "1"});
    listDrafts(list_->count());
    auto* name = form_->findChild<QLineEdit*>();
    name->setFocus();
    name->selectAll();
}

void ParametersPage::listDrafts(int row) {
    list_->setCurrentRow(-1);
    list_->clear();
    for (const ParameterDraft& each : drafts_)
        list_->addItem(each.name);
    list_->setCurrentRow(std::min(row, list_->count() - 1));
    refresh();
}

void ParametersPage::store() {
    Operator& declaration = draft().manifest.declaration;
    declaration.parameters = parametersOf(drafts_);
    checkPluginParameters(declaration);
    showPreview();
}

void ParametersPage::showPreview() {
    // The registry converts defaults and conditions to the form that a parameter box expects.
    Registry preview;
    preview.add({.id = "preview",
                 .parameters = draft().manifest.declaration.parameters,
                 .outputs = {ports::image("none")},
                 .run = [](Call&) { return std::vector<Value>(); }});
    auto* frame = new QWidget;
    auto* layout = new QVBoxLayout(frame);
    if (drafts_.empty())
        layout->addWidget(new Note(tr("No parameters yet. Add one, or continue without any.")), 0, Qt::AlignTop);
    else
        layout->addWidget(new ParameterBox(preview.get("preview")->parameters));
    preview_->setWidget(frame);
}

} // namespace gyxel
