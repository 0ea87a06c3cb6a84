#include "app/workbench/loupe/numbers.h"

#include "app/workbench/theme/strings.h"
#include "core/base/text.h"
#include "operators/distance/maps/lengths.h"
#include "operators/skeleton/analysis/points.h"

#include <QApplication>
#include <QPaintEngine>
#include <QPainter>
#include <QStaticText>

namespace gyxel {
namespace {

/// That of the image, or none where its metric was made for pixels of another shape.
Calibration scaleOfLengths(const Image& image) {
    return distance::givesTrueLengths(*image.rule(), image.calibration()) ? image.calibration() : Calibration();
}

double lengthOf(const Image& image, double raw) {
    const Metric& metric = image.rule()->metric;
    return metric.length(raw) * (metric.family() == Metric::Family::Euclidean ? 1 : scaleOfLengths(image).pixelWidth);
}

enum class PointSymbol { None, Ring, End, Branch, Saddle };

PointSymbol symbolAt(const Layers& layers, cv::Point pixel) {
    const auto isAxis = [](const PicturePtr& picture) { return picture && isThin(picture->image); };
    const PicturePtr& axis = isAxis(layers.overlay) ? layers.overlay
                             : isAxis(layers.base)  ? layers.base
                                                    : layers.numbers;
    if (!isAxis(axis))
        return PointSymbol::None;
    for (const PicturePtr& map : {layers.numbers, layers.base}) {
        if (map && map->image.rule() && map->image.rule()->dimensions == 2 && !isThin(map->image) &&
            skeleton::isSaddle(map->levels[0], map->image.rule()->metric, pixel))
            return PointSymbol::Saddle;
    }
    if (sampleAt(axis->levels[0], pixel) == 0)
        return PointSymbol::None;
    // One slice of a volume does not tell where a skeleton ends or branches.
    if (axis->image.rule()->support != Support::Skeleton || axis->image.rule()->dimensions == 3)
        return PointSymbol::Ring;
    const skeleton::SkeletonPoint point = skeleton::skeletonPointAt(axis->levels[0], pixel);
    return point == skeleton::SkeletonPoint::End      ? PointSymbol::End
           : point == skeleton::SkeletonPoint::Branch ? PointSymbol::Branch
                                                      : PointSymbol::Ring;
}

void paintSymbol(QPainter& painter, const QRectF& cell, PointSymbol symbol, const QColor& ink) {
    const double r = cell.width() / 2 - 1.5;
    const QPointF centre = cell.center();
    painter.setPen(QPen(ink, symbol == PointSymbol::Ring ? 1 : 2));
    if (symbol == PointSymbol::Ring)
        painter.drawEllipse(centre, r, r);
    else if (symbol == PointSymbol::End)
        painter.drawRect(cell.adjusted(2.5, 2.5, -2.5, -2.5));
    else if (symbol == PointSymbol::Branch)
        painter.drawPolygon(QPolygonF({{0, -r * 1.15}, {r * 1.15, r * 0.9}, {-r * 1.15, r * 0.9}}).translated(centre));
    else
        painter.drawPolygon(QPolygonF({{0, -r - 1}, {r + 1, 0}, {0, r + 1}, {-r - 1, 0}}).translated(centre));
}

void paintGrid(QPainter& painter, const QRectF& area, QSize cells) {
    const QColor line(128, 128, 128, 70);
    for (int x = 0; x <= cells.width(); ++x)
        painter.fillRect(
            QRectF(std::floor(area.left() + x * area.width() / cells.width()), area.top(), 1, area.height()), line);
    for (int y = 0; y <= cells.height(); ++y)
        painter.fillRect(
            QRectF(area.left(), std::floor(area.top() + y * area.height() / cells.height()), area.width(), 1), line);
}

QColor inkOnCell(const QImage& ground, const QRectF& cell) {
    const QPointF middle = (cell & QRectF({}, ground.deviceIndependentSize())).center() * ground.devicePixelRatio();
    return inkOn(
        ground.pixel(nearestPixel({ground.width(), ground.height()}, {qFloor(middle.x()), qFloor(middle.y())})));
}

} // namespace

QStringList pixelText(const Picture& picture, QPoint pixel, NumberStyle style, int digits) {
    const cv::Mat& pixels = picture.levels[0];
    const bool real = picture.image.type() == SampleType::Float32;
    QStringList lines;
    for (int channel = 0; channel < pixels.channels(); ++channel) {
        const double sample = sampleAt(pixels, {pixel.x(), pixel.y()}, channel);
        lines << toQt(real ? formatNumber(sample, digits) : formatNumber(sample));
    }
    const auto& rule = picture.image.rule();
    if (!rule || style == NumberStyle::Raw || rule->metric.family() == Metric::Family::Euclidean)
        return lines;
    const QString length =
        toQt(formatNumber(lengthOf(picture.image, sampleAt(pixels, {pixel.x(), pixel.y()})), digits));
    if (style == NumberStyle::Length)
        return {length};
    return length == lines[0] ? lines : lines << length;
}

QString describePixel(const Picture& picture, QPoint pixel) {
    const QStringList lines = pixelText(picture, pixel, NumberStyle::Both, picture.image.rule() ? 5 : 7);
    return picture.image.rule() ? lines.join(" = ") + " " + toQt(scaleOfLengths(picture.image).unit) : lines.join(", ");
}

QString numbersAsText(const Picture& picture, const QRect& area, NumberStyle style) {
    QString text;
    for (int y = area.top(); y <= area.bottom(); ++y) {
        for (int x = area.left(); x <= area.right(); ++x) {
            text += pixelText(picture, {x, y}, style == NumberStyle::Both ? NumberStyle::Raw : style, 7).join(' ');
            text += x < area.right() ? '\t' : '\n';
        }
    }
    return text;
}

void paintPointSymbols(QPainter& painter, const Viewport& view, const Layers& layers, const QImage& ground) {
    const QRect pixels = view.visiblePixels(layers.size());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setBrush(Qt::NoBrush);
    for (int y = pixels.top(); y <= pixels.bottom(); ++y) {
        for (int x = pixels.left(); x <= pixels.right(); ++x) {
            if (const PointSymbol symbol = symbolAt(layers, {x, y}); symbol != PointSymbol::None)
                paintSymbol(painter, view.cell({x, y}), symbol, inkOnCell(ground, view.cell({x, y})));
        }
    }
}

void paintNumbers(QPainter& painter, const Picture& numbers, NumberStyle style, const QRect& pixels,
                  const QTransform& toSurface, const QImage& ground) {
    if (pixels.isEmpty())
        return;
    const auto areaOf = [&](const QRect& part) { return toSurface.mapRect(QRectF(part).translated(-0.5, -0.5)); };
    painter.setRenderHint(QPainter::Antialiasing, false);
    paintGrid(painter, areaOf(pixels), pixels.size());
    const QSizeF room(toSurface.m11(), toSurface.m22());
    if (style == NumberStyle::Both && (room.height() < 36 || room.width() < 30))
        style = NumberStyle::Raw;
    const int digits = room.width() < 56 ? 3 : 4;

    struct Cell {
        QRectF area;
        QColor ink;
        QStringList lines;
    };
    std::vector<Cell> cells;
    qsizetype widest = 2;
    qsizetype tallest = 1;
    for (int y = pixels.top(); y <= pixels.bottom(); ++y) {
        for (int x = pixels.left(); x <= pixels.right(); ++x) {
            const QRectF area = areaOf({x, y, 1, 1});
            Cell cell{area, inkOnCell(ground, area), pixelText(numbers, {x, y}, style, digits)};
            // The zeros of the background are drawn fainter.
            if (!showsIntensities(numbers.image) && sampleAt(numbers.levels[0], {x, y}) == 0)
                cell.ink.setAlpha(110);
            widest = std::max(widest, cell.lines[0].size());
            tallest = std::max(tallest, cell.lines.size());
            cells.push_back(std::move(cell));
        }
    }

    QFont font = QApplication::font();
    const double height =
        std::min({std::min(room.width(), room.height()) * 0.42, room.width() * 1.12 / static_cast<double>(widest),
                  room.height() * 0.64 / static_cast<double>(tallest), 22.0});
    const bool onScreen = painter.paintEngine()->type() == QPaintEngine::Raster;
    // One pass for each line of the cells, since a change of font costs more than a number.
    for (qsizetype line = 0; line < tallest; ++line) {
        font.setPixelSize(std::max(qRound(line == 1 && tallest == 2 ? height * 0.82 : height), 5));
        painter.setFont(font);
        QHash<QString, QStaticText> shaped;
        for (const Cell& cell : cells) {
            if (line >= cell.lines.size())
                continue;
            const double shift =
                (static_cast<double>(line) - static_cast<double>(cell.lines.size() - 1) / 2) * height * 1.08;
            painter.setPen(cell.ink);
            if (!onScreen) {
                painter.drawText(cell.area.translated(0, shift), Qt::AlignCenter, cell.lines[line]);
                continue;
            }
            auto text = shaped.find(cell.lines[line]);
            if (text == shaped.end()) {
                text = shaped.insert(cell.lines[line], QStaticText(cell.lines[line]));
                text->setTextFormat(Qt::PlainText);
                text->prepare(painter.transform(), font);
            }
            const QPointF corner =
                cell.area.center() + QPointF(-text->size().width() / 2, shift - text->size().height() / 2);
            painter.drawStaticText(corner.toPoint(), *text);
        }
    }
}

} // namespace gyxel
