#include "core/operator/declare.h"
#include "operators/common/same_kind.h"
#include "operators/common/samples.h"
#include "operators/general/declarations.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>
#include <span>

namespace gyxel {
namespace {

enum class Projection { Max, Min, Mean, Median, Sum, Deviation };

double projectSamples(std::span<double> values, Projection projection) {
    const double sum = std::accumulate(values.begin(), values.end(), 0.0);
    const double mean = sum / static_cast<double>(values.size());
    if (std::isnan(sum) || projection == Projection::Sum)
        return sum;
    if (projection == Projection::Max || projection == Projection::Min)
        return projection == Projection::Max ? std::ranges::max(values) : std::ranges::min(values);
    if (projection == Projection::Median) {
        std::ranges::sort(values);
        return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
    }
    if (projection == Projection::Mean)
        return mean;
    const auto addSquare = [&](double total, double value) { return total + (value - mean) * (value - mean); };
    return std::sqrt(std::accumulate(values.begin(), values.end(), 0.0, addSquare) /
                     static_cast<double>(values.size()));
}

cv::Mat projectPages(const std::vector<cv::Mat>& pages, Projection projection, int depth, Progress& progress) {
    const cv::Mat& first = pages.front();
    cv::Mat result = newPixels(first.size(), CV_MAKETYPE(depth, first.channels()));
    cv::Mat_<double> rows = newPixels({first.cols * first.channels(), static_cast<int>(pages.size())}, CV_64F);
    std::vector<double> values(pages.size());
    for (int y = 0; y < first.rows; ++y) {
        progress.report(double(y) / first.rows);
        for (int page = 0; page < rows.rows; ++page)
            pages[page].row(y).reshape(1).convertTo(rows.row(page), CV_64F);
        for (int x = 0; x < rows.cols; ++x) {
            for (int page = 0; page < rows.rows; ++page)
                values[page] = rows(page, x);
            rows(0, x) = projectSamples(values, projection);
            if (std::abs(rows(0, x)) > FLT_MAX && std::isfinite(rows(0, x)))
                throw Error("the result is too large for float32; scale the values down first");
        }
        rows.row(0).convertTo(result.row(y).reshape(1), depth);
    }
    return result;
}

std::vector<Value> runProject(Call& call) {
    const Image& image = call.image();
    const auto projection = call.choice<Projection>("method");
    const bool picks = projection == Projection::Max || projection == Projection::Min;
    std::vector<std::vector<cv::Mat>> channels(std::max<std::size_t>(image.channels().size(), 1));
    for (std::size_t page = 0; page < image.pages().size(); ++page)
        channels[page % channels.size()].push_back(image.pages()[page]);
    std::vector<cv::Mat> projected(channels.size());
    std::ranges::transform(channels, projected.begin(), [&](const std::vector<cv::Mat>& pages) {
        return projectPages(pages, projection, picks ? image.pixels().depth() : CV_32F, call.progress());
    });
    const bool keepsKind = picks && image.kind() != Kind::Distance;
    return results(
        (keepsKind ? image.withPages(projected) : withIntensities(image, projected)).withChannels(image.channels()));
}

std::vector<Value> runPage(Call& call) {
    if (call.integer("page") > call.image().pageCount())
        throw Error("the image has no page " + call.text("page") + "; give a page from 1 to " +
                    std::to_string(call.image().pageCount()));
    return results(call.image().page(call.integer("page") - 1));
}

std::vector<Value> runStack(Call& call) {
    call.requireSameSize(0, 1);
    const Image& first = call.image(0);
    const Image& second = call.image(1);
    if (first.pixels().channels() != second.pixels().channels())
        throw Error("one image is grey and the other colour; run to_grey on the colour one first");
    std::vector<cv::Mat> pages = first.pages();
    pages.insert(pages.end(), second.pages().begin(), second.pages().end());
    for (cv::Mat& page : pages)
        page = widened(page, std::max(first.pixels().depth(), second.pixels().depth()));
    const bool alike = first.kind() == second.kind() && first.rule() == second.rule();
    const Image stack = alike ? first.withPages(pages) : withIntensities(first, pages);
    return results(first.channels() == second.channels() ? stack.withChannels(first.channels()) : stack);
}

} // namespace

void declareStacks(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "page",
        .help = "Picks one page of a stack.",
        .aliases = {"Slice", "Duplicate Slice", "Stack to Images"},
        .inputs = {ports::image("image")},
        .parameters = {integer("page", 1).atLeast(1).slider(1, 100).about("Counted from 1.")},
        .outputs = {ports::image("picked")},
        .pages = Pages::Whole,
        .run = runPage,
    });
    registry.add({
        .id = "project",
        .help = "Combines the pages of a stack into one, channel by channel.",
        .aliases = {"Z Project", "Maximum Intensity Projection"},
        .inputs = {ports::image("image")},
        .parameters = {choice("method", {"max", "min", "mean", "median", "sum", "deviation"})
                           .about("max and min keep the sample type; the others give float32.")},
        .outputs = {ports::image("projection")},
        .pages = Pages::Whole,
        .run = runProject,
    });
    registry.add({
        .id = "stack",
        .help = "Puts the pages of one image behind those of another, in the wider of their sample types.",
        .aliases = {"Concatenate", "Images to Stack"},
        .inputs = {ports::image("first"), ports::image("second")},
        .outputs = {ports::image("stack")},
        .pages = Pages::Whole,
        .run = runStack,
    });
}

} // namespace gyxel
