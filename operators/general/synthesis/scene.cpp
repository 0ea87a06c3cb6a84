#include "operators/general/synthesis/scene.h"

#include "core/base/limits.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel::general {

RandomScene::RandomScene(const SpecimenRecipe& recipe)
    : recipe_(recipe), random_(0x9E3779B97F4A7C15 * (recipe.seed + 1ULL)) {}

double RandomScene::factor(double deviation) {
    return std::exp(deviation * std::clamp(random_.gaussian(1), -2.0, 2.0));
}

double RandomScene::anywhereAlong(double length, double margin) {
    const double inset = std::min(margin, (length - 1) / 2);
    return uniform(inset, length - 1 - inset);
}

Scene::Scene(const SpecimenRecipe& recipe) : RandomScene(recipe) {
    constexpr int workingBytes = 32;
    checkImageSize(recipe.size.width, recipe.size.height, workingBytes);
    light = zeroPixels(recipe.size, CV_32F);
    labels = zeroPixels(recipe.size, CV_32S);
}

cv::Point2d Scene::anywhere(double margin) {
    return {anywhereAlong(light.cols, margin), anywhereAlong(light.rows, margin)};
}

int Scene::objectCount(double area) const {
    return recipe_.count.value_or(std::max(cvRound(recipe_.size.area() / (area * recipe_.scale * recipe_.scale)), 1));
}

cv::Mat_<float> Scene::texture(double grain) {
    const double step = std::max(grain / 2, 1.0);
    constexpr int leastSide = 4;
    cv::Mat_<float> coarse(cvCeil(light.rows / step) + leastSide, cvCeil(light.cols / step) + leastSide);
    random_.fill(coarse, cv::RNG::NORMAL, 0, 1);
    // Smoothing by σ = 1 leaves a deviation of 1 / (2 √π).
    cv::GaussianBlur(coarse * (2 / std::numbers::inv_sqrtpi), coarse, {}, 1);
    cv::Mat fine;
    cv::resize(coarse, fine, light.size(), 0, 0, cv::INTER_CUBIC);
    return fine;
}

void Scene::forEachNear(const Disc& disc, const std::function<void(cv::Point)>& visit) const {
    const int reach = cvCeil(disc.radius) + 2;
    const cv::Rect box =
        cv::Rect(cvRound(disc.centre.x) - reach, cvRound(disc.centre.y) - reach, 2 * reach + 1, 2 * reach + 1) &
        cv::Rect({}, light.size());
    for (int y = box.y; y < box.br().y; ++y) {
        for (int x = box.x; x < box.br().x; ++x)
            visit({x, y});
    }
}

Image Scene::photograph(double blur) {
    cv::GaussianBlur(light, light, {}, blur);
    cv::Mat_<std::uint8_t> picture = newPixels(light.size(), CV_8U);
    std::transform(light.begin(), light.end(), picture.begin(),
                   [&](double value) { return withShotNoise(value, recipe_.noise, random_); });
    return Image::grey(picture);
}

std::vector<Column> Scene::measureLabels(int count) const {
    Column::Integers pixels(count);
    Column::Integers touches(count);
    Column::Reals xs(count);
    Column::Reals ys(count);
    for (int y = 0; y < labels.rows; ++y) {
        for (int x = 0; x < labels.cols; ++x) {
            if (const int row = labels(y, x) - 1; row >= 0) {
                ++pixels[row];
                xs[row] += x;
                ys[row] += y;
                touches[row] |= x == 0 || y == 0 || x + 1 == labels.cols || y + 1 == labels.rows ? 1 : 0;
            }
        }
    }
    const Column::Reals areas(pixels.begin(), pixels.end());
    Column::Reals diameters(count);
    for (int row = 0; row < count; ++row) {
        xs[row] /= areas[row];
        ys[row] /= areas[row];
        diameters[row] = 2 * std::sqrt(areas[row] / std::numbers::pi);
    }
    return {countingColumn("label", count, ColumnRole::ObjectKey),
            {"pixels", pixels},
            {"area", areas, {}, "px²"},
            {"x", xs, ColumnRole::X, "px"},
            {"y", ys, ColumnRole::Y, "px"},
            {"equivalent_diameter", diameters, {}, "px"},
            {"touches_border", touches}};
}

Packing::Packing(cv::Size extent, double widestRadius)
    : side_(2.5 * widestRadius), grid_(cvCeil(extent.width / side_), cvCeil(extent.height / side_)),
      cells_(grid_.area()) {}

cv::Point Packing::cellOf(cv::Point2d at) const {
    return {std::clamp(cvFloor(at.x / side_), 0, grid_.width - 1),
            std::clamp(cvFloor(at.y / side_), 0, grid_.height - 1)};
}

bool Packing::hasRoom(const Disc& disc, double share) const {
    const auto crowds = [&](const Disc& other) {
        return cv::norm(other.centre - disc.centre) < share * (other.radius + disc.radius);
    };
    const cv::Rect near = cv::Rect(cellOf(disc.centre) - cv::Point(1, 1), cv::Size(3, 3)) & cv::Rect({}, grid_);
    for (int y = near.y; y < near.br().y; ++y) {
        for (int x = near.x; x < near.br().x; ++x) {
            if (std::ranges::any_of(cells_[y * grid_.width + x], crowds))
                return false;
        }
    }
    return true;
}

void Packing::add(const Disc& disc) {
    const cv::Point cell = cellOf(disc.centre);
    cells_[cell.y * grid_.width + cell.x].push_back(disc);
    discs_.push_back(disc);
}

cv::Point2d heading(double angle) {
    return {std::cos(angle), -std::sin(angle)};
}

double axisDegrees(double angle) {
    return std::remainder(angle * 180 / std::numbers::pi, 180);
}

double coverage(double depth) {
    return std::clamp(depth + 0.5, 0.0, 1.0);
}

std::uint8_t withShotNoise(double light, double noise, cv::RNG& random) {
    const double deviation = noise * std::sqrt(0.15 + 0.85 * std::max(light, 0.0) / 128);
    return cv::saturate_cast<std::uint8_t>(light + random.gaussian(deviation));
}

Table truthTable(std::vector<Column> columns) {
    columns.push_back({"unit", Column::Texts(columns.front().size(), "px")});
    return Table(std::move(columns));
}

} // namespace gyxel::general
