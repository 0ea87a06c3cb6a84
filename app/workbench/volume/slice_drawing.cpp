#include "app/workbench/volume/slice_drawing.h"

#include "app/workbench/loupe/numbers.h"

#include <QPainter>

#include <opencv2/imgproc.hpp>

#include <cstring>

namespace gyxel {
namespace {

/// The voxel under each device pixel along one side of a surface, or -1 beside the slice.
std::vector<int> voxelsUnder(int pixels, double start, double step, int length) {
    std::vector<int> voxels(pixels);
    for (int i = 0; i < pixels; ++i) {
        const double at = std::floor(start + (i + 0.5) * step + 0.5);
        voxels[i] = at >= 0 && at < length ? static_cast<int>(at) : -1;
    }
    return voxels;
}

struct SurfaceVoxels {
    std::vector<int> columns;
    std::vector<int> rows;

    /// The device pixels that show a voxel.
    QRect covered() const {
        const auto isVoxel = [](int voxel) { return voxel >= 0; };
        const auto first = [&](const std::vector<int>& voxels) {
            return static_cast<int>(std::ranges::find_if(voxels, isVoxel) - voxels.begin());
        };
        return {first(columns), first(rows), static_cast<int>(std::ranges::count_if(columns, isVoxel)),
                static_cast<int>(std::ranges::count_if(rows, isVoxel))};
    }
};

/// Adds the colours of `samples` to what is there.
void addSamples(QImage& surface, const SurfaceVoxels& under, const cv::Mat& samples, const Colouring& colouring) {
    const bool isColour = samples.channels() == 3;
    visitSamples(samples, [&]<class T>(T) {
        for (int y = 0; y < surface.height(); ++y) {
            if (under.rows[y] < 0)
                continue;
            auto* to = reinterpret_cast<QRgb*>(surface.scanLine(y));
            if (y > 0 && under.rows[y] == under.rows[y - 1]) {
                std::memcpy(to, surface.constScanLine(y - 1), under.columns.size() * sizeof(QRgb));
                continue;
            }
            const T* row = samples.ptr<T>(under.rows[y]);
            for (const int x : under.columns) {
                if (x >= 0)
                    *to = addedLight(*to, isColour ? colouring(row[3 * x], row[3 * x + 1], row[3 * x + 2])
                                                   : colouring(row[x]));
                ++to;
            }
        }
    });
}

/// `width` is that of the outlines in device pixels; 0 fills the objects.
void paintObjects(QImage& surface, const SurfaceVoxels& under, const cv::Mat1i& objects, bool byLabel, int width) {
    // Beside the slice and the surface an object goes on, so that no outline closes it there.
    const auto beside = [](const std::vector<int>& voxels, int at, int step) {
        const int other = voxels[std::clamp(at + step, 0, static_cast<int>(voxels.size()) - 1)];
        return other < 0 ? voxels[at] : other;
    };
    for (int y = 0; y < surface.height(); ++y) {
        if (under.rows[y] < 0)
            continue;
        auto* to = reinterpret_cast<QRgb*>(surface.scanLine(y));
        const int* row = objects[under.rows[y]];
        const int* above = objects[beside(under.rows, y, -width)];
        const int* below = objects[beside(under.rows, y, width)];
        for (int x = 0; x < surface.width(); ++x) {
            const int column = under.columns[x];
            const int label = column < 0 ? 0 : row[column];
            if (label == 0)
                continue;
            const bool isInner = width > 0 && above[column] == label && below[column] == label &&
                                 row[beside(under.columns, x, -width)] == label &&
                                 row[beside(under.columns, x, width)] == label;
            const QRgb colour = byLabel ? Colouring::ofLabel(label) : axisColour;
            to[x] = isInner ? tinted(to[x], colour, 32) : colour;
        }
    }
}

} // namespace

QTransform SliceViewport::transform() const {
    return {cell.width(),
            0,
            0,
            cell.height(),
            size.width() / 2 - centre.x() * cell.width(),
            size.height() / 2 - centre.y() * cell.height()};
}

QRectF SliceViewport::areaOf(const QRect& voxels) const {
    return transform().mapRect(QRectF(voxels).translated(-0.5, -0.5));
}

QPoint SliceViewport::voxelAt(QPointF point) const {
    const auto nearest = [](double at) { return static_cast<int>(std::clamp(std::floor(at + 0.5), -4e6, 4e6)); };
    return {nearest(centre.x() + (point.x() - size.width() / 2) / cell.width()),
            nearest(centre.y() + (point.y() - size.height() / 2) / cell.height())};
}

SliceDrawing::SliceDrawing(VolumeContentPtr content, SliceAxes axes, int slice)
    : content_(std::move(content)), axes_(axes), slice_(slice) {
    for (const VolumeChannel& channel : content_->channels)
        channels_.push_back(sectionOf(channel.volume, axes, slice));
    if (content_->overlay)
        objects_ = sectionOf(*content_->overlay, axes, slice);
    if (content_->overlay && content_->overlay->kind() != Kind::Labels)
        nonZero(objects_).convertTo(objects_, CV_32S);
}

QImage SliceDrawing::paint(const SliceViewport& view, double density, QRgb surround) const {
    QImage surface((view.size * density).toSize(), QImage::Format_RGB32);
    if (surface.isNull())
        return surface;
    surface.fill(surround);
    const QSizeF step(1 / (view.cell.width() * density), 1 / (view.cell.height() * density));
    const SurfaceVoxels under{voxelsUnder(surface.width(), view.centre.x() - view.size.width() / 2 / view.cell.width(),
                                          step.width(), voxels().width()),
                              voxelsUnder(surface.height(),
                                          view.centre.y() - view.size.height() / 2 / view.cell.height(), step.height(),
                                          voxels().height())};
    // In a reduced view, the points of an axis must not fall between the pixels.
    const auto widened = [&](const cv::Mat& points) {
        const cv::Size reach(std::min(qCeil(step.width()), 64), std::min(qCeil(step.height()), 64));
        cv::Mat wide;
        points.convertTo(wide, CV_32F);
        cv::dilate(wide, wide, cv::Mat::ones(reach, CV_8U));
        return wide;
    };
    const QRect frame = under.covered();
    QPainter(&surface).fillRect(frame, QColor(content_->base ? qRgb(0, 0, 0) : emptyGround));
    for (std::size_t i = 0; i < channels_.size(); ++i)
        addSamples(surface, under, isThin(*content_->base) ? widened(channels_[i]) : channels_[i],
                   content_->channels[i].colouring);
    // Points and thin lines need a dark ground.
    if (content_->base && !content_->base->rule() &&
        (content_->branches || (content_->overlay && isThin(*content_->overlay))))
        QPainter(&surface).fillRect(frame, QColor(0, 0, 0, 130));
    if (content_->overlay && isThin(*content_->overlay))
        paintObjects(surface, under, widened(objects_), false, 0);
    else if (content_->overlay)
        paintObjects(surface, under, objects_, content_->overlay->kind() == Kind::Labels,
                     qCeil(density * (view.showsNumbers() ? 2 : 1)));
    surface.setDevicePixelRatio(density);
    const QImage ground = view.showsNumbers() ? surface.copy() : QImage();
    QPainter painter(&surface);
    if (content_->branches)
        paintBranches(painter, view);
    if (view.showsNumbers() && content_->numbered())
        paintValues(painter, view, ground);
    painter.end();
    return surface;
}

void SliceDrawing::paintBranches(QPainter& painter, const SliceViewport& view) const {
    const cv::Vec3d& voxel = content_->voxel;
    const cv::Point3d normal = cv::Vec3d(axes_.voxelAt({}, 1));
    const rendering::Cut before{normal, slice_ * voxel[axes_.normal]};
    const rendering::Cut after{-normal, -(slice_ + 1) * voxel[axes_.normal]};
    const QTransform toSurface = view.transform();
    const auto place = [&](const cv::Vec3f& point) {
        return toSurface.map(
            QPointF(point[axes_.across] / voxel[axes_.across] - 0.5, point[axes_.down] / voxel[axes_.down] - 0.5));
    };
    std::vector<std::pair<QLineF, QRgb>> lines;
    for (const rendering::Tube& tube : *content_->branches) {
        auto part = afterCut(tube, before);
        if (part = part ? afterCut(*part, after) : std::nullopt; part)
            lines.emplace_back(QLineF(place(part->from), place(part->to) + QPointF(0.01, 0)), tube.colour);
    }
    const bool few = lines.size() < 2000;
    painter.setRenderHint(QPainter::Antialiasing, few);
    painter.setPen(QPen(QColor(0, 0, 0, 190), 5, Qt::SolidLine, Qt::RoundCap));
    for (std::size_t i = 0; few && i < lines.size(); ++i)
        painter.drawLine(lines[i].first);
    for (const auto& [line, colour] : lines) {
        painter.setPen(QPen(QColor(colour), few ? 3 : 1, Qt::SolidLine, few ? Qt::RoundCap : Qt::SquareCap));
        painter.drawLine(line);
    }
}

void SliceDrawing::paintValues(QPainter& painter, const SliceViewport& view, const QImage& ground) const {
    const QRect seen = QRect(view.voxelAt({}), view.voxelAt({view.size.width(), view.size.height()})) & voxels();
    if (seen.isEmpty())
        return;
    const Image& volume = *content_->numbered();
    const cv::Mat part = sectionOf(volume, axes_, slice_)({seen.x(), seen.y(), seen.width(), seen.height()});
    paintNumbers(painter, Picture(volume.withPixels(part), 0), content_->style, rectOf(part.size()),
                 view.transform().translate(seen.x(), seen.y()), ground);
}

} // namespace gyxel
