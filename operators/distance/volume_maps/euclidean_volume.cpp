#include "operators/distance/volume_maps/euclidean_volume.h"

#include "core/base/limits.h"
#include "operators/distance/maps/envelope_kernel.h"
#include "operators/distance/volume_maps/each_plane.h"
#include "operators/distance/volume_maps/padded_plane.h"
#include "operators/distance/volume_maps/volume_checks.h"
#include "operators/distance/volume_maps/volume_kernel.h"

namespace gyxel::distance {
namespace {

/// A slice number that stands for no background at all.
constexpr int noSlice = 1 << 29;
/// Up to this side, `EnvelopeKernel::integerFar`² exceeds every true cost.
constexpr int integerVolumeSide = 21000;
/// Up to this ratio of a voxel's sides, `realFar` exceeds every true cost.
constexpr double mostOblong = 1e4;
constexpr double realFar = 1e29;

/// Fills `rises`, whose samples have 4 bytes, with the int32 move along z to the nearest background voxel.
void measureAlongZ(const Voxels& mask, Border border, Voxels& rises, Progress& progress) {
    const Extent extent = mask.extent();
    const VolumeKernel kernel = VolumeKernel::best();
    sharePlanes(extent.height, progress, [&](const auto& next) {
        const PaddedPlane<std::int32_t> last({extent.width, extent.depth},
                                             border == Border::Background ? -1 : -noSlice);
        std::vector<std::int32_t> after(extent.width);
        for (int y = 0; next(y);) {
            for (int z = 0; z < extent.depth; ++z)
                kernel.markBackground(mask.row<std::uint8_t>(y, z), extent.width, z, last.row(z - 1), last.row(z));
            std::ranges::fill(after, border == Border::Background ? extent.depth : noSlice);
            for (int z = extent.depth - 1; z >= 0; --z)
                kernel.measureRises(last.row(z), extent.width, z, after.data(), rises.row<std::int32_t>(y, z));
        }
    });
}

/// The envelopes of one slice after another, in integers or in doubles. Columns are transposed to become rows.
template <class T>
class SliceEnvelopes {
public:
    SliceEnvelopes(cv::Size size, Border border, cv::Point3d voxel, bool withMoves)
        : size_(size), rim_(border == Border::Background ? 1 : 0), voxel_(voxel), withMoves_(withMoves),
          rises_({size.height, size.width}, 0), columns_({size.height, size.width}, 0),
          columnMoves_(withMoves ? cv::Size(size.height, size.width) : cv::Size(), 0), column_({size.height, 1}, 0),
          rows_(size, 0), row_({size.width, 2}, 0), anchors_(std::max(size.width, size.height) + 2) {}

    /// Along y. After this only `moveAt` needs `rises`.
    void solveColumns(const cv::Mat& rises) {
        cv::transpose(cv::Mat(size_, CV_32S, rises.data, rises.step), rises_.pixels());
        const double rise = voxel_.z / voxel_.y;
        const double stretch = (voxel_.y / voxel_.x) * (voxel_.y / voxel_.x);
        for (int x = 0; x < size_.width; ++x) {
            T* costs = column_.row(0);
            if constexpr (isReal) {
                std::transform(rises_.row(x), rises_.row(x) + size_.height, costs, [=](int dz) {
                    return std::abs(dz) > noSlice / 2 ? realFar : (dz * rise) * (dz * rise);
                });
            } else {
                costs = rises_.row(x);
                volume_.squareRises(costs, size_.height, EnvelopeKernel::integerFar);
            }
            T* least = columns_.row(x);
            solve({costs, size_.height, rim_, least, withMoves_ ? columnMoves_.row(x) : nullptr, anchors_.data()});
            if constexpr (isReal) {
                if (stretch != 1)
                    std::for_each_n(least, size_.height, [=](double& cost) { cost *= stretch; });
            }
        }
        cv::transpose(columns_.pixels(), rows_.pixels());
    }

    /// Along x: the squared distances of row `y`, in squared voxel widths.
    const T* solveRow(int y) {
        solve({rows_.row(y), size_.width, rim_, row_.row(0), withMoves_ ? row_.row(1) : nullptr, anchors_.data()});
        return row_.row(0);
    }

    /// The move to the nearest background voxel, in the row that was solved last.
    cv::Point3i moveAt(int x, int y, const cv::Mat& rises) const {
        const auto dx = static_cast<int>(row_.row(1)[x]);
        if (x + dx < 0 || x + dx >= size_.width)
            return {dx, 0, 0};
        const auto dy = static_cast<int>(columnMoves_.row(x + dx)[y]);
        return {dx, dy, y + dy < 0 || y + dy >= size_.height ? 0 : rises.ptr<int>(y + dy)[x + dx]};
    }

private:
    static constexpr bool isReal = std::is_same_v<T, double>;

    void solve(const Envelope<T>& line) const {
        if constexpr (isReal)
            envelopes_.realEnvelope(line);
        else
            envelopes_.integerEnvelope(line);
    }

