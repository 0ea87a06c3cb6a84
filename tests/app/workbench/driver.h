#pragma once

#include "app/workbench/canvas/canvas.h"
#include "app/workbench/editor/image_editor.h"
#include "app/workbench/window/main_window.h"
#include "tests/app/harness/widgets.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"

#include <QApplication>
#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMouseEvent>
#include <QPushButton>
#include <QSpinBox>
#include <QToolButton>
#include <QTreeWidget>

namespace gyxel::test {

/// A whole workbench in a window, worked through the events that the window system would send.
class Driver {
public:
    Driver();

    /// Waits until every value and picture is up to date.
    void settle();

    // Points are in the coordinates of `widget`.
    static void click(QWidget& widget, std::optional<QPoint> at = {}, Qt::KeyboardModifiers modifiers = {});
    static void hover(QWidget& widget, QPoint at);
    /// `underway` is called after each move.
    static void drag(QWidget& widget, const std::vector<QPoint>& path, const std::function<void()>& underway = {});
    void press(const QKeySequence& keys);
    void type(const QString& text);
    /// Has `answer` called on each of the next modal dialogs, in turn.
    void expectDialogs(std::vector<std::function<void(QDialog&)>> answers);
    /// An answer that names a file.
    static std::function<void(QDialog&)> naming(const std::filesystem::path& file);

    QPoint onCanvas(QPointF scenePoint) const;
    QPoint middleOf(Id icon) const;
    void clickIcon(Id icon, Qt::KeyboardModifiers modifiers = {});
    void doubleClickIcon(Id icon);
    /// Clicks the operator in the panel, and gives the icon that is then selected.
    Id clickOperator(const QString& id);
    void command(const char* id);
    Id drop(const std::filesystem::path& file);
    /// Drops a file that holds `value`.
    Id drop(const Value& value);
    /// Opens a further window on the data node.
    template <class Viewer = ImageEditor>
    Viewer& open(Id node) {
        document.bus().publish(ViewWanted{node, true});
        settle();
        return *window.findChildren<Viewer*>().back();
    }
    /// Sets a parameter of the step that gives `node`, without the mouse.
    void set(Id node, const std::string& parameter, const Argument& value);

    /// Throws unless the data node is up to date.
    Value valueOf(Id node) const;
    Image imageOf(Id node) const { return std::get<Image>(valueOf(node)); }
    const ChainStep& stepOf(Id node) const { return chain().steps.at(chain().producerOf(node)); }
    const Workspace& chain() const { return document.workspace(); }
    /// What the message bar shows; empty if it is hidden.
    QString message() const;
    /// The widget with that name in the side panel.
    template <class Widget>
    Widget& setting(const char* name) {
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        return child<Widget>(child<QWidget>(window, "inspector"), name);
    }

    Scratch scratch;
    Registry installed;
    Document document;
    MainWindow window;
    Canvas& canvas;
};

/// The path of the built workbench.
QString workbenchProgram();
/// Runs gyxel-cli with no display, and gives what it wrote on standard error unless it succeeded.
QString failureOfCli(const QStringList& arguments);
/// A seeded grey picture of nuclei.
Image nucleiPicture(int seed = 1, int width = 160, int height = 120);

} // namespace gyxel::test
