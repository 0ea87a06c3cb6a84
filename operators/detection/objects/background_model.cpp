#include "operators/detection/objects/background_model.h"

#include "core/base/parallel.h"
#include "operators/common/quantile.h"
#include "operators/detection/objects/illumination.h"
#include "operators/detection/sample/grid_values.h"

#include <opencv2/imgproc.hpp>

#include <array>
#include <cfloat>

namespace gyxel::detection {
namespace {

cv::Size blocksOf(cv::Size pixels) {
    return {(pixels.width + blockSide - 1) / blockSide, (pixels.height + blockSide - 1) / blockSide};
}

struct Blocks {
    cv::Mat1f mean;
    /// Half the mean square of the differences between neighbours.
    cv::Mat1f variance;
    /// 255 where at least half of a block is sample.
    cv::Mat1b valid;
};

Blocks reduceToBlocks(const cv::Mat1f& values, const cv::Mat1b& sample, Progress& progress) {
    const cv::Size size = blocksOf(values.size());
    Blocks blocks{cv::Mat1f(size, 0), cv::Mat1f(size, 0), cv::Mat1b(size, 0)};
    forEachBand(size.height, 16, progress, [&](int begin, int end) {
        for (int row = begin; row < end; ++row) {
            for (int column = 0; column < size.width; ++column) {
                const cv::Rect box =
                    cv::Rect(column * blockSide, row * blockSide, blockSide, blockSide) & cv::Rect({}, values.size());
                double sum = 0;
                double squares = 0;
                int count = 0;
                int pairs = 0;
                for (int y = box.y; y < box.br().y; ++y) {
                    const float* value = values[y];
                    const std::uint8_t* inside = sample[y];
                    for (int x = box.x; x < box.br().x; ++x) {
                        if (inside[x] == 0)
                            continue;
                        sum += value[x];
                        ++count;
                        if (x > box.x && inside[x - 1] != 0) {
                            const double difference = value[x] - value[x - 1];
                            squares += difference * difference;
                            ++pairs;
                        }
                    }
                }
                if (2 * count < box.area())
                    continue;
                blocks.mean(row, column) = static_cast<float>(sum / count);
                blocks.variance(row, column) = static_cast<float>(squares / std::max(2 * pairs, 1));
                blocks.valid(row, column) = 255;
            }
        }
    });
    return blocks;
}

/// Three box filters, which come close to a Gaussian at a cost that does not depend on `sigma`. Outside is 0.
cv::Mat1f spread(const cv::Mat1f& values, double sigma) {
    const int side = 2 * std::max(cvRound(sigma - 0.5), 1) + 1;
    cv::Mat1f wide;
    cv::blur(values, wide, {side, side}, {-1, -1}, cv::BORDER_CONSTANT);
    for (int pass = 1; pass < 3; ++pass)
        cv::blur(wide, wide, {side, side}, {-1, -1}, cv::BORDER_CONSTANT);
    return wide;
}

/// The weighted mean around each block. Where the weights are scarce, a wider mean fills in, down to `fallback`.
cv::Mat1f localMean(const cv::Mat1f& values, const cv::Mat1f& weights, double sigma, double fallback) {
    constexpr double scarce = 0.02;
    cv::Mat1f sums;
    cv::Mat1f shares;
    forEachIndex(0, 2, [&](int job) {
        if (job == 0)
            sums = spread(cv::Mat1f(values.mul(weights)), sigma);
        else
            shares = spread(weights, sigma);
    });
    cv::Mat1f wider(values.size(), static_cast<float>(fallback));
    if (std::min(values.rows, values.cols) > 4 * sigma && std::min(values.rows, values.cols) >= 8) {
        cv::Mat1f smallSums;
        cv::Mat1f smallShares;
        cv::resize(sums, smallSums, values.size() / 4, 0, 0, cv::INTER_AREA);
        cv::resize(shares, smallShares, values.size() / 4, 0, 0, cv::INTER_AREA);
        smallShares = cv::max(smallShares, 0);
        cv::resize(localMean(cv::Mat1f(smallSums / (smallShares + 1e-6)), smallShares, sigma, fallback), wider,
                   values.size());
    }
    // One step at a time needs no further images.
    sums = sums + scarce * wider;
    shares = cv::max(shares, 0);
    shares = shares + scarce;
    sums = sums / shares;
    return sums;
}

/// The opening by a square as large as a disc of `radius`, in which blocks that are not valid take no part.
cv::Mat1f lowerEnvelope(const cv::Mat1f& values, const cv::Mat1b& valid, double radius) {
    const int half = std::clamp(cvRound(0.89 * radius), 1, std::max(values.rows, values.cols));
    const cv::Mat square = cv::Mat::ones(2 * half + 1, 2 * half + 1, CV_8U);
    cv::Mat1f opened = values.clone();
    opened.setTo(FLT_MAX, ~valid);
    cv::erode(opened, opened, square);
    opened.setTo(-FLT_MAX, ~valid);
    cv::dilate(opened, opened, square);
    opened.setTo(0, ~valid);
    return opened;
}

std::vector<float> someValid(const cv::Mat1f& values, const cv::Mat1b& valid) {
    return valuesOnGrid(valid, 96, values);
}

/// The deviation of the mean of a block. Correlated noise does not average out, and shows between blocks.
cv::Mat1f blockNoise(const cv::Mat1f& means, const cv::Mat1b& valid, const cv::Mat1f& pixelNoise) {
    cv::Mat1f curvature;
    cv::Laplacian(means, curvature, CV_32F, 1, 1, 0, cv::BORDER_REFLECT);
    // The lower quartile of the absolute values of a normal variable is 0.32 deviations; the filter's gain is √20.
    const double between = quantile(someValid(cv::Mat1f(cv::abs(curvature)), valid), 0.25) / 0.32 / std::sqrt(20);
    const double usual = quantile(someValid(pixelNoise, valid), 0.4);
    return cv::Mat1f(pixelNoise * (usual > 0 ? std::clamp(between / usual, 1.0 / blockSide, 0.75) : 0));
}

/// Some quantiles, which a few outliers cannot move.
class Distribution {
public:
    explicit Distribution(const std::vector<float>& values) : median_(quantile(values, 0.5)) {
        for (std::size_t i = 0; i < tails.size(); ++i) {
            below_[i] = median_ - quantile(values, tails[i]);
            above_[i] = quantile(values, 1 - tails[i]) - median_;
        }
    }

