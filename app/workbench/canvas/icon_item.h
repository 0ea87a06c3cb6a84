#pragma once

#include "app/workbench/document/document.h"

#include <QGraphicsItem>

namespace gyxel {

/// What data and steps have in common on the canvas. Icons only paint; the canvas handles the mouse.
class IconItem : public QGraphicsItem {
public:
    IconItem(Document& document, Id icon, QSizeF size);

    Id icon() const { return icon_; }
    /// The icon's body, in scene coordinates.
    QRectF frame() const { return {pos(), size_}; }
    QRectF boundingRect() const override;

    /// Reads the document again.
    virtual void refresh() = 0;
    /// For screen readers and tooltips. It includes the warnings.
    virtual QString description() const = 0;
    virtual std::vector<std::string> warnings() const = 0;

    /// `rank` counts from 1, or is 0 outside the selection; `numbered` shows it.
    void setRank(int rank, bool numbered);
    /// Marks the icon as a possible end for the wire that is being dragged, or fades it.
    void setEligible(std::optional<bool> eligible);

protected:
    void paintBody(QPainter& painter, const QColor& edge, Qt::PenStyle style = Qt::SolidLine) const;
    /// A warning sign at the top right, and the rank in the selection at the top left.
    void paintBadges(QPainter& painter) const;
    static QFont fontOf(int pixels, bool bold);
    /// Whether the canvas is zoomed in far enough for text.
    static bool isLegible(const QPainter& painter);
    static void paintText(QPainter& painter, const QRectF& area, const QString& text, const QColor& ink, int pixels,
                          bool bold = false);
    /// Whether it is zoomed out so far that only titles are written, and larger.
    static bool isDistant(const QPainter& painter);
    /// Whether a title fits on one line of that width.
    static bool fitsOneLine(const QString& title, double width);
    /// A title on as many lines, and as large up to `pixels`, as `area` holds.
    static void paintWrappedTitle(QPainter& painter, const QRectF& area, const QString& title, int pixels);
    /// Images have round ports, tables square ones and graphs diamonds.
    static void paintPort(QPainter& painter, QPointF centre, PortType type, bool filled);

    Document& document_;

private:
    Id icon_;
    QSizeF size_;
    int rank_ = 0;
    bool numbered_ = false;
    bool eligible_ = false;
};

} // namespace gyxel
