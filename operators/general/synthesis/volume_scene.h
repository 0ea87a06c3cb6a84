#pragma once

#include "operators/common/voxels.h"
#include "operators/general/synthesis/scene.h"

#include <map>

namespace gyxel::general {

struct SolidBall {
    cv::Point3d centre;
    double radius = 0;
};

/// As `Scene`, for a volume of cubic voxels.
class VolumeScene : public RandomScene {
public:
    VolumeScene(const SpecimenRecipe& recipe, int depth, double background);

    const Extent& extent() const { return extent_; }
    cv::Point3d anywhere(double margin);
    cv::Point3d anyDirection();
    /// The recipe's count, or else one object for each `volume` voxels at scale 1.
    int objectCount(double volume) const;

    /// Paints an object that lies within `bounds`. `depthAt` tells how far inside it a voxel is, and a voxel belongs to
    /// the object in which it is deepest.
    void paint(const SolidBall& bounds, int label, double brightness,
               const std::function<double(cv::Point3d)>& depthAt);

    /// `label`, `pixels`, `volume`, `x`, `y`, `z`, `equivalent_diameter` and `touches_border` of labels 1 to `count`.
    std::vector<Column> measureLabels(int count) const;
    /// The volume as a microscope records it, blurred and with shot noise, and the truth.
    Specimen photograph(std::vector<Column> truth, Progress& progress);

private:
    Extent extent_;
    double background_;
    Voxels light_;
    Voxels depths_;
    Voxels labels_;
};

/// As `Packing`, for balls.
class BallPacking {
public:
    explicit BallPacking(double widestRadius) : side_(2.5 * widestRadius) {}

    bool hasRoom(const SolidBall& ball, double share) const;
    void add(const SolidBall& ball) { cells_[cellOf(ball.centre)].push_back(ball); }

private:
    std::array<int, 3> cellOf(cv::Point3d at) const {
        return {cvFloor(at.x / side_), cvFloor(at.y / side_), cvFloor(at.z / side_)};
    }

    double side_;
    std::map<std::array<int, 3>, std::vector<SolidBall>> cells_;
};

} // namespace gyxel::general
