#include "core/operator/declare.h"
#include "operators/common/same_kind.h"
#include "operators/common/samples.h"
#include "operators/general/declarations.h"
#include "operators/general/intensity/arithmetic.h"
#include "operators/general/intensity/background.h"
#include "operators/general/intensity/histogram.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel {
namespace {

constexpr int contrastBins = 65536;

/// From black to white: int32 and float32 have no white of their own, and take their values' range.
ValueRange toneRange(const Image& image) {
    return image.pixels().depth() <= CV_16U ? nominalRange(image.type()) : finiteRange(image);
}

/// The depth that shows the whole of a result, whose white is its `nominalRange`'s.
SampleType displayType(const Image& image) {
    return image.type() == SampleType::Int32 ? SampleType::Float32 : image.type();
}

std::vector<cv::Mat> mapAllSamples(const Image& image, const std::function<double(double)>& change) {
    return mapPages(image, [&](const cv::Mat& page) { return mapSamples(page, page.depth(), change); });
}

std::vector<Value> runInvert(Call& call) {
    const Image& image = call.image();
    const ValueRange held = finiteRange(image);
    const ValueRange range = held.most > 0 && isTwoValued(image) ? ValueRange{0, held.most} : toneRange(image);
    auto pages = mapAllSamples(image, [&](double value) { return range.least + range.most - value; });
    return results(image.kind() == Kind::Mask ? image.withPages(pages) : withIntensities(image, pages));
}

std::vector<Value> runGamma(Call& call) {
    const ValueRange range = toneRange(call.image());
    const auto bend = [&, gamma = call.real("gamma")](double value) {
        return range.span() > 0 ? range.least + range.span() * std::pow((value - range.least) / range.span(), gamma)
                                : value;
    };
    return results(withIntensities(call.image(), mapAllSamples(call.image(), bend)));
}

std::vector<Value> runStretch(Call& call) {
    ValueRange range = finiteRange(call.pixels());
    if (const double share = call.real("saturate") / 200; share > 0) {
        const ValueCounts histogram(call.pixels(), contrastBins, call.progress());
        range = {histogram.quantile(share), histogram.quantile(1 - share)};
    }
    range = {call.isAuto("low") ? range.least : call.real("low"), call.isAuto("high") ? range.most : call.real("high")};
    if (range.span() < 0)
        throw Error("low is above high; give a lower low or a higher high");
    call.reading("low", range.least);
    call.reading("high", range.most);
    const SampleType type = displayType(call.image());
    const auto spread = [&, white = nominalRange(type).most](double value) {
        if (std::isnan(value))
            return value;
        return value <= range.least ? 0 : value >= range.most ? white : white * ((value - range.least) / range.span());
    };
    return results(withIntensities(call.image(), mapSamples(call.pixels(), static_cast<int>(type), spread)));
}

cv::Mat equalizeGlobally(const cv::Mat& pixels, SampleType type, Progress& progress) {
    const ValueCounts histogram(pixels, contrastBins, progress);
    std::vector<double> below(histogram.counts.size());
    std::partial_sum(histogram.counts.begin(), histogram.counts.end(), below.begin());
    const double scale = nominalRange(type).most / std::max(below.back() - below.front(), 1.0);
    return mapSamples(pixels, static_cast<int>(type), [&](double value) {
        return std::isnan(value) ? value : (below[histogram.binOf(value)] - below.front()) * scale;
    });
}

/// OpenCV clips at a multiple of the mean count of a bin, which is meaningless with 65536 of them: so this is 8 bits.
cv::Mat equalizeLocally(const cv::Mat& pixels, int tile, double limit) {
    requireFinite(pixels);
    cv::Mat bytes = pixels;
    if (const ValueRange range = finiteRange(pixels); pixels.depth() != CV_8U)
        bytes = mapSamples(pixels, CV_8U,
                           [&](double v) { return range.span() > 0 ? (v - range.least) / range.span() * 255 : 0; });
    const auto equalizer = cv::createCLAHE(limit, {std::max(bytes.cols / tile, 1), std::max(bytes.rows / tile, 1)});
    std::vector<cv::Mat> planes;
    cv::split(bytes, planes);
    for (cv::Mat& plane : planes)
        equalizer->apply(plane.clone(), plane);
    cv::Mat equalized;
    cv::merge(planes, equalized);
    return equalized;
}

std::vector<Value> runEqualize(Call& call) {
    return results(
        withIntensities(call.image(), call.text("method") == "global"
                                          ? equalizeGlobally(call.pixels(), displayType(call.image()), call.progress())
                                          : equalizeLocally(call.pixels(), call.integer("tile"), call.real("limit"))));
}

std::vector<Value> runSubtractBackground(Call& call) {
    requireFinite(call.pixels());
    const auto objects = call.choice<Objects>("objects");
    const cv::Mat ground = estimateBackground(call.pixels(), call.real("radius"), objects);
    cv::Mat flat =
        calculate(call.pixels(), Arithmetic::AbsoluteDifference, ground, ground.depth(), call.progress()).pixels;
    if (objects == Objects::Dark)
        flat = mapSamples(flat, flat.depth(), [top = finiteRange(ground).most](double depth) { return top - depth; });
    return results(withIntensities(call.image(), flat), withIntensities(call.image(), ground));
}

} // namespace

