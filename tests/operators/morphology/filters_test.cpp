#include "core/files/value_file.h"
#include "operators/morphology/filters/filters.h"
#include "tests/harness/places.h"
#include "tests/operators/morphology/small_images.h"
#include "tests/reference/morphology.h"

using namespace gyxel;
using namespace gyxel::morphology;
using namespace gyxel::test;

class FiltersTest : public QObject, SmallImages {
    Q_OBJECT

    Progress progress_;

    static bool below(const cv::Mat& a, const cv::Mat& b) { return cv::countNonZero(a > b) == 0; }

    /// Even-sized and lopsided; some lack their origin.
    static Element asymmetric(int seed) {
        cv::Mat cells = randomMask({2 + seed % 5, 1 + seed % 4}, 0.6, seed);
        cells.at<std::uint8_t>(0) = 255;
        return Element::fromMask(cells);
    }

private slots:
    void openingsAndClosingsKeepTheirLaws() {
        for (int seed = 0; seed < 40; ++seed) {
            const int type = std::array{CV_8U, CV_16U, CV_32S, CV_32F}[seed / 10];
            const cv::Mat f = reference::randomLevels({37, 21}, type, seed < 5 ? 2 : 50, seed);
            const Element element = asymmetric(seed);
            for (const Border border : {Border::Ignore, Border::Background}) {
                const cv::Mat opened = opening(f, element, border, progress_);
                const cv::Mat closed = closing(f, element, border, progress_);
                QVERIFY(below(opened, f) && below(f, closed));
                GYXEL_SAME_VALUES(opening(opened, element, border, progress_), opened);
                GYXEL_SAME_VALUES(closing(closed, element, border, progress_), closed);
            }
        }
    }

    void withBackgroundTheImageLiesInAPlaneOfZeros() {
        for (int seed = 0; seed < 10; ++seed) {
            const cv::Mat f = reference::randomLevels({15, 12}, CV_32F, 30, seed);
            const cv::Mat cells = asymmetric(seed).toMask();
            const cv::Rect domain({20, 20}, f.size());
            cv::Mat plane = cv::Mat::zeros(52, 55, CV_32F);
            f.copyTo(plane(domain));
            GYXEL_SAME_VALUES(closing(f, asymmetric(seed), Border::Background, progress_),
                              reference::erosion(reference::dilation(plane, cells), cells)(domain));
        }
        GYXEL_REFUSES(ops_.run("close", {mask("#.")}, "radius=9000 border=background"), "border=ignore");
    }

    void erosionAndDilationAreDualAndAdjoint() {
        for (int seed = 0; seed < 20; ++seed) {
            const cv::Mat f = reference::randomLevels({37, 21}, CV_8U, seed % 2 ? 2 : 200, seed);
            const Element element = asymmetric(seed);
            const cv::Mat eroded = erode(f, element, Border::Ignore, progress_);
            GYXEL_SAME_VALUES(eroded, ~dilate(~f, element.reflected(), Border::Ignore, progress_));
            // δ(g) ≤ f exactly when g ≤ ε(f): the erosion passes, and one pixel higher fails.
            QVERIFY(below(dilate(eroded, element, Border::Ignore, progress_), f));
            cv::Point lowest;
            cv::minMaxLoc(eroded, nullptr, nullptr, &lowest);
            cv::Mat higher = eroded.clone();
            ++higher.at<std::uint8_t>(lowest);
            QVERIFY(!below(dilate(higher, element, Border::Ignore, progress_), f));
        }
    }

    void aClosingBridgesAGapAndNothingElse() {
        QCOMPARE(outcome("close", {mask("...../...../##.##/...../.....")}, "element=square"),
                 "...../...../#####/...../.....");
        for (const char* border : {"border=ignore", "border=background"})
            QCOMPARE(outcome("close", {mask("###/###")}, border), "###/###");
    }

    void resultsAreThoseOfMorphoLibJ() {
        GYXEL_NEEDS_DATA();
        const auto read = [](const std::string& name) {
            return readValue(dataFolder() / "peers/morpholibj" / name).value;
        };
        const Value grains = read("grains.tif");
        for (const auto& [id, name] :
             {std::pair("erode", "Erosion"), {"dilate", "Dilation"}, {"open", "Opening"}, {"close", "Closing"}})
            GYXEL_SAME_VALUES(ops_.image(id, {grains}, "element=square radius=2").pixels(),
                              std::get<Image>(read("grains-" + std::string(name) + "-Sq2.png")).pixels());
    }

    void residuesAreDifferences() {
        const Image ridge = grey("2 2 7 2 2 0 2");
        QCOMPARE(outcome("gradient", {ridge}), "0 5 5 5 2 2 2");
        QCOMPARE(outcome("gradient", {ridge}, "side=inner"), "0 0 5 0 2 0 2");
        QCOMPARE(outcome("gradient", {ridge}, "side=outer"), "0 5 0 5 0 2 0");
        QCOMPARE(outcome("gradient", {mask(".###.")}, "side=inner"), ".#.#.");
        QCOMPARE(outcome("top_hat", {ridge}), "0 0 5 0 0 0 2");
        QCOMPARE(outcome("black_hat", {grey("-1 -1 -3.5 -1 -1", CV_32F)}), "0 0 2.5 0 0");
    }

    void theAlternatingFilterGoesThroughEveryRadius() {
        const cv::Mat f = reference::randomLevels({40, 30}, CV_8U, 200, 1);
        cv::Mat expected = f;
        for (const int radius : {1, 2, 3}) {
            const cv::Mat disc = Element::disc(radius).toMask();
            expected = reference::erosion(reference::dilation(expected, disc), disc);
            expected = reference::dilation(reference::erosion(expected, disc), disc);
        }
        GYXEL_SAME_VALUES(ops_.image("alternating_filter", {Image::grey(f)}, "radius=3 first=close").pixels(),
                          expected);
    }

    void filtersByReconstructionKeepOutlines() {
        QCOMPARE(outcome("open_by_reconstruction", {grey("0 9 0 3 5 5 5 4 0")}), "0 0 0 3 5 5 5 4 0");
        QCOMPARE(outcome("close_by_reconstruction", {mask("#.#...#")}), "###...#");
    }
};

GYXEL_SUITE(FiltersTest)
#include "filters_test.moc"
