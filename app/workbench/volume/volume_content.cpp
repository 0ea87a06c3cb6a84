#include "app/workbench/volume/volume_content.h"

#include "app/workbench/display/pages.h"
#include "core/operator/port.h"
#include "core/rendering/byte_volume.h"

#include <opencv2/imgproc.hpp>

namespace gyxel {
namespace {

/// The slices of one channel and frame of `stack`.
Image volumeAt(const Image& stack, int channel, int frame) {
    const Axes& axes = stack.axes();
    std::vector<cv::Mat> slices;
    for (Position at = nearestPosition(axes, {channel, 0, frame}); at.slice < axes.slices; ++at.slice)
        slices.push_back(stack.pixels(axes.pageAt(at)));
    return stack.withPages(std::move(slices), {.slices = axes.slices, .isVolume = true});
}

/// A small picture with samples from all through the volume, from which its contrast is found.
Picture samplePicture(const Image& volume) {
    const int count = std::min(volume.pageCount(), 32);
    const cv::Size size(std::min(volume.width(), 128), std::min(volume.height(), 128));
    cv::Mat samples(size.height * count, size.width, volume.pixels().type());
    for (int i = 0; i < count; ++i)
        cv::resize(volume.pixels(rendering::middleSource(i, count, volume.pageCount())),
                   samples.rowRange(i * size.height, (i + 1) * size.height), size, 0, 0, cv::INTER_NEAREST);
    return {volume.withPixels(samples), 0};
}

std::vector<rendering::Tube> tubesOf(const Graph& graph, Position shown, const VolumeContent& content) {
    std::vector<rendering::Tube> tubes;
    for (std::size_t index = 0; index < graph.branches.size(); ++index) {
        const Branch& branch = graph.branches[index];
        const Position position = graph.axes.positionOf(branch.page);
        if (position.channel != shown.channel || position.frame != shown.frame || branch.vertices.empty())
            continue;
        const auto point = [&](std::size_t i) {
            const Vertex& vertex = graph.vertices[branch.vertices[std::min(i, branch.vertices.size() - 1)]];
            return cv::Point3f(content.centreOf({vertex.x, vertex.y, vertex.z + position.slice}));
        };
        const QRgb colour = Colouring::ofLabel(static_cast<std::int64_t>(index) + 1);
        for (std::size_t i = 0; i == 0 || i + 1 < branch.vertices.size(); ++i)
            tubes.push_back({point(i), point(i + 1), colour});
    }
    return tubes;
}

} // namespace

QRgb VolumeChannel::colourAt(const cv::Vec3i& voxel) const {
    const auto sample = [&](int index) { return sampleOfVoxel(volume, voxel, index); };
    return volume.kind() == Kind::Colour ? colouring(sample(0), sample(1), sample(2)) : colouring(sample(0));
}

VolumeContent::VolumeContent(const VolumeLayers& layers) : style(layers.style) {
    const auto fits = [&](cv::Size plane, const Axes& axes, const Calibration& scale) {
        const cv::Vec3i own(plane.width, plane.height, axes.slices);
        if (empty() && !plane.empty()) {
            size = own;
            calibration = scale;
            voxel = rendering::sceneVoxel(scale);
        }
        return !empty() && own == size;
    };
    const auto volumeIn = [&](const ValuePtr& value) -> std::optional<Image> {
        const auto* image = as<Image>(value);
        if (!image || !fits(image->size(), image->axes(), image->calibration()))
            return std::nullopt;
        return volumeAt(*image, layers.channel, layers.frame);
    };
    base = volumeIn(layers.base);
    overlay = volumeIn(layers.overlay);
    numbers = volumeIn(layers.numbers);
    if (const auto* graph = as<Graph>(layers.overlay); graph && fits(graph->size, graph->axes, graph->calibration))
        branches = tubesOf(*graph, nearestPosition(graph->axes, {layers.channel, 0, layers.frame}), *this);
    if (overlay && overlay->kind() == Kind::Colour)
        overlay.reset();
    if (overlay)
        overlayColouring.emplace(samplePicture(*overlay), DisplaySettings());
    if (base)
        addChannels(*as<Image>(layers.base), layers);
}

void VolumeContent::addChannels(const Image& picture, const VolumeLayers& layers) {
    const int count = picture.axes().channelCount();
    const int chosen = std::min(layers.channel, count - 1);
    const bool isComposite = allowsComposite(picture) && layers.display.palette.empty();
    channelName = count > 1 ? channelTitle(picture.axes(), chosen) : QString();
    for (int channel = 0; channel < count; ++channel) {
        const bool shows = isComposite ? layers.display.channel(channel).isShown : channel == chosen;
        if (!shows && channel != chosen)
            continue;
        const Image volume = volumeAt(picture, channel, layers.frame);
        const Picture sample = samplePicture(volume);
        const auto contrast = layers.display.contrastOf(channel);
        const auto tint = isComposite ? std::optional(colourOfChannel(picture, layers.display, channel)) : std::nullopt;
        const Colouring colouring(sample, {layers.display.palette, contrast}, tint);
        const auto [low, high] = colouring.range();
        const double brightest = contrast ? high : std::max(high, std::min(sample.highest, 2 * high - low));
        if (shows)
            channels.push_back({volume, colouring, {low, brightest}});
        if (channel == chosen) {
            hasObjects = !showsIntensities(volume) || (sample.highest > 0 && servesAsMask(sample.image));
            isDense = cv::mean(sample.image.pixels())[0] > low + 0.3 * (high - low);
        }
    }
}

bool VolumeContent::contains(const cv::Vec3i& at) const {
    return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) { return at[axis] >= 0 && at[axis] < size[axis]; });
}

} // namespace gyxel
