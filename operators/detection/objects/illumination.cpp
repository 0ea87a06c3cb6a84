#include "operators/detection/objects/illumination.h"

#include "operators/common/quantile.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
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
    double residual = 0;
    bool isUsed = false;
};

/// Least squares on a set of points that changes a little from round to round.
class SurfaceFit {
public:
    const Terms& weights() const { return weights_; }

    /// Call this for every point before `refit`.
    void use(FitPoint& point, bool isUsed) {
        if (isUsed)
            moments_ += point.terms * point.residual;
        if (std::exchange(point.isUsed, isUsed) == isUsed)
            return;
        for (int i = 0; i < Terms::channels; ++i) {
            const double term = isUsed ? point.terms[i] : -point.terms[i];
            for (int j = 0; j < Terms::channels; ++j)
                normal_(i, j) += term * point.terms[j];
        }
    }

    /// A small penalty keeps the surface as it was where there are no points.
    void refit(int degree) {
        const int count = termsUpTo(degree);
        const cv::Mat system =
            cv::Mat(normal_, false)(cv::Rect(0, 0, count, count)) + cv::Mat::eye(count, count, CV_64F) * 0.02;
        cv::Mat1d change;
        cv::solve(system, cv::Mat(moments_, false).rowRange(0, count), change, cv::DECOMP_CHOLESKY);
        for (int i = 0; i < count; ++i)
            weights_[i] += change(i);
        moments_ = {};
    }

private:
    cv::Matx<double, Terms::channels, Terms::channels> normal_;
    Terms moments_;
    Terms weights_;
};

void useLowerPart(std::vector<FitPoint>& tile, SurfaceFit& fit) {
    std::vector<float> residuals(tile.size());
    std::ranges::transform(tile, residuals.begin(),
                           [](const FitPoint& point) { return static_cast<float>(point.residual); });
    const float low = quantile(residuals, 0.1);
    const float high = quantile(residuals, 0.38);
    for (std::size_t i = 0; i < tile.size(); ++i)
        fit.use(tile[i], residuals[i] >= low && residuals[i] <= high);
}

void useWithinNoise(std::vector<FitPoint>& tile, SurfaceFit& fit) {
    for (FitPoint& point : tile)
        fit.use(point, point.residual < 4 * point.noise && point.residual > -30 * point.noise);
}

} // namespace

cv::Mat1f fitIllumination(const cv::Mat1f& values, const cv::Mat1b& valid, const cv::Mat1f& noise, double radius) {
    const auto tilesAlong = [&](int side) { return std::clamp(static_cast<int>(side / radius), 3, 8); };
    const cv::Size tiles(tilesAlong(values.cols), tilesAlong(values.rows));
    std::vector<std::vector<FitPoint>> points(tiles.area());
    for (int y = 0; y < values.rows; y += 1 + values.rows / 40) {
        for (int x = 0; x < values.cols; x += 1 + values.cols / 40) {
            if (valid(y, x) != 0)
                points[y * tiles.height / values.rows * tiles.width + x * tiles.width / values.cols].push_back(
                    {termsOf(powersAt(x, values.cols), powersAt(y, values.rows)), values(y, x), noise(y, x)});
        }
    }

    SurfaceFit fit;
    const Terms& weights = fit.weights();
    const auto refit = [&](int degree, const auto& choose) {
        for (std::vector<FitPoint>& tile : points) {
            for (FitPoint& point : tile)
                point.residual = point.value -
                                 std::inner_product(weights.val, weights.val + termsUpTo(degree), point.terms.val, 0.0);
            choose(tile, fit);
        }
        fit.refit(degree);
    };
    // In a very small image a curved surface would follow the objects.
    const int most = std::min(values.rows, values.cols) < 20 ? 1 : highestDegree;
    for (const int degree : {0, 0, 1, 2, 2, 2, 2, 4, 4, 4})
        refit(std::min(degree, most), useLowerPart);
    for (const int degree : {4, 4, 4, 4, 6, 6, 6, 6})
        refit(std::min(degree, most), useWithinNoise);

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
