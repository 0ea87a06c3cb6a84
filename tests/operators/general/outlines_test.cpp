#include "tests/operators/general/fixture.h"

#include <algorithm>

using namespace gyxel;
using namespace gyxel::test;

class OutlinesTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void outlinesAndHullsAreExact() {
        const Image ring = Image::mask(maskOf("#####/#####/##.##/#####/#####"));
        QCOMPARE(drawn(ops_.image("contours", {ring}).pixels()), "#####/#.#.#/##.##/#.#.#/#####");
        const auto holes = std::get<Column::Integers>(ops_.table("contours", {ring}).column("hole").cells);
        QCOMPARE(std::ranges::count(holes, 0), 16);
        QCOMPARE(std::ranges::count(holes, 1), 4);
        const Image corner = Image::mask(maskOf("#.....#/#....../#####.."));
        QCOMPARE(drawn(ops_.image("convex_hull", {corner}).pixels()), "#.....#/###..../#####..");
        QCOMPARE(drawn(ops_.image("convex_hull", {corner}, "of=all").pixels()), "#######/######./#####..");
        QCOMPARE(values("convex_hull", {Image::labels(numbersOf("1 0 2 1", CV_32S))}), "1 1 2 1");
    }

    void anOverlayPaintsOnlyItsObjects() {
        const Image ground = Image::grey(cv::Mat(5, 5, CV_8U, cv::Scalar(100)));
        const Image block = Image::mask(maskOf("...../.###./.###./.###./....."));
        const cv::Mat_<cv::Vec3b> picture = ops_.image("overlay", {ground, block}, "colour=black opacity=0.5").pixels();
        QVERIFY(picture(0, 0) == cv::Vec3b::all(100) && picture(1, 1) == cv::Vec3b::all(0) &&
                picture(2, 2) == cv::Vec3b::all(50));
        const cv::Mat red = ops_.image("overlay", {ground, block}, "colour=red").pixels();
        QVERIFY(red.at<cv::Vec3b>(1, 1) == cv::Vec3b(255, 60, 50));
        const Graph line{{{0, 2, 1}, {4, 2, 1}}, {{{0, 1}}}, {5, 5}};
        const Image lined = ops_.image("to_grey", {ops_.image("overlay", {ground, line}, "colour=black")});
        QCOMPARE(drawn(lined.pixels()), "#####/#####/...../#####/#####");
    }
};

GYXEL_SUITE(OutlinesTest)
#include "outlines_test.moc"
