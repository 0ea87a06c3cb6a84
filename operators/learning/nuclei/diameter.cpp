#include "operators/learning/nuclei/diameter.h"

#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <functional>

namespace gyxel::learning {
namespace {

struct Window {
    cv::Rect box;
    double contrast = 0;
};

/// Windows with even sides that tile an image with even sides, in order of falling contrast.
std::vector<Window> windowsOf(const cv::Mat& image) {
    constexpr int largestSide = 256;
    const auto spans = [](int length) {
        const int count = (length + largestSide - 1) / largestSide;
        const auto edge = [&](std::int64_t index) { return 2 * static_cast<int>(length / 2 * index / count); };
        std::vector<cv::Range> ranges(count);
        for (int index = 0; index < count; ++index)
            ranges[index] = {edge(index), edge(index + 1)};
        return ranges;
    };
    std::vector<Window> windows;
    for (const cv::Range rows : spans(image.rows)) {
        for (const cv::Range columns : spans(image.cols)) {
            cv::Scalar mean;
            cv::Scalar deviation;
            cv::meanStdDev(image(rows, columns), mean, deviation);
            windows.push_back({{columns.start, rows.start, columns.size(), rows.size()}, deviation.dot(deviation)});
        }
    }
    std::ranges::stable_sort(windows, std::greater(), &Window::contrast);
    return windows;
}

/// What the middles of the nuclei say about their size, at one scale.
struct SizeVotes {
    double evidence = 0;
    double weights = 0;
    double weightedSizes = 0;

    /// Nuclei count less the further they are from the trained size, since another scale shows them better. No scale
    /// shows small nuclei better than the `finest` does, so there they make up for having few pixels.
    /// Pixels of which the network is unsure count very little. The powers were chosen on validation pictures.
    void add(const NucleusMaps& maps, bool finest) {
        constexpr double middle = 0.5;
        constexpr double smallestSize = -1.3;
        for (int y = 0; y < maps.depth.rows; ++y) {
            for (int x = 0; x < maps.depth.cols; ++x) {
                const double depth = maps.depth.at<float>(y, x);
                if (depth <= middle)
                    continue;
                const double size = maps.size.at<float>(y, x);
                const double inverseArea = std::exp2(-2 * std::max(size, smallestSize));
                const double fit = finest && size < 0 ? std::pow(inverseArea, 0.75) : std::exp(-2 * size * size);
                evidence += (depth - middle) * fit * std::pow(maps.inside.at<float>(y, x), 8);
                weights += inverseArea;
                weightedSizes += inverseArea * size;
            }
        }
    }
};

/// A large nucleus has a sharp outline once the image is reduced. Uneven light, which can look like one, has none.
bool hasOutlines(const cv::Mat& image) {
    constexpr int margin = 4;
    constexpr double leastDetail = 0.03;
    if (std::min(image.rows, image.cols) <= 2 * margin)
        return false;
    cv::Mat fine;
    cv::Mat coarse;
    cv::GaussianBlur(image, fine, {}, 1, 1, cv::BORDER_REFLECT | cv::BORDER_ISOLATED);
    cv::GaussianBlur(image, coarse, {}, 2, 2, cv::BORDER_REFLECT | cv::BORDER_ISOLATED);
    const cv::Rect inner(margin, margin, image.cols - 2 * margin, image.rows - 2 * margin);
    return cv::norm(fine(inner), coarse(inner), cv::NORM_INF) > leastDetail;
}

DiameterEstimate estimateAtScale(Network& network, const cv::Mat& image, bool finest, Progress& progress) {
    constexpr std::size_t mostWindows = 3;
    const std::vector<Window> windows = windowsOf(image);
    SizeVotes votes;
    double contrastSeen = 0;
    double contrastOfAll = 0;
    for (std::size_t index = 0; index < windows.size(); ++index) {
        contrastOfAll += windows[index].contrast;
        if (index < mostWindows) {
            contrastSeen = contrastOfAll;
            if (const cv::Mat window = image(windows[index].box); finest || hasOutlines(window))
                votes.add(predictMaps(network, window, progress), finest);
        }
    }
    if (votes.weights == 0 || contrastSeen == 0)
        return {};
    return {trainedDiameter * std::exp2(votes.weightedSizes / votes.weights),
            votes.evidence * contrastOfAll / contrastSeen};
}

DiameterEstimate bestOf(const std::vector<DiameterEstimate>& estimates) {
    DiameterEstimate best = std::ranges::max(estimates, {}, &DiameterEstimate::evidence);
    // The best scale may lie between two sizes and show both, so the extremes are compared with each other.
    double least = best.diameter;
    double greatest = best.diameter;
    for (const DiameterEstimate& other : estimates) {
        if (other.evidence > 0.5 * best.evidence) {
            least = std::min(least, other.diameter);
            greatest = std::max(greatest, other.diameter);
        }
    }
    if (greatest > 2.5 * least)
        best.alternative = std::round(greatest / best.diameter > best.diameter / least ? greatest : least);
    return best;
}

} // namespace

DiameterEstimate estimateDiameter(Network& network, const cv::Mat& image, Progress& progress) {
    constexpr int mostReduction = 16;
    constexpr int leastSide = 24;
    // Where two scales show as many nuclei, the finer one probably shows only spots within the true ones.
    constexpr double preferenceForLarge = 0.3;
    Progress silent = Progress::silentPartOf(progress);
    std::vector<DiameterEstimate> estimates(1);
    cv::Mat reduced = rescaled(image, 1);
    for (int reduction = 1; reduction <= mostReduction; reduction *= 2) {
        const int side = std::min(reduced.rows, reduced.cols);
        const DiameterEstimate here = estimateAtScale(network, reduced, reduction == 1, silent);
        if (reduction == 1 || here.diameter < 0.8 * side)
            estimates.push_back({here.diameter * reduction, here.evidence * std::pow(reduction, preferenceForLarge)});
        if (side < 2 * leastSide)
            break;
        reduced = rescaled(reduced, 0.5);
    }
    return bestOf(estimates);
}

} // namespace gyxel::learning
