#include "app/workbench/display/raster.h"

#include <QPainter>

#include <cmath>
#include <cstring>

namespace gyxel {
namespace {

/// For each column or row of the surface that the image covers, the one of a reduced level that shows there.
struct Lookup {
    Lookup(double start, double zoom, int surface, int full, int level, int reduced) {
        for (int i = 0; i < surface; ++i) {
            const double at = std::floor(start + (i + 0.5) / zoom + 0.5);
            if (at < 0)
                first = i + 1;
            else if (at < full)
                sources.push_back(std::min(static_cast<int>(at) >> level, reduced - 1));
        }
    }

    int first = 0;
    std::vector<int> sources;
};

/// Calls `paint(colour, samples)` for each pixel of the surface that the picture covers.
template <class Paint>
void sweep(QImage& surface, const Viewport& view, const Picture& picture, int level, bool repeatRows, Paint paint) {
    level = std::clamp(level, 0, static_cast<int>(picture.levels.size()) - 1);
    const cv::Mat& pixels = picture.levels[level];
    const QPointF start = view.toImage({0, 0});
    const Lookup columns(start.x(), view.zoom, surface.width(), picture.image.width(), level, pixels.cols);
    const Lookup rows(start.y(), view.zoom, surface.height(), picture.image.height(), level, pixels.rows);
    const int channels = pixels.channels();
    visitSamples(pixels, [&]<class T>(T) {
        const QRgb* above = nullptr;
        for (std::size_t i = 0; i < rows.sources.size(); ++i) {
            QRgb* to = reinterpret_cast<QRgb*>(surface.scanLine(rows.first + static_cast<int>(i))) + columns.first;
            const T* from = pixels.ptr<T>(rows.sources[i]);
            if (repeatRows && above && rows.sources[i] == rows.sources[i - 1]) {
                std::memcpy(to, above, columns.sources.size() * sizeof(QRgb));
                continue;
            }
            above = to;
            for (const int column : columns.sources)
                paint(*to++, from + column * channels);
        }
    });
}

/// A sparse picture takes the coarser of two levels, where no point falls between the samples.
int levelFor(const Viewport& view, const Picture& picture) {
    const double exact = -std::log2(view.zoom);
    return static_cast<int>(picture.isSparse() ? std::ceil(exact - 0.01) : std::floor(exact + 0.4));
}

void paintLevel(QImage& surface, const Viewport& view, const Picture& picture, int level, const Colouring& colouring) {
    if (picture.image.kind() == Kind::Colour)
        sweep(surface, view, picture, level, true, [&](QRgb& to, const auto* s) { to = colouring(s[0], s[1], s[2]); });
    else
        sweep(surface, view, picture, level, true, [&](QRgb& to, const auto* s) { to = colouring(*s); });
}

/// The level from which a reduced grey or colour picture is smoothed; unset if that would take too long for a frame.
std::optional<int> levelToSmooth(const Viewport& view, const Picture& picture) {
    if (view.zoom >= 1 || (picture.image.kind() != Kind::Grey && picture.image.kind() != Kind::Colour))
        return std::nullopt;
    constexpr double mostPixels = 1.3e6;
    const QRect visible = view.visiblePixels(picture.image.size());
    for (const int wanted : {static_cast<int>(-std::log2(view.zoom)), levelFor(view, picture)}) {
        const int level = std::min(wanted, static_cast<int>(picture.levels.size()) - 1);
        if (std::ldexp(visible.width(), -level) * std::ldexp(visible.height(), -level) <= mostPixels)
            return level;
    }
    return std::nullopt;
}

/// Colours a level pixel for pixel and has Qt scale that, since skipping pixels breaks up lines and letters.
void paintSmoothed(QImage& surface, const Viewport& view, const Picture& picture, int level,
                   const Colouring& colouring) {
    const cv::Mat& pixels = picture.levels[level];
    const QRect visible = view.visiblePixels(picture.image.size());
    const QRect part = QRect(QPoint(visible.left() >> level, visible.top() >> level),
                             QPoint(visible.right() >> level, visible.bottom() >> level))
                           .adjusted(-1, -1, 1, 1) &
                       QRect(0, 0, pixels.cols, pixels.rows);
    if (visible.isEmpty() || part.isEmpty())
        return;
    const double step = 1 << level;
    QImage coloured(part.size(), QImage::Format_RGB32);
    coloured.fill(colouring(0));
    paintLevel(coloured, {QRectF(part).center() * step - QPointF(0.5, 0.5), 1 / step, part.size()}, picture, level,
               colouring);
    QPainter painter(&surface);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.translate(view.cell({}).topLeft());
    painter.scale(view.zoom * picture.image.width() / pixels.cols, view.zoom * picture.image.height() / pixels.rows);
    painter.drawImage(part.topLeft(), coloured);
}

QRgb halfway(QRgb a, QRgb b) {
    return 0xff000000 | (((a & 0xfefefe) + (b & 0xfefefe)) >> 1);
}

} // namespace

Viewport Viewport::fitting(cv::Size image, QSizeF surface) {
    const double zoom = std::min(surface.width() / image.width, surface.height() / image.height);
    return {{(image.width - 1) / 2.0, (image.height - 1) / 2.0}, std::max(zoom, 1e-6), surface};
}

QPoint Viewport::pixelAt(QPointF point) const {
    const QPointF at = toImage(point);
    const auto nearest = [](double value) { return static_cast<int>(std::clamp(std::floor(value + 0.5), -4e6, 4e6)); };
    return {nearest(at.x()), nearest(at.y())};
}

QRect Viewport::visiblePixels(cv::Size image) const {
    return QRect(pixelAt({0, 0}), pixelAt({size.width() - 0.01, size.height() - 0.01})) &
           QRect(0, 0, image.width, image.height);
}

QTransform Viewport::transform() const {
    const QPointF origin = toSurface({0, 0});
    return {zoom, 0, 0, zoom, origin.x(), origin.y()};
}

void paintPicture(QImage& surface, const Viewport& view, const Picture& picture, const Colouring& colouring) {
    if (const auto level = levelToSmooth(view, picture))
        paintSmoothed(surface, view, picture, *level, colouring);
    else
        paintLevel(surface, view, picture, levelFor(view, picture), colouring);
}

void paintOver(QImage& surface, const Viewport& view, const Picture& picture) {
    const bool sparse = picture.isSparse();
    const bool labels = picture.image.kind() == Kind::Labels;
    sweep(surface, view, picture, levelFor(view, picture), false, [&](QRgb& to, const auto* sample) {
        if (*sample == 0)
            return;
        to = sparse ? axisColour
                    : halfway(to, labels ? Colouring::ofLabel(static_cast<std::int64_t>(*sample)) : axisColour);
    });
}

} // namespace gyxel
