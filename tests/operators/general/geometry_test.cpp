#include "core/files/value_file.h"
#include "operators/general/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

#include <algorithm>
#include <numeric>
#include <set>

using namespace gyxel;
using namespace gyxel::test;

class GeometryTest : public QObject {
    Q_OBJECT

    static std::multiset<int> labelsIn(const Image& image) {
        std::multiset<int> labels(image.pixels().begin<int>(), image.pixels().end<int>());
        labels.erase(0);
        return labels;
    }
    std::string values(const char* id, const Image& image, const std::string& arguments = "") const {
        return listed(ops_.image(id, {image}, arguments).pixels());
    }

    Operators ops_{general::declareOperators};
    Image six_ = Image::grey(numbersOf("1 2 3/4 5 6")).withCalibration({2, 3, "nm"});

private slots:
    void pixelsMoveWhereTheyShould() {
        QCOMPARE(values("rotate", six_), "3 6/2 5/1 4");
        QCOMPARE(values("rotate", six_, "angle=-450"), "4 1/5 2/6 3");
        QCOMPARE(values("flip", six_), "3 2 1/6 5 4");
        QCOMPARE(values("transpose", six_), "1 4/2 5/3 6");
        QCOMPARE(values("crop", six_, "x=1 height=1"), "2 3");
        QCOMPARE(values("pad", six_, "size=0 left=2 fill=mirror"), "2 1 1 2 3/5 4 4 5 6");
        QCOMPARE(values("pad", six_, "size=0 top=1 value=9"), "9 9 9/1 2 3/4 5 6");
        QCOMPARE(values("resize", Image::grey(numbersOf("0 2 8 8/4 6 8 8"))), "3 8");
        QCOMPARE(values("resize", Image::labels(numbersOf("1 2 3 4 5 6", CV_32S)), "width=2"), "2 5");
        GYXEL_REFUSES(ops_.run("crop", {six_}, "x=3"), "outside");
        GYXEL_REFUSES(ops_.run("pad", {six_}, "value=256"), "cannot hold");
    }

    void anyAngleTurnsAnticlockwise() {
        const Image spot = Image::mask(discMask({101, 101}, {80, 50}, 6));
        for (const auto& [aspect, rise] : {std::pair(1.0, 15.0), std::pair(2.0, 7.5)}) {
            std::vector<cv::Point> points;
            cv::findNonZero(
                ops_.image("rotate", {spot.withCalibration({1, aspect, "nm"})}, "angle=30 expand=false").pixels(),
                points);
            const cv::Scalar centre = cv::mean(points);
            QVERIFY(std::abs(centre[0] - 75.98) < 0.3 && std::abs(centre[1] - (50 - rise)) < 0.3);
        }
    }

    void calibrationFollowsTheGrid() {
        QVERIFY(ops_.image("rotate", {six_}).calibration() == (Calibration{3, 2, "nm"}));
        QVERIFY(ops_.image("rotate", {six_}, "angle=20").calibration() == six_.calibration());
        QVERIFY(ops_.image("resize", {six_}, "width=6 height=1").calibration() == (Calibration{1, 6, "nm"}));
        QVERIFY(ops_.image("pyramid", {six_}).calibration() == (Calibration{4, 6, "nm"}));
        QVERIFY(ops_.image("resize", {six_.withCalibration({})}).calibration() == Calibration{});

        cv::Mat square = zeroPixels({30, 30}, CV_8U);
        square(cv::Rect(8, 8, 10, 10)) = 255;
        const Image scaled = ops_.image("calibrate", {Image::mask(square)}, "pixel_width=0.5 unit=um");
        const auto reloaded = std::get<Image>(unpackValue(packValue(ops_.image("crop", {scaled}, "x=5 y=5"))));
        QCOMPARE(cv::countNonZero(reloaded.pixels()), 100);
        QVERIFY(reloaded.calibration() == (Calibration{0.5, 0.5, "µm"}));
    }

    void labelsAndMasksGainNoValues() {
        const Image labels = Image::labels(numbersOf("0 16777217 16777217/5 5 0/900 0 5", CV_32S));
        for (const auto& [id, arguments] :
             {std::pair("resize", "scale=2.7 interpolation=cubic"), std::pair("rotate", "angle=33")}) {
            const Image moved = ops_.image(id, {labels}, arguments);
            QCOMPARE(moved.kind(), Kind::Labels);
            for (const int label : labelsIn(moved))
                QVERIFY(labelsIn(labels).contains(label));
        }
        QCOMPARE(values("resize", Image::grey(numbersOf("0 900", CV_16U)), "width=4 height=1"), "0 0 900 900");
    }

