#include "operators/geodesy/extrema/area_filter.h"
#include "operators/geodesy/extrema/extrema.h"
#include "operators/geodesy/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/operators/geodesy/samples.h"
#include "tests/reference/geodesy.h"

#include <set>

using namespace gyxel;
using namespace gyxel::geodesy;
using namespace gyxel::test;

class ExtremaTest : public QObject {
    Q_OBJECT

    Operators ops_{geodesy::declareOperators};
    Progress progress_;

    static cv::Mat upright(const cv::Mat& pixels, Peak peak) {
        return reference::asDoubles(pixels) * (peak == Peak::Maximum ? 1 : -1);
    }

    static cv::Mat atLeast(const cv::Mat1d& values, double least) {
        cv::Mat1b mask(values.size());
        std::transform(values.begin(), values.end(), mask.begin(), [&](double v) { return v >= least ? 255 : 0; });
        return mask;
    }

private slots:
    void extremaAndDynamicsAreThoseOfTheThresholdSets() {
        for (const auto& [pixels, unused, connectivity] : geodesySamples({21, 17})) {
            for (const Peak peak : {Peak::Maximum, Peak::Minimum}) {
                const cv::Mat truth = reference::dynamicsByThresholds(upright(pixels, peak), connectivity);
                GYXEL_SAME_VALUES(regionalExtrema(pixels, peak, connectivity, progress_), atLeast(truth, 0));
                if (pixels.depth() != CV_32S)
                    GYXEL_SAME_VALUES(dynamics(pixels, peak, connectivity, progress_), cv::max(truth, 0.0));
                for (const double h : std::set<double>(truth.begin<double>(), truth.end<double>())) {
                    for (const double least : {std::max(h, 0.0), std::max(h, 0.0) + 0.125})
                        GYXEL_SAME_VALUES(extremaOfDynamic(pixels, peak, least, connectivity, progress_),
                                          atLeast(truth, least));
                }
            }
        }
    }

    void scalingImageAndHeightAlikeChangesNothing() {
        const Image whole = Image::grey(numbersOf("0 3 1 5 0"));
        const Image tenths = Image::grey(numbersOf("0 0.3 0.1 0.5 0", CV_32F));
        QCOMPARE(drawn(ops_.image("h_maxima", {whole}, "h=1.5").pixels()), ".#.#.");
        QCOMPARE(drawn(ops_.image("h_maxima", {whole}, "h=2.5").pixels()), "...#.");
        QCOMPARE(drawn(ops_.image("h_maxima", {tenths}, "h=0.15").pixels()), ".#.#.");
        QCOMPARE(drawn(ops_.image("h_maxima", {tenths}, "h=0.25").pixels()), "...#.");
        QCOMPARE(drawn(ops_.image("h_maxima", {Image::grey(numbersOf("0.7 0.6 0.9", CV_32F))}, "h=0.1").pixels()),
                 "#.#");
        QCOMPARE(listed(ops_.image("dynamics", {whole}).pixels()), "0 2 0 5 0");
    }

    void theOperatorsMarkPlateausOfTheirOwnKind() {
        const Image row = Image::grey(numbersOf("2 5 5 4 9 0 1"));
        QCOMPARE(drawn(ops_.image("regional_maxima", {row}).pixels()), ".##.#.#");
        QCOMPARE(drawn(ops_.image("regional_minima", {row}).pixels()), "#..#.#.");
        QCOMPARE(drawn(ops_.image("h_minima", {row}, "h=2").pixels()), "#....#.");
    }

    void aDynamicBeyondItsTypeIsRefused() {
        GYXEL_REFUSES(ops_.run("dynamics", {Image::grey(numbersOf("-2000000000 2000000000", CV_32S))}), "float32");
    }

    void imposedMarkersAreTheOnlyExtrema() {
        int seed = 0;
        for (const auto& [pixels, unused, connectivity] : geodesySamples({31, 17})) {
            cv::Mat markers = randomMask(pixels.size(), 0.03, ++seed);
            markers.at<std::uint8_t>(0) = 255;
            for (const Peak peak : {Peak::Maximum, Peak::Minimum}) {
                const cv::Mat imposed = imposeExtrema(pixels, markers, peak, connectivity, progress_);
                GYXEL_SAME_VALUES(regionalExtrema(imposed, peak, connectivity, progress_), markers);
            }
        }
        const std::vector<Value> inputs{Image::grey(numbersOf("4 2 6 1 255")), Image::mask(maskOf(".#..."))};
        QCOMPARE(listed(ops_.image("impose_markers", inputs).pixels()), "4 0 6 6 255");
    }

    void areaFiltersAreThoseOfTheThresholdSets() {
        for (const auto& [pixels, unused, connectivity] : geodesySamples({21, 17})) {
            for (const Peak peak : {Peak::Maximum, Peak::Minimum}) {
                for (const int area : {0, 2, 7, 40, INT_MAX})
                    GYXEL_SAME_VALUES(upright(areaFilter(pixels, peak, area, connectivity, progress_), peak),
                                      reference::areaOpening(upright(pixels, peak), area, connectivity));
            }
        }
    }

    void anAreaFilterSeesAcrossItsBands() {
        // Upright bars of 5 and of 6 pixels, which start on every row.
        cv::Mat1b bars(120, 480, std::uint8_t{0});
        cv::Mat1b longer = bars.clone();
        for (int y = 0; y + 6 <= bars.rows; ++y) {
            bars(cv::Rect(4 * y, y, 1, 5)) = 9;
            longer(cv::Rect(4 * y + 2, y, 1, 6)) = 9;
        }
        for (const int count : {1, 2}) {
            const WithThreads threads(count);
            GYXEL_SAME_VALUES(areaFilter(bars | longer, Peak::Maximum, 6, Connectivity::Eight, progress_), longer);
        }
    }

    void anAreaFilterTellsCloseLevelsApartBesideFarOnes() {
        cv::Mat1i pixels(30, 30);
        cv::RNG(1).fill(pixels, cv::RNG::UNIFORM, -40, 40);
        for (const int far : {40, 30'000, INT_MAX}) {
            pixels(3, 3) = far;
            pixels(20, 9) = -far;
            GYXEL_SAME_VALUES(areaFilter(pixels, Peak::Maximum, 12, Connectivity::Four, progress_),
                              reference::areaOpening(pixels, 12, Connectivity::Four));
        }
    }
};

GYXEL_SUITE(ExtremaTest)
#include "extrema_test.moc"
