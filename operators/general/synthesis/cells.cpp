#include "operators/general/synthesis/scene.h"

#include <opencv2/imgproc.hpp>

#include <cmath>
#include <numbers>

namespace gyxel::general {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;

/// An ellipse, a little dented, with the area of its disc.
struct Nucleus {
    Disc disc;
    /// The half axes are the radius multiplied and divided by this.
    double stretch = 1;
    double angle = 0;
    double dentPhase = 0;

    /// How far the edge is from the centre in a direction.
    double reach(double direction) const {
        const double turn = direction - angle;
        return disc.radius * (1 + 0.025 * std::cos(3 * turn + dentPhase)) /
               std::hypot(std::cos(turn) / stretch, std::sin(turn) * stretch);
    }
};

/// Every fourth nucleus touches an earlier one, as nuclei do after a division.
std::vector<Nucleus> placeNuclei(Scene& scene, double radius) {
    const int count = scene.objectCount(4200);
    const cv::Rect2d extent(0, 0, scene.light.cols - 1, scene.light.rows - 1);
    Packing packing(scene.light.size(), 1.5 * radius);
    std::vector<Nucleus> nuclei;
    for (int failures = 0; std::ssize(nuclei) < count && failures < 300; ++failures) {
        Nucleus next{{scene.anywhere(0.6 * radius), radius * scene.factor(0.14)},
                     scene.uniform(1.03, 1.22),
                     scene.uniform(0, fullTurn),
                     scene.uniform(0, fullTurn)};
        const bool leans = nuclei.size() % 4 == 3 && failures < 20;
        if (leans) {
            const Nucleus& other =
                nuclei[static_cast<std::size_t>(scene.uniform(0, static_cast<double>(nuclei.size())))];
            const double direction = scene.uniform(0, fullTurn);
            const double apart = 0.9 * (other.reach(direction) + next.reach(direction + fullTurn / 2));
            next.disc.centre = other.disc.centre + apart * heading(direction);
        }
        if (leans ? extent.contains(next.disc.centre) && packing.hasRoom(next.disc, 0.88)
                  : packing.hasRoom(next.disc, 1.25)) {
            packing.add(next.disc);
            nuclei.push_back(next);
            failures = 0;
        }
    }
    return nuclei;
}

/// `depths` tells how far inside its nucleus each pixel is, so that touching nuclei share their overlap fairly.
void paintNucleus(Scene& scene, const Nucleus& nucleus, int label, const cv::Mat_<float>& chromatin,
                  cv::Mat_<float>& depths) {
    const double brightness = 150 * scene.factor(0.13);
    const double radius = nucleus.disc.radius;
    std::array<Disc, 3> nucleoli;
    for (Disc& nucleolus : nucleoli) {
        const cv::Point2d direction = heading(scene.uniform(0, fullTurn));
        nucleolus.centre = nucleus.disc.centre + scene.uniform(0.15, 0.55) * radius * direction;
        nucleolus.radius = scene.uniform(0.06, 0.17) * radius;
    }
    scene.forEachNear({nucleus.disc.centre, 1.3 * radius}, [&](cv::Point at) {
        const cv::Point2d offset = cv::Point2d(at) - nucleus.disc.centre;
        const double reach = nucleus.reach(std::atan2(-offset.y, offset.x));
        const double depth = reach - cv::norm(offset);
        if (depth <= depths(at))
            return;
        depths(at) = static_cast<float>(depth);
        scene.labels(at) = depth > 0 ? label : 0;
        const double thickness = std::sqrt(std::max(1 - std::pow(cv::norm(offset) / reach, 2), 0.0));
        double stain = (0.72 + 0.28 * thickness) * (1 + 0.085 * chromatin(at));
        for (const Disc& nucleolus : nucleoli)
            stain *= 1 - 0.24 * std::exp(-std::pow(cv::norm(cv::Point2d(at) - nucleolus.centre) / nucleolus.radius, 4));
        scene.light(at) = static_cast<float>(brightness * stain * coverage(depth));
    });
}

} // namespace

Specimen synthesizeCells(const SpecimenRecipe& recipe) {
    Scene scene(recipe);
    const double radius = 15 * recipe.scale;
    const std::vector<Nucleus> nuclei = placeNuclei(scene, radius);
    const cv::Mat clumps = scene.texture(radius / 2);
    const cv::Mat_<float> chromatin(scene.texture(radius / 6) + 0.6 * clumps);
    cv::Mat_<float> depths(recipe.size, -0.5F);
    for (int i = 0; i < std::ssize(nuclei); ++i)
        paintNucleus(scene, nuclei[i], i + 1, chromatin, depths);
    cv::Mat glow;
    cv::GaussianBlur(scene.light, glow, {}, 0.6 * radius);
    const cv::Mat haze = scene.texture(2 * radius);
    scene.light += 0.16 * glow + 14 + 3 * scene.texture(25 * radius) + 0.8 * haze;

    std::vector<Column> columns = scene.measureLabels(static_cast<int>(nuclei.size()));
    columns.push_back(columnOf("major_axis", nuclei, [](auto& n) { return 2 * n.disc.radius * n.stretch; }, "px"));
    columns.push_back(columnOf("minor_axis", nuclei, [](auto& n) { return 2 * n.disc.radius / n.stretch; }, "px"));
    const auto orientation = [](const Nucleus& nucleus) { return axisDegrees(nucleus.angle); };
    columns.push_back(columnOf("orientation", nuclei, orientation, "°", ColumnRole::Angle));
    return {scene.photograph(0.8), truthTable(std::move(columns)), Image::labels(scene.labels)};
}

} // namespace gyxel::general