    void aPythagoreanRotationLosesNoPixel() {
        cv::Mat_<int> numbers(41, 67);
        std::iota(numbers.begin(), numbers.end(), 1);
        const Image labels = Image::labels(numbers);
        for (int angle = -178; angle < 180; angle += 11)
            QVERIFY(labelsIn(ops_.image("rotate", {labels}, "method=pythagorean angle=" + std::to_string(angle))) ==
                    labelsIn(labels));
        // The triangle 3, 4, 5 takes (5, 0) to (4, −3).
        QCOMPARE(values("rotate", Image::grey(numbersOf("1 0 0 0 0 2")), "method=pythagorean angle=37"),
                 "0 0 0 0 2/0 0 0 0 0/0 0 0 0 0/1 0 0 0 0");
    }

    void stacksArePickedAndProjected() {
        const Image stack = ops_.image("stack", {Image(Kind::Grey, {numbersOf("200 1"), numbersOf("200 7")}),
                                                 Image::grey(numbersOf("500 1", CV_16U))});
        QCOMPARE(values("page", stack, "page=2"), "200 7");
        GYXEL_REFUSES(ops_.run("page", {stack}, "page=4"), "1 to 3");
        for (const auto& [method, expected] :
             {std::pair("max", "500 7"), std::pair("min", "200 1"), std::pair("mean", "300 3"),
              std::pair("median", "200 1"), std::pair("sum", "900 9")})
            QCOMPARE(values("project", stack, std::string("method=") + method), expected);
        QCOMPARE(values("project", Image(Kind::Grey, {numbersOf("1"), numbersOf("5")}), "method=deviation"), "2");
    }

    void stacksLoseNoValueInSilence() {
        const std::vector<Value> unlike{Image::grey(numbersOf("16777217", CV_32S)),
                                        Image::grey(numbersOf("1", CV_32F))};
        GYXEL_REFUSES(ops_.run("stack", unlike), "one type");
        GYXEL_REFUSES(ops_.run("merge_channels", unlike), "one type");
        const cv::Mat huge = cv::Mat_<float>(1, 1, 3e38F);
        GYXEL_REFUSES(ops_.run("project", {Image(Kind::Grey, {huge, huge})}, "method=sum"), "too large");
    }

    void outlinesAndHullsAreExact() {
        const Image ring = Image::mask(maskOf("#####/#####/##.##/#####/#####"));
        QCOMPARE(drawn(ops_.image("contours", {ring}).pixels()), "#####/#.#.#/##.##/#.#.#/#####");
        const auto holes = std::get<Column::Integers>(ops_.table("contours", {ring}).column("hole").cells);
        QCOMPARE(std::ranges::count(holes, 0), 16);
        QCOMPARE(std::ranges::count(holes, 1), 4);
        const Image corner = Image::mask(maskOf("#.....#/#....../#####.."));
        QCOMPARE(drawn(ops_.image("convex_hull", {corner}).pixels()), "#.....#/###..../#####..");
        QCOMPARE(drawn(ops_.image("convex_hull", {corner}, "of=all").pixels()), "#######/######./#####..");
        QCOMPARE(values("convex_hull", Image::labels(numbersOf("1 0 2 1", CV_32S))), "1 1 2 1");
    }

    void anOverlayPaintsOnlyItsObjects() {
        const Image ground = Image::grey(cv::Mat(5, 5, CV_8U, cv::Scalar(100)));
        const Image block = Image::mask(maskOf("...../.###./.###./.###./....."));
        const cv::Mat_<cv::Vec3b> picture = ops_.image("overlay", {ground, block}, "colour=black opacity=0.5").pixels();
        QVERIFY(picture(0, 0) == cv::Vec3b::all(100) && picture(1, 1) == cv::Vec3b::all(0) &&
                picture(2, 2) == cv::Vec3b::all(50));
        const Graph line{{{0, 2, 1}, {4, 2, 1}}, {{{0, 1}}}, {5, 5}};
        const Image lined = ops_.image("to_grey", {ops_.image("overlay", {ground, line}, "colour=black")});
        QCOMPARE(drawn(lined.pixels()), "#####/#####/...../#####/#####");
    }
};

GYXEL_SUITE(GeometryTest)
#include "geometry_test.moc"
