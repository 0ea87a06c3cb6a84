#pragma once

#include <QWidget>

class QLineEdit;

namespace gyxel {

/// A path that can be typed, dropped or picked. With `takesFiles`, also a pattern or several files.
class PathField : public QWidget {
    Q_OBJECT

public:
    /// The line edit gets `name` as its object name.
    PathField(const QString& name, const QString& title, bool takesFiles, QWidget* parent = nullptr);

    QStringList paths() const;
    void setPaths(const QStringList& paths);

signals:
    void chosen();

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QLineEdit* edit_;
    bool takesFiles_;
    /// The chosen files, if there are several. The line edit then shows only their number.
    QStringList several_;
};

} // namespace gyxel
