#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/general/declarations.h"
#include "operators/general/filters/fourier.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

cv::Mat complexOf(const cv::Mat& real, const cv::Mat& imaginary) {
    requireFinite(real);
    requireFinite(imaginary);
    cv::Mat complex = newPixels(real.size(), CV_64FC2);
    cv::merge(std::vector{atDepth(real, CV_64F), atDepth(imaginary, CV_64F)}, complex);
    return complex;
}

Image complexPart(const cv::Mat& complex, int channel) {
    cv::Mat part;
    cv::extractChannel(complex, part, channel);
    const cv::Mat narrow = atDepth(part, CV_32F);
    if (!cv::checkRange(narrow))
        throw Error("the result is too large for float32; scale the values down first");
    return Image::grey(narrow);
}

std::vector<Value> runFourier(Call& call) {
    const cv::Mat none = zeroPixels(call.image().size(), CV_8U);
    const cv::Mat spectrum = fourierTransform(complexOf(luminance(call.pixels()), none), call.progress());
    cv::Mat view = newPixels(spectrum.size(), CV_32F);
    std::transform(spectrum.ptr<cv::Vec2d>(), spectrum.ptr<cv::Vec2d>() + spectrum.total(), view.ptr<float>(),
                   [](const cv::Vec2d& value) { return static_cast<float>(std::log1p(cv::norm(value))); });
    return results(complexPart(spectrum, 0), complexPart(spectrum, 1), Image::grey(view));
}

std::vector<Value> runInverseFourier(Call& call) {
    call.requireSameSize(0, 1);
    return results(complexPart(inverseFourierTransform(complexOf(call.pixels(0), call.pixels(1)), call.progress()), 0));
}

} // namespace

void declareSpectra(Registry& registry) {
    registry.add({
        .id = "fourier",
        .help =
            "Gives the Fourier transform, with frequency 0 in the middle. It is unscaled and works at any size, with "
            "no padding. The third result, log(1 + magnitude), is the one to look at.",
        .aliases = {"FFT", "Power Spectrum"},
        .inputs = {ports::image("image")},
        .outputs = {ports::grey("real"), ports::grey("imaginary"), ports::grey("spectrum")},
        .run = runFourier,
    });
    registry.add({
        .id = "inverse_fourier",
        .title = "Inverse Fourier",
        .help = "Makes an image from its Fourier transform. Multiply both parts by one image first to filter it; the "
                "result is the real part, as float32.",
        .aliases = {"Inverse FFT"},
        .inputs = {ports::grey("real"), ports::grey("imaginary")},
        .outputs = {ports::grey("image")},
        .run = runInverseFourier,
    });
}

} // namespace gyxel
