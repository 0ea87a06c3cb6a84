#include "operators/measure/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"
#include "tests/harness/volumes.h"
#include "tests/reference/volume_distances.h"

using namespace gyxel;
using namespace gyxel::test;

class VolumeThicknessTest : public QObject {
    Q_OBJECT

    Operators ops_{measure::declareOperators};

    Image thicknessOf(const Image& mask, Border border) const {
        return ops_.image("local_thickness", {mask}, "border=" + std::string(name(border)));
    }

private slots:
    void isThatOfExhaustiveSearch() {
        const std::vector<Image> masks{randomVolume({7, 6, 5}, 0.6, 1),
                                       randomVolume({4, 4, 4}, 0, 1),
                                       randomVolume({70, 18, 2}, 0.99, 2),
                                       randomVolume({3, 4, 40}, 0.98, 3),
                                       randomVolume({1, 20, 20}, 0.97, 4),
                                       blobVolume({17, 14, 19}, 2.5, 6),
                                       ballVolume({14, 14, 14}, {6.3, 6.6, 7.1}, 6.4)};
        for (const Image& mask : masks) {
            for (const cv::Point3d voxel : {cv::Point3d(0.5, 0.5, 0.5), {1, 1, 2}, {0.8, 0.8, 1.75}, {2, 0.7, 0.3}}) {
                for (const Border border : {Border::Background, Border::Ignore}) {
                    QCOMPARE(firstDifference(thicknessOf(withVoxelSize(mask, voxel), border),
                                             reference::volumeThickness(mask, voxel, border), 1e-6),
                             std::string());
                }
            }
        }
    }

    void smallAndLargeBallsMeetOnEveryInstructionSet() {
        const Image mask = maskVolume(
            {150, 9, 3}, [](cv::Point3i at) { return at != cv::Point3i(30, 2, 0) && at != cv::Point3i(9, 7, 2); });
        for (const cv::Point3d voxel : {cv::Point3d(1, 1, 1), {1, 3.3, 7.1}}) {
            const std::vector<double> expected = reference::volumeThickness(mask, voxel, Border::Ignore);
            forEachVectorTarget([&](const char* /*target*/) {
                QCOMPARE(firstDifference(thicknessOf(withVoxelSize(mask, voxel), Border::Ignore), expected, 1e-6),
                         std::string());
            });
        }
    }

    void theRoundingOfAFileChangesNoBall() {
        const Image mask = blobVolume({17, 14, 19}, 2.5, 6);
        for (const double depth : {19.5, 39.0}) {
            const Image stored = withVoxelSize(mask, {19.5000000068, 19.5000000068, depth});
            QCOMPARE(firstDifference(thicknessOf(stored, Border::Background),
                                     reference::volumeThickness(mask, {19.5, 19.5, depth}, Border::Background), 1e-6),
                     std::string());
        }
    }

    void publicVolumesHaveTheirListedThickness() {
        GYXEL_NEEDS_DATA();
        for (const Border border : {Border::Background, Border::Ignore}) {
            for (const ExpectedRow& row :
                 expectedRows(border == Border::Ignore ? "thickness_mean_open_frame" : "thickness_mean")) {
                const Image mask = volumeFor(row);
                const double mean = sumOf(thicknessOf(mask, border)) / static_cast<double>(countOf(mask));
                QVERIFY2(std::abs(mean / row.value - 1) < 1e-6, (row.name() + ": " + std::to_string(mean)).c_str());
            }
        }
    }
};

GYXEL_SUITE(VolumeThicknessTest)
#include "volume_thickness_test.moc"
