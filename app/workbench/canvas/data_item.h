#pragma once

#include "app/workbench/canvas/icon_item.h"
#include "app/workbench/display/picture.h"

#include <QCoreApplication>

namespace gyxel {

/// The icon of an image, table, plot or graph, with its live thumbnail.
class DataItem : public IconItem {
    Q_DECLARE_TR_FUNCTIONS(DataItem)

public:
    DataItem(Document& document, Id node);

    /// Where its wires start, in scene coordinates.
    QPointF port() const;
    const QImage& thumbnail() const { return thumbnail_; }

    void refresh() override;
    QString description() const override;
    std::vector<std::string> warnings() const override;
    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

private:
    void drawThumbnail();
    /// Why there is no current value; empty while one is being computed.
    QString problemText() const;

    PictureFeed feed_;
    QImage thumbnail_;
    /// What the thumbnail was made from.
    std::weak_ptr<const void> pictured_;
    DisplaySettings display_;
    qint64 palette_ = 0;
};

} // namespace gyxel
