#pragma once

#include <QStringList>

class QWidget;

namespace gyxel {

struct FileFormat {
    QString title;
    /// Without the dot.
    QString extension;
};

/// All start in the folder that was last used, and give nothing if the user cancels.
QStringList askFilesToOpen(QWidget* parent);
QString askImageToOpen(QWidget* parent, const QString& title);
QString askFolder(QWidget* parent, const QString& title);
/// `suggested` is a name or a whole path. A name typed with no extension gets that of the chosen format.
QString askFileToSave(QWidget* parent, const QString& title, const QString& suggested,
                      const std::vector<FileFormat>& formats);

} // namespace gyxel
