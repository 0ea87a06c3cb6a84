#include "core/review/preview.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/files/reader/named_image.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <climits>
#include <utility>

namespace gyxel {
namespace {

/// An image that is open, but not yet decoded.
struct PreviewSource {
    std::unique_ptr<ImageReader> reader;
    OpenOptions options;
    ImageSeries series;
    cv::Size size;
};

std::optional<PreviewSource> openSource(const std::optional<std::string>& located, int side) {
    try {
        const FileName name = located ? splitOptions(*located) : FileName();
        auto reader = located ? openNamedImage(peekFile(name.path), name.options) : nullptr;
        if (!reader)
            return std::nullopt;
        const ImagePart part = reader->resolve(name.options.part());
        PreviewSource source{nullptr, name.options, reader->series()[part.series], {part.x.size(), part.y.size()}};
        OpenOptions& options = source.options;
        const auto isLarge = [&](cv::Size size) { return std::max(size.width, size.height) >= 2 * side; };
        if (options.x == cv::Range::all() && options.y == cv::Range::all() && options.z == cv::Range::all())
            options.level =
                std::max(static_cast<int>(std::ranges::count_if(source.series.levels, isLarge)) - 1, options.level);
        const cv::Range slices = reader->resolve(options.part()).z;
        options.z = {slices.start + slices.size() / 2, slices.start + slices.size() / 2 + 1};
        source.reader = std::move(reader);
        return source;
    } catch (const Error&) {
        return std::nullopt;
    }
}

/// What `reduce` makes of the source's first page; empty if that cannot be read.
cv::Mat readReduced(const PreviewSource& source, MemoryGate& gate, const std::function<cv::Mat(const Image&)>& reduce) {
    cv::Mat reduced;
    try {
        const double bytes = 2 * byteCountOf(*source.reader, source.options);
        checkMemory(bytes, "a preview");
        gate.pass(static_cast<std::uint64_t>(bytes),
                  [&] { reduced = reduce(source.reader->read(source.options.part())); });
    } catch (const Error&) {
        reduced.release();
    }
    return reduced;
}

cv::Size previewSize(const PreviewSource& source, int side) {
    const cv::Size2d pixel = source.series.calibration.pixelSize();
    const double aspect = source.size.height * pixel.height / (source.size.width * pixel.width);
    const auto part = [&](double share) { return share < 1 ? std::max(cvRound(side * share), 1) : side; };
    return {part(1 / aspect), part(aspect)};
}

/// Grey values are stretched between the darkest and the brightest thousandth.
cv::Mat asColours(const Image& image, cv::Size size) {
    cv::Mat full = image.kind() == Kind::Labels ? nonZero(image.pixels()) : image.pixels();
    if (full.depth() == CV_32S)
        full.convertTo(full, CV_32F);
    cv::Mat small;
    cv::resize(full, small, size, 0, 0, cv::INTER_AREA);
    if (small.type() != CV_8UC3) {
        cv::Mat real;
        small.convertTo(real, CV_32F);
        std::vector<float> samples = real.reshape(1, 1);
        std::erase_if(samples, [](float sample) { return !std::isfinite(sample); });
        const auto ranked = [&](std::size_t rank) {
            std::ranges::nth_element(samples, samples.begin() + static_cast<std::ptrdiff_t>(rank));
            return static_cast<double>(samples[rank]);
        };
        const double low = samples.empty() ? 0 : ranked(samples.size() / 1000);
        const double high = samples.empty() ? 0 : ranked(samples.size() - 1 - samples.size() / 1000);
        const double scale = high > low ? 255 / (high - low) : 1;
        real.convertTo(small, CV_8U, scale, high > low ? -low * scale : 0);
    }
    if (small.channels() == 1)
        cv::cvtColor(small, small, cv::COLOR_GRAY2RGB);
    return small;
}

/// How much of each pixel the outlines cover, from 0 to 1. An axis or a skeleton is its own outline.
cv::Mat outlineCover(const Image& objects, cv::Size size) {
    cv::Mat fine;
    if (objects.rule()) {
        cv::resize(nonZero(objects.pixels()), fine, size, 0, 0, cv::INTER_AREA);
    } else {
        cv::resize(objects.pixels(), fine, size * 2, 0, 0, cv::INTER_NEAREST);
        fine.convertTo(fine, CV_32F);
        // A large picture is first seen reduced, and needs wider lines.
        const int width = std::max(size.width, size.height) > 400 ? 5 : 3;
        cv::morphologyEx(fine, fine, cv::MORPH_GRADIENT, cv::getStructuringElement(cv::MORPH_CROSS, {width, width}));
    }
    cv::Mat cover;
    cv::resize(fine > 0, cover, size, 0, 0, cv::INTER_AREA);
    cover.convertTo(cover, CV_32F, 1.0 / 255);
    return cover;
}

/// Lower for the result that tells more about the objects; unset if it shows none.
std::optional<int> rankAsObjects(const ImageSeries& series, const ListedFile& file) {
    if (series.kind == Kind::Labels)
        return file.path.starts_with("labels/") ? 0 : 1;
    if (series.kind == Kind::Mask)
        return 2;
    return series.rule && series.rule->support != Support::Map ? std::optional(3) : std::nullopt;
}

std::vector<ListedFile> resultsInOrder(const BatchReview& review, const ManifestEntry& entry) {
    std::vector<ListedFile> results = entry.results;
    if (review.op) {
        std::ranges::stable_sort(results, {}, [&](const ListedFile& file) {
            return std::ranges::find(review.op->outputs, file.path.substr(0, file.path.find('/')), &Port::name);
        });
    }
    return results;
}

std::optional<PreviewSource> openInput(const BatchReview& review, const ManifestEntry& entry, int side) {
    auto input = entry.inputs.find(review.op && !review.op->inputs.empty() ? review.op->inputs[0].name : "image");
    input = input == entry.inputs.end() ? entry.inputs.begin() : input;
    return input == entry.inputs.end() ? std::nullopt : openSource(locateInput(review.manifest, input->second), side);
}

} // namespace

cv::Mat previewOf(const BatchReview& review, std::size_t file, int side, MemoryGate& gate) {
    const ManifestEntry& entry = review.manifest.entries.at(file);
    const std::optional<PreviewSource> input = openInput(review, entry, side);
    std::optional<PreviewSource> objects;
    std::optional<PreviewSource> drawn;
    std::optional<PreviewSource> other;
    int bestRank = INT_MAX;
    for (const ListedFile& result : resultsInOrder(review, entry)) {
        auto source = openSource(locateResult(review.manifest, result), side);
        if (!source)
            continue;
        if (const auto rank = rankAsObjects(source->series, result); rank && *rank < bestRank) {
            bestRank = *rank;
            objects = std::move(source);
        } else if (auto& slot = source->series.isColour ? drawn : other; !slot) {
            slot = std::move(source);
        }
    }
    const auto pictureOf = [&](const std::optional<PreviewSource>& source) {
        const auto reduce = [&](const Image& image) { return asColours(image, previewSize(*source, side)); };
        return source ? readReduced(*source, gate, reduce) : cv::Mat();
    };
    // Only the macro knows which of several channels its objects come from.
    const bool fits = input && objects && input->size == objects->size &&
                      input->series.axes.slices >= objects->series.axes.slices &&
                      (!drawn || input->series.axes.channelCount() == 1);
    cv::Mat picture = fits ? pictureOf(input) : cv::Mat();
    const auto outline = [&](const Image& image) { return outlineCover(image, picture.size()); };
    if (const cv::Mat cover = picture.empty() ? cv::Mat() : readReduced(*objects, gate, outline); !cover.empty()) {
        cv::blendLinear(cv::Mat(picture.size(), CV_8UC3, cv::Scalar(255, 140, 30)), picture, cover, 1 - cover, picture);
        return picture;
    }
    for (const auto* source : {&std::as_const(drawn), &std::as_const(objects), &std::as_const(other), &input}) {
        if (picture = pictureOf(*source); !picture.empty())
            break;
    }
    return picture;
}

} // namespace gyxel
