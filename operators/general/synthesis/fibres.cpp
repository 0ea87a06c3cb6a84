#include "operators/general/synthesis/scene.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel::general {
namespace {

/// All points within half the width of an arc.
struct BentRod {
    cv::Point2d middle;
    double angle = 0;
    double curvature = 0;
    double arcLength = 0;
    double width = 0;

    /// The point of the arc at a signed length from its middle.
    cv::Point2d at(double along) const {
        return middle + 2 * std::sin(along * curvature / 2) / curvature * heading(angle + along * curvature / 2);
    }

    double distanceTo(cv::Point2d point) const {
        const cv::Point2d offset = point - middle;
        const double sideways = offset.dot(heading(angle + std::numbers::pi / 2));
        const double along = std::atan2(offset.dot(heading(angle)) * curvature, 1 - sideways * curvature) / curvature;
        return cv::norm(point - at(std::clamp(along, -arcLength / 2, arcLength / 2)));
    }
};

/// Whether the rod lies in the image with free tips, and crosses others cleanly without running along them.
bool liesClear(const BentRod& rod, const cv::Mat_<int>& labels) {
    const double margin = rod.width + 2;
    const cv::Rect2d extent(margin, margin, labels.cols - 1 - 2 * margin, labels.rows - 1 - 2 * margin);
    int crowded = 0;
    const int steps = cvCeil(rod.arcLength);
    for (int step = 0; step <= steps; ++step) {
        const cv::Point2d point = rod.at(rod.arcLength * (double(step) / steps - 0.5));
        if (!extent.contains(point))
            return false;
        const int reach = cvFloor(margin);
        const cv::Rect around(cv::Point(point) - cv::Point(reach, reach), cv::Size(2 * reach + 1, 2 * reach + 1));
        crowded = cv::countNonZero(labels(around)) > 0 ? crowded + 1 : 0;
        if (crowded > 5.5 * margin || (crowded > 0 && std::min(step, steps - step) < margin))
            return false;
    }
    return true;
}

void paintRod(Scene& scene, const BentRod& rod, int label, const cv::Mat_<float>& surface) {
    const double brightness = 165 * scene.factor(0.08);
    scene.forEachNear({rod.middle, (rod.arcLength + rod.width) / 2}, [&](cv::Point at) {
        const double distance = rod.distanceTo(at);
        const double depth = rod.width / 2 - distance;
        if (depth <= -0.5)
            return;
        if (depth > 0)
            scene.labels(at) = label;
        // Under an electron beam the flanks of a round fibre shine most.
        const double shine =
            brightness * (0.85 + 0.35 * std::pow(2 * distance / rod.width, 2)) * (1 + 0.06 * surface(at));
        scene.light(at) = static_cast<float>(std::lerp(double{scene.light(at)}, shine, coverage(depth)));
    });
}

/// Lays fibre `label` of `count` on those before it. Deeper fibres are dimmer, and lie in the shadow of higher ones.
void paintLayer(Scene& scene, const BentRod& rod, int label, int count, const cv::Mat_<float>& surface) {
    const double brightness = (85 + 75.0 * label / count) * scene.factor(0.08);
    const double rim = 0.5 + 0.08 * rod.width;
    scene.forEachNear({rod.middle, rod.arcLength / 2 + 2 * rod.width}, [&](cv::Point at) {
        const double depth = rod.width / 2 - rod.distanceTo(at);
        if (depth < -1.5 * rod.width)
            return;
        if (depth > 0)
            scene.labels(at) = label;
        const double below = scene.light(at) * (1 - 0.15 * std::exp(std::min(depth, 0.0) / (0.4 * rod.width)));
        const double shine = brightness * (1 + 0.5 * std::exp(-std::max(depth, 0.0) / rim)) * (1 + 0.04 * surface(at));
        scene.light(at) = static_cast<float>(std::lerp(below, shine, coverage(depth)));
    });
}

std::vector<Column> rodColumns(const std::vector<BentRod>& rods) {
    const auto length = [](const BentRod& rod) { return rod.arcLength + rod.width; };
    const auto curl = [&](const BentRod& rod) {
        return length(rod) / cv::norm(rod.at(length(rod) / 2) - rod.at(-length(rod) / 2)) - 1;
    };
    const auto orientation = [](const BentRod& rod) { return axisDegrees(rod.angle); };
    const auto curvature = [](const BentRod& rod) { return std::abs(rod.curvature); };
    return {countingColumn("fibre", rods.size(), ColumnRole::ObjectKey),
            columnOf("length", rods, length, "px"),
            columnOf("width", rods, &BentRod::width, "px"),
            columnOf("curl", rods, curl),
            columnOf("curvature", rods, curvature, "1/px"),
            columnOf("orientation", rods, orientation, "°", ColumnRole::Angle)};
}

} // namespace

