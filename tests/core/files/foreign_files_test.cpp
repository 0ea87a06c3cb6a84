#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "tests/core/files/peers.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class ForeignFilesTest : public QObject {
    Q_OBJECT

    static LoadedValue tagged(const std::string& name) { return readValue(sampleFolder() / "tags" / name); }
    static Image taggedImage(const std::string& name) { return std::get<Image>(tagged(name).value); }
    static bool says(const LoadedValue& loaded, const char* word) {
        return join(loaded.notes, " ").find(word) != std::string::npos;
    }
    static bool warns(const LoadedValue& loaded, const char* word) {
        return join(loaded.warnings, " ").find(word) != std::string::npos;
    }
    static std::string firstSamples(const Image& image) {
        std::vector<std::string> samples;
        samples.reserve(image.pages().size());
        for (const cv::Mat& page : image.pages())
            samples.push_back(formatNumber(sampleAt(page, {})));
        return join(samples, " ");
    }
    static Image fromBytes(std::string_view bytes) {
        const Scratch scratch;
        writeBytes(scratch / "a", bytes);
        return readImage(scratch / "a");
    }

private slots:
    void onePictureGivesOneImageHoweverItWasSaved() {
        GYXEL_NEEDS_PEERS();
        cv::Mat_<std::uint8_t> grey(37, 53);
        for (int i = 0; i < 37 * 53; ++i)
            grey(i) = static_cast<std::uint8_t>((3 * (i % 53) + 5 * (i / 53)) % 251);
        for (const Image& expected : {Image::grey(grey), Image::mask(discMask({53, 37}, {20, 15}, 10.96))}) {
            int count = 0;
            for (const auto& file : std::filesystem::directory_iterator(sampleFolder() / name(expected.kind()))) {
                QVERIFY2(looksLikeImage(file) && readImage(file) == expected, file.path().c_str());
                QVERIFY2(readValue(file).warnings.empty(), file.path().c_str());
                ++count;
            }
            QVERIFY(count >= 28);
        }
    }

    void everySpellingOfTheUnitGivesOneCalibration() {
        GYXEL_NEEDS_PEERS();
        int count = 0;
        for (const auto& file : std::filesystem::directory_iterator(sampleFolder() / "tags")) {
            if (file.path().filename().string().starts_with("half")) {
                QVERIFY2(readImage(file).calibration() == (Calibration{0.5, 0.5, "µm"}), file.path().c_str());
                ++count;
            }
        }
        QCOMPARE(count, 11);
        QVERIFY(taggedImage("fei.tif").calibration() == (Calibration{31, 62, "nm"}));
        QVERIFY(taggedImage("lsm.tif").calibration() == (Calibration{2, 3, "µm"}));
    }

    void aPrintResolutionIsOfferedAndNotApplied() {
        GYXEL_NEEDS_PEERS();
        QVERIFY(taggedImage("print.tif").calibration() == Calibration{});
        QVERIFY(tagged("print.tif").printResolution == (Calibration{0.005, 0.005, "inch"}));
        QVERIFY(!tagged("fei.tif").printResolution);
    }

    void choicesComeWithANoteOrAWarning() {
        GYXEL_NEEDS_PEERS();
        QVERIFY(says(tagged("inverted.tif"), "inverted"));
        QCOMPARE(sampleAt(taggedImage("inverted.tif").pixels(), {20, 15}), 255);
        QCOMPARE(taggedImage("inverted.tif").palette().back()[0], 0);
        QVERIFY(warns(tagged("unequal.tif"), "differ in size"));
        QCOMPARE(taggedImage("unequal.tif").size(), cv::Size(53, 37));
        QVERIFY(says(tagged("cut out.png"), "alpha"));
        QCOMPARE(sampleAt(taggedImage("cut out.png").pixels(), {20, 15}), 135);
        QCOMPARE(sampleAt(taggedImage("cut out.png").pixels(), {50, 2}), 0);
        QVERIFY(says(tagged("ink.jpg"), "CMYK"));
        QVERIFY(std::abs(sampleAt(taggedImage("ink.jpg").pixels(), {20, 15}) - 135) <= 2);
    }

    void channelsAreNamedAndInterleaved() {
        GYXEL_NEEDS_PEERS();
        QCOMPARE(join(taggedImage("ome channels.tif").channels(), " "), "DAPI GFP");
        QCOMPARE(firstSamples(taggedImage("ome channels.tif")), "0 3 1 4 2 5");
        QCOMPARE(join(taggedImage("imagej channels.tif").channels(), " "), "1 2");
        QCOMPARE(firstSamples(taggedImage("imagej channels.tif")), "0 1 2 3 4 5");
        QCOMPARE(firstSamples(taggedImage("one directory.tif")), "1 258 515 772 1029 1286");
    }

    void wideSamplesKeepTheirValuesOrSaySo() {
        GYXEL_NEEDS_PEERS();
        QCOMPARE(listed(taggedImage("signed.tif").pixels()), "-32768 -1 32767");
        QCOMPARE(sampleAt(taggedImage("wide.tif").pixels(), {1, 0}), INT32_MAX);
        QVERIFY(warns(tagged("wider.tif"), "rounded"));
        GYXEL_REFUSES(tagged("vast.tif"), "float32");
    }

    void netpbmIsReadAsPeopleTypeIt() {
        using namespace std::string_view_literals;
        QCOMPARE(drawn(fromBytes("P1\r\n# note\r\n3 2\r\n010\r\n1 1 0").pixels()), "#.#/..#");
        QCOMPARE(listed(fromBytes("P2 3 1 15 0 1\t15 ").pixels()), "0 17 255");
        QCOMPARE(listed(fromBytes("P5\r\n2 1\r\n255\r\n\n\t").pixels()), "10 9");
        QCOMPARE(firstSamples(fromBytes("P5 1 1 4095\n\1\2P5 1 1 4095\n\2\1")), "258 513");
        QCOMPARE(listed(fromBytes("Pf 1 2 -1.0\n\0\0\x80\x3F\0\0\0\x40"sv).pixels()), "2/1");
        GYXEL_REFUSES(fromBytes("P2 1 1 15 16"), "above the highest");
    }

    void theCasesAmongThePublicImagesHold() {
        GYXEL_NEEDS_DATA();
        const Calibration gelatin = readImage(dataFolder() / "fibres/sem/gelatin_10pct.tif").calibration();
        QVERIFY(std::abs(gelatin.pixelWidth - 31.006) < 0.0005 && gelatin.unit == "nm");
        const Image leaf = readImage(dataFolder() / "formats/tiff/imagej/IJ-leaf-bin.tif");
        QCOMPARE(cvRound(100.0 * cv::countNonZero(leaf.pixels()) / leaf.size().area()), 46);
    }

    void everyPublicFileHasThePixelsThatOtherReadersSee() {
        GYXEL_NEEDS_DATA();
        GYXEL_NEEDS_PEERS();
        const Scratch copies;
        const auto originals = dataFolder() / "formats";
        std::string refusals;
        int count = 0;
        for (const auto& file : std::filesystem::recursive_directory_iterator(originals)) {
            if (!looksLikeImage(file))
                continue;
            ++count;
            const auto copy = copies / (file.path().lexically_relative(originals).string() + ".copy.tif");
            refusals += refusalOf([&] { writeValue(copy, readValue(file).value); });
        }
        const PeerRun comparison = runPeerScript("compare_copies.py", {originals, copies.path()});
        QVERIFY2(comparison.succeeded && refusals.empty(), (refusals + comparison.output).c_str());
        QCOMPARE(count, 328);
    }
};

GYXEL_SUITE(ForeignFilesTest)
#include "foreign_files_test.moc"
