#include "operators/distance/family.h"
#include "operators/skeleton/analysis/points.h"
#include "operators/skeleton/family.h"
#include "operators/skeleton/lines/map_reader.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/operators/skeleton/shapes.h"
#include "tests/reference/skeletons.h"

using namespace gyxel;
using namespace gyxel::skeleton;
using namespace gyxel::test;

class AnalysisTest : public QObject {
    Q_OBJECT

    Operators ops_{distance::declareOperators, skeleton::declareOperators};

private slots:
    void theLoupeSeesTheSaddlesThatTheLineUses() {
        for (const char* spelling : {"d8", "5-7-11"}) {
            const Metric metric = Metric::parse(spelling);
            const cv::Mat map = mapImageOf(blobMask({90, 70}, 3, 2), spelling).pixels();
            const cv::Mat1b expected =
                reference::higherGroupsOf(hasPlateaus(metric) ? withTiesBroken(map, metric, Progress()) : map) > 1;
            QVERIFY(cv::countNonZero(expected) > 5);
            for (int i = 0; i < 90 * 70; ++i)
                QCOMPARE(isSaddle(map, metric, {i % 90, i / 90}), expected(i / 90, i % 90) != 0);
        }
    }

    void pointsAreEndsNormalOrBranching() {
        const auto classes = [&](std::string_view rows) {
            return listed(ops_.image("classify_skeleton", {Image::mask(maskOf(rows))}).pixels());
        };
        QCOMPARE(classes("#####/..#../..#.#"), "1 2 3 2 1/0 0 2 0 0/0 0 1 0 1");
        QCOMPARE(classes("##./.##"), "1 2 0/0 2 1");
        QCOMPARE(classes("#..#/.##./.##./#..#"), "1 0 0 1/0 3 3 0/0 3 3 0/1 0 0 1");
    }

    void qualityCountsWhatIsLost() {
        const Image mask = Image::mask(maskOf("#####/#..../#....")).withCalibration({2, 2, "mm"});
        const auto values = ops_.run("skeleton_quality", {mask, Image::mask(maskOf("#####/...../....."))});
        QCOMPARE(drawn(std::get<Image>(values[0]).pixels()), "...../#..../#....");
        const auto& table = std::get<Table>(values[1]);
        QCOMPARE(table.column("lost_share").number(0), 2.0 / 7);
        QCOMPARE(table.column("max_depth").number(0), 4.0);
        QCOMPARE(table.column("mean_depth").number(0), 3.0);

        const Image blobs = Image::mask(blobMask({80, 80}, 5, 1));
        const Image axis = ops_.image("medial_axis", {mapImageOf(blobs.pixels())});
        QCOMPARE(ops_.table("skeleton_quality", {blobs, axis}).column("lost_pixels").number(0), 0.0);
    }
};

GYXEL_SUITE(AnalysisTest)
#include "analysis_test.moc"