void declareContrast(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "invert",
        .help = "Makes the negative. 8 and 16 bits are mirrored in the range of their type, int32 and float32 in the "
                "range of their values. In an image of 0 and one other value, the two change places.",
        .aliases = {"Invert", "Negative"},
        .inputs = {ports::image("image")},
        .outputs = {ports::image("inverted")},
        .pages = Pages::Whole,
        .run = runInvert,
    });
    registry.add({
        .id = "gamma",
        .help = "Brightens or darkens the middle tones by a power law. Black and white stay: the ends of the type for "
                "8 and 16 bits, and the ends of the values for int32 and float32.",
        .aliases = {"Gamma"},
        .inputs = {ports::image("image")},
        .parameters = {real("gamma", 0.5).between(0.01, 100).slider(0.1, 3).about("Below 1 brightens; above darkens.")},
        .outputs = {ports::image("adjusted")},
        .pages = Pages::Whole,
        .run = runGamma,
    });
    registry.add({
        .id = "stretch",
        .help = "Spreads a range of values from black to white. White is 255 or 65535; other types give float32 from 0 "
                "to 1. Values beyond the range become black or white.",
        .aliases = {"Enhance Contrast", "Brightness/Contrast", "Normalize"},
        .inputs = {ports::image("image")},
        .parameters = {real("low", 0).automatic().sliderOverInput().about("Becomes black; auto is the lowest value."),
                       real("high", 255).automatic().sliderOverInput().about("Becomes white; auto is the highest."),
                       real("saturate", 0)
                           .between(0, 99)
                           .slider(0, 10)
                           .about("The percentage of the pixels that auto leaves out, half at each end.")},
        .outputs = {ports::image("stretched")},
        .run = runStretch,
    });
    registry.add({
        .id = "equalize",
        .help = "Makes all tones about equally common. The adaptive method does so tile by tile, and gives 8 bits.",
        .source = "Zuiderveld 1994",
        .aliases = {"Equalize Histogram", "CLAHE", "Enhance Local Contrast"},
        .inputs = {ports::image("image")},
        .parameters =
            {choice("method", {"global", "adaptive"}).about("One histogram for the page, or one for each tile."),
             integer("tile", 128)
                 .between(16, 65536)
                 .slider(16, 512)
                 .onlyWhen("method", {"adaptive"})
                 .about("About how wide a tile is, in pixels."),
             real("limit", 3)
                 .between(1, 256)
                 .slider(1, 10)
                 .onlyWhen("method", {"adaptive"})
                 .about("The most that contrast, and so noise, is multiplied.")},
        .outputs = {ports::image("equalized")},
        .run = runEqualize,
    });
    registry.add({
        .id = "subtract_background",
        .help =
            "Evens out the light behind the objects. Bright objects end up on 0, and dark ones on the brightest "
            "level of the background. The background is an opening, or closing, by a disc and never passes the "
            "image, so the sample type holds the result. For a large radius it is an estimate, made on a reduced copy.",
        .source = "Sternberg 1983",
        .aliases = {"Subtract Background", "Rolling Ball", "Flatten", "Shading Correction"},
        .inputs = {ports::image("image")},
        .parameters = {real("radius", 50)
                           .between(1, 1e6)
                           .slider(5, 200)
                           .about("In pixels; more than the radius of the widest object or clump."),
                       choice("objects", {"bright", "dark"}).about("How the objects stand out from the background.")},
        .outputs = {ports::image("flat"), ports::image("background")},
        .run = runSubtractBackground,
    });
}

} // namespace gyxel
