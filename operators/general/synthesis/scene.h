#pragma once

#include "operators/common/columns.h"
#include "operators/general/synthesis/specimen.h"

#include <opencv2/core.hpp>

#include <functional>

namespace gyxel::general {

struct Disc {
    cv::Point2d centre;
    double radius = 0;
};

/// The recipe of a picture or a volume, and the random numbers that follow from its seed.
class RandomScene {
public:
    explicit RandomScene(const SpecimenRecipe& recipe);

    double uniform(double low, double high) { return random_.uniform(low, high); }
    /// A factor around 1 whose logarithm has this deviation, cut at two deviations.
    double factor(double deviation);

protected:
    /// A place on an axis of `length` pixels, at least `margin` from its ends if there is room.
    double anywhereAlong(double length, double margin);

    SpecimenRecipe recipe_;
    cv::RNG random_;
};

/// What a flat specimen is painted with: its light, its labels and the microscope.
class Scene : public RandomScene {
public:
    explicit Scene(const SpecimenRecipe& recipe);

    cv::Point2d anywhere(double margin);
    /// The recipe's count, or else one object for each `area` pixels at scale 1.
    int objectCount(double area) const;
    /// Noise of deviation 1 whose features are about `grain` pixels wide. Call it only once in a statement: compilers
    /// differ in the order in which they evaluate operands.
    cv::Mat_<float> texture(double grain);

    /// Calls `visit` on the pixels of the image in the square around a disc.
    void forEachNear(const Disc& disc, const std::function<void(cv::Point)>& visit) const;

    /// The light as a camera records it: blurred by the optics, with shot noise, in 8 bits.
    Image photograph(double blur);
    /// `label`, `pixels`, `area`, `x`, `y`, `equivalent_diameter` and `touches_border` of labels 1 to `count`.
    std::vector<Column> measureLabels(int count) const;

    cv::Mat_<float> light;
    cv::Mat_<int> labels;
};

/// Discs that may overlap only so far, looked up through a grid.
class Packing {
public:
    Packing(cv::Size extent, double widestRadius);

    /// Whether every centre is at least `share` of the sum of the radii away.
    bool hasRoom(const Disc& disc, double share) const;
    void add(const Disc& disc);
    const std::vector<Disc>& discs() const { return discs_; }

private:
    cv::Point cellOf(cv::Point2d at) const;

    double side_;
    cv::Size grid_;
    std::vector<std::vector<Disc>> cells_;
    std::vector<Disc> discs_;
};

/// The unit vector at an angle in radians, anticlockwise on screen.
cv::Point2d heading(double angle);
/// An angle in radians as the degrees of an axis, above −90 and up to 90.
double axisDegrees(double angle);
/// How much of a pixel an object covers whose edge is `depth` beyond the pixel's centre.
double coverage(double depth);
/// What a camera records, whose noise at middle grey has the deviation `noise`.
std::uint8_t withShotNoise(double light, double noise, cv::RNG& random);
/// The columns and a last one, `unit`.
Table truthTable(std::vector<Column> columns);

} // namespace gyxel::general
