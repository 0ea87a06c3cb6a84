#include "operators/geodesy/family.h"
#include "operators/geodesy/reconstruction/geodesic_step.h"
#include "operators/geodesy/reconstruction/reconstruction.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/operators/geodesy/samples.h"
#include "tests/reference/geodesy.h"

using namespace gyxel;
using namespace gyxel::geodesy;
using namespace gyxel::test;

class ReconstructionTest : public QObject {
    Q_OBJECT

    Operators ops_{geodesy::declareOperators};
    Progress progress_;

    static cv::Mat dualOfDilation(const Sample& sample, int steps) {
        using reference::asDoubles;
        return -reference::geodesicDilation(-asDoubles(sample.first), -asDoubles(sample.second), sample.connectivity,
                                            steps);
    }

    /// A corridor one pixel wide that winds from the top left corner to the middle.
    static cv::Mat spiral(int side, int value) {
        cv::Mat pixels = cv::Mat::zeros(side, side, CV_8U);
        cv::Point at;
        cv::Point heading(1, 0);
        for (int turn = 1, length = side - 1; length > 0; ++turn) {
            const cv::Point end = at + heading * length;
            pixels(cv::Rect(at, end) + cv::Size(1, 1)) = value;
            at = end;
            heading = {-heading.y, heading.x};
            length -= turn >= 3 && turn % 2 == 1 ? 2 : 0;
        }
        return pixels;
    }

    std::string outcome(std::string_view id, const std::vector<Value>& inputs, std::string_view arguments = "") const {
        const Image image = ops_.image(id, inputs, arguments);
        return image.kind() == Kind::Mask ? drawn(image.pixels()) : listed(image.pixels());
    }
    static Image mask(std::string_view rows) { return Image::mask(maskOf(rows)); }
    static Image grey(std::string_view rows, int type = CV_8U) { return Image::grey(numbersOf(rows, type)); }

private slots:
    void reconstructionIsTheLimitOfGeodesicSteps() {
        for (const Sample& sample : geodesySamples({23, 400})) {
            const auto& [marker, mask, connectivity] = sample;
            GYXEL_SAME_VALUES(reconstruct(marker, mask, By::Dilation, connectivity, progress_),
                              reference::geodesicDilation(marker, mask, connectivity));
            GYXEL_SAME_VALUES(reconstruct(marker, mask, By::Erosion, connectivity, progress_),
                              dualOfDilation(sample, INT_MAX));
        }
    }

    void everyInstructionSetCarriesLevelsAlongRows() {
        for (const Sample& sample : geodesySamples({150, 9})) {
            cv::Mat marker = sample.first.clone();
            marker.colRange(marker.cols / 8, marker.cols - marker.cols / 8) = -1e30;
            const cv::Mat expected = reference::geodesicDilation(marker, sample.second, sample.connectivity);
            forEachVectorTarget([&](const char*) {
                GYXEL_SAME_VALUES(reconstruct(marker, sample.second, By::Dilation, sample.connectivity, progress_),
                                  expected);
            });
        }
    }

    void oneSeedSpreadsAcrossBandsOnAnyNumberOfThreads() {
        const cv::Mat mask = reference::randomLevels({30, 520}, CV_16U, 900, 3);
        cv::Mat marker = cv::Mat::zeros(mask.size(), CV_16U);
        marker.row(300) = 65535;
        const cv::Mat expected = reference::geodesicDilation(marker, mask, Connectivity::Eight);
        for (const int count : {1, 2}) {
            const WithThreads threads(count);
            GYXEL_SAME_VALUES(reconstruct(marker, mask, By::Dilation, Connectivity::Eight, progress_), expected);
        }
    }

    void geodesicStepsFollowTheDefinition() {
        for (const Sample& sample : geodesySamples({70, 19})) {
            const auto& [marker, mask, connectivity] = sample;
            for (const int size : {0, 1, 3, INT_MAX}) {
                GYXEL_SAME_VALUES(geodesicSteps(marker, mask, GeodesicStep::Dilation, size, connectivity, progress_),
                                  reference::geodesicDilation(marker, mask, connectivity, size));
                GYXEL_SAME_VALUES(
                    geodesicSteps(marker, mask, GeodesicStep::ErosionOutside, size, connectivity, progress_),
                    dualOfDilation(sample, size));
            }
        }
    }

    void geodesicStepsCrossTheBandsOfALargePicture() {
        const cv::Mat mask = reference::randomLevels({400, 340}, CV_8U, 50, 1);
        const cv::Mat marker = mask & randomMask(mask.size(), 0.02, 2);
        GYXEL_SAME_VALUES(geodesicSteps(marker, mask, GeodesicStep::Dilation, 3, Connectivity::Eight, progress_),
                          reference::geodesicDilation(marker, mask, Connectivity::Eight, 3));
    }

