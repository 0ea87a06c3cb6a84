#pragma once

#include "app/workbench/volume/volume_layers.h"
#include "core/rendering/tubes.h"

namespace gyxel {

/// A channel of the picture, whose pages are its slices.
struct VolumeChannel {
    Image volume;
    /// The same in all slices.
    Colouring colouring;
    /// The values at the two ends of the palette in a projection, which gathers the brightest.
    std::pair<double, double> projectedRange;

    QRgb colourAt(const cv::Vec3i& voxel) const;
};

/// One frame of each of the layers, as the slices and the 3D view need them.
struct VolumeContent {
    explicit VolumeContent(const VolumeLayers& layers);

    bool empty() const { return size[0] == 0; }
    bool contains(const cv::Vec3i& at) const;
    /// The far corner of the volume in the scene, and the centre of a voxel.
    cv::Point3d extent() const { return cv::Vec3d(size).mul(voxel); }
    cv::Point3d centreOf(const cv::Vec3d& at) const { return (at + cv::Vec3d::all(0.5)).mul(voxel); }
    /// The image whose numbers show.
    const std::optional<Image>& numbered() const { return numbers ? numbers : base; }

    cv::Vec3i size;
    /// The sides of a voxel, in units of its width.
    cv::Vec3d voxel{1, 1, 1};
    Calibration calibration;
    /// The chosen channel of each layer. The pages of these are their slices.
    std::optional<Image> base;
    std::optional<Image> overlay;
    std::optional<Image> numbers;
    /// Their sum gives the colours: `base` alone, or the channels of a composite that are switched on.
    std::vector<VolumeChannel> channels;
    /// That of `base`, if the picture has several.
    QString channelName;
    std::optional<Colouring> overlayColouring;
    /// Whether `base` is made of objects and a background, as a grey image of 0 and one other value is too.
    bool hasObjects = false;
    /// Whether most of `base` is bright, as in a scan of dense matter.
    bool isDense = false;
    NumberStyle style = NumberStyle::Both;
    /// The graph, if there is one, in the scene.
    std::optional<std::vector<rendering::Tube>> branches;

private:
    void addChannels(const Image& picture, const VolumeLayers& layers);
};

using VolumeContentPtr = std::shared_ptr<const VolumeContent>;

/// One sample of an image whose pages are slices.
inline double sampleOfVoxel(const Image& volume, const cv::Vec3i& at, int channel = 0) {
    return sampleAt(volume.pixels(at[2]), {at[0], at[1]}, channel);
}

} // namespace gyxel
