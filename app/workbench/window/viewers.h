#pragma once

#include "app/workbench/document/document.h"

#include <QMainWindow>

namespace gyxel {

/// Opens the editors, table windows and pinned parameter boxes as docks of the main window, and closes each with its
/// icon.
class Viewers : public QObject {
    Q_OBJECT

public:
    Viewers(Document& document, QMainWindow& window);

    /// Opens the window as soon as the data node has a value.
    void show(Id node, bool another);
    void pin(Id step);
    /// The data that have a window, in the order of opening.
    std::vector<Id> shown() const;
    /// Moves the keyboard focus to the next window, or to `home` after the last.
    void focusNext(QWidget& home);
    void closeFocused();

signals:
    void exportWanted(gyxel::Id node);
    void helpWanted(const QString& operatorId);

private:
    struct Viewer {
        Id icon;
        QDockWidget* dock;
        /// When it was last asked for, by `requests_`.
        int turn = 0;
    };

    QDockWidget* newDock(Id icon, QWidget* content);
    /// Beside the others while there is room, then over the one that was asked for longest ago.
    void dockBelow(QDockWidget* dock);
    std::vector<Viewer>::iterator focused();

    Document& document_;
    QMainWindow& window_;
    std::vector<Viewer> viewers_;
    std::vector<Id> awaited_;
    int requests_ = 0;
};

} // namespace gyxel
