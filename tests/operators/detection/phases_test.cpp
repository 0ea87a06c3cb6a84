#include "core/files/value_file.h"
#include "tests/operators/detection/scenes.h"

using namespace gyxel;
using namespace gyxel::test;

class PhasesTest : public QObject {
    Q_OBJECT

    Detectors ops_;

private slots:
    void onASoundImageItIsThreshold() {
        const Image picture = Image::grey(photographed(discsOn(3000, 30, 800)));
        const Outcome outcome = ops_.run("separate_phases", {picture});
        QVERIFY(*outcome.values[0] == *ops_.run("threshold", {picture}, {{"objects", "dark"}}).values[0]);
        QCOMPARE(warningsOf(outcome), "");
    }

    void porosityHoldsOnUnfriendlyPictures() {
        const double truth = cv::countNonZero(discsOn(0, 30, 1)) / (512.0 * 512);
        cv::Mat speck = photographed(discsOn(500, 30, 200));
        cv::circle(speck, {96, 110}, 9, 65535, cv::FILLED);
        cv::Mat1f uneven = discsOn(3000, 30, 1500);
        for (int x = 0; x < uneven.cols; ++x)
            uneven.col(x) *= 0.3 + x / 512.0;
        for (const cv::Mat& pixels :
             {withDataBar(photographed(discsOn(3000, 30, 800)), 4095), speck, photographed(uneven)}) {
            const Outcome outcome = ops_.run("analyse_pores", {Image::grey(pixels)});
            QCOMPARE(summaryCell(outcome, "count"), 30.0);
            QVERIFY(std::abs(as<Table>(outcome.values[4])->column("porosity").number(0) - truth) < 0.001);
            QCOMPARE(summaryCell(outcome, "sample_area"), 512.0 * 512);
        }
    }

    void missingValuesAreNotSample() {
        cv::Mat picture;
        photographed(discsOn(3000, 30, 800)).convertTo(picture, CV_32F);
        picture.rowRange(0, 12) = NAN;
        const Outcome outcome = ops_.run("analyse_pores", {Image::grey(picture)});
        QCOMPARE(summaryCell(outcome, "count"), 30.0);
        QCOMPARE(summaryCell(outcome, "sample_area"), 512.0 * 500);
    }

    void onePoreIsFoundWithoutAWarning() {
        const Outcome outcome = ops_.run("analyse_pores", {Image::grey(photographed(discsOn(400, 1, 300)))});
        QCOMPARE(summaryCell(outcome, "count"), 1.0);
        QVERIFY(!warningsOf(outcome).contains("one material"));
    }

    void anEmptySaturatedOrNoisyPictureIsWarnedOf() {
        for (const cv::Mat& pixels : {cv::Mat(zeroPixels({200, 200}, CV_32F)),
                                      cv::Mat(200, 200, CV_8U, cv::Scalar(255)), photographed(discsOn(400, 0, 0))}) {
            const Outcome outcome = ops_.run("analyse_pores", {Image::grey(pixels)});
            QVERIFY(warningsOf(outcome).contains("only one material"));
            QVERIFY(warningsOf(ops_.run("separate_phases", {Image::grey(pixels)}, {{"method", "local"}}))
                        .contains("only one material"));
            QCOMPARE(summaryCell(outcome, "count"), 0.0);
        }
    }

    void largePoresInTheCornersAreNoSurroundings() {
        const Operators ops{registerBuiltInOperators};
        for (const std::string seed : {"3", "4", "7"}) {
            const Image foam = ops.image("synthesize", {}, "picture=foam width=200 height=200 seed=" + seed);
            QCOMPARE(warningsOf(ops_.run("separate_phases", {foam})), "");
        }
        cv::Mat core = ops.image("synthesize", {}, "picture=foam").pixels().clone();
        core.setTo(20, ~roundField());
        QVERIFY(warningsOf(ops_.run("separate_phases", {Image::grey(core)})).contains("surroundings"));
    }

    void aRoundCoreNeedsItsRegion() {
        cv::Mat1f light = discsOn(3000, 30, 800);
        light.setTo(800, ~roundField());
        const Image core = Image::grey(photographed(light));
        QVERIFY(warningsOf(ops_.run("analyse_pores", {core})).contains("surroundings"));
        const Outcome outcome = ops_.run("analyse_pores", {core, Image::mask(roundField())});
        const double truth = cv::countNonZero((light == 800) & roundField()) / double(cv::countNonZero(roundField()));
        QVERIFY(std::abs(as<Table>(outcome.values[4])->column("porosity").number(0) - truth) < 0.001);
        QVERIFY(!warningsOf(outcome).contains("surroundings"));
        for (const char* column : {"conductivity_x", "spans_x", "spans_y"})
            QVERIFY2(std::isnan(as<Table>(outcome.values[5])->column(column).number(0)), column);
    }

    void photographsOfFoamAreWarnedOfAndRockIsNot() {
        GYXEL_NEEDS_DATA();
        for (const char* folder : {"pores/foam", "pores/rock_ct"}) {
            for (const auto& entry : std::filesystem::directory_iterator(dataFolder() / folder)) {
                const Outcome outcome = ops_.run("separate_phases", {readValue(entry.path()).value});
                QVERIFY2(warningsOf(outcome).contains("surroundings") == (entry.path().extension() == ".jpg"),
                         entry.path().c_str());
            }
        }
    }

    void thresholdWarnsWhenItCutsNoise() {
        const Image noise = Image::grey(photographed(discsOn(200, 0, 0)));
        const Image cells = Image::grey(photographed(discsOn(200, 30, 800)));
        for (const char* method : {"otsu", "li", "triangle", "hysteresis"})
            QVERIFY2(warningsOf(ops_.run("threshold", {noise}, {{"method", method}})).contains("noise"), method);
        QCOMPARE(warningsOf(ops_.run("threshold", {cells})), "");
        QCOMPARE(warningsOf(ops_.run("threshold", {noise}, {{"level", 200.0}})), "");
        const Image stack(Kind::Grey, {noise.pixels(), cells.pixels()});
        QVERIFY(warningsOf(ops_.run("threshold", {stack})).startsWith("Page 1:"));
        QCOMPARE(warningsOf(ops_.run("threshold", {stack}, {{"levels", "shared"}})), "");
    }

    void thresholdInARectangleIsThatOfTheCrop() {
        const cv::Rect box(30, 20, 300, 280);
        cv::Mat picture(512, 512, CV_16U, cv::Scalar(60000));
        photographed(discsOn(200, 30, 800))(box).copyTo(picture(box));
        cv::Mat region = zeroPixels(picture.size(), CV_8U);
        region(box) = 255;
        for (const Arguments& arguments :
             {Arguments{}, {{"method", "li"}}, {{"method", "hysteresis"}}, {{"levels", "shared"}}}) {
            const Outcome inside =
                ops_.run("threshold", {Image(Kind::Grey, {picture, picture}), Image::mask(region)}, arguments);
            const Outcome cropped = ops_.run("threshold", {Image::grey(picture(box).clone())}, arguments);
            QVERIFY(samePixels(pixelsOf(inside)(box), pixelsOf(cropped)));
            QCOMPARE(cv::countNonZero(pixelsOf(inside)), cv::countNonZero(pixelsOf(cropped)));
        }
    }
};

GYXEL_SUITE(PhasesTest)
#include "phases_test.moc"
