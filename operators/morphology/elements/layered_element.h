#pragma once

#include "operators/common/voxels.h"
#include "operators/morphology/elements/element.h"

#include <map>

namespace gyxel::morphology {

/// A flat element for each offset in z.
using Layers = std::map<int, Element>;

/// The voxels within `radius` voxel widths of the origin. `voxel` is as `voxelShape` gives it. Layers that lie more
/// than `depth` slices away are left out, here and below.
Layers ballLayers(double radius, cv::Point3d voxel, int depth);
/// |x|, |y| and |z| ≤ r.
Layers cubeLayers(double radius, int depth);
/// |x| + |y| + |z| ≤ r.
Layers octahedronLayers(double radius, int depth);
/// The cube, cut so that its three central sections are `Element::octagon`, and without its corners beyond
/// |x| + |y| + |z| ≤ r√3, rounded to the nearest integer.
Layers cutCubeLayers(double radius, int depth);
/// The non-zero voxels of a mask, with the origin in its middle. An empty mask is an `Error`.
Layers layersOfMask(const Voxels& mask);

/// A structuring element for a plane, or for the joined slices of a volume.
struct LayeredElement {
    LayeredElement(Element flat) : layers{{0, std::move(flat)}} {}
    LayeredElement(Layers all, int sliceCount) : layers(std::move(all)), slices(sliceCount) {}

    /// Every offset negated.
    LayeredElement reflected() const;
    LayeredElement withOrigin() const;
    /// Moved so that its origin lies in its middle, and how far it then reaches.
    std::pair<LayeredElement, cv::Point3i> centred() const;

    Layers layers;
    /// Of the image that it is used on.
    int slices = 1;
};

} // namespace gyxel::morphology
