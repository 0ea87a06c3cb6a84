#include "operators/geodesy/family.h"
#include "operators/geodesy/watershed/watershed.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/reference/geodesy.h"
#include "tests/reference/morphology.h"

#include <numeric>
#include <random>

using namespace gyxel;
using namespace gyxel::geodesy;
using namespace gyxel::test;

class WatershedTest : public QObject {
    Q_OBJECT

    Operators ops_{geodesy::declareOperators};
    Progress progress_;

    static cv::Mat scatteredMarkers(cv::Size size, int seed) {
        return reference::floodLabels(randomMask(size, 0.005, seed), Connectivity::Four);
    }

private slots:
    void aReliefOfDistinctValuesFloodsAsDefined() {
        for (int seed = 0; seed < 6; ++seed) {
            cv::Mat1f relief(45, 60);
            std::iota(relief[0], relief[0] + relief.total(), -1000.5F);
            std::shuffle(relief[0], relief[0] + relief.total(), std::mt19937(seed));
            const cv::Mat markers = scatteredMarkers(relief.size(), seed);
            cv::Mat words;
            relief.convertTo(words, CV_16U, 1, seed % 2 ? 1000.5 : 65535 - 1698.5);
            for (const Connectivity connectivity : {Connectivity::Eight, Connectivity::Four}) {
                const cv::Mat expected = reference::floodedBasins(relief, markers, connectivity);
                GYXEL_SAME_VALUES(watershed(relief, markers, {}, connectivity, progress_), expected);
                GYXEL_SAME_VALUES(watershed(words, markers, {}, connectivity, progress_), expected);
            }
        }
    }

    void aFlatRowIsHalved() {
        const std::vector<Value> inputs{Image::grey(cv::Mat::ones(1, 10, CV_8U)), Image::mask(maskOf("#........#"))};
        QCOMPARE(listed(ops_.image("watershed", inputs).pixels()), "1 1 1 1 1 2 2 2 2 2");
        QCOMPARE(listed(ops_.image("watershed", inputs, "lines=true").pixels()), "1 1 1 1 1 0 2 2 2 2");
    }

    void aPlateauGoesToTheNearestMarker() {
        const cv::Mat flat = cv::Mat::zeros(60, 60, CV_8U);
        const auto steps = [](cv::Point move) {
            return 5 * std::max(std::abs(move.x), std::abs(move.y)) + 2 * std::min(std::abs(move.x), std::abs(move.y));
        };
        for (const cv::Point second : {cv::Point(35, 24), {35, 35}, {24, 31}, {40, 13}}) {
            const std::array<cv::Point, 2> seeds{{{24, 24}, second}};
            cv::Mat1i markers(flat.size(), 0);
            markers(seeds[0]) = 1;
            markers(seeds[1]) = 2;
            for (const Connectivity connectivity : {Connectivity::Eight, Connectivity::Four}) {
                const cv::Mat1i basins = watershed(flat, markers, {}, connectivity, progress_);
                for (auto basin = basins.begin(); basin != basins.end(); ++basin)
                    QVERIFY(steps(basin.pos() - seeds[*basin - 1]) <= steps(basin.pos() - seeds[2 - *basin]));
            }
        }
    }

    void basinsAreConnectedAndLinesSeparateThem() {
        const cv::Mat relief = reference::randomLevels({70, 50}, CV_8U, 3, 1);
        const cv::Mat markers = reference::floodLabels(randomMask(relief.size(), 0.005, 2), Connectivity::Eight);
        for (const Connectivity connectivity : {Connectivity::Eight, Connectivity::Four}) {
            const cv::Mat basins = watershed(relief, markers, {}, connectivity, progress_);
            QCOMPARE(cv::countNonZero(basins), 70 * 50);
            const cv::Mat parted = withWatershedLines(basins, relief, markers, connectivity);
            QCOMPARE(cv::countNonZero((parted != basins) & ((parted != 0) | (markers != 0))), 0);
            const cv::Mat unit = maskOf(connectivity == Connectivity::Eight ? "###/###/###" : ".#./###/.#.");
            QCOMPARE(cv::countNonZero((reference::dilation(parted, unit) != parted) & (parted != 0)), 0);
            for (int label = 1; label <= cv::norm(markers, cv::NORM_INF); ++label)
                GYXEL_SAME_VALUES(reference::geodesicDilation(markers == label, basins == label, connectivity),
                                  basins == label);
        }
    }

    void waterStaysInTheMask() {
        const std::vector<Value> inputs{Image::grey(cv::Mat::ones(1, 6, CV_8U)),
                                        Image::labels(numbersOf("7 0 0 9 0 0", CV_32S)), Image::mask(maskOf("###.##"))};
        QCOMPARE(listed(ops_.image("watershed", inputs).pixels()), "7 7 7 0 0 0");
    }

    void missingMarkersGetAWarningUnlessTheMaskIsEmptyToo() {
        const auto warningCount = [&](const char* markers, const char* mask) {
            const std::vector<ValuePtr> inputs{share(Image::grey(numbersOf("1 2"))),
                                               share(Image::mask(maskOf(markers))), share(Image::mask(maskOf(mask)))};
            Progress progress;
            return gyxel::invoke(*ops_.registry().get("watershed"), inputs, {}, progress).diagnostics.warnings.size();
        };
        QCOMPARE(warningCount("..", "##"), 1U);
        QCOMPARE(warningCount("#.", "##"), 0U);
        QCOMPARE(warningCount("..", ".."), 0U);
    }
};

GYXEL_SUITE(WatershedTest)
#include "watershed_test.moc"
