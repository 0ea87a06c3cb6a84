#include "operators/detection/objects/evidence.h"

#include "core/base/parallel.h"
#include "core/values/row_bands.h"
#include "operators/common/missing_values.h"
#include "operators/detection/objects/specks.h"
#include "operators/general/smoothing/smoothing.h"

#include <numeric>

namespace gyxel::detection {
namespace {

void clearOutside(const cv::Mat1b& sample, cv::Range rows, cv::Mat1f& values) {
    if (cv::countNonZero(sample.rowRange(rows)) < rows.size() * sample.cols)
        values.rowRange(rows).setTo(0, ~sample.rowRange(rows));
}

/// Blurs some rows at a time, so that there is no second image.
void blurInPlace(cv::Mat1f& values, double sigma, Progress& progress) {
    const int reach = cvCeil(4 * sigma);
    const int height = std::max({256, values.rows / 16, (1 << 20) / values.cols});
    if (8 * reach > height || sigma > 16 || values.rows <= height) {
        values = general::gaussianBlur(values, sigma, progress);
        return;
    }
    // A part is written only when the next has read the rows that it needs of it.
    cv::Mat waiting;
    for (int top = 0; top < values.rows + height; top += height) {
        cv::Mat blurred;
        if (top < values.rows) {
            const cv::Range seen(std::max(top - reach, 0), std::min(top + height + reach, values.rows));
            Progress silent = Progress::silentPartOf(progress);
            blurred = general::gaussianBlur(values.rowRange(seen), sigma, silent)
                          .rowRange(top - seen.start, std::min(top + height, values.rows) - seen.start);
        }
        if (top > 0)
            waiting.copyTo(values.rowRange(top - height, std::min(top, values.rows)));
        waiting = blurred;
    }
}

} // namespace

Evidence gatherEvidence(const cv::Mat& grey, const cv::Mat& sample, const DetectionSettings& settings,
                        Progress& progress) {
    cv::Mat1f values = newPixels(grey.size(), CV_32F);
    forEachRowBand(values, [&](cv::Range rows) {
        grey.rowRange(rows).convertTo(values.rowRange(rows), CV_32F, settings.objects == Objects::Bright ? 1 : -1);
    });
    Evidence evidence{sample, settings.slicing};
    if (grey.depth() == CV_32F)
        evidence.sample = cv::Mat(sample & pixelsWithData(grey));
    forEachRowBand(values, [&](cv::Range rows) { clearOutside(evidence.sample, rows, values); });
    const double rounding = grey.depth() == CV_32F ? 0 : 0.5;
    const int slices = settings.slicing.count;
    const auto forEachSlice = [&](const std::function<void(int)>& work) {
        if (slices == 1)
            work(0);
        else
            forEachIndex(0, slices, work);
    };
    std::vector<BackgroundModel> backgrounds(slices);
    std::vector<int> specks(slices);
    forEachSlice([&](int z) {
        Progress silent = Progress::silentPartOf(progress);
        cv::Mat1f slice = values.rowRange(evidence.rowsOf(z));
        const cv::Mat1b inside = evidence.sample.rowRange(evidence.rowsOf(z));
        backgrounds[z] =
            modelBackground(slice, inside, {settings.background, rounding, settings.shapes == Shapes::Fibres}, silent);
        // A larger speck in a slice may be the tip of an object.
        const int smallest = evidence.isVolume() ? std::min(settings.smallest, 4) : settings.smallest;
        specks[z] = removeSpecks(slice, inside, backgrounds[z], smallest, silent);
        forEachRowBand(slice, [&](cv::Range rows) {
            const cv::Mat band = slice.rowRange(rows);
            cv::subtract(band, expandBlocks(backgrounds[z].level, {0, rows.start, slice.cols, rows.size()}), band);
            clearOutside(inside, rows, slice);
        });
    });
    evidence.wrongPolarity = 3 * std::ranges::count(backgrounds, true, &BackgroundModel::objectsLookDark) > slices;
    evidence.specks = std::reduce(specks.begin(), specks.end());
    progress.report(0.6);
    Progress blurring(progress, 0.6, 1);
    if (evidence.isVolume())
        values = general::gaussianBlur(values, settings.blur, blurring, settings.slicing);
    else
        blurInPlace(values, settings.blur, blurring);
    forEachRowBand(values, [&](cv::Range rows) { clearOutside(evidence.sample, rows, values); });
    evidence.contrast = values;

    std::vector<cv::Mat> noises(slices);
    forEachSlice([&](int z) {
        const BackgroundModel& background = backgrounds[z];
        // Without noise, what is left of the background is rounding: to whole numbers, or to the digits of a float.
        const double least =
            std::max(0.3 * rounding, 1e-6 * cv::norm(background.level, cv::NORM_INF, background.isBackground > 0));
        noises[z] = cv::max(
            backgroundNoise(evidence.contrast.rowRange(evidence.rowsOf(z)), background, settings.background), least);
    });
    cv::vconcat(noises, evidence.noise);
    return evidence;
}

} // namespace gyxel::detection
