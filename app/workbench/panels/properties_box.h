#pragma once

#include "app/workbench/document/document.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace gyxel {

class FactList;
class Note;

/// What a data node is: size, kind, scale, metric, origin. The scale can be set here.
class PropertiesBox : public QWidget {
    Q_OBJECT

public:
    PropertiesBox(Document& document, Id node);

private:
    void showNode();

    Document& document_;
    Id node_;
    QLabel* title_;
    FactList* facts_;
    Note* warnings_;
    Note* notes_;
    QPushButton* scale_;
    QPushButton* offer_;
    QPushButton* revert_;
};

/// Asks for the size of a pixel of an image, and sets it.
void askScale(Document& document, Id node, QWidget* parent);

} // namespace gyxel
