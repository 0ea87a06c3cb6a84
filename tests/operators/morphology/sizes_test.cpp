#include "tests/operators/morphology/small_images.h"

using namespace gyxel;
using namespace gyxel::morphology;
using namespace gyxel::test;

class SizesTest : public QObject, SmallImages {
    Q_OBJECT

private slots:
    void granulometryFindsTheSizesOfSquares() {
        cv::Mat squares = cv::Mat::zeros(20, 30, CV_8U);
        squares(cv::Rect(2, 2, 3, 3)) = 255;
        squares(cv::Rect(10, 5, 7, 7)) = 255;
        const Table table = ops_.table("granulometry", {Image::mask(squares)}, "element=square max_radius=5");
        QVERIFY((table.column("volume") == Column{"volume", Column::Reals{58, 58, 49, 49, 0, 0}}));
        QCOMPARE(table.column("share").number(4), 49.0 / 58);
        QVERIFY(ops_.table("granulometry", {Image::grey(cv::Mat1w(squares) * 257)}, "element=square max_radius=5")
                    .column("volume") == table.column("volume"));
    }

    void ultimateErosionLeavesTheCentres() {
        const cv::Mat pair = discMask({50, 30}, {15, 15}, 10) | discMask({50, 30}, {30, 15}, 10);
        const cv::Mat remains = ops_.image("ultimate_erosion", {Image::mask(pair)}).pixels();
        GYXEL_SAME_VALUES(remains, discMask({50, 30}, {15, 15}, 0.5) | discMask({50, 30}, {30, 15}, 0.5));
        QCOMPARE(outcome("ultimate_erosion", {mask("...")}), "...");
    }

    void areaFiltersCountThePixelsOfEachDetail() {
        QCOMPARE(outcome("area_open", {grey("1 9 1 5 7 5 1")}, "area=2"), "1 1 1 5 5 5 1");
        QCOMPARE(outcome("area_close", {grey("9 1 9 5 3 5 9")}, "area=2"), "9 9 9 5 5 5 9");
        QCOMPARE(outcome("area_threshold", {mask("###.#/#.#../###..")}, "min_object=2 min_hole=2"),
                 "###../###../###..");
    }

    void granulometryGivesRowsForEachPageOfAHyperstack() {
        const Image stack = Image(Kind::Mask, {maskOf("#..."), maskOf("##.."), maskOf("###."), maskOf("####")})
                                .withAxes({{"a", "b"}, 1, 2})
                                .withCalibration({0.5, 0.5, "mm"});
        const Table table = ops_.table("granulometry", {stack}, "max_radius=1");
        QVERIFY((table.column("volume") == Column{"volume", Column::Reals{1, 0, 2, 2, 3, 3, 4, 4}}));
        QVERIFY((table.column("frame") == Column{"frame", Column::Integers{1, 1, 1, 1, 2, 2, 2, 2}}));
        QCOMPARE(table.column("diameter").unit, "mm");
        QCOMPARE(table.column("radius").unit, "px");
    }
};

GYXEL_SUITE(SizesTest)
#include "sizes_test.moc"
