#include "core/base/text.h"
#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/general/declarations.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>
#include <cmath>

namespace gyxel {
namespace {

cv::Mat parseKernel(const std::string& text) {
    std::vector<double> weights;
    int rows = 0;
    std::size_t width = 0;
    for (const std::string& row : splitText(text, '/')) {
        for (const std::string& cell : splitText(row, ' ')) {
            const auto weight = parseReal(cell);
            if (!cell.empty() && (!weight || std::abs(*weight) > FLT_MAX))
                throw UsageError("'" + cell + "' in cells is no number; write rows such as 1 2 1/2 4 2/1 2 1");
            if (weight)
                weights.push_back(*weight);
        }
        width = rows++ == 0 ? weights.size() : width;
        if (width == 0 || weights.size() != width * rows)
            throw UsageError("the rows of cells are empty or differ in length; write rows such as 1 2 1/2 4 2/1 2 1");
    }
    return cv::Mat(weights, true).reshape(1, rows);
}

std::vector<Value> runConvolve(Call& call) {
    cv::Mat weights;
    cv::flip(call.has(1) ? atDepth(call.pixels(1), CV_64F) : parseKernel(call.text("cells")), weights, -1);
    constexpr int widest = 1025;
    if (weights.cols > widest || weights.rows > widest || !cv::checkRange(weights))
        throw Error("the kernel holds NaN or is wider than 1025 pixels; run replace_nan or crop on it first");
    // Large kernels go through the Fourier transform, where one NaN would spoil a whole tile.
    constexpr std::size_t mostDirect = 49;
    if (weights.total() > mostDirect)
        requireFinite(call.pixels());
    const double sum = cv::sum(weights)[0];
    if (call.boolean("normalize") && std::abs(sum) > 1e-6 * cv::norm(weights, cv::NORM_L1))
        weights /= sum;
    const cv::Mat samples = isolated(atDepth(call.pixels(), CV_64F));
    cv::Mat sums = newPixels(samples.size(), samples.type());
    cv::filter2D(samples, sums, -1, weights, {(weights.cols - 1) / 2, (weights.rows - 1) / 2}, 0, cv::BORDER_REFLECT);
    if (const ValueRange range = finiteRange(sums); std::max(range.most, -range.least) > FLT_MAX)
        throw Error("the result is too large for float32; scale the kernel down");
    return results(withIntensities(call.image(), atDepth(sums, CV_32F)));
}

} // namespace

void declareConvolution(Registry& registry) {
    const Parameter cells =
        parameters::grid("cells", "1 2 1/2 4 2/1 2 1").about("The weights; the origin is at (⌊w/2⌋, ⌊h/2⌋).");
    registry.add({
        .id = "kernel",
        .help = "Makes a small image of weights for convolve.",
        .aliases = {"Convolution Mask"},
        .parameters = {cells},
        .outputs = {ports::grey("kernel")},
        .run = [](Call& call) { return results(Image::grey(atDepth(parseKernel(call.text("cells")), CV_32F))); },
    });
    registry.add({
        .id = "convolve",
        .help = "Convolves with a kernel: the second input, or else the cells. The result is the sum of f(x − b) k(b), "
                "as float32, so a single bright pixel leaves a copy of the kernel. The image is mirrored at its frame.",
        .aliases = {"Convolve", "Linear Filter", "Sharpen"},
        .inputs = {ports::image("image"), ports::grey("kernel").optional()},
        .parameters =
            {cells, parameters::boolean("normalize", true).about("Divides the weights by their sum, unless it is 0.")},
        .outputs = {ports::image("convolved")},
        .run = runConvolve,
    });
}

} // namespace gyxel