    double median() const { return median_; }
    double deviation() const { return (below_[0] + above_[0]) / 1.349; }
    bool isNormal() const {
        const auto isNear = [&](double tail) { return std::abs(tail / 1.282 - deviation()) < 0.15 * deviation(); };
        return isNear(below_[1]) && isNear(above_[1]);
    }
    double lowTail() const { return below_[2]; }
    double highTail() const { return above_[2]; }

private:
    static constexpr std::array tails{0.25, 0.1, 0.02};
    double median_;
    std::array<double, 3> below_{};
    std::array<double, 3> above_{};
};

/// Compares what lies clearly below the median with what lies clearly above it. Each side's greatest values are capped,
/// so that a speck does not decide.
bool looksDark(const cv::Mat1f& residual, const cv::Mat1b& valid, const cv::Mat1f& noise) {
    cv::Mat1f smooth;
    cv::medianBlur(residual, smooth, 3);
    const double middle = quantile(someValid(smooth, valid), 0.5);
    const cv::Mat1f excess(cv::max(cv::abs(smooth - middle) - 4 * noise, 0));
    const auto weightOf = [&](const cv::Mat& side) {
        return std::sqrt(cv::norm(excess, cv::NORM_L2SQR, side & valid));
    };
    return cv::countNonZero((smooth < middle - 9 * noise) & valid) >= 4 &&
           weightOf(smooth < middle) > 1.5 * weightOf(smooth > middle);
}

} // namespace

BackgroundModel modelBackground(const cv::Mat1f& values, const cv::Mat1b& sample, const BackgroundSettings& settings,
                                Progress& progress) {
    Blocks blocks = reduceToBlocks(values, sample, progress);
    const double reach = settings.radius / blockSide;
    const double sigma = std::clamp(reach / 4, 1.5, 1000.0);
    cv::Mat1f validWeights;
    blocks.valid.convertTo(validWeights, CV_32F, 1.0 / 255);

    BackgroundModel model;
    // The median passes over edges, and the lower values around over the noise of bright objects.
    cv::Mat1f variance = std::move(blocks.variance);
    variance.setTo(quantile(someValid(variance, blocks.valid), 0.5), ~blocks.valid);
    cv::medianBlur(variance, variance, 5);
    cv::erode(variance, variance, cv::Mat::ones(5, 5, CV_8U));
    cv::sqrt(variance, model.pixelNoise);
    variance.release();
    model.pixelNoise = cv::max(1.15 * localMean(model.pixelNoise, validWeights, 2, 0), settings.leastNoise);

    cv::Mat1f noise = blockNoise(blocks.mean, blocks.valid, model.pixelNoise);
    const cv::Mat1f light = fitIllumination(blocks.mean, blocks.valid, noise, reach);
    cv::Mat1f residual(blocks.mean - light);
    residual.setTo(0, ~blocks.valid);
    // Around its local mean, an image with few objects shows its noise, however coarse that is.
    const std::vector<float> residuals = someValid(residual, blocks.valid);
    cv::Mat1f clipped(cv::max(cv::min(residual, quantile(residuals, 0.8)), quantile(residuals, 0.1)));
    const Distribution detail(
        someValid(cv::Mat1f(residual - localMean(clipped, validWeights, 2 * sigma, 0)), blocks.valid));
    const Distribution levels(someValid(blocks.mean, blocks.valid));
    clipped.release();
    blocks.mean.release();
    const double usualNoise = quantile(someValid(noise, blocks.valid), 0.5);
    const double usualPixelNoise = quantile(someValid(model.pixelNoise, blocks.valid), 0.5);
    const double usualLevel = std::abs(levels.median());
    const bool isCoarse = detail.deviation() > 1.4 * usualNoise;
    model.isMat = settings.expectsMat && isCoarse && detail.deviation() > 0.1 * usualLevel;
    if (isCoarse && detail.isNormal() && !model.isMat)
        noise = cv::max(noise, detail.deviation());
    model.pixelNoise = cv::max(model.pixelNoise, 3 * noise);
    // Dark objects that cover much of the image draw the fit down, but show in its histogram. A vignette has a long
    // tail too, but nothing of it at the scale of objects.
    const double leastRatio = isCoarse && detail.lowTail() > 0.7 * detail.highTail() ? 1.2 : 1.9;
    const bool hasDarkTail = detail.lowTail() > 6 * usualNoise &&
                             levels.lowTail() > std::max(15 * usualNoise, leastRatio * levels.highTail());
    // Dense tissue in transmitted light has no such tail, but nowhere a dark background either.
    const bool isBrightField =
        isCoarse && levels.median() > 0 && levels.highTail() < 0.75 * usualLevel &&
        levels.lowTail() > 0.5 * levels.highTail() && detail.deviation() > 0.06 * usualLevel &&
        detail.lowTail() > std::max({0.12 * usualLevel, 0.6 * detail.highTail(), 6 * usualPixelNoise});
    model.objectsLookDark = !model.isMat && (hasDarkTail || isBrightField || looksDark(residual, blocks.valid, noise));

    cv::Mat1f smooth;
    cv::medianBlur(residual, smooth, 3);
    cv::Mat1f level = localMean(lowerEnvelope(smooth, blocks.valid, reach), validWeights, sigma, 0);
    smooth.release();
    model.isBackground = cv::Mat1f(residual.size(), 0);
    const int rounds = model.isMat ? 0 : 6;
    for (int round = 0; round < rounds; ++round) {
        progress.check();
        const cv::Mat1f above(residual - level);
        cv::Mat1b standsOut((above > (round == 0 ? 5 : 3.5) * noise) & blocks.valid);
        cv::dilate(standsOut, standsOut, cv::getStructuringElement(cv::MORPH_CROSS, {3, 3}));
        // Dust and dead pixels are not background either, once the level is near enough to tell.
        if (round >= rounds - 2)
            standsOut |= above < -8 * noise;
        model.isBackground = validWeights.clone();
        model.isBackground.setTo(0, standsOut);
        level += localMean(above, model.isBackground, sigma, 0);
    }
    model.level = level + light;
    return model;
}

cv::Mat1f backgroundNoise(const cv::Mat1f& contrast, const BackgroundModel& model, double radius) {
    cv::Mat1f squares(model.level.size());
    for (int row = 0; row < squares.rows; ++row) {
        for (int column = 0; column < squares.cols; ++column) {
            // After smoothing, the two ends of a diagonal say nearly as much as the whole block.
            const auto at = [&](int offset) {
                return contrast(std::min(row * blockSide + offset, contrast.rows - 1),
                                std::min(column * blockSide + offset, contrast.cols - 1));
            };
            squares(row, column) = (at(0) * at(0) + at(2) * at(2)) / 2;
        }
    }
    squares.setTo(0, model.isBackground == 0);
    const double usual = cv::sum(squares)[0] / std::max(cv::sum(model.isBackground)[0], 1.0);
    cv::Mat1f noise;
    cv::sqrt(cv::max(localMean(squares, model.isBackground, std::clamp(radius / blockSide / 2, 6.0, 1000.0), usual), 0),
             noise);
    return noise;
}

cv::Mat1f expandBlocks(const cv::Mat1f& blocks, cv::Rect area) {
    const cv::Range rows(std::max(area.y / blockSide - 1, 0), std::min((area.br().y - 1) / blockSide + 2, blocks.rows));
    cv::Mat1f pixels;
    cv::resize(blocks.rowRange(rows), pixels, cv::Size(blocks.cols, rows.size()) * blockSide, 0, 0, cv::INTER_LINEAR);
    return pixels(area - cv::Point(0, rows.start * blockSide));
}

} // namespace gyxel::detection