Specimen synthesizeFibres(const SpecimenRecipe& recipe) {
    Scene scene(recipe);
    const int count = scene.objectCount(15000);
    const cv::Mat_<float> surface = scene.texture(6 * recipe.scale);
    const double usualLength = std::min(230 * recipe.scale, 0.55 * std::max(recipe.size.width, recipe.size.height));
    std::vector<BentRod> rods;
    for (int failures = 0; std::ssize(rods) < count && failures < 300; ++failures) {
        BentRod rod{scene.anywhere(0), scene.uniform(0, 2 * std::numbers::pi), scene.uniform(0.05, 1.4),
                    usualLength * scene.factor(0.28), 7 * recipe.scale * scene.factor(0.2)};
        rod.curvature /= rod.arcLength;
        if (!liesClear(rod, scene.labels))
            continue;
        failures = 0;
        rods.push_back(rod);
        paintRod(scene, rod, static_cast<int>(rods.size()), surface);
    }
    cv::Mat glow;
    cv::GaussianBlur(scene.light, glow, {}, 5 * recipe.scale);
    const cv::Mat grain = scene.texture(9 * recipe.scale);
    scene.light += 0.1 * glow + 30 + 4 * scene.texture(300 * recipe.scale) + 2 * grain;

    return {scene.photograph(0.7), truthTable(rodColumns(rods)), Image::labels(scene.labels)};
}

Specimen synthesizeMat(const SpecimenRecipe& recipe) {
    Scene scene(recipe);
    const int count = scene.objectCount(512 * 512 / 30.0);
    const cv::Mat_<float> surface = scene.texture(6 * recipe.scale);
    const double longest = std::min(300 * recipe.scale, 0.6 * std::max(recipe.size.width, recipe.size.height));
    scene.light = 25 + 2 * scene.texture(9 * recipe.scale);
    std::vector<BentRod> rods;
    for (int failures = 0; std::ssize(rods) < count && failures < 300; ++failures) {
        BentRod rod{scene.anywhere(0), scene.uniform(-0.5, 0.5) * std::numbers::pi, scene.uniform(0.01, 1),
                    scene.uniform(0.5, 1) * longest, scene.uniform(4, 12) * recipe.scale};
        rod.curvature *= std::copysign(1.5 * rod.curvature / longest, scene.uniform(-1, 1));
        const auto isInside = [&](double share) {
            const double margin = rod.width + 2;
            return cv::Rect2d(margin, margin, recipe.size.width - 1 - 2 * margin, recipe.size.height - 1 - 2 * margin)
                .contains(rod.at(share * rod.arcLength));
        };
        if (!std::ranges::all_of(std::array{-0.5, -0.25, 0.0, 0.25, 0.5}, isInside))
            continue;
        failures = 0;
        rods.push_back(rod);
        paintLayer(scene, rod, static_cast<int>(rods.size()), count, surface);
    }
    std::vector<Column> columns = rodColumns(rods);
    columns.push_back(columnOf("x", rods, [](const BentRod& rod) { return rod.middle.x; }, "px", ColumnRole::X));
    columns.push_back(columnOf("y", rods, [](const BentRod& rod) { return rod.middle.y; }, "px", ColumnRole::Y));
    columns.push_back(columnOf("signed_curvature", rods, &BentRod::curvature, "1/px"));
    return {scene.photograph(0.7), truthTable(std::move(columns)), Image::labels(scene.labels)};
}

} // namespace gyxel::general
