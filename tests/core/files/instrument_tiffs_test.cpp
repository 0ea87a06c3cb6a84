// TIFFs as instruments and other programs save them. write_instrument_tiffs.py tells what each case holds.

#include "core/base/text.h"
#include "core/files/reader/image_format.h"
#include "operators/general/family.h"
#include "tests/core/files/fuzz_seeds.h"
#include "tests/core/files/peers.h"
#include "tests/harness/operators.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class InstrumentTiffsTest : public QObject {
    Q_OBJECT

    LoadedValue load(const std::string& name, const std::string& options = "") const {
        return readValue(cases_ / (name + "/a.tif" + options));
    }
    Image imageOf(const std::string& name, const std::string& options = "") const {
        return std::get<Image>(load(name, options).value);
    }

    /// The axes, the scale, the value of each page, and any warning.
    std::string contentOf(const std::string& name, const std::string& options = "") const {
        const LoadedValue loaded = load(name, options);
        const auto& image = std::get<Image>(loaded.value);
        std::string text = image.axes().describe() + "; " + formatNumber(image.calibration().pixelWidth) + " " +
                           image.calibration().unit + ";";
        for (const cv::Mat& page : image.pages())
            text += " " + formatNumber(sampleAt(page, {page.cols - 1, page.rows - 1}));
        return loaded.warnings.empty() ? text : text + "; warning";
    }

    bool warns(const std::string& name, const char* words) const {
        return join(load(name).warnings, " ").find(words) != std::string::npos;
    }

    Scratch cases_;

