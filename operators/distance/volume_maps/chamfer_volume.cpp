#include "operators/distance/volume_maps/chamfer_volume.h"

#include "operators/distance/volume_maps/padded_plane.h"
#include "operators/distance/volume_maps/volume_kernel.h"
#include "operators/distance/volume_metrics/chamfer_mask.h"

namespace gyxel::distance {
namespace {

/// The move along the row, which depends on the voxel just before. `way` is 1 or −1.
void relaxAlongRow(std::int32_t* row, std::int32_t* labels, int width, int weight, int way) {
    int x = way > 0 ? 0 : width - 1;
    if (!labels) {
        for (int i = 0, before = row[x - way]; i < width; ++i, x += way)
            row[x] = before = std::min(row[x], before + weight);
        return;
    }
    for (int i = 0; i < width; ++i, x += way) {
        const std::pair<int, int> offered(row[x - way] + weight, labels[x - way]);
        if (offered < std::pair(row[x], labels[x]))
            std::tie(row[x], labels[x]) = offered;
    }
}

void scanOneWay(Voxels& values, Voxels* labels, const Metric& norm, std::int32_t outside, int way, Progress& progress) {
    const Extent extent = values.extent();
    std::vector<VoxelMove> earlier = movesOf(norm);
    std::erase_if(earlier,
                  [&](const VoxelMove& move) { return way * (move.step.z != 0 ? move.step.z : move.step.y) >= 0; });
    const VolumeKernel kernel = VolumeKernel::best();
    const SliceRing ring(extent.sliceSize(), 3, outside);
    const SliceRing labelRing(labels ? extent.sliceSize() : cv::Size(), 3, INT32_MAX);
    std::vector<RingMove> moves(earlier.size());
    for (int i = 0; i < extent.depth; ++i) {
        progress.report(i / static_cast<double>(extent.depth));
        const int z = way > 0 ? i : extent.depth - 1 - i;
        std::ranges::transform(earlier, moves.begin(),
                               [&](const VoxelMove& move) { return RingMove{ring.offset(move.step, z), move.weight}; });
        values.slice(z).copyTo(ring.slice(z));
        if (labels)
            labels->slice(z).copyTo(labelRing.slice(z));
        for (int j = 0; j < extent.height; ++j) {
            const int y = way > 0 ? j : extent.height - 1 - j;
            std::int32_t* labelRow = labels ? labelRing.row(y, z) : nullptr;
            kernel.relax(ring.row(y, z), labelRow, extent.width, moves);
            ring.restoreRim(ring.row(y, z));
            if (labels)
                labelRing.restoreRim(labelRow);
            relaxAlongRow(ring.row(y, z), labelRow, extent.width, norm.weights3d().front(), way);
        }
        ring.slice(z).copyTo(values.slice(z));
        if (labels)
            labelRing.slice(z).copyTo(labels->slice(z));
    }
}

} // namespace

void scanVolume(Voxels& values, const Metric& norm, std::int32_t outside, Progress& progress, Voxels* labels) {
    Progress forward(progress, 0, 0.5);
    scanOneWay(values, labels, norm, outside, 1, forward);
    Progress backward(progress, 0.5, 1);
    scanOneWay(values, labels, norm, outside, -1, backward);
}

} // namespace gyxel::distance
