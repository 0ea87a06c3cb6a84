#include "operators/general/synthesis/scene.h"

#include <cmath>
#include <limits>

namespace gyxel::general {
namespace {

/// The large bubbles come first, and ever smaller ones fill the gaps between them.
std::vector<Disc> packBubbles(Scene& scene, const SpecimenRecipe& recipe) {
    const double widest = 44 * recipe.scale;
    const double narrowest = 9 * recipe.scale;
    const auto count = static_cast<std::size_t>(recipe.count.value_or(std::numeric_limits<int>::max()));
    const int attempts = 200 + cvRound(recipe.size.area() / (30 * recipe.scale * recipe.scale));
    Packing packing(recipe.size, widest);
    for (int attempt = 0; attempt < attempts && packing.discs().size() < count; ++attempt) {
        const double radius = widest * std::pow(narrowest / widest, std::pow(double(attempt) / attempts, 0.33));
        if (const Disc bubble{scene.anywhere(0), radius}; packing.hasRoom(bubble, 0.88))
            packing.add(bubble);
    }
    return packing.discs();
}

} // namespace

Specimen synthesizeFoam(const SpecimenRecipe& recipe) {
    Scene scene(recipe);
    const std::vector<Disc> bubbles = packBubbles(scene, recipe);
    // How deep each pixel is in its nearest bubble, and in the next.
    const double reach = 12 * recipe.scale;
    cv::Mat_<cv::Vec2f> depths(recipe.size, cv::Vec2f::all(static_cast<float>(-reach)));
    int label = 0;
    for (const Disc& bubble : bubbles) {
        ++label;
        scene.forEachNear({bubble.centre, bubble.radius + reach}, [&](cv::Point at) {
            const auto depth = static_cast<float>(bubble.radius - cv::norm(cv::Point2d(at) - bubble.centre));
            cv::Vec2f& nearest = depths(at);
            if (depth > nearest[0])
                scene.labels(at) = label;
            nearest = {std::max(nearest[0], depth), std::max(nearest[1], std::min(nearest[0], depth))};
        });
    }

    const cv::Mat_<float> wall(recipe.scale * (1.5 + 0.75 * scene.texture(50 * recipe.scale)));
    const cv::Mat shading = scene.texture(160 * recipe.scale);
    const cv::Mat_<float> density(6 * scene.texture(5 * recipe.scale) + 4 * shading);
    const double rounding = 1.5 * recipe.scale;
    scene.forEachNear({{}, double(recipe.size.width + recipe.size.height)}, [&](cv::Point at) {
        // Bubbles that press on each other keep a wall between them, which has burst where its thickness is 0.
        const double toRim = depths(at)[0];
        const double toWall = (depths(at)[0] - depths(at)[1]) / 2 - (wall(at) > 0.6 * recipe.scale ? wall(at) : -reach);
        const double depth = (toRim + toWall - std::hypot(toRim - toWall, rounding)) / 2;
        if (depth <= 0)
            scene.labels(at) = 0;
        scene.light(at) = static_cast<float>(std::lerp(188.0 + density(at), 42 + density(at) / 3.0, coverage(depth)));
    });
    return {scene.photograph(0.8), truthTable(scene.measureLabels(label)), Image::labels(scene.labels)};
}

} // namespace gyxel::general
