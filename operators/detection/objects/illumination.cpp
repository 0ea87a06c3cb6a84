#include "operators/detection/objects/illumination.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

namespace gyxel::detection {
namespace {

constexpr int highestDegree = 6;
constexpr int termsUpTo(int degree) {
    return (degree + 1) * (degree + 2) / 2;
}
using Terms = cv::Vec<double, termsUpTo(highestDegree)>;
using Powers = std::array<double, highestDegree + 1>;

/// Chebyshev's polynomials at the middle of cell `index` of `count`. They keep the equations well conditioned.
Powers powersAt(int index, int count) {
    const double x = (2.0 * index + 1) / count - 1;
    Powers powers{1, x};
    for (int i = 2; i <= highestDegree; ++i)
        powers[i] = 2 * x * powers[i - 1] - powers[i - 2];
    return powers;
}

/// In order of degree.
Terms termsOf(const Powers& x, const Powers& y) {
    Terms terms;
    for (int degree = 0, next = 0; degree <= highestDegree; ++degree) {
        for (int i = 0; i <= degree; ++i)
            terms[next++] = x[degree - i] * y[i];
    }
    return terms;
}

struct FitPoint {
    Terms terms;
    double value;
    double noise;
    double residual;
};

/// Least squares for a change of the surface. A small penalty keeps it as it was where there are no points.
class Correction {
public:
    explicit Correction(int degree)
        : count_(termsUpTo(degree)), normal_(cv::Mat::eye(count_, count_, CV_64F) * 0.02), moments_(count_, 1, 0.0) {}

    void add(const FitPoint& point) {
        for (int i = 0; i < count_; ++i) {
            double* row = normal_[i];
            for (int j = i; j < count_; ++j)
                row[j] += point.terms[i] * point.terms[j];
            moments_(i) += point.terms[i] * point.residual;
        }
    }

    void applyTo(Terms& weights) {
        cv::completeSymm(normal_);
        cv::Mat1d change;
        cv::solve(normal_, moments_, change, cv::DECOMP_CHOLESKY);
        for (int i = 0; i < count_; ++i)
            weights[i] += change(i);
    }

private:
    int count_;
    cv::Mat1d normal_;
    cv::Mat1d moments_;
};

} // namespace

cv::Mat1f fitIllumination(const cv::Mat1f& values, const cv::Mat1b& valid, const cv::Mat1f& noise, double radius) {
    const auto tilesAlong = [&](int side) { return std::clamp(static_cast<int>(side / radius), 3, 8); };
    const cv::Size tiles(tilesAlong(values.cols), tilesAlong(values.rows));
    std::vector<std::vector<FitPoint>> points(tiles.area());
    for (int y = 0; y < values.rows; y += 1 + values.rows / 48) {
        for (int x = 0; x < values.cols; x += 1 + values.cols / 48) {
            if (valid(y, x) != 0)
                points[y * tiles.height / values.rows * tiles.width + x * tiles.width / values.cols].push_back(
                    {termsOf(powersAt(x, values.cols), powersAt(y, values.rows)), values(y, x), noise(y, x), 0});
        }
    }

    Terms weights;
    const auto refit = [&](int degree, const auto& choose) {
        Correction correction(degree);
        for (std::vector<FitPoint>& tile : points) {
            for (FitPoint& point : tile)
                point.residual = point.value - point.terms.dot(weights);
            choose(tile, correction);
        }
        correction.applyTo(weights);
    };
    const auto lowerPart = [](std::vector<FitPoint>& tile, Correction& correction) {
        std::ranges::stable_sort(tile, {}, &FitPoint::residual);
        for (std::size_t i = tile.size() / 10; i < (tile.size() * 4 + 9) / 10; ++i)
            correction.add(tile[i]);
    };
    const auto withinNoise = [](const std::vector<FitPoint>& tile, Correction& correction) {
        for (const FitPoint& point : tile) {
            if (point.residual < 4 * point.noise && point.residual > -30 * point.noise)
                correction.add(point);
        }
    };
    // In a very small image a curved surface would follow the objects.
    const int most = std::min(values.rows, values.cols) < 20 ? 1 : highestDegree;
    for (const int degree : {0, 0, 1, 2, 2, 2, 2, 4, 4, 4})
        refit(std::min(degree, most), lowerPart);
    for (const int degree : {4, 4, 4, 4, 6, 6, 6, 6})
        refit(std::min(degree, most), withinNoise);

    std::vector<Powers> columns(values.cols);
    for (int x = 0; x < values.cols; ++x)
        columns[x] = powersAt(x, values.cols);
    cv::Mat1f surface(values.size());
    for (int y = 0; y < surface.rows; ++y) {
        const Powers row = powersAt(y, surface.rows);
        Powers alongX{};
        for (int degree = 0, next = 0; degree <= highestDegree; ++degree) {
            for (int i = 0; i <= degree; ++i)
                alongX[degree - i] += weights[next++] * row[i];
        }
        for (int x = 0; x < surface.cols; ++x)
            surface(y, x) =
                static_cast<float>(std::inner_product(alongX.begin(), alongX.end(), columns[x].begin(), 0.0));
    }
    return surface;
}

} // namespace gyxel::detection
