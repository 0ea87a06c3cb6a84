#include "core/files/value_file.h"
#include "tests/operators/detection/scenes.h"
#include "tests/reference/measures.h"

using namespace gyxel;
using namespace gyxel::test;

Q_DECLARE_METATYPE(cv::Mat)

class ObjectsTest : public QObject {
    Q_OBJECT

    Detectors ops_;

private slots:
    void countsWhatIsThere_data() {
        QTest::addColumn<cv::Mat>("pixels");
        QTest::addColumn<double>("count");
        QTest::newRow("blank") << photographed(discsOn(200, 0, 0)) << 0.0;
        QTest::newRow("one") << photographed(discsOn(200, 1, 800)) << 1.0;
        cv::Mat speck = photographed(discsOn(200, 30, 500));
        cv::circle(speck, {96, 110}, 9, 65535, cv::FILLED);
        QTest::newRow("a saturated speck, which counts too") << speck << 31.0;
        cv::Mat1f mixed = discsOn(200, 30, 500);
        for (int i = 1; i < 30; i += 2)
            cv::circle(mixed, gridPoint(i), 11, 3200, cv::FILLED);
        QTest::newRow("half ten times as bright") << photographed(mixed) << 30.0;
        cv::Mat1f blurred(512, 512, 0.0F);
        cv::circle(blurred, gridPoint(20), 12, 30000, cv::FILLED);
        cv::GaussianBlur(blurred, blurred, {}, 12);
        QTest::newRow("a bright one out of focus") << photographed(discsOn(200, 12, 500) + blurred) << 13.0;
        cv::Mat1f debris(512, 512, 200);
        for (int i = 0; i < 30; ++i)
            cv::circle(debris, gridPoint(i), i % 5 == 0 ? 35 : 3, i % 5 == 0 ? 1200 : 680, cv::FILLED);
        QTest::newRow("large, among small and dim debris") << photographed(debris) << 6.0;
        cv::Mat mosaic;
        cv::copyMakeBorder(photographed(discsOn(500, 30, 800)), mosaic, 0, 40, 0, 40, cv::BORDER_CONSTANT, 0);
        QTest::newRow("padded") << mosaic << 30.0;
        cv::Mat coarse;
        cv::resize(photographed(discsOn(200, 0, 0)), coarse, {}, 2, 2);
        QTest::newRow("blank, with correlated noise") << coarse << 0.0;
        cv::Mat missing;
        photographed(discsOn(200, 30, 800)).convertTo(missing, CV_32F);
        missing.rowRange(0, 20) = NAN;
        missing.at<float>(100, 100) = -3.4e38F;
        QTest::newRow("missing values") << missing << 30.0;
    }

    void countsWhatIsThere() {
        QFETCH(cv::Mat, pixels);
        QFETCH(double, count);
        const Outcome outcome = ops_.run("count_cells", {Image::grey(pixels)});
        QCOMPARE(summaryCell(outcome, "count"), count);
        QCOMPARE(warningsOf(outcome), "");
    }

    void findsNoFibreInNoise() {
        const Outcome outcome = ops_.run("measure_fibres", {Image::grey(photographed(discsOn(200, 0, 0)))});
        QCOMPARE(summaryCell(outcome, "count"), 0.0);
        QCOMPARE(warningsOf(outcome), "");
    }

    void fibresOnTheOtherSideAreWarnedOf() {
        const Operators ops{registerBuiltInOperators};
        const auto warning = [&](const Value& picture, const char* objects) {
            return warningsOf(ops_.run("detect_objects", {picture},
                                       {{"shapes", "fibres"}, {"objects", objects}, {"background", 80.0}}));
        };
        for (const std::string picture : {"fibres", "mat"}) {
            const Image bright = ops.image("synthesize", {}, "seed=5 picture=" + picture);
            const Image dark = ops.image("invert", {bright});
            QCOMPARE(warning(bright, "bright") + warning(dark, "dark"), "");
            QVERIFY(warning(bright, "dark").contains("objects=bright"));
            QVERIFY(warning(dark, "bright").contains("objects=dark"));
        }
        GYXEL_NEEDS_DATA();
        for (const auto& [name, right, wrong] :
             {std::tuple("PLGA-1500_1_M4.tif", "dark", "bright"), {"gelatin_15pct.tif", "bright", "dark"}}) {
            const Image picture = ops.image("crop_data_bar", {readValue(dataFolder() / "fibres/sem" / name).value});
            QCOMPARE(warning(picture, right), "");
            QVERIFY2(warning(picture, wrong).contains(QString("objects=") + right), name);
        }
    }

