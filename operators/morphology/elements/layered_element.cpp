#include "operators/morphology/elements/layered_element.h"

#include "core/base/error.h"
#include "core/base/limits.h"

#include <opencv2/core.hpp>

#include <cmath>
#include <functional>
#include <numbers>

namespace gyxel::morphology {
namespace {

/// An element symmetric about all three planes, from the half width of its row at each (y, z); negative for no row.
Layers symmetricLayers(double tall, double deep, int depth, const std::function<int(int y, int z)>& halfWidth) {
    const int rows = static_cast<int>(std::min(tall, double{maxSide}));
    const int slices = static_cast<int>(std::min<double>(deep, depth));
    checkMemory((2.0 * rows + 1) * (2 * slices + 1) * sizeof(Chord), "the structuring element");
    Layers layers;
    for (int z = -slices; z <= slices; ++z) {
        std::vector<Chord> chords;
        for (int y = -rows; y <= rows; ++y) {
            if (const int half = halfWidth(std::abs(y), std::abs(z)); half >= 0)
                chords.push_back({y, -half, half});
        }
        if (!chords.empty())
            layers.emplace(z, Element(std::move(chords)));
    }
    return layers;
}

} // namespace

Layers ballLayers(double radius, cv::Point3d voxel, int depth) {
    // As for the disc, the epsilon lets a radius such as √5 reach its voxels.
    const double squared = radius * radius + 1e-9;
    return symmetricLayers(std::sqrt(squared) / voxel.y, std::sqrt(squared) / voxel.z, depth, [&](int y, int z) {
        const double left = squared - std::pow(y * voxel.y, 2) - std::pow(z * voxel.z, 2);
        return left < 0 ? -1 : static_cast<int>(std::sqrt(left));
    });
}

Layers cubeLayers(double radius, int depth) {
    return symmetricLayers(radius, radius, depth, [&](int, int) { return static_cast<int>(radius); });
}

Layers octahedronLayers(double radius, int depth) {
    return symmetricLayers(radius, radius, depth, [&](int y, int z) { return static_cast<int>(radius) - y - z; });
}

Layers cutCubeLayers(double radius, int depth) {
    const auto edge = static_cast<int>(std::lround(radius * std::numbers::sqrt2));
    const auto corner = static_cast<int>(std::lround(radius * std::numbers::sqrt3));
    return symmetricLayers(radius, radius, depth, [&](int y, int z) {
        return y + z > edge ? -1 : std::min({static_cast<int>(radius), edge - y, edge - z, corner - y - z});
    });
}

Layers layersOfMask(const Voxels& mask) {
    Layers layers;
    for (int z = 0, depth = mask.extent().depth; z < depth; ++z) {
        if (cv::countNonZero(mask.slice(z)) > 0)
            layers.emplace(z - depth / 2, Element::fromMask(mask.slice(z)));
    }
    if (layers.empty())
        throw Error("the structuring element is empty; set at least one of its voxels");
    return layers;
}

LayeredElement LayeredElement::reflected() const {
    Layers mirrored;
    for (const auto& [z, layer] : layers)
        mirrored.emplace(-z, layer.reflected());
    return {std::move(mirrored), slices};
}

LayeredElement LayeredElement::withOrigin() const {
    std::vector<Chord> chords = layers.contains(0) ? layers.at(0).chords() : std::vector<Chord>();
    chords.push_back({0, 0, 0});
    LayeredElement anchored = *this;
    anchored.layers.insert_or_assign(0, Element(std::move(chords)));
    return anchored;
}

std::pair<LayeredElement, cv::Point3i> LayeredElement::centred() const {
    cv::Rect bounds;
    for (const auto& [z, layer] : layers)
        bounds |= layer.bounds();
    const int first = layers.begin()->first;
    const cv::Point3i reach(bounds.width / 2, bounds.height / 2, (layers.rbegin()->first - first + 1) / 2);
    Layers moved;
    for (const auto& [z, layer] : layers)
        moved.emplace(z - first - reach.z, layer.shifted(-bounds.tl() - cv::Point(reach.x, reach.y)));
    return {{std::move(moved), slices}, reach};
}

} // namespace gyxel::morphology
