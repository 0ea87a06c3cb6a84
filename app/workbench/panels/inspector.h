#pragma once

#include "app/workbench/document/document.h"

#include <QScrollArea>

namespace gyxel {

/// The side panel: the parameter box and the properties of what is selected.
class Inspector : public QScrollArea {
    Q_OBJECT

public:
    explicit Inspector(Document& document);

signals:
    void helpWanted(const QString& operatorId);
    void pinWanted(gyxel::Id step);

private:
    void follow();

    Document& document_;
    Id step_ = Id::None;
    Id node_ = Id::None;
};

} // namespace gyxel
