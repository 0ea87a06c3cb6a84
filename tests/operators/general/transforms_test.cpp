#include "core/files/value_file.h"
#include "tests/harness/volumes.h"
#include "tests/operators/general/fixture.h"
#include "tests/reference/volume_floods.h"

#include <numeric>
#include <set>

using namespace gyxel;
using namespace gyxel::test;

class TransformsTest : public QObject, GeneralFixture {
    Q_OBJECT

    static std::multiset<int> labelsIn(const Image& image) {
        std::multiset<int> labels(image.pixels().begin<int>(), image.pixels().end<int>());
        labels.erase(0);
        return labels;
    }

private slots:
    void reslicingSwapsTheAxesAndTheirScales() {
        const Image noise = reference::randomRelief({14, 9, 15}, CV_32F, 200, 1);
        const Image calibrated = withVoxelSize(noise, {1, 2, 3});
        const Image top = ops_.image("reslice", {calibrated});
        const Image left = ops_.image("reslice", {calibrated}, "from=left");
        QCOMPARE(top.calibration().voxelSize(), cv::Point3d(1, 3, 2));
        QCOMPARE(left.calibration().voxelSize(), cv::Point3d(2, 3, 1));
        forEachVoxel(sizeOf(noise), [&](cv::Point3i at) {
            QCOMPARE(voxelAt(top, {at.x, at.z, at.y}), voxelAt(noise, at));
            QCOMPARE(voxelAt(left, {at.y, at.z, at.x}), voxelAt(noise, at));
        });
        QCOMPARE(ops_.image("reslice", {top}), calibrated);
        QVERIFY(!ops_.image("reslice", {ops_.image("as_pages", {noise})}).isVolume());
    }

    void pixelsMoveWhereTheyShould() {
        QCOMPARE(values("rotate", {six_}), "3 6/2 5/1 4");
        QCOMPARE(values("rotate", {six_}, "angle=-450"), "4 1/5 2/6 3");
        QCOMPARE(values("flip", {six_}), "3 2 1/6 5 4");
        QCOMPARE(values("transpose", {six_}), "1 4/2 5/3 6");
        QCOMPARE(values("resize", {Image::grey(numbersOf("0 2 8 8/4 6 8 8"))}), "3 8");
        QCOMPARE(values("resize", {Image::labels(numbersOf("1 2 3 4 5 6", CV_32S))}, "width=2"), "2 5");
    }

    void tilesOfALargeImageLandInTheirPlaces() {
        const Image image = noiseOf({300, 257}, CV_16U);
        GYXEL_SAME_VALUES(filtered("transpose", image), cv::Mat(image.pixels().t()));
        for (const auto& [angle, code] :
             {std::pair("angle=90", cv::ROTATE_90_COUNTERCLOCKWISE), {"angle=-90", cv::ROTATE_90_CLOCKWISE}}) {
            cv::Mat expected;
            cv::rotate(image.pixels(), expected, code);
            GYXEL_SAME_VALUES(filtered("rotate", image, angle), expected);
        }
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
        QCOMPARE(values("resize", {Image::grey(numbersOf("0 900", CV_16U))}, "width=4 height=1"), "0 0 900 900");
    }

    void aPythagoreanRotationLosesNoPixel() {
        cv::Mat_<int> numbers(41, 67);
        std::iota(numbers.begin(), numbers.end(), 1);
        const Image labels = Image::labels(numbers);
        for (int angle = -178; angle < 180; angle += 11)
            QVERIFY(labelsIn(ops_.image("rotate", {labels}, "method=pythagorean angle=" + std::to_string(angle))) ==
                    labelsIn(labels));
        // The triangle 3, 4, 5 takes (5, 0) to (4, −3).
        QCOMPARE(values("rotate", {Image::grey(numbersOf("1 0 0 0 0 2"))}, "method=pythagorean angle=37"),
                 "0 0 0 0 2/0 0 0 0 0/0 0 0 0 0/1 0 0 0 0");
    }

    void thePyramidHoldsWhatItLoses() {
        const Image image = pictureOf({16, 12}, [](int x, int y) { return x * y % 7; });
        cv::Mat restored;
        cv::pyrUp(filtered("pyramid", image, "level=1"), restored);
        restored += std::get<Image>(ops_.run("pyramid", {image}, "level=0")[1]).pixels();
        QVERIFY(cv::norm(restored, image.pixels(), cv::NORM_INF) < 1e-5);
    }

    void depthAndIntervalSurviveANewGrid() {
        const Image stack = Image(Kind::Grey, {six_.pixels(), six_.pixels()}).withCalibration({2, 3, "nm", 7, 0.5});
        for (const char* id : {"resize", "rotate", "transpose", "pyramid", "flip"}) {
            const Calibration after = ops_.image(id, {stack}).calibration();
            QVERIFY2(after.pixelDepth == 7 && after.frameInterval == 0.5, id);
        }
        QVERIFY(ops_.image("resize", {stack.withCalibration({1, 1, "px", 4, 0.5})}, "scale=2").calibration() ==
                (Calibration{1, 1, "px", 8, 0.5}));
    }

    void anInterpolationThatIsNotUsedGetsAWarning() {
        const Image mask = Image::mask(maskOf("#./.#"));
        QVERIFY(warnings("resize", {mask}, {{"interpolation", "cubic"}}).find("to_grey") != std::string::npos);
        QCOMPARE(warnings("resize", {mask}), "");
    }

    void theMeanOfALargeBlockIsExact() {
        const Image flat = Image::grey(cv::Mat(1200, 1200, CV_16U, cv::Scalar(60001)));
        QCOMPARE(values("resize", {flat}, "width=2 height=1"), "60001 60001");
    }
};

GYXEL_SUITE(TransformsTest)
#include "transforms_test.moc"
