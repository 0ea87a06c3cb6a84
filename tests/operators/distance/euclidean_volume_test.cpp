#include "core/base/error.h"
#include "operators/distance/volume_maps/euclidean_volume.h"
#include "tests/harness/places.h"
#include "tests/operators/distance/volume_samples.h"

using namespace gyxel;
using namespace gyxel::distance;
using namespace gyxel::test;

class EuclideanVolumeTest : public QObject {
    Q_OBJECT

    static Image squaresOf(const Image& mask, Border border) {
        Progress progress;
        return squaredMap(Voxels(mask), border, progress).toImage(Kind::Grey);
    }

    static void checkOblong(const Image& mask, Border border, cv::Point3d voxel) {
        Progress progress;
        const reference::VoxelCost cost = reference::squaredCost(voxel);
        std::vector<double> expected = reference::volumeDistances(mask, cost, border);
        const Extent extent = Voxels(mask).extent();
        std::vector<double> squares(expected.size(), -1);
        forEachSquaredRow(Voxels(mask), border, voxel, progress, [&](int y, int z, std::span<const double> row) {
            std::ranges::copy(row, squares.begin() + extent.indexOf(0, y, z));
        });
        const auto moves = nearestBackgroundVoxels(Voxels(mask), border, voxel, progress);
        for (std::int64_t i = 0; i < extent.count(); ++i) {
            const cv::Point3i at = extent.pointAt(i);
            const auto along = [&](int axis) { return moves[axis].row<int>(at.y, at.z)[at.x]; };
            const cv::Point3i move(along(0), along(1), along(2));
            QVERIFY(extent.contains(at + move) ? voxelAt(mask, at + move) == 0 : border == Border::Background);
            QVERIFY(std::abs(cost(move) - expected[i]) <= 1e-12 * expected[i]);
            QVERIFY(std::abs(squares[i] * voxel.x * voxel.x - expected[i]) <= 1e-12 * expected[i]);
            expected[i] = std::sqrt(expected[i]);
        }
        const Image lengths = euclideanMap(Voxels(mask), border, voxel, progress).toImage(Kind::Grey);
        QCOMPARE(firstDifference(lengths, expected, 1e-7), std::string());
    }

private slots:
    void squaresAreThoseOfExhaustiveSearch() {
        for (const Image& mask : sampleVolumes()) {
            for (const Border border : {Border::Background, Border::Ignore}) {
                const auto expected = reference::volumeDistances(mask, reference::squaredCost(), border);
                forEachVectorTarget(
                    [&](const char* target) { GYXEL_SAME_FOR(target, squaresOf(mask, border), expected); });
            }
        }
    }

    void voxelsMayBeOblong() {
        for (const Image& mask : sampleVolumes()) {
            for (const cv::Point3d voxel : {cv::Point3d(0.5, 0.5, 0.5), {0.8, 0.8, 1.75}, {2, 0.7, 0.3}}) {
                checkOblong(mask, Border::Background, voxel);
                checkOblong(mask, Border::Ignore, voxel);
            }
        }
    }

    void longVolumesAreExactOrRefused() {
        const auto allButFirst = [](cv::Point3i at) { return at != cv::Point3i(); };
        QCOMPARE(voxelAt(squaresOf(maskVolume({30000, 1, 2}, allButFirst), Border::Ignore), {29999, 0, 1}),
                 29999.0 * 29999 + 1);
        GYXEL_REFUSES(squaresOf(maskVolume({50000, 1, 2}, allButFirst), Border::Ignore), "32 bits");
        GYXEL_REFUSES(squaresOf(randomVolume({3, 3, 3}, 1, 0), Border::Ignore), "no background");
    }

    void reportsProgressAndCanBeCancelled() {
        const Voxels mask(blobVolume({20, 20, 20}, 2, 1));
        double reached = 0;
        Progress progress([&](double fraction) {
            reached = fraction;
            if (fraction > 0.5)
                progress.cancel();
        });
        QVERIFY_THROWS_EXCEPTION(Cancelled, squaredMap(mask, Border::Background, progress));
        QVERIFY(reached > 0.5 && reached < 0.7);
    }

    void publicVolumesHaveTheirListedDistances() {
        GYXEL_NEEDS_DATA();
        for (const ExpectedRow& row : expectedRows("d2_sum")) {
            const Image map = squaresOf(volumeFor(row), Border::Background);
            double highest = 0;
            for (const cv::Mat& slice : map.pages())
                highest = std::max(highest, cv::norm(slice, cv::NORM_INF));
            QCOMPARE(sumOf(map), row.value);
            QCOMPARE(highest, expectedValue(row, "d2_max").value());
        }
    }
};

GYXEL_SUITE(EuclideanVolumeTest)
#include "euclidean_volume_test.moc"
