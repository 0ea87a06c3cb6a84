#include "app/workbench/display/thumbnail.h"

#include "app/workbench/display/class_drawing.h"
#include "app/workbench/display/raster.h"
#include "app/workbench/display/region_drawing.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"
#include "core/base/text.h"

#include <QApplication>
#include <QPainter>
#include <QPalette>

#include <cmath>

namespace gyxel {
namespace {

void sketchPlot(QPainter& painter, const QRectF& area, const Column& xs, const Column& ys, Plot::Style style) {
    constexpr std::size_t mostPoints = 2000;
    QPolygonF points;
    for (std::size_t row = 0; row < xs.size(); row += 1 + xs.size() / mostPoints) {
        const QPointF point(xs.isNumeric() ? xs.number(row) : static_cast<double>(row), ys.number(row));
        if (std::isfinite(point.x()) && std::isfinite(point.y()))
            points << point;
    }
    QRectF range = points.boundingRect();
    if (style == Plot::Style::Bars)
        range.setTop(std::min(range.top(), 0.0));
    const double bar = area.width() / static_cast<double>(std::max<qsizetype>(points.size(), 4));
    for (QPointF& point : points) {
        point = {area.left() + bar / 2 +
                     (area.width() - bar) * (point.x() - range.left()) / std::max(range.width(), 1e-30),
                 area.bottom() - area.height() * (point.y() - range.top()) / std::max(range.height(), 1e-30)};
    }
    painter.setPen(QPen(colourOf(Tone::Accent), area.width() / (style == Plot::Style::Line ? 70 : 30)));
    if (style == Plot::Style::Line) {
        painter.drawPolyline(points);
    } else if (style == Plot::Style::Scatter) {
        painter.drawPoints(points);
    } else {
        for (const QPointF& top : points)
            painter.fillRect(QRectF(top.x() - bar * 0.45, top.y(), std::max(bar * 0.9, 1.0), area.bottom() - top.y()),
                             colourOf(Tone::Accent));
    }
    painter.setPen(colourOf(Tone::Muted));
    painter.drawLine(area.bottomLeft(), area.bottomRight());
}

void sketchRows(QPainter& painter, const QRectF& area, const Table& table) {
    constexpr std::size_t lines = 6;
    const std::size_t columns = std::min<std::size_t>(table.columns().size(), 3);
    const QSizeF cell(area.width() / static_cast<double>(std::max<std::size_t>(columns, 1)), area.height() / lines);
    QFont font = QApplication::font();
    font.setPixelSize(std::max(qRound(cell.height() * 0.6), 1));
    painter.setFont(font);
    painter.setPen(colourOf(Tone::Line));
    painter.drawLine(QLineF(area.left(), area.top() + cell.height(), area.right(), area.top() + cell.height()));
    for (std::size_t c = 0; c < columns; ++c) {
        const Column& column = table.columns()[c];
        for (std::size_t line = 0; line < std::min(lines, table.rowCount() + 1); ++line) {
            const std::string text = line == 0            ? column.name
                                     : column.isNumeric() ? formatNumber(column.number(line - 1), 4)
                                                          : column.text(line - 1);
            const QPointF corner(cell.width() * static_cast<double>(c), cell.height() * static_cast<double>(line));
            painter.setPen(colourOf(line == 0 ? Tone::Accent : Tone::Muted));
            painter.drawText(QRectF(area.topLeft() + corner, cell), Qt::AlignRight | Qt::AlignVCenter,
                             painter.fontMetrics().elidedText(toQt(text), Qt::ElideRight, qRound(cell.width() * 0.88)));
        }
    }
}

QImage tableThumbnail(const Table& table, QSize size) {
    QImage sheet(size, QImage::Format_RGB32);
    sheet.fill(QApplication::palette().color(QPalette::AlternateBase));
    QPainter painter(&sheet);
    painter.setRenderHint(QPainter::Antialiasing);
    const double margin = size.width() / 20.0;
    const QRectF area = QRectF(sheet.rect()).adjusted(margin, margin, -margin, -margin);
    const auto& plot = table.plot();
    if (plot && table.find(plot->x) && table.find(plot->y))
        sketchPlot(painter, area, table.column(plot->x), table.column(plot->y), plot->style);
    else
        sketchRows(painter, area, table);
    return sheet;
}

QSize fittedSize(cv::Size image, QSize within) {
    return QSize(image.width, image.height).scaled(within, Qt::KeepAspectRatio).expandedTo({1, 1});
}

QImage graphThumbnail(const Graph& graph, QSize size) {
    const cv::Size frame(std::max(graph.size.width, 1), std::max(graph.size.height, 1));
    QImage sheet(fittedSize(frame, size), QImage::Format_RGB32);
    sheet.fill(emptyGround);
    const Viewport view = Viewport::fitting(frame, sheet.size());
    QPainter painter(&sheet);
    constexpr std::size_t many = 2000;
    painter.setRenderHint(QPainter::Antialiasing, graph.branches.size() < many);
    std::int64_t number = 0;
    for (const Branch& branch : graph.branches) {
        if (branch.page != 0 || branch.vertices.empty())
            continue;
        QPolygonF line;
        const auto add = [&](int vertex) {
            line << view.toSurface({graph.vertices[vertex].x, graph.vertices[vertex].y});
        };
        for (std::size_t i = 0; i < branch.vertices.size();
             i += branch.vertices.size() > 16 ? 1 + qRound(1 / view.zoom) : 1)
            add(branch.vertices[i]);
        add(branch.vertices.back());
        painter.setPen(
            QPen(QColor(Colouring::ofLabel(++number)), graph.branches.size() < many ? size.width() / 110.0 : 0));
        painter.drawPolyline(line);
    }
    return sheet;
}

QImage regionsThumbnail(const Regions& regions, QSize size) {
    QImage sheet(size, QImage::Format_RGB32);
    sheet.fill(emptyGround);
    const RegionDrawing drawing(regions, std::nullopt, 0);
    const QRectF bounds = drawing.bounds();
    const double zoom =
        0.8 * std::min(size.width() / std::max(bounds.width(), 1.0), size.height() / std::max(bounds.height(), 1.0));
    QPainter painter(&sheet);
    // The lines must stay visible when the thumbnail is shown small.
    const double thickening = std::max(size.width() / 70.0, 1.0);
    painter.scale(thickening, thickening);
    drawing.paintOutlines(painter, Viewport{bounds.center(), zoom, size}.scaled(1 / thickening));
    return sheet;
}

/// A decision tree whose leaves have the colours of the classes.
QImage modelThumbnail(QSize size) {
    QImage sheet(size, QImage::Format_RGB32);
    sheet.fill(emptyGround);
    QPainter painter(&sheet);
    painter.setRenderHint(QPainter::Antialiasing);
    const double radius = size.height() / 13.0;
    const auto place = [&](int node) {
        const int level = node < 2 ? 0 : node < 4 ? 1 : 2;
        const double across = (node + 0.5) / (1 << level) - 1;
        return QPointF(size.width() * (0.08 + 0.84 * across), size.height() * (0.2 + 0.3 * level));
    };
    const QColor inner(0xc9, 0xd1, 0xd9);
    painter.setPen(QPen(inner, radius / 3));
    for (int node = 2; node < 8; ++node)
        painter.drawLine(place(node / 2), place(node));
    painter.setPen(Qt::NoPen);
    for (int node = 1; node < 8; ++node) {
        painter.setBrush(node < 4 ? inner : QColor(colourOfClass(1 + (node - 4) % 3)));
        painter.drawEllipse(place(node), radius, radius);
    }
    return sheet;
}

class Caption {
    Q_DECLARE_TR_FUNCTIONS(Caption)
};

QString kindWord(const Image& image) {
    if (isThin(image))
        return image.rule()->support == Support::Axis ? Caption::tr("axis") : Caption::tr("skeleton");
    const std::array words{Caption::tr("grey"), Caption::tr("colour"), Caption::tr("mask"), Caption::tr("labels"),
                           Caption::tr("distance")};
    return words.at(static_cast<std::size_t>(image.kind()));
}

QString imageCaption(const Image& image) {
    const Axes& axes = image.axes();
    QString size = QString("%1×%2").arg(image.width()).arg(image.height());
    if (axes.slices > 1)
        size += QString("×%1").arg(axes.slices);
    QString caption = size + " " + kindWord(image);
    if (axes.channelCount() > 1)
        caption += Caption::tr(", %1c").arg(axes.channelCount());
    if (axes.frames > 1)
        caption += Caption::tr(", %1t").arg(axes.frames);
    return caption;
}

} // namespace

QImage thumbnailOf(const Picture& picture, const DisplaySettings& display, QSize size) {
    QImage sheet(fittedSize(picture.image.size(), size), QImage::Format_RGB32);
    const Colouring colouring(picture, display);
    sheet.fill(colouring(0));
    paintPicture(sheet, Viewport::fitting(picture.image.size(), sheet.size()), picture, colouring);
    return sheet;
}

QImage thumbnailOf(const Value& value, QSize size) {
    return match(
        value, [&](const Image& image) { return thumbnailOf(Picture(image, 0), {}, size); },
        [&](const Table& table) { return tableThumbnail(table, size); },
        [&](const Graph& graph) { return graphThumbnail(graph, size); },
        [&](const Regions& regions) { return regionsThumbnail(regions, size); },
        [&](const Model&) { return modelThumbnail(size); });
}

QString captionOf(const Value& value) {
    return match(
        value, [](const Image& image) { return imageCaption(image); },
        [](const Table& table) {
            return table.rowCount() == 1 ? Caption::tr("1 row") : Caption::tr("%1 rows").arg(table.rowCount());
        },
        [](const Graph& graph) {
            const std::size_t count = graph.branches.size();
            return count == 1 ? Caption::tr("1 branch") : Caption::tr("%1 branches").arg(count);
        },
        [](const Regions& regions) {
            return regions.items.size() == 1 ? Caption::tr("1 region")
                                             : Caption::tr("%1 regions").arg(regions.items.size());
        },
        [](const Model& model) {
            return model.format == Model::Format::Onnx ? Caption::tr("ONNX network") : Caption::tr("classifier");
        });
}

} // namespace gyxel
