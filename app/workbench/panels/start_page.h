#pragma once

#include "app/workbench/document/document.h"

#include <QWidget>

class QVBoxLayout;

namespace gyxel {

/// What shows while the canvas is empty: actions to begin, the demos and the recent files. It accepts dropped files.
class StartPage : public QWidget {
    Q_OBJECT

public:
    /// `actions` become its large buttons.
    StartPage(Document& document, const QList<QAction*>& actions);

    void setRecentFiles(const QStringList& files);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    Document& document_;
    QVBoxLayout* recent_;
    bool illustrated_ = false;
    TaskQueue tasks_{TaskPolicy::Queued, postToInterface};
};

struct Demo {
    /// The stem of its workspace in `demoFolder`.
    const char* name;
    QString title;
    QString description;
    /// Its button shows this picture of `synthesize`, put through these operators.
    const char* picture;
    std::vector<const char*> operators;
};

std::vector<Demo> demos();
std::filesystem::path demoFolder();

} // namespace gyxel