    void theInsideErosionIsTheDualWithinTheMask() {
        const cv::Mat space = blobMask({90, 60}, 4, 1);
        const cv::Mat marker = blobMask({90, 60}, 6, 2) & space;
        cv::Mat grown;
        reference::geodesicDilation(space & ~marker, space, Connectivity::Eight, 3).convertTo(grown, CV_8U);
        GYXEL_SAME_VALUES(
            ops_.image("geodesic_erode", {Image::mask(marker), Image::mask(space)}, "size=3 side=inside").pixels(),
            space & ~grown);
        QCOMPARE(outcome("geodesic_erode", {grey("5 5 5 2 7"), grey("5 5 5 9 7")}, "side=inside"), "5 5 2 2 2");
    }

    void theMarkerIsClippedAndSpreads() {
        QCOMPARE(outcome("reconstruct", {grey("4 0 0 0 0"), grey("5 5 2 7 7")}), "4 4 2 2 2");
        QCOMPARE(outcome("reconstruct", {grey("9 0 0 0 0"), grey("5 5 2 7 7")}), "5 5 2 2 2");
    }

    void aSpiralIsFollowedToItsEnd() {
        for (const int value : {200, 255}) {
            const cv::Mat corridor = spiral(2048, value);
            QVERIFY(cv::countNonZero(corridor) > 2048 * 1024);
            cv::Mat marker = cv::Mat::zeros(corridor.size(), CV_8U);
            marker.at<std::uint8_t>(0) = 255;
            QVERIFY(samePixels(reconstruct(marker, corridor, By::Dilation, Connectivity::Four, progress_), corridor));
        }
    }

    void unlikeInputsAreMadeComparable() {
        QCOMPARE(outcome("reconstruct", {mask("#...."), grey("500 900 200 700 0", CV_16U)}), "500 500 200 200 0");
        QCOMPARE(outcome("reconstruct", {mask("#.."), grey("-1 -3 -2", CV_32F)}), "-1 -3 -3");
        QCOMPARE(outcome("reconstruct", {grey("4 0 0"), grey("5.5 2.5 7", CV_32F)}), "4 2.5 2.5");
        const Image seeds = Image::labels(numbersOf("700 0 0 0 2", CV_32S));
        QCOMPARE(outcome("geodesic_dilate", {seeds, mask("##.##")}, "size=9"), "700 700 0 2 2");
        GYXEL_REFUSES(ops_.run("reconstruct", {grey("20000001", CV_32S), grey("1", CV_32F)}), "one type");
    }

    void unequalSizesAndNanAreRefused() {
        GYXEL_REFUSES(ops_.run("reconstruct", {mask("#."), mask("#..")}), "size");
        cv::Mat pixels = numbersOf("1 2 3", CV_32F);
        pixels.at<float>(1) = std::nanf("");
        GYXEL_REFUSES(ops_.run("reconstruct", {mask("#.."), Image::grey(pixels)}), "(1, 0) is NaN");
        for (const char* id : {"fill_holes", "clear_border", "regional_maxima", "h_minima", "dynamics"})
            GYXEL_REFUSES(ops_.run(id, {Image::grey(pixels)}), "(1, 0) is NaN");
    }

    void holesDrainByTheOtherConnectivity() {
        QCOMPARE(outcome("fill_holes", {mask(".#./#.#/.#.")}), ".#./###/.#.");
        QCOMPARE(outcome("fill_holes", {mask(".#./#.#/.#.")}, "connectivity=4"), ".#./#.#/.#.");
        QCOMPARE(outcome("fill_holes", {grey("1 7 1/6 2 8/1 9 1")}), "1 7 1/6 6 8/1 9 1");
        QCOMPARE(outcome("fill_holes", {grey("1 7 1/6 0 8/1 9 1")}, "connectivity=4"), "1 7 1/6 1 8/1 9 1");
        QCOMPARE(outcome("fill_holes", {Image::labels(numbersOf("5 5 5 5 5/5 0 5 2 5/5 5 5 5 5", CV_32S))}),
                 "5 5 5 5 5/5 5 5 2 5/5 5 5 5 5");
    }

    void theBorderIsClearedOnTheChosenSides() {
        const Image objects = mask("#..../.#.#./...../..#..");
        QCOMPARE(outcome("clear_border", {objects}), "...../...#./...../.....");
        QCOMPARE(outcome("clear_border", {objects}, "connectivity=4 bottom=false"), "...../.#.#./...../..#..");
        QCOMPARE(outcome("clear_border", {grey("1 1 1 1/3 9 4 1/1 1 1 1")}), "0 0 0 0/0 6 1 0/0 0 0 0");
        QCOMPARE(outcome("clear_border", {Image::labels(numbersOf("0 0 0 0/7 7 9 0/0 0 0 0", CV_32S))}),
                 "0 0 0 0/0 0 9 0/0 0 0 0");
    }
};

GYXEL_SUITE(ReconstructionTest)
#include "reconstruction_test.moc"
