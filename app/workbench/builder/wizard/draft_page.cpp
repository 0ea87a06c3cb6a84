#include "app/workbench/builder/wizard/draft_page.h"

#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "core/base/free_name.h"

#include <QBoxLayout>

namespace gyxel {

DraftPage::DraftPage(PluginDraft& draft, const QString& title, const QString& subtitle)
    : draft_(draft), body_(new QVBoxLayout), problem_(new Note({}, Tone::Bad)) {
    setTitle(title);
    setSubTitle(subtitle);
    problem_->setObjectName("page_problem");
    // The hidden label keeps its space, so that the controls do not jump while someone types.
    problem_->setMinimumHeight(2 * fontMetrics().lineSpacing());
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(body_, 1);
    layout->addWidget(problem_);
}

void DraftPage::refresh() {
    complete_ = false;
    try {
        store();
        complete_ = true;
        problem_->clear();
    } catch (const std::exception& failure) {
        showProblem(failure);
    }
    emit completeChanged();
}

void DraftPage::showProblem(const std::exception& failure) {
    problem_->setText(asSentence(describe(failure)));
}

QString unusedName(const QString& stem, const QStringList& taken) {
    return toQt(
        firstFreeName(stem.toStdString(), "", [&](const std::string& name) { return taken.contains(toQt(name)); }));
}

} // namespace gyxel