    EnvelopeKernel envelopes_ = EnvelopeKernel::best();
    VolumeKernel volume_ = VolumeKernel::best();
    cv::Size size_;
    int rim_;
    cv::Point3d voxel_;
    bool withMoves_;
    PaddedPlane<std::int32_t> rises_;
    PaddedPlane<T> columns_;
    PaddedPlane<T> columnMoves_;
    PaddedPlane<T> column_;
    PaddedPlane<T> rows_;
    PaddedPlane<T> row_;
    std::vector<std::int32_t> anchors_;
};

/// Calls `take(z, envelopes)` for each slice, with its columns solved. `store` holds the rises until then.
template <class Take>
void solveSlices(const Voxels& mask, Border border, cv::Point3d voxel, bool withMoves, Voxels& store,
                 Progress& progress, const Take& take) {
    requireBackground(mask, border);
    const auto [shortest, longest] = std::minmax({voxel.x, voxel.y, voxel.z});
    if (!(longest <= shortest * mostOblong && shortest > 1e-25 && longest < 1e20))
        throw Error("the voxel size is too extreme for float distances; give another with calibrate");
    const Extent extent = mask.extent();
    Progress rising(progress, 0, 0.3);
    measureAlongZ(mask, border, store, rising);
    Progress solving(progress, 0.3, 1);
    const auto solveIn = [&]<class T>(T) {
        sharePlanes(extent.depth, solving, [&](const auto& next) {
            SliceEnvelopes<T> envelopes(extent.sliceSize(), border, voxel, withMoves);
            for (int z = 0; next(z);) {
                envelopes.solveColumns(store.slice(z));
                take(z, envelopes);
            }
        });
    };
    if (isCubic(voxel) && std::max({extent.width, extent.height, extent.depth}) <= integerVolumeSide)
        solveIn(std::int32_t{});
    else
        solveIn(double{});
}

} // namespace

Voxels squaredMap(const Voxels& mask, Border border, Progress& progress) {
    const Extent extent = mask.extent();
    Voxels map = Voxels::uninitialised(extent, CV_32S);
    solveSlices(mask, border, {1, 1, 1}, false, map, progress, [&]<class T>(int z, SliceEnvelopes<T>& envelopes) {
        for (int y = 0; y < extent.height; ++y) {
            const T* squares = envelopes.solveRow(y);
            if constexpr (std::is_same_v<T, double>) {
                if (*std::max_element(squares, squares + extent.width) > std::numeric_limits<int>::max())
                    refuseOverflow();
            }
            std::copy_n(squares, extent.width, map.row<int>(y, z));
        }
    });
    return map;
}

Voxels euclideanMap(const Voxels& mask, Border border, cv::Point3d voxel, Progress& progress) {
    const Extent extent = mask.extent();
    Voxels map = Voxels::uninitialised(extent, CV_32F);
    const EnvelopeKernel kernel = EnvelopeKernel::best();
    solveSlices(mask, border, voxel, false, map, progress, [&]<class T>(int z, SliceEnvelopes<T>& envelopes) {
        for (int y = 0; y < extent.height; ++y) {
            if constexpr (std::is_same_v<T, double>)
                kernel.realRoots(envelopes.solveRow(y), extent.width, voxel.x, map.row<float>(y, z));
            else
                kernel.integerRoots(envelopes.solveRow(y), extent.width, voxel.x, map.row<float>(y, z));
        }
    });
    return map;
}

void forEachSquaredRow(const Voxels& mask, Border border, cv::Point3d voxel, Progress& progress,
                       const std::function<void(int, int, std::span<const double>)>& take) {
    const Extent extent = mask.extent();
    Voxels rises = Voxels::uninitialised(extent, CV_32S);
    solveSlices(mask, border, voxel, false, rises, progress, [&]<class T>(int z, SliceEnvelopes<T>& envelopes) {
        std::vector<double> squares(extent.width);
        for (int y = 0; y < extent.height; ++y) {
            std::copy_n(envelopes.solveRow(y), extent.width, squares.begin());
            take(y, z, squares);
        }
    });
}

void forEachNearestRow(const Voxels& mask, Border border, cv::Point3d voxel, Progress& progress,
                       const std::function<void(int, int, std::span<const cv::Point3i>)>& take) {
    const Extent extent = mask.extent();
    Voxels rises = Voxels::uninitialised(extent, CV_32S);
    solveSlices(mask, border, voxel, true, rises, progress, [&](int z, auto& envelopes) {
        std::vector<cv::Point3i> moves(extent.width);
        for (int y = 0; y < extent.height; ++y) {
            envelopes.solveRow(y);
            for (int x = 0; x < extent.width; ++x)
                moves[x] = envelopes.moveAt(x, y, rises.slice(z));
            take(y, z, moves);
        }
    });
}

std::array<Voxels, 3> nearestBackgroundVoxels(const Voxels& mask, Border border, cv::Point3d voxel,
                                              Progress& progress) {
    checkMemory(16 * static_cast<double>(mask.extent().count()), "finding the nearest background voxels");
    std::array<Voxels, 3> offsets;
    for (Voxels& along : offsets)
        along = Voxels::uninitialised(mask.extent(), CV_32S);
    forEachNearestRow(mask, border, voxel, progress, [&](int y, int z, std::span<const cv::Point3i> moves) {
        std::ranges::transform(moves, offsets[0].row<int>(y, z), &cv::Point3i::x);
        std::ranges::transform(moves, offsets[1].row<int>(y, z), &cv::Point3i::y);
        std::ranges::transform(moves, offsets[2].row<int>(y, z), &cv::Point3i::z);
    });
    return offsets;
}

} // namespace gyxel::distance
