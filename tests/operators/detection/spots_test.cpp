#include "tests/operators/detection/scenes.h"

using namespace gyxel;
using namespace gyxel::test;

class SpotsTest : public QObject {
    Q_OBJECT

    Operators ops_{registerBuiltInOperators};

    static void addSpot(cv::Mat1f& light, cv::Point2d centre, double height, double sigma = 1.4) {
        const cv::Point reach(cvCeil(5 * sigma), cvCeil(5 * sigma));
        const cv::Rect box =
            cv::Rect(cv::Point(centre) - reach, cv::Point(centre) + reach) & cv::Rect({}, light.size());
        for (int y = box.y; y < box.br().y; ++y) {
            for (int x = box.x; x < box.br().x; ++x)
                light(y, x) += static_cast<float>(
                    height * std::exp(-std::pow(std::hypot(x - centre.x, y - centre.y) / sigma, 2) / 2));
        }
    }

    std::size_t countIn(const cv::Mat& pixels) { return ops_.table("find_spots", {Image::grey(pixels)}).rowCount(); }

    /// The first `count` nuclei of the grid in the first channel.
    static Image withNuclei(int count, const cv::Mat1f& signal) {
        const std::vector pages{photographed(discsOn(100, count, 1000)), photographed(signal, 2)};
        return Image(Kind::Grey, pages).withAxes({.channels = {"DAPI", "GFP"}});
    }

private slots:
    void initTestCase() {
        for (const std::string name : {"count_spots", "nucleus_and_cytoplasm"})
            ops_.registry().add(loadMacro(sourceFolder() / "resources/macros" / (name + ".gxm"), ops_.registry()));
    }

    void noiseEdgesLinesAndLargeObjectsAreNotSpots() {
        for (const float level : {0.3F, 5.0F, 1000.0F})
            QCOMPARE(countIn(photographed(cv::Mat1f(512, 512, level))), 0U);
        cv::Mat coarse;
        cv::resize(photographed(cv::Mat1f(128, 128, 1000)), coarse, {}, 3, 3, cv::INTER_CUBIC);
        QCOMPARE(countIn(coarse), 0U);
        cv::Mat1f light = discsOn(20, 18, 3000);
        cv::line(light, {0, 330}, {511, 370}, 500, 2);
        addSpot(light, {100, 440}, 3000, 9);
        light(450, 300) = 60000;
        QCOMPARE(countIn(photographed(light)), 0U);
        QCOMPARE(countIn(cv::Mat1f(40, 40, 0.1F)), 0U);
    }

    void dimSpotsAreFoundBesideBrightOnesAndPlacedWithinAPixel() {
        cv::Mat1f light = discsOn(100, 12, 900);
        const auto centre = [](int i) { return cv::Point2d(gridPoint(i)) + cv::Point2d(0.3, -0.4); };
        for (int i = 0; i < 30; ++i)
            addSpot(light, centre(i), i % 2 == 0 ? 20000 : i < 12 ? 200 : 70);
        const Table spots = ops_.table("find_spots", {Image::grey(photographed(light)).withCalibration({2, 2, "µm"})});
        QCOMPARE(spots.rowCount(), 30U);
        for (std::size_t row = 0; row < 30; ++row) {
            const cv::Point2d at(spots.column("x").number(row) / 2, spots.column("y").number(row) / 2);
            const int i = cvRound((at.x - 56) / 80) + 6 * cvRound((at.y - 56) / 100);
            QVERIFY(cv::norm(at - centre(i)) < (i % 2 == 0 ? 0.1 : 0.8));
        }
        QCOMPARE(countIn(light), 30U);
        QCOMPARE(ops_.table("find_spots", {Image::grey(cv::Mat(-light))}, "objects=dark").rowCount(), 30U);
    }

    void whatLiesOutsideTheRegionTakesNoPart() {
        cv::Mat1f light(128, 128, 100);
        for (const double x : {1, 30, 61, 100})
            addSpot(light, {x, 50}, 300);
        cv::Mat pixels = photographed(light);
        cv::Mat1b left(light.size(), 0);
        left.colRange(0, 64) = 255;
        const Table before = ops_.table("find_spots", {Image::grey(pixels.clone()), Image::mask(left)});
        QCOMPARE(before.rowCount(), 3U);
        pixels.colRange(64, 128) = 65535;
        QVERIFY(ops_.table("find_spots", {Image::grey(pixels), Image::mask(left)}) == before);
    }

    void spotsAreCountedInEachCellAndZerosToo() {
        cv::Mat1f signal = discsOn(100, 4, 200);
        for (int cell = 0; cell < 4; ++cell) {
            for (int spot = 0; spot < cell; ++spot)
                addSpot(signal,
                        gridPoint(cell) + std::array{cv::Point(-5, -3), cv::Point(5, -3), cv::Point(0, 5)}.at(spot),
                        400);
        }
        addSpot(signal, gridPoint(0) + cv::Point(0, 20), 400);
        const auto values = ops_.run("count_spots", {withNuclei(4, signal)});
        const auto& cells = std::get<Table>(values[0]);
        QCOMPARE(cells.rowCount(), 4U);
        for (std::size_t row = 0; row < 4; ++row)
            QCOMPARE(cells.column("spots").number(row), std::round((cells.column("x").number(row) - 56) / 80));
        QCOMPARE(std::get<Table>(values[1]).column("cell").text(6), "0");
        QCOMPARE(std::get<Table>(values[4]).column("spots").text(0), "6");
        const auto wider = ops_.run("count_spots", {withNuclei(4, signal)}, "reach=12");
        QCOMPARE(std::get<Table>(wider[4]).column("spots").text(0), "7");
    }

    void theRatioOfNucleusToCytoplasmIsThatOfTheLight() {
        cv::Mat1f signal(512, 512, 100);
        for (int cell = 0; cell < 3; ++cell) {
            cv::circle(signal, gridPoint(cell), 25, 100 + 400, cv::FILLED);
            cv::circle(signal, gridPoint(cell), 11, 100 + 400 * (cell + 0.5), cv::FILLED);
        }
        const auto values = ops_.run("nucleus_and_cytoplasm", {withNuclei(3, signal)}, "signal_channel=GFP offset=100");
        const auto& cells = std::get<Table>(values[0]);
        QCOMPARE(cells.rowCount(), 3U);
        for (std::size_t row = 0; row < 3; ++row)
            QVERIFY(std::abs(cells.column("ratio").number(row) - 0.5 - (cells.column("x").number(row) - 56) / 80) <
                    0.03);
        QVERIFY(std::abs(std::get<Table>(values[4]).column("median_ratio").number(0) - 1.5) < 0.03);
    }

    void anEmptyWellHasItsRow() {
        for (const char* macro : {"count_spots", "nucleus_and_cytoplasm"}) {
            const auto summary = std::get<Table>(ops_.run(macro, {withNuclei(0, cv::Mat1f(512, 512, 100))})[4]);
            QCOMPARE(summary.column("count").text(0) + summary.column("warning").text(0), "0");
        }
    }
};

GYXEL_SUITE(SpotsTest)
#include "spots_test.moc"
