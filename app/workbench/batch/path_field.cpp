#include "app/workbench/batch/path_field.h"

#include "app/workbench/theme/strings.h"

#include <QBoxLayout>
#include <QDir>
#include <QDropEvent>
#include <QFileDialog>
#include <QLineEdit>
#include <QMimeData>
#include <QPushButton>

namespace gyxel {

PathField::PathField(const QString& name, const QString& title, bool takesFiles, QWidget* parent)
    : QWidget(parent), edit_(new QLineEdit), takesFiles_(takesFiles) {
    edit_->setObjectName(name);
    edit_->setAccessibleName(title);
    edit_->setPlaceholderText(takesFiles ? tr("A folder, or plate/*.tif") : tr("A folder"));
    edit_->setAcceptDrops(false);
    setAcceptDrops(true);
    setFocusProxy(edit_);
    connect(edit_, &QLineEdit::textEdited, this, [this] { several_.clear(); });
    connect(edit_, &QLineEdit::editingFinished, this, &PathField::chosen);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(edit_, 1);
    const auto addPicker = [&](const QString& label, const std::function<QStringList()>& pick) {
        auto* button = new QPushButton(label);
        button->setAutoDefault(false);
        button->setAccessibleName(title + ": " + label);
        row->addWidget(button);
        connect(button, &QPushButton::clicked, this, [this, pick] {
            if (const QStringList picked = pick(); !picked.value(0).isEmpty())
                setPaths(picked);
        });
    };
    if (takesFiles)
        addPicker(tr("Files…"), [this, title] { return QFileDialog::getOpenFileNames(this, title, paths().value(0)); });
    addPicker(tr("Folder…"),
              [this, title] { return QStringList{QFileDialog::getExistingDirectory(this, title, paths().value(0))}; });
}

QStringList PathField::paths() const {
    const QString typed = edit_->text();
    if (!several_.isEmpty() || typed.trimmed().isEmpty())
        return several_;
    return {withHomeExpanded(typed)};
}

void PathField::setPaths(const QStringList& paths) {
    several_ = takesFiles_ && paths.size() > 1 ? paths : QStringList();
    edit_->setText(several_.isEmpty() ? paths.value(0)
                                      : tr("%1 and %2 more").arg(paths[0], QString::number(paths.size() - 1)));
    emit chosen();
}

void PathField::dragEnterEvent(QDragEnterEvent* event) {
    if (event->mimeData()->urls().value(0).isLocalFile())
        event->acceptProposedAction();
}

void PathField::dropEvent(QDropEvent* event) {
    QStringList dropped;
    for (const QUrl& url : event->mimeData()->urls()) {
        if (url.isLocalFile())
            dropped << pathText(localFileOf(url));
    }
    setPaths(dropped);
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

} // namespace gyxel
