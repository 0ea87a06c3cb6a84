#include "operators/common/joined_slices.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/operator/page_by_page.h"
#include "operators/common/region.h"

namespace gyxel {
namespace {

Image joinedImage(const Image& volume, const Operator& op) {
    const Extent extent = Voxels(volume).extent();
    if (extent.count() > maxPagePixels || std::int64_t{extent.height} * extent.depth > maxSide)
        throw Error(op.id + " takes at most " + std::to_string(maxPagePixels) + " voxels, in " +
                    std::to_string(maxSide) + " rows; crop or resize the volume");
    return volume.withPixels(Voxels(volume).joined());
}

} // namespace

std::vector<Value> runOnJoined(Call& call, const std::function<std::vector<Value>(Call&)>& run) {
    const int depth = sliceCountOf(call);
    std::vector<ValuePtr> inputs = call.inputs();
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (inputs[i] && call.op().inputs[i].type == PortType::Region) {
            inputs[i] = share(joinedImage(regionVoxels(call, i).toImage(Kind::Mask), call.op()));
        } else if (const auto* image = as<Image>(inputs[i])) {
            call.requireSameSize(0, i);
            inputs[i] = share(joinedImage(*image, call.op()));
        }
    }
    Call joined(call.op(), inputs, call.arguments(), call.progress(), call.diagnostics(), call.page());
    std::vector<Value> values = run(joined);
    for (Value& value : values) {
        if (const auto* image = as<Image>(value); image && image->size() == joined.image().size())
            value = image->withPages(Voxels::fromJoined(image->pixels(), depth).slices(), call.image().axes());
    }
    return values;
}

std::vector<Value> runOnJoinedSlices(Call& call) {
    return runOnJoined(call, call.op().run);
}

std::vector<Value> runSliceBySlice(Call& call) {
    return runPageByPage(call, call.op().run);
}

Slicing slicingOf(const Call& call) {
    return call.isOnVolume() ? Slicing{sliceCountOf(call), voxelShape(call.image().calibration())} : Slicing{};
}

int sliceCountOf(const Call& call) {
    return call.isOnVolume() ? call.page().axes->slices : 1;
}

Adjacency adjacencyOf(const Call& call) {
    return {voxelConnectivity(call), sliceCountOf(call)};
}

} // namespace gyxel
