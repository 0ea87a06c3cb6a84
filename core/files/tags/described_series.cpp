#include "core/files/tags/described_series.h"

#include "core/base/limits.h"

namespace gyxel {

DescribedSeries& SeriesDescription::addSeries(ImageSeries described) {
    constexpr double maxPlanes = 1 << 23;
    const Axes& axes = described.axes;
    planeCount += static_cast<double>(axes.channelCount()) * axes.slices * axes.frames;
    if (planeCount > maxPlanes)
        refuseDamaged("it describes more than 8 million planes");
    checkMemory(planeCount * (sizeof(PlaneLocation) + sizeof(std::string)), "the list of planes and channels");
    std::vector<PlaneLocation> planes(axes.pageCount());
    return series.emplace_back(DescribedSeries{std::move(described), std::move(planes)});
}

} // namespace gyxel
