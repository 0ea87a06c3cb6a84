#include "operators/measure/volume_split/basins.h"

#include "operators/common/runs.h"
#include "operators/distance/volume_maps/each_plane.h"

#include <map>
#include <unordered_map>

namespace gyxel::measure {
namespace {

/// The steps to the 26 neighbours. The second half lead to later voxels.
struct BasinSteps {
    BasinSteps(Extent extent, cv::Point3d voxel) {
        for (const cv::Point3i move : moves) {
            offsets.push_back(extent.indexOf(move.x, move.y, move.z));
            inverseLengths.push_back(
                static_cast<float>(1 / std::hypot(move.x * voxel.x, move.y * voxel.y, move.z * voxel.z)));
        }
    }

    static constexpr int count = 26;
    static constexpr int firstLater = 13;
    std::vector<cv::Point3i> moves = neighbourSteps(VoxelConnectivity::TwentySix);
    std::vector<std::int64_t> offsets;
    std::vector<float> inverseLengths;
};

bool hasAllNeighbours(Extent extent, cv::Point3i at) {
    return extent.contains(at - cv::Point3i(1, 1, 1)) && extent.contains(at + cv::Point3i(1, 1, 1));
}

/// Until a voxel has its label, it holds −1 minus the number of its step uphill, or this.
constexpr int onPeak = -1 - BasinSteps::count;

/// On a plateau the way leads to a later voxel, so that it never returns.
void markAscents(const Voxels& map, const BasinSteps& steps, int z, Voxels& labels) {
    const Extent extent = map.extent();
    for (int y = 0; y < extent.height; ++y) {
        const auto* row = map.row<float>(y, z);
        int* marks = labels.row<int>(y, z);
        for (int x = 0; x < extent.width; ++x) {
            marks[x] = row[x] > 0 ? onPeak : 0;
            if (marks[x] == 0)
                continue;
            const bool isInner = hasAllNeighbours(extent, {x, y, z});
            float steepest = 0;
            for (int step = 0; step < BasinSteps::count; ++step) {
                if (!isInner && !extent.contains(steps.moves[step] + cv::Point3i(x, y, z)))
                    continue;
                const float slope = (row[x + steps.offsets[step]] - row[x]) * steps.inverseLengths[step];
                if (slope > steepest || (slope == 0 && marks[x] == onPeak && step >= BasinSteps::firstLater)) {
                    steepest = slope;
                    marks[x] = -1 - step;
                }
            }
        }
    }
}

/// Follows each ascent to its end, and gives the number of peaks.
int labelAscents(Voxels& labels, const BasinSteps& steps, Progress& progress) {
    const Extent extent = labels.extent();
    int count = 0;
    for (int z = 0; z < extent.depth; ++z) {
        progress.report(1.0 * z / extent.depth);
        int* const first = labels.row<int>(0, z);
        for (int* start = first; start != first + extent.sliceSize().area(); ++start) {
            int* top = start;
            while (*top < 0 && *top != onPeak)
                top += steps.offsets[-1 - *top];
            if (*top == onPeak)
                *top = ++count;
            for (int* at = start; at != top;)
                at += steps.offsets[-1 - std::exchange(*at, *top)];
        }
    }
    return count;
}

/// What one slice adds.
struct SliceBasins {
    std::unordered_map<int, SolidPart> parts;
    std::unordered_map<std::int64_t, PartContact> contacts;
};

void addContacts(const float* height, const int* label, const float* intensity, cv::Point3i at, Extent extent,
                 const BasinSteps& steps, SliceBasins& found) {
    const bool isInner = hasAllNeighbours(extent, at);
    for (int step = BasinSteps::firstLater; step < BasinSteps::count; ++step) {
        const cv::Point3i move = steps.moves[step];
        const std::int64_t offset = steps.offsets[step];
        if ((!isInner && !extent.contains(at + move)) || label[offset] == 0 || label[offset] == *label)
            continue;
        PartContact touch{
            {*label, label[offset]}, std::min(*height, height[offset]), cv::Point3d(at) + cv::Point3d(move) / 2};
        if (move.dot(move) == 1) {
            touch.faces = cv::Vec3d(move.x, move.y, move.z);
            touch.faceCount = 1;
            touch.intensity = intensity ? std::min(*intensity, intensity[offset]) : 0;
        }
        const auto [lower, higher] = std::minmax(*label, label[offset]);
        found.contacts.try_emplace(std::int64_t{lower} << 32 | higher, PartContact{{lower, higher}})
            .first->second.add(touch);
    }
}

SliceBasins describeSlice(const Voxels& map, const Voxels& labels, const Voxels& intensity, const BasinSteps& steps,
                          int z) {
    const Extent extent = map.extent();
    SliceBasins found;
    for (int y = 0; y < extent.height; ++y) {
        const auto* heights = map.row<float>(y, z);
        const int* row = labels.row<int>(y, z);
        const float* values = intensity.empty() ? nullptr : intensity.row<float>(y, z);
        forEachObjectRun(row, extent.width, [&](int begin, int end) {
            const double length = end - begin;
            const cv::Vec3d middle((begin + end - 1) / 2.0, y, z);
            SolidPart run{length, middle * length,
                          (middle * middle.t() + cv::Matx33d::diag({length * length / 12, 1 / 12.0, 1 / 12.0})) *
                              length};
            for (int x = begin; x < end; ++x) {
                run.radius = std::max<double>(run.radius, heights[x]);
                run.intensity += values ? values[x] : 0;
                addContacts(heights + x, row + x, values ? values + x : nullptr, {x, y, z}, extent, steps, found);
            }
            found.parts[row[begin]].add(run);
        });
    }
    return found;
}

} // namespace

void SolidPart::add(const SolidPart& other) {
    count += other.count;
    sum += other.sum;
    products += other.products;
    radius = std::max(radius, other.radius);
    intensity += other.intensity;
}

void PartContact::add(const PartContact& other) {
    if (other.radius > radius) {
        radius = other.radius;
        saddle = other.saddle;
    }
    faces += other.parts[0] == parts[0] ? other.faces : -other.faces;
    faceCount += other.faceCount;
    intensity += other.intensity;
}

Basins findBasins(const Voxels& map, const Voxels& intensity, cv::Point3d voxel, Progress& progress) {
    const Extent extent = map.extent();
    const BasinSteps steps(extent, voxel);
    Basins basins{Voxels::uninitialised(extent, CV_32S)};
    Progress marking(progress, 0, 0.3);
    distance::forEachPlane(extent.depth, marking, [&](int z) { markAscents(map, steps, z, basins.labels); });
    Progress following(progress, 0.3, 0.5);
    basins.parts.resize(labelAscents(basins.labels, steps, following) + 1);

    // Slices are added in order, so that the sums do not depend on the threads.
    constexpr int slicesAtOnce = 32;
    std::map<std::int64_t, PartContact> contacts;
    for (int first = 0; first < extent.depth; first += slicesAtOnce) {
        progress.report(0.5 + 0.5 * first / extent.depth);
        std::vector<SliceBasins> slices(std::min(slicesAtOnce, extent.depth - first));
        forEachIndex(0, static_cast<int>(slices.size()), [&](int i) {
            progress.check();
            slices[i] = describeSlice(map, basins.labels, intensity, steps, first + i);
        });
        for (const SliceBasins& slice : slices) {
            for (const auto& [label, part] : slice.parts)
                basins.parts[label].add(part);
            for (const auto& [key, contact] : slice.contacts)
                contacts.try_emplace(key, PartContact{contact.parts}).first->second.add(contact);
        }
    }
    for (const auto& [key, contact] : contacts)
        basins.contacts.push_back(contact);
    return basins;
}

} // namespace gyxel::measure
