#include "core/operator/declare.h"
#include "core/operator/tile.h"
#include "operators/common/joined_slices.h"
#include "operators/common/samples.h"
#include "operators/general/family.h"
#include "operators/general/smoothing/smoothing.h"

namespace gyxel::general {
namespace {

std::vector<Value> inInputType(const Call& call, const cv::Mat& reals) {
    return results(withIntensities(call.image(), atDepth(reals, call.pixels().depth())));
}

std::vector<Value> runGaussian(Call& call) {
    if (call.boolean("keep_masks") && call.image().kind() != Kind::Distance && servesAsMask(call.image()))
        return results(call.image().kind() == Kind::Mask ? call.image() : Image::grey(call.pixels()));
    return inInputType(call, gaussianBlur(call.pixels(), call.real("sigma"), call.progress(), slicingOf(call)));
}

std::vector<Value> runMean(Call& call) {
    return inInputType(call, roundedBoxMean(call.pixels(), call.integer("radius"), sliceCountOf(call)));
}

std::vector<Value> runMedian(Call& call) {
    const cv::Mat medians = squareMedian(call.pixels(), call.integer("radius"), call.progress(), sliceCountOf(call));
    return results(call.image().rule() ? withIntensities(call.image(), medians) : call.image().withPixels(medians));
}

std::vector<Value> runBilateral(Call& call) {
    requireFinite(call.pixels());
    const ValueRange range = foundOnce(call, "range", [&] { return finiteRange(call.pixels()); });
    if (range.span() == 0)
        return inInputType(call, call.pixels());
    const double contrast = call.isAuto("contrast") ? range.span() / 10 : call.real("contrast");
    call.reading("contrast", contrast);
    if (call.isOnVolume())
        return inInputType(
            call, bilateralOfVolume(call.pixels(), slicingOf(call), call.real("sigma"), contrast, call.progress()));
    return inInputType(call, bilateralFilter(call.pixels(), call.real("sigma"), contrast, call.progress()));
}

std::vector<Value> runBandPass(Call& call) {
    if (call.real("smallest") >= call.real("largest"))
        throw UsageError("smallest is not below largest, so nothing would pass; decrease smallest or increase largest");
    const cv::Mat band =
        bandPass(call.pixels(), call.real("smallest"), call.real("largest"), call.progress(), slicingOf(call));
    return results(withIntensities(call.image(), band));
}

} // namespace

void declareSmoothing(Registry& registry) {
    using namespace parameters;
    const Parameter radius =
        integer("radius", 1, inPixels).slider(0, 20).about("The square is 2 × radius + 1 pixels wide.");
    registry.add({
        .id = "gaussian",
        .help = "Blurs with a Gaussian. The image is mirrored at its border, and keeps its sample type. For a sigma "
                "above 32 the result is an approximation, computed on a reduced copy.",
        .aliases = {"Gaussian Blur", "Smooth"},
        .inputs = {ports::image("image")},
        .parameters =
            {real("sigma", 2, inPixels).between(0, 1e5).slider(0, 20).about("The standard deviation, in pixels."),
             boolean("keep_masks", false)
                 .about("Leaves an image of 0 and one other value as it is, for a macro that takes both masks and grey "
                        "images.")},
        .outputs = {ports::image("blurred")},
        .run = runGaussian,
        .runOnVolume = runOnJoinedSlices,
        .tiling = tiles::reach("sigma", 4),
    });
    registry.add({
        .id = "mean",
        .help = "Averages over a square. The image is mirrored at its border, and keeps its sample type.",
        .aliases = {"Mean", "Box Blur", "Smooth"},
        .inputs = {ports::image("image")},
        .parameters = {radius.between(0, 1000)},
        .outputs = {ports::image("averaged")},
        .run = runMean,
        .runOnVolume = runOnJoinedSlices,
        .tiling = tiles::reach("radius"),
    });
    registry.add({
        .id = "median",
        .help = "Takes the median over a square, which removes specks and keeps edges. It creates no new values, so "
                "masks and labels keep their kind. The image is mirrored at its border.",
        .aliases = {"Median", "Despeckle"},
        .inputs = {ports::image("image")},
        .parameters = {radius.between(0, 100)},
        .outputs = {ports::image("filtered")},
        .run = runMedian,
        .runOnVolume = runOnJoinedSlices,
        .tiling = tiles::reach("radius"),
    });
    registry.add({
        .id = "bilateral",
        .help = "Blurs within regions, but not across their edges.",
        .source = "Tomasi and Manduchi 1998",
        .aliases = {"Bilateral Filter", "Denoise"},
        .inputs = {ports::image("image")},
        .parameters =
            {real("sigma", 2, inPixels)
                 .between(0.1, 20)
                 .slider(0.5, 8)
                 .about("The standard deviation of the blur, in pixels."),
             real("contrast", 25, inGreyLevels)
                 .atLeast(0)
                 .automatic()
                 .sliderOverInput()
                 .about("Edges with a much higher contrast stay sharp; auto is a tenth of the range of the values.")},
        .outputs = {ports::image("filtered")},
        .run = runBilateral,
        .runOnVolume = runOnJoinedSlices,
        .tiling = tiles::reach("sigma", 4, 1).estimating(),
    });
    registry.add({
        .id = "band_pass",
        .help =
            "Keeps structures between two sizes, as float32 around 0. It is the difference of two Gaussians, each of "
            "which halves the amplitude at its wavelength. The image is mirrored at its border, so edges do not ring.",
        .aliases = {"Bandpass Filter", "Difference of Gaussians"},
        .inputs = {ports::image("image")},
        .parameters = {real("smallest", 3, inPixels)
                           .between(0, 1e5)
                           .slider(0, 50)
                           .about("Shorter wavelengths are suppressed. In pixels."),
                       real("largest", 40, inPixels)
                           .between(1, 1e5)
                           .slider(5, 500)
                           .about("Longer wavelengths are suppressed. In pixels.")},
        .outputs = {ports::image("filtered")},
        .run = runBandPass,
        .runOnVolume = runOnJoinedSlices,
        .tiling = tiles::reach("largest", 0.75),
    });
}

} // namespace gyxel::general
