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
    /// shows small nuclei better than the `finest` does.
    void add(const NucleusMaps& maps, bool finest) {
        constexpr double middle = 0.5;
        constexpr double clear = 0.7;
        for (int y = 0; y < maps.depth.rows; ++y) {
            for (int x = 0; x < maps.depth.cols; ++x) {
                const double depth = maps.depth.at<float>(y, x);
                if (depth <= middle)
                    continue;
                const double size = maps.size.at<float>(y, x);
                const double misfit = finest ? std::max(size, 0.0) : size;
                evidence += std::max(depth - clear, 0.0) * std::exp(-2 * misfit * misfit);
                const double inverseArea = std::exp2(-2 * size);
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

} // namespace

DiameterEstimate estimateDiameter(Network& network, const cv::Mat& image, Progress& progress) {
    constexpr int mostReduction = 16;
    constexpr int leastSide = 24;
    // Of two scales that show as many nuclei, the finer one shows only spots within the true ones.
    constexpr double preferenceForLarge = 0.5;
    Progress silent = Progress::silentPartOf(progress);
    DiameterEstimate best;
    cv::Mat reduced = rescaled(image, 1);
    for (int reduction = 1; reduction <= mostReduction; reduction *= 2) {
        const DiameterEstimate here = estimateAtScale(network, reduced, reduction == 1, silent);
        if (const double evidence = here.evidence * std::pow(reduction, preferenceForLarge); evidence > best.evidence)
            best = {here.diameter * reduction, evidence};
        if (std::min(reduced.rows, reduced.cols) < 2 * leastSide)
            break;
        reduced = rescaled(reduced, 0.5);
    }
    return best;
}

} // namespace gyxel::learning
