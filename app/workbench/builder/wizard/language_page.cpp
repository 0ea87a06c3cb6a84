#include "app/workbench/builder/wizard/language_page.h"

#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "plugins/host/project/project.h"

#include <QBoxLayout>
#include <QButtonGroup>
#include <QDir>
#include <QFileDialog>
#include <QLineEdit>
#include <QPushButton>
#include <QRadioButton>
#include <QStandardPaths>

#include <array>

namespace gyxel {

LanguagePage::LanguagePage(PluginDraft& draft)
    : DraftPage(draft, tr("Language and folder"),
                draft.exists ? tr("The declaration changes. Code that you have written stays as it is.")
                             : tr("The Builder writes a working project, and opens its code.")),
      languages_(new QButtonGroup(this)), missing_(new Note({}, Tone::Warning)),
      folder_(new QLineEdit(pathText(draft.folder))), folderFollowsId_(!draft.exists) {
    const std::array descriptions{tr("pixels through plain pointers"), tr("pixels as cv::Mat, with OpenCV available"),
                                  tr("pixels as arrays"), tr("compiled by Free Pascal"),
                                  tr("pixels as NumPy arrays, and nothing to compile")};
    body().addWidget(newHeading(tr("Language")));
    for (const Language language : allLanguages) {
        const int index = static_cast<int>(language);
        auto* button = new QRadioButton(tr("%1: %2").arg(toQt(infoOf(language).title), descriptions.at(index)));
        button->setObjectName(toQt(infoOf(language).name));
        button->setChecked(language == draft.manifest.language);
        languages_->addButton(button, index);
        body().addWidget(button);
    }
    missing_->setObjectName("missing_tools");
    body().addWidget(missing_);

    folder_->setObjectName("folder");
    folder_->setAccessibleName(tr("Project folder"));
    folder_->setEnabled(!draft.exists);
    auto* browse = new QPushButton(tr("&Choose…"));
    browse->setEnabled(!draft.exists);
    auto* line = new QHBoxLayout;
    line->addWidget(folder_);
    line->addWidget(browse);
    body().addSpacing(12);
    body().addWidget(newHeading(tr("Project folder")));
    body().addLayout(line);
    body().addStretch();

    connect(languages_, &QButtonGroup::idClicked, this, [this] {
        refresh();
        showMissingTools();
    });
    connect(folder_, &QLineEdit::textEdited, this, [this] { folderFollowsId_ = false; });
    connect(folder_, &QLineEdit::textChanged, this, &LanguagePage::refresh);
    connect(browse, &QPushButton::clicked, this, [this] {
        const QString chosen = QFileDialog::getExistingDirectory(this, tr("Project folder"));
        if (chosen.isEmpty())
            return;
        folderFollowsId_ = false;
        const QDir parent(chosen);
        folder_->setText(parent.isEmpty() ? chosen : parent.filePath(toQt(this->draft().manifest.declaration.id)));
    });
}

void LanguagePage::initializePage() {
    if (folderFollowsId_)
        folder_->setText(pathText(suggestedProjectFolder(draft().manifest.declaration.id)));
    refresh();
    showMissingTools();
}

void LanguagePage::store() {
    draft().manifest.language = static_cast<Language>(languages_->checkedId());
    if (draft().exists)
        return;
    draft().folder = toPath(withHomeExpanded(folder_->text().trimmed()));
    if (draft().folder.is_relative())
        throw UsageError("the folder is not a full path; choose one");
    checkProjectFolder(draft().folder, draft().manifest.declaration.id);
    if (std::filesystem::exists(draft().folder / manifestFile))
        throw UsageError("this folder already contains a project; choose another, or open that project to change it");
}

void LanguagePage::showMissingTools() {
    try {
        checkTools(*draft().manifest.language);
        missing_->say({});
    } catch (const Error& error) {
        missing_->say(tr("Before you can build: %1.").arg(toQt(error.what())));
    }
}

bool LanguagePage::validatePage() {
    try {
        writeProject(draft().folder, draft().manifest);
        return true;
    } catch (const std::exception& failure) {
        showProblem(failure);
        return false;
    }
}

std::filesystem::path suggestedProjectFolder(std::string_view id) {
    return toPath(QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation)) / "Gyxel plugins" / id;
}

} // namespace gyxel