private slots:
    void initTestCase() {
        GYXEL_NEEDS_PEERS();
        const PeerRun run = runPeerScript("write_instrument_tiffs.py", {cases_.path()});
        QVERIFY2(run.succeeded, run.output.c_str());
        for (const auto& folder : std::filesystem::directory_iterator(cases_.path())) {
            keepSeed(folder.path(), "a.tif");
            keepSeed(readBytes(folder.path() / "a.tif", 1 << 20));
        }
    }

    void aSlideIsKnownByItsDescriptionWhateverItsName() { QCOMPARE(contentOf("aperio"), "1 page; 0.25 µm; 9"); }

    void aSlideThatLiesAboutItsTilesIsRefused() { GYXEL_REFUSES(load("aperio with huge tiles"), "impossible size"); }

    void aDisplayColourDoesNotChangeTheValues() {
        QCOMPARE(contentOf("palette"), "1 page; 0.5 µm; 90");
        QCOMPARE(imageOf("palette").kind(), Kind::Grey);
        QVERIFY(imageOf("palette").acquisition().channelColours == (Palette{{0, 0, 255}}));
    }

    void planesAreFoundInTheOtherFilesOfASet() {
        for (const char* name : {"split", "companion"}) {
            QCOMPARE(contentOf(name), "2 channels, 2 slices; 0.5 µm; 100 200 101 201");
            QCOMPARE(join(imageOf(name).channels(), " "), "DAPI GFP");
        }
        QCOMPARE(contentOf("split", "#z=1:2"), "2 channels; 0.5 µm; 101 201");
        QCOMPARE(openImage(mapFile(cases_ / "companion/a.tif"))->otherFiles().size(), 2U);
    }

    void aDescriptionThatCannotBeFollowedGivesAWarning() {
        QCOMPARE(contentOf("no companion"), "2 slices; 1 px; 200 201; warning");
        QVERIFY(warns("no companion", "set.companion.ome"));
        QCOMPARE(contentOf("half a set"), "2 slices; 0.5 µm; 200 201; warning");
        QVERIFY(warns("half a set", "b.tif"));
        QVERIFY(warns("broken xml", "XML has an error"));
        QCOMPARE(contentOf("interrupted"), "2 slices; 0.5 µm; 1 2; warning");
        QCOMPARE(contentOf("too deep"), "3 slices; 0.5 µm; 1 2 3; warning");
        GYXEL_REFUSES(load("outside"), "not within its folder");
    }

    void positionsAreSeriesWithTheirOwnScale() {
        QCOMPARE(contentOf("positions"), "2 frames; 0.5 µm; 10 11");
        QCOMPARE(contentOf("positions", "#2"), "2 frames; 2 µm; 20 21");
        QVERIFY(load("positions").notes.back().starts_with("The file holds 2 series"));
        QVERIFY(load("positions", "#series=1").notes.empty());
        QCOMPARE(contentOf("micro-manager", "#2"), "2 frames; 0.25 µm; 20 21");
        QCOMPARE(join(imageOf("micro-manager").channels(), " "), "Cy5");
    }

    void ndTiffFollowsItsIndex() {
        QCOMPARE(contentOf("ndtiff"), "2 channels, 2 slices; 0.25 µm; 200 100 201 101");
        QCOMPARE(join(imageOf("ndtiff").channels(), " "), "FITC DAPI");
    }

    void theKeysOfImageJAreFollowed() {
        QCOMPARE(contentOf("order"), "2 channels, 2 slices; 1 px; 100 200 101 201");
        QCOMPARE(contentOf("function"), "1 page; 1 px; 400");
        QVERIFY(imageOf("units").calibration() == (Calibration{0.5, 0.25, "µm"}));
    }

    void compressedLsmAndUnwrittenTilesOpen() {
        QCOMPARE(contentOf("lsm"), "2 channels, 2 slices; 200 nm; 100 200 101 201");
        QVERIFY(imageOf("lsm").calibration().pixelDepth == 1500);
        QCOMPARE(contentOf("sparse"), "1 page; 1 px; 5");
        QCOMPARE(cv::countNonZero(imageOf("sparse").pixels()), 256);
    }

    void aStripMayBeFilledUpButNotWithoutEnd() {
        QCOMPARE(contentOf("filled strip"), "1 page; 1 px; 5");
        GYXEL_REFUSES(load("endless strip"), "cannot be unpacked");
    }

    void electronMicroscopesStateTheirScaleAndDataBar() {
        const Operators ops{general::declareOperators};
        for (const char* name : {"fei", "tescan", "jeol side", "hitachi side", "tescan side"})
            QVERIFY2(ops.image("crop_data_bar", {imageOf(name)}).height() == 30, name);
        for (const std::string name : {"fei", "zeiss", "tescan", "gatan", "tvips", "jeol", "olympus", "jeol side",
                                       "hitachi side", "tescan side"})
            QCOMPARE(name + ": " + contentOf(name), name + ": 1 page; 2.5 µm; 9");
        QCOMPARE(contentOf("foreign side"), "1 page; 1 px; 9; warning");
        QVERIFY(imageOf("fei", "#y=10:32").acquisition().dataBarRows == 2);
    }

    void tifffileReadsOurOmeTiff() {
        std::vector<cv::Mat> pages;
        pages.reserve(12);
        for (int page = 0; page < 12; ++page)
            pages.emplace_back(5, 6, CV_16U, cv::Scalar(300 + page));
        const Image stack = Image(Kind::Grey, pages)
                                .withAxes({{"DAPI", "<G&P>"}, 3, 2, true})
                                .withCalibration({0.5, 0.5, "µm", 1.5, 30})
                                .withAcquisition({{{0, 0, 255}, {255, 0, 0}}});
        const Image colour = Image::colour(cv::Mat(5, 6, CV_8UC3, cv::Scalar(1, 2, 3)));
        const Image labels = Image::labels(cv::Mat(5, 6, CV_32S, cv::Scalar(70000)));
        const Scratch scratch;
        std::vector<std::filesystem::path> paths;
        for (const Image& image : {stack, colour, labels}) {
            writeValue(paths.emplace_back(scratch / (std::to_string(paths.size()) + ".OME.tif")), image);
            QVERIFY(readImage(paths.back()) == image);
            keepSeed(readBytes(paths.back(), 1 << 20));
        }
        QCOMPARE(QString::fromStdString(runPeerScript("describe_ome.py", paths).output),
                 "ome TZCYX 2x3x2x5x6 uint16 0.5 µm 1.5 DAPI:65535 <G&P>:-16776961 300 301 302 303 304 305 306 307 308 "
                 "309 310 311\nome YXS 5x6x3 uint8 - - - 1\nome YX 5x6 int32 - - - 70000\n");
    }
};

GYXEL_SUITE(InstrumentTiffsTest)
#include "instrument_tiffs_test.moc"
