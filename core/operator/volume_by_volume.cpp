#include "core/operator/volume_by_volume.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/operator/page_by_page.h"

#include <algorithm>

namespace gyxel {
namespace {

Axes oneVolume(int slices) {
    return {.slices = slices, .isVolume = slices > 1};
}

/// The slices of `value` at the channel and frame of `at`.
ValuePtr volumeAt(const ValuePtr& value, const Axes& common, Position at) {
    if (!value)
        return value;
    const Axes own = axesOf(value);
    const auto pageAtSlice = [&](int slice) {
        return own.pageServing(common, common.pageAt({at.channel, slice, at.frame}));
    };
    return match(
        *value,
        [&](const Image& image) {
            std::vector<cv::Mat> slices(common.slices);
            for (int slice = 0; slice < common.slices; ++slice)
                slices[slice] = image.pixels(pageAtSlice(slice));
            return share(image.withPages(std::move(slices), oneVolume(common.slices)));
        },
        [&](const Table&) { return value; },
        [&](const Graph& graph) {
            if (!own.isVolume)
                throw Error("the graph was made slice by slice; make it again from a volume");
            Graph part = graph.page(pageAtSlice(0));
            part.axes = oneVolume(common.slices);
            return share(std::move(part));
        },
        [&](const Regions&) { return value; }, [&](const Model&) { return value; });
}

/// `joined` holds the slices of one volume after those of another.
Image inPageOrder(const Image& joined, const Axes& common) {
    const Axes volumes = common.withoutSlices();
    const int slices = joined.pageCount() / volumes.pageCount();
    const Axes axes{common.channels, slices, common.frames, slices > 1};
    std::vector<cv::Mat> pages(axes.pageCount());
    for (int page = 0; page < axes.pageCount(); ++page) {
        const Position at = axes.positionOf(page);
        pages[page] = joined.pixels(volumes.pageAt(at) * slices + at.slice);
    }
    return joined.withPages(std::move(pages), axes);
}

Graph joinedGraphs(const std::vector<Value>& parts, const Axes& common) {
    Graph all = *as<Graph>(parts.front());
    all.vertices.clear();
    all.branches.clear();
    for (int index = 0; index < std::ssize(parts); ++index) {
        const std::size_t first = all.branches.size();
        all.appendPage(*as<Graph>(parts[index]));
        for (std::size_t branch = first; branch < all.branches.size(); ++branch)
            all.branches[branch].page = common.pageAt(common.withoutSlices().positionOf(index));
    }
    all.axes = common;
    return all;
}

/// Each region keeps the slice that the operator gave it.
Regions joinedRegions(const std::vector<Value>& parts, const Axes& volumes) {
    Regions all = *as<Regions>(stackPages(parts, volumes));
    auto joined = all.items.begin();
    for (const Value& part : parts) {
        for (const Region& region : as<Regions>(part)->items)
            (joined++)->slice = region.slice;
    }
    return all;
}

Value stackVolumes(const std::vector<Value>& parts, const Axes& common) {
    const Axes volumes = common.withoutSlices();
    const auto asPages = [&] { return parts.size() == 1 ? parts.front() : stackPages(parts, volumes); };
    return match(
        parts.front(),
        [&](const Image& first) -> Value {
            const auto differs = [&](const Value& part) { return as<Image>(part)->pageCount() != first.pageCount(); };
            if (std::ranges::any_of(parts, differs))
                throw Error("the volumes give results of different depths; pick one with channel or frame");
            return inPageOrder(*as<Image>(stackPages(parts, volumes)), common);
        },
        [&](const Table&) { return asPages(); }, [&](const Graph&) -> Value { return joinedGraphs(parts, common); },
        [&](const Regions&) -> Value { return joinedRegions(parts, volumes); },
        [&](const Model&) { return asPages(); });
}

} // namespace

std::vector<Value> runVolumeByVolume(Call& call, const std::function<std::vector<Value>(Call&)>& run) {
    const Axes common = commonAxesOf(call.inputs());
    const Axes volumes = common.withoutSlices();
    const int count = volumes.pageCount();
    if (const Calibration scale = firstCalibration(call.inputs()); scale.hasScale() && !scale.pixelDepth)
        call.warn("The distance between the slices is not known, so it was taken to be the width of a pixel. Give "
                  "pixel_depth with calibrate.");

    std::vector<std::vector<Value>> outputs(call.op().outputs.size());
    for (int index = 0; index < count; ++index) {
        const Position at = volumes.positionOf(index);
        std::vector<ValuePtr> inputs;
        for (const ValuePtr& input : call.inputs())
            inputs.push_back(volumeAt(input, common, at));
        Progress step(call.progress(), index / double(count), (index + 1) / double(count));
        Diagnostics diagnostics;
        Call single(call.op(), inputs, call.arguments(), step, diagnostics, {&common, common.pageAt(at), true});
        std::vector<Value> values;
        try {
            values = run(single);
        } catch (...) {
            if (count == 1)
                throw;
            rethrowAt(volumes.describePosition(index));
        }
        call.diagnostics().add(diagnostics, count == 1 ? everyPage : index);
        for (std::size_t output = 0; output < values.size(); ++output) {
            if (index == 0)
                checkMemory(static_cast<double>(byteCount(values[output])) * count, "the resulting stack");
            outputs[output].push_back(std::move(values[output]));
        }
    }
    std::vector<Value> stacks;
    stacks.reserve(outputs.size());
    for (const std::vector<Value>& parts : outputs)
        stacks.push_back(stackVolumes(parts, common));
    return stacks;
}

} // namespace gyxel
