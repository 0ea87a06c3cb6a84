#include "app/workbench/volume/scene.h"

#include <opencv2/imgproc.hpp>

namespace gyxel {
namespace {

bool sharesVoxels(const Image& a, const Image& b) {
    return a.kind() == b.kind() && a.rule() == b.rule() && a.size() == b.size() && a.calibration() == b.calibration() &&
           std::ranges::equal(a.pages(), b.pages(), {}, &cv::Mat::data, &cv::Mat::data);
}

/// A tube from each point of a skeleton to its later neighbours. Unset if there are too many to draw quickly.
std::optional<std::vector<rendering::Tube>> skeletonTubes(const Image& skeleton, const VolumeContent& content,
                                                          Progress& progress) {
    constexpr std::size_t mostTubes = 300'000;
    std::vector<rendering::Tube> tubes;
    std::vector<cv::Point> points;
    for (int z = 0; z < skeleton.pageCount() && tubes.size() <= mostTubes; ++z) {
        progress.check();
        cv::findNonZero(nonZero(skeleton.pixels(z)), points);
        for (const cv::Point point : points) {
            const cv::Vec3i at(point.x, point.y, z);
            const cv::Point3f from = content.centreOf(at);
            const std::size_t before = tubes.size();
            for (int step = 14; step < 27; ++step) {
                const cv::Vec3i next = at + cv::Vec3i(step % 3 - 1, step / 3 % 3 - 1, step / 9 - 1);
                if (content.contains(next) && sampleOfVoxel(skeleton, next) != 0)
                    tubes.push_back({from, content.centreOf(next), axisColour});
            }
            if (tubes.size() == before)
                tubes.push_back({from, from, axisColour});
        }
    }
    return tubes.size() <= mostTubes ? std::optional(std::move(tubes)) : std::nullopt;
}

std::shared_ptr<const rendering::Projection> newProjection(const VolumeChannel& channel, Progress& progress) {
    const auto range = channel.projectedRange;
    const double scale = range.second > range.first ? 255 / (range.second - range.first) : 1;
    const auto toLevels = [&](const cv::Mat& slice) {
        cv::Mat levels;
        slice.convertTo(levels, CV_8U, scale, -range.first * scale);
        if (levels.channels() == 3)
            cv::cvtColor(levels, levels, cv::COLOR_RGB2GRAY);
        return levels;
    };
    return std::make_shared<const rendering::Projection>(
        rendering::ByteVolume(channel.volume, toLevels, rendering::Reduction::Maximum, progress), progress);
}

/// Adds a projection of 8 bits to `picture`. Behind tubes, it is only a faint guide.
void addProjection(cv::Mat& picture, const cv::Mat& levels, const Colouring& colouring, bool isBehindTubes) {
    const auto [low, high] = colouring.range();
    cv::Mat1i table(1, 256);
    for (int level = 0; level < 256; ++level)
        table(level) = static_cast<int>(isBehindTubes ? qPremultiply(qRgba(190, 205, 225, level * 2 / 5))
                                                      : colouring(std::lerp(low, high, level / 255.0)));
    cv::Mat colours;
    cv::LUT(levels, table, colours);
    cv::Mat sum(picture.size(), CV_8UC4, picture.data, picture.step);
    cv::add(sum, cv::Mat(colours.size(), CV_8UC4, colours.data, colours.step), sum);
}

} // namespace

std::vector<SceneStyle> sceneStylesFor(const VolumeContent& content) {
    using enum SceneStyle;
    std::vector<SceneStyle> styles;
    if (content.branches || content.overlay || content.hasObjects)
        styles.push_back(Objects);
    if (content.base && content.base->kind() != Kind::Labels) {
        const auto others = content.isDense ? std::array{Block, Maximum, Sum} : std::array{Maximum, Sum, Block};
        styles.insert(styles.end(), others.begin(), others.end());
    }
    return styles;
}

Scene::Scene(VolumeContentPtr content, SceneStyle style, const Scene* earlier, Progress& progress)
    : content_(std::move(content)), style_(style) {
    if (style == SceneStyle::Block) {
        solid_ = std::make_shared<const rendering::Solid>(*content_->base);
        return;
    }
    if (style == SceneStyle::Objects && !content_->branches) {
        objects_ = content_->overlay ? &*content_->overlay : &*content_->base;
        if (objects_->rule() && objects_->rule()->support == Support::Skeleton)
            skeleton_ = skeletonTubes(*objects_, *content_, progress);
    }
    if (objects_ && !skeleton_) {
        const auto reduction = isThin(*objects_) ? rendering::Reduction::Maximum : rendering::Reduction::Middle;
        const bool isKnown =
            earlier && earlier->objects_ && earlier->solid_ && sharesVoxels(*earlier->objects_, *objects_);
        solid_ = isKnown ? earlier->solid_ : std::make_shared<const rendering::Solid>(*objects_, reduction, progress);
    } else if (content_->base && objects_ != &*content_->base) {
        for (const VolumeChannel& channel : content_->channels) {
            const auto known = earlier ? earlier->projectionOf(channel) : nullptr;
            projections_.push_back(known ? known : newProjection(channel, progress));
        }
    }
}

std::shared_ptr<const rendering::Projection> Scene::projectionOf(const VolumeChannel& channel) const {
    for (std::size_t i = 0; i < projections_.size(); ++i) {
        const VolumeChannel& own = content_->channels[i];
        if (own.projectedRange == channel.projectedRange && sharesVoxels(own.volume, channel.volume))
            return projections_[i];
    }
    return nullptr;
}

std::function<QRgb(const rendering::Hit&)> Scene::surfaceColours() const {
    using rendering::Hit;
    if (!objects_) {
        return [this](const Hit& hit) {
            QRgb colour = qRgb(0, 0, 0);
            for (const VolumeChannel& channel : content_->channels)
                colour = addedLight(colour, channel.colourAt(hit.voxel));
            return colour;
        };
    }
    const Image& image = *objects_;
    if (isThin(image))
        return [](const Hit&) { return axisColour; };
    if (image.kind() == Kind::Mask || showsIntensities(image))
        return [](const Hit& hit) -> QRgb { return hit.isSection ? 0xffffe2b0 : 0xffe3a65a; };
    const Colouring& colouring = content_->overlay ? *content_->overlayColouring : content_->channels.at(0).colouring;
    // The surface of a distance map has its lowest values, whose colour is too dark to show a shape.
    const QRgb skin = colouring(std::lerp(colouring.range().first, colouring.range().second, 0.72));
    return [&image, &colouring, skin](const Hit& hit) {
        const QRgb colour = colouring(sampleOfVoxel(image, hit.voxel));
        if (image.rule())
            return hit.isSection ? colour : skin;
        return hit.isSection ? tinted(colour, 0xffffffff, 64) : colour;
    };
}

QImage Scene::draw(const rendering::Camera& camera, const rendering::Cut& cut, double lineScale,
                   Progress& progress) const {
    QImage image(camera.size.width, camera.size.height, QImage::Format_ARGB32_Premultiplied);
    image.fill(Qt::transparent);
    cv::Mat picture(camera.size, CV_32S, image.bits(), image.bytesPerLine());
    const auto& tubes = content_->branches ? content_->branches : skeleton_;
    const bool showsTubes = style_ == SceneStyle::Objects && tubes;
    for (std::size_t i = 0; i < projections_.size(); ++i) {
        const cv::Mat levels = style_ == SceneStyle::Maximum ? projections_[i]->maximum(camera, cut, progress)
                                                             : projections_[i]->sum(camera, cut, progress);
        addProjection(picture, levels, content_->channels[i].colouring, showsTubes);
    }
    if (showsTubes) {
        const double radius = std::clamp(0.7 * rendering::View(camera).scale, 0.9 * lineScale, 5 * lineScale);
        drawTubes(picture, *tubes, std::max(radius, 0.71), camera, cut, progress);
    }
    if (solid_)
        solid_->draw(picture, camera, cut, surfaceColours(), progress);
    return image;
}

std::optional<cv::Point3i> Scene::voxelAt(const rendering::Camera& camera, const rendering::Cut& cut,
                                          cv::Point2d place) const {
    const auto hit = solid_ ? solid_->hitAt(camera, cut, place) : std::nullopt;
    return hit ? std::optional(hit->voxel) : std::nullopt;
}

} // namespace gyxel