    void whatLiesOutsideTheRegionTakesNoPart() {
        const cv::Mat plain = photographed(discsOn(200, 30, 400));
        cv::Mat glaring = plain.clone();
        glaring.setTo(60000, ~roundField());
        const Outcome first = ops_.run("detect_objects", {Image::grey(plain), Image::mask(roundField())});
        const Outcome second = ops_.run("detect_objects", {Image::grey(glaring), Image::mask(roundField())});
        QVERIFY(*first.values[0] == *second.values[0] && *first.values[1] == *second.values[1]);
        QCOMPARE(cv::countNonZero(pixelsOf(first) & ~roundField()), 0);
        QVERIFY(cv::countNonZero(pixelsOf(first)) > 18 * 350);
    }

    void aGivenLevelIsTheLeastContrast() {
        cv::Mat1f light = discsOn(200, 30, 500);
        discsOn(200, 12, 1200).rowRange(0, 200).copyTo(light.rowRange(0, 200));
        const Image picture = Image::grey(photographed(light));
        QCOMPARE(summaryCell(ops_.run("count_cells", {picture}, {{"level", 500.0}}), "count"), 12.0);
        QCOMPARE(summaryCell(ops_.run("count_cells", {picture}, {{"level", 100.0}}), "count"), 30.0);
    }

    void theUsualMistakesAreWarnedOf() {
        const auto warning = [&](const cv::Mat& pixels, const Arguments& arguments = {}) {
            return warningsOf(ops_.run("count_cells", {Image::grey(pixels)}, arguments));
        };
        const cv::Mat bright = photographed(discsOn(200, 30, 800));
        QVERIFY(warning(photographed(discsOn(800, 30, 200))).contains("objects=dark"));
        QVERIFY(warning(bright, {{"objects", "dark"}}).contains("objects=bright"));
        QVERIFY(warning(bright, {{"method", "manual"}}).contains("no level"));
        QVERIFY(warning(bright, {{"level", 2.0}}).contains("within the noise"));
        QVERIFY(warning(cv::min(photographed(discsOn(200, 30, 6000)), 4095)).contains("saturated"));
        QVERIFY(warning(photographed(discsOn(200, 30, 220))).contains("hardly stand out"));
        cv::Mat1f crowded(256, 256, 200);
        for (int i = 0; i < 144; ++i)
            cv::circle(crowded, {10 + 21 * (i % 12), 10 + 21 * (i / 12)}, 9, 235, cv::FILLED);
        const Outcome dense = ops_.run("count_cells", {Image::grey(photographed(crowded))});
        QVERIFY(summaryCell(dense, "count") == 144 || !dense.diagnostics.warnings.empty());
        cv::Mat1f dots = discsOn(200, 0, 0);
        for (int i = 0; i < 30; ++i)
            dots(cv::Rect(gridPoint(i), cv::Size(2, 3))) = 2000;
        QVERIFY(warning(photographed(dots)).contains("too small"));
    }

    void realFluorescenceIsCountedWithFewWarnings() {
        GYXEL_NEEDS_DATA();
        reference::ObjectMatches matches;
        int images = 0;
        int warned = 0;
        for (const auto half : {reference::Half::Tuning, reference::Half::HeldOut}) {
            for (const auto& file : reference::nucleiLabelFiles(dataFolder() / "nuclei", half)) {
                const Value raw = readValue(file.string().substr(0, file.string().rfind('_')) + ".png").value;
                if (cv::mean(as<Image>(raw)->pixels())[0] >= 100)
                    continue;
                const Outcome outcome = ops_.run("count_cells", {raw});
                cv::Mat truth;
                std::get<Image>(readValue(file).value).pixels().convertTo(truth, CV_32S);
                matches.add(pixelsOf(outcome, 3), truth, 0.5);
                ++images;
                warned += outcome.diagnostics.warnings.empty() ? 0 : 1;
            }
        }
        qInfo("F1 %.4f, %d warned", matches.f1(), warned);
        QCOMPARE(images, 42);
        QVERIFY(warned <= 2);
        // What release 1.0 reached.
        QVERIFY(matches.f1() >= 0.866);
    }

    void stainedTissueIsWarnedOf() {
        GYXEL_NEEDS_DATA();
        int images = 0;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(dataFolder() / "objects/dsb_stained")) {
            if (entry.path().extension() != ".png" || entry.path().stem().string().find('_') != std::string::npos)
                continue;
            ++images;
            const Value picture = readValue(entry.path()).value;
            QVERIFY2(warningsOf(ops_.run("count_cells", {picture})).contains("look dark"), entry.path().c_str());
            QVERIFY2(!warningsOf(ops_.run("count_cells", {picture}, {{"objects", "dark"}})).contains("look bright"),
                     entry.path().c_str());
        }
        QCOMPARE(images, 15);
    }
};

GYXEL_SUITE(ObjectsTest)
#include "objects_test.moc"
