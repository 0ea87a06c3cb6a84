#include "operators/general/synthesis/scene.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel::general {
namespace {

/// The convex hull of two discs.
struct Limb {
    const char* name;
    Disc from;
    Disc to;

    bool holds(cv::Point2d point) const {
        const cv::Point2d axis = to.centre - from.centre;
        const double length = cv::norm(axis);
        const double taper = (to.radius - from.radius) / length;
        const cv::Point2d offset = point - from.centre;
        const double along =
            (offset.dot(axis) + std::abs(offset.cross(axis)) * taper / std::sqrt(1 - taper * taper)) / length;
        const double share = std::clamp(along / length, 0.0, 1.0);
        return cv::norm(offset - share * axis) <= std::lerp(from.radius, to.radius, share);
    }
};

/// Adds a limb that starts at a joint, and gives its far end.
Disc growLimb(std::vector<Limb>& limbs, const char* name, Disc joint, double angle, double length, double radius) {
    return limbs.emplace_back(Limb{name, joint, {joint.centre + length * heading(angle), radius}}).to;
}

/// `side` is 1 for the left and −1 for the right; `forward` is 1 for a foreleg and −1 for a hind leg.
void growLeg(Scene& scene, std::vector<Limb>& limbs, cv::Point2d root, double spine, int side, int forward) {
    double angle = spine + side * (1.57 + forward * 0.2 + scene.uniform(-0.2, 0.2));
    Disc joint = growLimb(limbs, "thigh", {root, 15}, angle, 66, 10.5);
    angle -= side * forward * scene.uniform(0.8, 1.1);
    joint = growLimb(limbs, "shin", joint, angle, 50, 8);
    for (int toe = -2; toe <= 2; ++toe)
        growLimb(limbs, "toe", {joint.centre, 3.2}, angle + side * forward * 0.25 + 0.68 * toe,
                 32 - 2.5 * std::abs(toe), 5);
}

std::vector<Limb> poseGecko(Scene& scene) {
    std::vector<Limb> limbs;
    double angle = scene.uniform(0.45, 1.1);
    const double sway = scene.uniform(0, 1) < 0.5 ? scene.uniform(0.12, 0.22) : -scene.uniform(0.12, 0.22);
    const Disc shoulders{{}, 23};
    const Disc neck = growLimb(limbs, "neck", shoulders, angle - sway, 30, 17);
    const Disc skull = growLimb(limbs, "head", neck, angle - 2 * sway, 28, 26);
    growLimb(limbs, "snout", skull, angle - 2 * sway, 38, 10);
    for (const int side : {1, -1})
        growLeg(scene, limbs, shoulders.centre, angle, side, 1);
    Disc joint = shoulders;
    for (const double radius : {29, 28, 20}) {
        angle += sway;
        joint = growLimb(limbs, "trunk", joint, angle + CV_PI, 38, radius);
    }
    for (const int side : {1, -1})
        growLeg(scene, limbs, joint.centre, angle, side, -1);
    constexpr int tailBones = 14;
    for (int bone = 0; bone < tailBones; ++bone) {
        angle -= std::copysign(0.028 * bone, sway);
        joint = growLimb(limbs, "tail", joint, angle + CV_PI, 21 - 0.5 * bone, 16 - 0.95 * bone);
    }
    return limbs;
}

void fitIntoImage(std::vector<Limb>& limbs, cv::Size extent, double scale) {
    cv::Rect2d box;
    for (const Limb& limb : limbs)
        box |= cv::Rect2d(limb.to.centre - cv::Point2d(limb.to.radius, limb.to.radius),
                          cv::Size2d(2 * limb.to.radius, 2 * limb.to.radius));
    const double zoom = 0.92 * scale * std::min(extent.width / box.width, extent.height / box.height);
    const cv::Point2d centre((extent.width - 1) / 2.0, (extent.height - 1) / 2.0);
    for (Limb& limb : limbs) {
        for (Disc* disc : {&limb.from, &limb.to})
            *disc = {centre + zoom * (disc->centre - (box.tl() + box.br()) / 2), zoom * disc->radius};
    }
}

} // namespace

Specimen synthesizeSilhouette(const SpecimenRecipe& recipe) {
    Scene scene(recipe);
    std::vector<Limb> limbs = poseGecko(scene);
    fitIntoImage(limbs, recipe.size, recipe.scale);
    Column::Integers numbers;
    Column::Texts names;
    std::array<Column::Reals, 7> measures;
    for (const Limb& limb : limbs) {
        numbers.push_back(std::ssize(numbers) + 1);
        names.emplace_back(limb.name);
        const auto& [name, from, to] = limb;
        const double length = cv::norm(to.centre - from.centre);
        const std::array row{from.centre.x, from.centre.y, from.radius, to.centre.x, to.centre.y, to.radius, length};
        for (std::size_t i = 0; i < row.size(); ++i)
            measures[i].push_back(row[i]);
        scene.forEachNear({(from.centre + to.centre) / 2, length / 2 + std::max(from.radius, to.radius)},
                          [&](cv::Point at) {
                              if (scene.labels(at) == 0 && limb.holds(at))
                                  scene.labels(at) = static_cast<int>(numbers.back());
                          });
    }
    const auto& [x0, y0, radius0, x1, y1, radius1, length] = measures;
    return {Image::mask(nonZero(scene.labels)),
            truthTable({{"label", numbers, ColumnRole::ObjectKey},
                        {"part", names},
                        {"x0", x0, ColumnRole::StartX, "px"},
                        {"y0", y0, ColumnRole::StartY, "px"},
                        {"radius0", radius0, {}, "px"},
                        {"x1", x1, ColumnRole::EndX, "px"},
                        {"y1", y1, ColumnRole::EndY, "px"},
                        {"radius1", radius1, {}, "px"},
                        {"length", length, {}, "px"}}),
            Image::labels(scene.labels)};
}

} // namespace gyxel::general
