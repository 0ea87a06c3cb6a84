#include "app/workbench/display/raster.h"

#include "app/workbench/display/surface_lookup.h"

#include <QPainter>

#include <cmath>
#include <cstring>

namespace gyxel {
namespace {

/// Calls `paint(colour, samples)` for each pixel of the surface that the picture covers.
template <class Paint>
void sweep(QImage& surface, const Viewport& view, const Picture& picture, int level, bool repeatRows, Paint paint) {
    const SurfaceLookup lookup(surface.size(), view, picture, level);
    const cv::Mat& pixels = lookup.pixels;
    const AxisLookup& columns = lookup.columns;
    const AxisLookup& rows = lookup.rows;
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

/// Calls `put(old, colour)` for each pixel of the surface that a picture of one channel covers.
template <class Put>
void sweepColours(QImage& surface, const Viewport& view, const Picture& picture, int level, const Colouring& colouring,
                  Put put) {
    const SampleType type = picture.image.type();
    const int values = type == SampleType::UInt8 ? 1 << 8 : type == SampleType::UInt16 ? 1 << 16 : 0;
    if (values == 0 || values > surface.width() * surface.height())
        return sweep(surface, view, picture, level, true, [&](QRgb& to, const auto* s) { put(to, colouring(*s)); });
    std::vector<QRgb> colours(values);
    for (int value = 0; value < values; ++value)
        colours[value] = colouring(value);
    sweep(surface, view, picture, level, true,
          [put, table = colours.data()](QRgb& to, const auto* s) { put(to, table[static_cast<int>(*s)]); });
}

void paintLevel(QImage& surface, const Viewport& view, const Picture& picture, int level, const Colouring& colouring) {
    if (picture.image.kind() == Kind::Colour)
        sweep(surface, view, picture, level, true, [&](QRgb& to, const auto* s) { to = colouring(s[0], s[1], s[2]); });
    else
        sweepColours(surface, view, picture, level, colouring, [](QRgb& to, QRgb colour) { to = colour; });
}

/// The level from which a reduced grey or colour picture is smoothed; unset if that would take too long for a frame.
std::optional<int> levelToSmooth(const Viewport& view, const Picture& picture, int channels) {
    if (view.zoom >= 1 || !showsIntensities(picture.image))
        return std::nullopt;
    const double mostPixels = 1.3e6 / channels;
    const QRect visible = view.visiblePixels(picture.image.size());
    for (const int wanted : {static_cast<int>(-std::log2(view.zoom)), levelFor(view, picture)}) {
        const int level = std::min(wanted, static_cast<int>(picture.levels.size()) - 1);
        if (std::ldexp(visible.width(), -level) * std::ldexp(visible.height(), -level) <= mostPixels)
            return level;
    }
    return std::nullopt;
}

/// Paints one level of a picture, or of the channels of a composite, without smoothing.
using LevelPainter = std::function<void(QImage& surface, const Viewport& view, int level)>;

/// Colours a level pixel for pixel and has Qt scale that, since skipping pixels breaks up lines and letters.
void paintSmoothed(QImage& surface, const Viewport& view, const Picture& picture, int level,
                   const LevelPainter& paint) {
    const cv::Mat& pixels = picture.levels[level];
    const QRect visible = view.visiblePixels(picture.image.size());
    const QRect part = QRect(QPoint(visible.left() >> level, visible.top() >> level),
                             QPoint(visible.right() >> level, visible.bottom() >> level))
                           .adjusted(-1, -1, 1, 1) &
                       rectOf(pixels.size());
    if (visible.isEmpty() || part.isEmpty())
        return;
    const double step = 1 << level;
    QImage coloured(part.size(), QImage::Format_RGB32);
    coloured.fill(Qt::black);
    paint(coloured, {QRectF(part).center() * step - QPointF(0.5, 0.5), 1 / step, part.size()}, level);
    QPainter painter(&surface);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.translate(view.cell({}).topLeft());
    painter.scale(view.zoom * picture.image.width() / pixels.cols, view.zoom * picture.image.height() / pixels.rows);
    painter.drawImage(part.topLeft(), coloured);
}

void paintBestLevel(QImage& surface, const Viewport& view, const Picture& picture, int channels,
                    const LevelPainter& paint) {
    if (const auto level = levelToSmooth(view, picture, channels))
        paintSmoothed(surface, view, picture, *level, paint);
    else
        paint(surface, view, levelFor(view, picture));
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
    return QRect(pixelAt({0, 0}), pixelAt({size.width() - 0.01, size.height() - 0.01})) & rectOf(image);
}

QTransform Viewport::transform() const {
    const QPointF origin = toSurface({0, 0});
    return {zoom, 0, 0, zoom, origin.x(), origin.y()};
}

void paintPicture(QImage& surface, const Viewport& view, const Picture& picture, const Colouring& colouring) {
    paintBestLevel(surface, view, picture, 1, [&](QImage& target, const Viewport& part, int level) {
        paintLevel(target, part, picture, level, colouring);
    });
}

void paintComposite(QImage& surface, const Viewport& view, const std::vector<PicturePtr>& channels,
                    const DisplaySettings& display) {
    std::vector<std::pair<const Picture*, Colouring>> shown;
    for (const PicturePtr& picture : channels) {
        const int channel = picture->channel();
        if (display.channel(channel).isShown)
            shown.emplace_back(picture.get(),
                               Colouring(*picture, display, colourOfChannel(picture->image, display, channel)));
    }
    if (shown.empty())
        shown.emplace_back(channels.front().get(), Colouring(*channels.front(), display, qRgb(0, 0, 0)));
    const auto paint = [&](QImage& target, const Viewport& part, int level) {
        paintLevel(target, part, *shown.front().first, level, shown.front().second);
        for (std::size_t i = 1; i < shown.size(); ++i)
            sweepColours(target, part, *shown[i].first, level, shown[i].second,
                         [](QRgb& to, QRgb light) { to = addedLight(to, light); });
    };
    paintBestLevel(surface, view, *channels.front(), static_cast<int>(shown.size()), paint);
}

void paintOver(QImage& surface, const Viewport& view, const Picture& picture) {
    const unsigned share = isThin(picture.image) ? 256 : 128;
    sweep(surface, view, picture, levelFor(view, picture), false, [&](QRgb& to, const auto* sample) {
        if (*sample != 0)
            to = tinted(to, axisColour, share);
    });
}

} // namespace gyxel
