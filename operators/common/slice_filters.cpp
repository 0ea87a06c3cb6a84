#include "operators/common/slice_filters.h"

#include "core/base/parallel.h"
#include "operators/common/voxels.h"

#include <opencv2/core.hpp>

namespace gyxel {

cv::Mat mapSlices(const cv::Mat& joined, int slices, Progress& progress,
                  const std::function<cv::Mat(const cv::Mat&)>& change) {
    if (slices == 1)
        return change(joined);
    const Voxels source = Voxels::fromJoined(joined, slices);
    const cv::Mat first = change(source.slice(0));
    Voxels result = Voxels::uninitialised({first.cols, first.rows, slices}, first.type());
    forEachIndex(0, slices, [&](int z) {
        progress.check();
        (z == 0 ? first : change(source.slice(z))).copyTo(result.slice(z));
    });
    return result.joined();
}

cv::Mat sumSlices(const cv::Mat& reals, int slices, int count, Progress& progress,
                  const std::function<SliceWeights(int)>& weightsAt) {
    const Voxels source = Voxels::fromJoined(reals, slices);
    Voxels result = Voxels::zeros({reals.cols, reals.rows / slices, count}, reals.type());
    forEachIndex(0, count, [&](int z) {
        progress.check();
        for (const auto& [slice, weight] : weightsAt(z)) {
            if (weight != 0)
                cv::scaleAdd(source.slice(slice), weight, result.slice(z), result.slice(z));
        }
    });
    return result.joined();
}

cv::Mat filterAlongZ(const cv::Mat& reals, int slices, const std::vector<double>& kernel, Progress& progress) {
    const auto length = static_cast<int>(kernel.size());
    return sumSlices(reals, slices, slices, progress, [&](int z) {
        SliceWeights weights;
        for (int i = 0; i < length; ++i)
            weights[cv::borderInterpolate(z + i - length / 2, slices, cv::BORDER_REFLECT)] += kernel[i];
        return weights;
    });
}

} // namespace gyxel
