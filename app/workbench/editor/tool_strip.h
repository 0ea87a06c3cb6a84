#pragma once

#include "app/workbench/editor/image_view.h"
#include "app/workbench/editor/layer_feed.h"

class QButtonGroup;
class QToolButton;

namespace gyxel {

/// A set of tools for the picture of an editor, such as those for regions. While its action is on, the strip of their
/// buttons shows, their keys work, and they get the strokes of the view.
class ToolStrip : public QWidget {
public:
    QAction* action() const { return action_; }

protected:
    struct Naming {
        /// Of the action and of its icon.
        const char* name;
        QString title;
        QString shortTitle;
        Qt::Key key;
    };

    /// `pointer` is the first of the editor's other tools, which exclude these.
    ToolStrip(Document& document, ImageView& view, LayerFeed& feed, QAction& pointer, const Naming& naming);

    bool isOn() const { return isOn_; }
    /// Enables the action, or switches it off and disables it.
    void setPossible(bool possible);
    void addKey(const QString& title, const QList<QKeySequence>& keys, const std::function<void()>& act);
    /// A button in `tools_`, whose ids count from 0. The first is chosen.
    QToolButton* newTool(const QString& name, const QString& title, const QKeySequence& key);

    /// The action has been switched on or off.
    virtual void switched() = 0;
    virtual void beginStroke(QPoint pixel) { extendStroke(pixel); }
    virtual void extendStroke(QPoint pixel) = 0;
    virtual void endStroke() = 0;

    Document& document_;
    ImageView& view_;
    LayerFeed& feed_;
    QButtonGroup* tools_;

private:
    void switchOn();
    void switchOff();

    QAction& pointer_;
    QAction* action_;
    bool isOn_ = false;
};

/// "3 4, 10 12", as the parameter `points` of an operator takes them.
std::string pointsText(const QPolygon& points);

} // namespace gyxel
