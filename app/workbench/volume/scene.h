#pragma once

#include "app/workbench/volume/volume_content.h"
#include "core/rendering/projection.h"
#include "core/rendering/solid.h"

namespace gyxel {

enum class SceneStyle {
    Objects, ///< A mask, labels or a distance image as a solid; a skeleton or a graph as tubes.
    Maximum, ///< Projections of the picture.
    Sum,
    Block, ///< The picture on the faces of the volume, and on the cut.
};

/// The styles that suit `content`, the best first.
std::vector<SceneStyle> sceneStylesFor(const VolumeContent& content);

/// A volume, prepared for the 3D view in one style. It is immutable, so several threads may use it.
class Scene {
public:
    /// Takes up to a second or two. What `earlier` has prepared from the same voxels is used again; it may be null.
    Scene(VolumeContentPtr content, SceneStyle style, const Scene* earlier, Progress& progress);

    const VolumeContentPtr& content() const { return content_; }
    SceneStyle style() const { return style_; }

    /// Transparent where a ray meets nothing. `lineScale` is the number of pixels for each unit of a line's width.
    QImage draw(const rendering::Camera& camera, const rendering::Cut& cut, double lineScale, Progress& progress) const;
    /// The voxel that shows at a place of that picture, if it shows a solid.
    std::optional<cv::Point3i> voxelAt(const rendering::Camera& camera, const rendering::Cut& cut,
                                       cv::Point2d place) const;

private:
    /// Null unless this scene has made one from the same voxels and range.
    std::shared_ptr<const rendering::Projection> projectionOf(const VolumeChannel& channel) const;
    std::function<QRgb(const rendering::Hit&)> surfaceColours() const;

    VolumeContentPtr content_;
    SceneStyle style_;
    /// What `solid_` or `skeleton_` is made from. It belongs to `content_`.
    const Image* objects_ = nullptr;
    std::shared_ptr<const rendering::Solid> solid_;
    std::optional<std::vector<rendering::Tube>> skeleton_;
    /// One for each channel of `content_`, or none.
    std::vector<std::shared_ptr<const rendering::Projection>> projections_;
};

} // namespace gyxel
