#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/general/declarations.h"
#include "operators/general/filters/smoothing.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel {
namespace {

std::vector<Value> inInputType(const Call& call, const cv::Mat& reals) {
    return results(withIntensities(call.image(), atDepth(reals, call.pixels().depth())));
}

std::vector<Value> runMedian(Call& call) {
    const cv::Mat medians = squareMedian(call.pixels(), call.integer("radius"), call.progress());
    return results(call.image().rule() ? withIntensities(call.image(), medians) : call.image().withPixels(medians));
}

std::vector<Value> runBilateral(Call& call) {
    requireFinite(call.pixels());
    const ValueRange range = finiteRange(call.pixels());
    if (range.span() == 0)
        return inInputType(call, call.pixels());
    const double contrast = call.isAuto("contrast") ? range.span() / 10 : call.real("contrast");
    call.reading("contrast", contrast);
    // OpenCV's filter takes float32 alone, and its table of weights wants a moderate range.
    const cv::Mat unit =
        mapSamples(call.pixels(), CV_32F, [&](double value) { return (value - range.least) / range.span(); });
    const double sigma = call.real("sigma");
    const int side = 2 * static_cast<int>(std::ceil(2 * sigma)) + 1;
    cv::Mat smooth = newPixels(unit.size(), unit.type());
    constexpr int rowsAtOnce = 256;
    for (int y = 0; y < unit.rows; y += rowsAtOnce) {
        call.progress().report(double(y) / unit.rows);
        const cv::Range rows(y, std::min(y + rowsAtOnce, unit.rows));
        cv::Mat padded;
        cv::copyMakeBorder(unit.rowRange(rows), padded, side / 2, side / 2, 0, 0, cv::BORDER_REFLECT);
        cv::Mat filtered;
        cv::bilateralFilter(padded, filtered, side, std::clamp(contrast / range.span(), 1e-6, 1e6), sigma,
                            cv::BORDER_REFLECT);
        filtered.rowRange(side / 2, side / 2 + rows.size()).copyTo(smooth.rowRange(rows));
    }
    return inInputType(call, mapSamples(smooth, call.pixels().depth(), [&](double share) {
                           return range.least + std::clamp(share, 0.0, 1.0) * range.span();
                       }));
}

std::vector<Value> runBandPass(Call& call) {
    if (call.real("smallest") >= call.real("largest"))
        throw UsageError("smallest is not below largest, so nothing would pass; give a smaller smallest");
    // A Gaussian of this σ halves a wave one pixel long.
    const double sigmaPerPixel = std::sqrt(std::numbers::ln2 / 2) / std::numbers::pi;
    const auto above = [&](const char* size) {
        return gaussianBlur(call.pixels(), sigmaPerPixel * call.real(size), call.progress());
    };
    return results(withIntensities(call.image(), atDepth(above("smallest") - above("largest"), CV_32F)));
}

} // namespace

void declareSmoothing(Registry& registry) {
    using namespace parameters;
    const Parameter radius = integer("radius", 1).slider(0, 20).about("The square is 2 × radius + 1 pixels wide.");
    registry.add({
        .id = "gaussian",
        .help = "Blurs by a Gaussian. The image is mirrored at its frame, and keeps its sample type. Beyond a sigma of "
                "32 it is an estimate, made on a reduced copy.",
        .aliases = {"Gaussian Blur", "Smooth"},
        .inputs = {ports::image("image")},
        .parameters = {real("sigma", 2).between(0, 1e5).slider(0, 20).about("The standard deviation, in pixels.")},
        .outputs = {ports::image("blurred")},
        .run =
            [](Call& call) {
                return inInputType(call, gaussianBlur(call.pixels(), call.real("sigma"), call.progress()));
            },
    });
    registry.add({
        .id = "mean",
        .help = "Averages over a square. The image is mirrored at its frame, and keeps its sample type.",
        .aliases = {"Mean", "Box Blur", "Smooth"},
        .inputs = {ports::image("image")},
        .parameters = {radius.between(0, 1000)},
        .outputs = {ports::image("averaged")},
        .run = [](Call& call) { return inInputType(call, boxMean(call.pixels(), call.integer("radius"))); },
    });
    registry.add({
        .id = "median",
        .help = "Takes the median over a square, which removes specks and keeps edges. It invents no value, so masks "
                "and labels stay what they are. The image is mirrored at its frame.",
        .aliases = {"Median", "Despeckle"},
        .inputs = {ports::image("image")},
        .parameters = {radius.between(0, 100)},
        .outputs = {ports::image("filtered")},
        .run = runMedian,
    });
    registry.add({
        .id = "bilateral",
        .help = "Blurs within regions, but not across their edges.",
        .source = "Tomasi and Manduchi 1998",
        .aliases = {"Bilateral Filter", "Denoise"},
        .inputs = {ports::image("image")},
        .parameters = {real("sigma", 2).between(0.1, 20).slider(0.5, 8).about("The reach of the blur, in pixels."),
                       real("contrast", 25)
                           .atLeast(0)
                           .automatic()
                           .sliderOverInput()
                           .about("Steps well above this stay sharp; auto is a tenth of the range of the values.")},
        .outputs = {ports::image("filtered")},
        .run = runBilateral,
    });
    registry.add({
        .id = "band_pass",
        .help = "Keeps structures between two sizes, as float32 around 0. It is the difference of two Gaussians, each "
                "of which halves waves of its length. The image is mirrored at its frame, so edges do not ring.",
        .aliases = {"Bandpass Filter", "Difference of Gaussians"},
        .inputs = {ports::image("image")},
        .parameters = {real("smallest", 3).between(0, 1e5).slider(0, 50).about("Shorter waves are damped; in pixels."),
                       real("largest", 40).between(1, 1e5).slider(5, 500).about("Longer waves are damped; in pixels.")},
        .outputs = {ports::image("filtered")},
        .run = runBandPass,
    });
}

} // namespace gyxel
