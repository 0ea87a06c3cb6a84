#include "app/workbench/controls/file_dialogs.h"

#include "app/workbench/controls/user_settings.h"

#include <QFileDialog>

namespace gyxel {
namespace {

QString lastFolder() {
    return userSettings().value("folder", QDir::currentPath()).toString();
}

QStringList runFileDialog(QFileDialog& dialog, bool remembersFolder = true) {
    if (dialog.exec() != QDialog::Accepted)
        return {};
    if (remembersFolder)
        userSettings().setValue("folder", QFileInfo(dialog.selectedFiles().value(0)).absolutePath());
    return dialog.selectedFiles();
}

} // namespace

QStringList askFilesToOpen(QWidget* parent) {
    // Images are recognised by their content, so no extension is hidden at first.
    QFileDialog dialog(parent, QFileDialog::tr("Open images, macros or a workspace"), lastFolder(),
                       QFileDialog::tr("All files (*);;Workspaces (*.gxw);;Macros (*.gxm)"));
    dialog.setFileMode(QFileDialog::ExistingFiles);
    return runFileDialog(dialog);
}

QString askImageToOpen(QWidget* parent, const QString& title) {
    QFileDialog dialog(parent, title, lastFolder());
    dialog.setFileMode(QFileDialog::ExistingFile);
    return runFileDialog(dialog).value(0);
}

QString askFolder(QWidget* parent, const QString& title) {
    return QFileDialog::getExistingDirectory(parent, title, lastFolder());
}

QString askFileToSave(QWidget* parent, const QString& title, const QString& suggested,
                      const std::vector<FileFormat>& formats) {
    QStringList filters;
    for (const FileFormat& format : formats)
        filters << format.title + " (*." + format.extension + ")";
    QFileDialog dialog(parent, title, lastFolder(), filters.join(";;"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(formats.front().extension);
    const QString extension = "." + formats.front().extension;
    dialog.selectFile(suggested.endsWith(extension) ? suggested : suggested + extension);
    QObject::connect(&dialog, &QFileDialog::filterSelected, [&](const QString& filter) {
        const QString& chosen = formats.at(std::max<qsizetype>(filters.indexOf(filter), 0)).extension;
        dialog.setDefaultSuffix(chosen);
        // Qt changes only the last part of an extension, which would save a plain TIFF for OME-TIFF.
        const QFileInfo typed(dialog.selectedFiles().value(0));
        const QString stem = typed.completeBaseName();
        if (!stem.isEmpty() && !typed.isDir())
            dialog.selectFile((stem.endsWith(".ome") ? stem.chopped(4) : stem) + "." + chosen);
    });
    return runFileDialog(dialog, QDir::isRelativePath(suggested)).value(0);
}

} // namespace gyxel
