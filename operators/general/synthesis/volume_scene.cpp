#include "operators/general/synthesis/volume_scene.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "operators/general/smoothing/smoothing.h"

#include <numbers>

namespace gyxel::general {

VolumeScene::VolumeScene(const SpecimenRecipe& recipe, int depth, double background)
    : RandomScene(recipe), extent_{recipe.size.width, recipe.size.height, depth}, background_(background) {
    checkMemory(16 * static_cast<double>(extent_.count()), "making this volume");
    light_ = Voxels::uninitialised(extent_, CV_32F);
    light_.joined().setTo(background);
    depths_ = Voxels::uninitialised(extent_, CV_32F);
    depths_.joined().setTo(-0.5);
    labels_ = Voxels::zeros(extent_, CV_32S);
}

cv::Point3d VolumeScene::anywhere(double margin) {
    return {anywhereAlong(extent_.width, margin), anywhereAlong(extent_.height, margin),
            anywhereAlong(extent_.depth, margin)};
}

cv::Point3d VolumeScene::anyDirection() {
    const double z = uniform(-1, 1);
    const cv::Point2d across = std::sqrt(1 - z * z) * heading(uniform(0, 2 * std::numbers::pi));
    return {across.x, across.y, z};
}

int VolumeScene::objectCount(double volume) const {
    return recipe_.count.value_or(
        std::max(cvRound(static_cast<double>(extent_.count()) / (volume * std::pow(recipe_.scale, 3))), 1));
}

void VolumeScene::paint(const SolidBall& bounds, int label, double brightness,
                        const std::function<double(cv::Point3d)>& depthAt) {
    const auto rangeAround = [&](double centre, int length) {
        return cv::Range(std::max(cvFloor(centre - bounds.radius), 0),
                         std::min(cvCeil(centre + bounds.radius) + 1, length));
    };
    const cv::Range xs = rangeAround(bounds.centre.x, extent_.width);
    const cv::Range ys = rangeAround(bounds.centre.y, extent_.height);
    const cv::Range zs = rangeAround(bounds.centre.z, extent_.depth);
    for (int z = zs.start; z < zs.end; ++z) {
        for (int y = ys.start; y < ys.end; ++y) {
            for (int x = xs.start; x < xs.end; ++x) {
                const auto depth = static_cast<float>(depthAt(cv::Point3i(x, y, z)));
                if (depth <= depths_.row<float>(y, z)[x])
                    continue;
                depths_.row<float>(y, z)[x] = depth;
                labels_.row<int>(y, z)[x] = depth > 0 ? label : 0;
                light_.row<float>(y, z)[x] = static_cast<float>(std::lerp(background_, brightness, coverage(depth)));
            }
        }
    }
}

std::vector<Column> VolumeScene::measureLabels(int count) const {
    struct Sums {
        std::int64_t voxels = 0;
        cv::Point3d places;
        bool touchesBorder = false;
    };
    std::vector<Sums> objects(count);
    const int* labels = labels_.row<int>(0, 0);
    for (std::int64_t index = 0; index < extent_.count(); ++index) {
        if (labels[index] == 0)
            continue;
        Sums& object = objects[labels[index] - 1];
        const cv::Point3i at = extent_.pointAt(index);
        ++object.voxels;
        object.places += cv::Point3d(at);
        object.touchesBorder |=
            !extent_.contains(at - cv::Point3i(1, 1, 1)) || !extent_.contains(at + cv::Point3i(1, 1, 1));
    }
    const auto volume = [](const Sums& object) { return static_cast<double>(object.voxels); };
    const auto mean = [&](auto axis) {
        return [=](const Sums& object) { return object.places.*axis / volume(object); };
    };
    const auto diameter = [&](const Sums& object) { return std::cbrt(6 * volume(object) / std::numbers::pi); };
    return {countingColumn("label", count, ColumnRole::ObjectKey),
            columnOf("pixels", objects, &Sums::voxels),
            columnOf("volume", objects, volume, "px³"),
            columnOf("x", objects, mean(&cv::Point3d::x), "px", ColumnRole::X),
            columnOf("y", objects, mean(&cv::Point3d::y), "px", ColumnRole::Y),
            columnOf("z", objects, mean(&cv::Point3d::z), "px", ColumnRole::Z),
            columnOf("equivalent_diameter", objects, diameter, "px"),
            columnOf("touches_border", objects, &Sums::touchesBorder)};
}

Specimen VolumeScene::photograph(std::vector<Column> truth, Progress& progress) {
    depths_ = {};
    light_ = Voxels::fromJoined(gaussianBlur(light_.joined(), 0.8, progress, {extent_.depth}), extent_.depth);
    Voxels picture = Voxels::uninitialised(extent_, CV_8U);
    const std::uint64_t seed = random_.next();
    forEachIndex(0, extent_.depth, [&](int z) {
        progress.check();
        cv::RNG random(0x9E3779B97F4A7C15 * (seed + z + 1));
        const auto* light = light_.row<float>(0, z);
        std::transform(light, light + recipe_.size.area(), picture.row<std::uint8_t>(0, z),
                       [&](double value) { return withShotNoise(value, recipe_.noise, random); });
    });
    return {picture.toImage(Kind::Grey), truthTable(std::move(truth)), labels_.toImage(Kind::Labels)};
}

bool BallPacking::hasRoom(const SolidBall& ball, double share) const {
    const auto crowds = [&](const SolidBall& other) {
        return cv::norm(other.centre - ball.centre) < share * (other.radius + ball.radius);
    };
    const auto [x, y, z] = cellOf(ball.centre);
    for (int near = 0; near < 27; ++near) {
        const auto cell = cells_.find({x + near % 3 - 1, y + near / 3 % 3 - 1, z + near / 9 - 1});
        if (cell != cells_.end() && std::ranges::any_of(cell->second, crowds))
            return false;
    }
    return true;
}

} // namespace gyxel::general
