#include "operators/geodesy/family.h"
#include "operators/geodesy/reconstruction/reconstruction.h"
#include "operators/geodesy/travel/geodesic_distance.h"
#include "operators/geodesy/travel/travel_time.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/reference/geodesy.h"
#include "tests/reference/morphology.h"

using namespace gyxel;
using namespace gyxel::geodesy;
using namespace gyxel::test;

class TravelTest : public QObject {
    Q_OBJECT

    static constexpr double never = std::numeric_limits<double>::infinity();

    Operators ops_{geodesy::declareOperators};
    Progress progress_;

    static cv::Mat1d relaxed(const cv::Mat& seeds, const cv::Mat1b& costs, MoveCost moveCost) {
        return reference::relaxedTimes(seeds, 1, [&](cv::Point from, cv::Point to) {
            return moveCost == MoveCost::PerPixel ? cv::norm(to - from) * (costs(from) + costs(to)) / 2
                                                  : std::abs(costs(from) - costs(to));
        });
    }

private slots:
    void geodesicDistancesAreThoseOfRelaxation() {
        const cv::Mat1b mask = randomMask({30, 24}, 0.65, 1);
        const cv::Mat seeds = randomMask(mask.size(), 0.01, 2) & mask;
        cv::Mat1d expected = reference::relaxedTimes(seeds, 2, [&](cv::Point from, cv::Point to) {
            const cv::Point move = to - from;
            const int squared = move.dot(move);
            const cv::Point half(move.x / 2, move.y / 2);
            if (!mask(to) || (squared == 5 && !mask(from + half) && !mask(to - half)))
                return never;
            return squared == 1 ? 5 : squared == 2 ? 7 : squared == 5 ? 11 : never;
        });
        const GeodesicMap map = geodesicDistance(seeds, mask, Metric::parse("5-7-11"), Connectivity::Eight, progress_);
        GYXEL_SAME_VALUES(map.reached, expected < 1e9);
        QVERIFY(cv::countNonZero(map.reached) > 300);
        GYXEL_SAME_VALUES(map.distances, expected.setTo(0, ~map.reached));
    }

    void noMoveJumpsAWall() {
        for (const char* metric : {"d8", "3-4", "5-7-11", "68-96-152-215-245-280-340-346-366-396-413-435-531"}) {
            for (const Connectivity connectivity : {Connectivity::Eight, Connectivity::Four}) {
                const cv::Mat mask = randomMask({60, 60}, connectivity == Connectivity::Eight ? 0.38 : 0.55, 3);
                const cv::Mat seeds = randomMask(mask.size(), 0.01, 4);
                GYXEL_SAME_VALUES(geodesicDistance(seeds, mask, Metric::parse(metric), connectivity, progress_).reached,
                                  reconstruct(seeds, mask, By::Dilation, connectivity, progress_));
            }
        }
        const std::vector<Value> inputs{Image::mask(maskOf("#../.../...")), Image::mask(maskOf("#.#/#.#/###"))};
        QCOMPARE(listed(ops_.image("geodesic_distance", inputs).pixels()), "0 0 22/5 0 18/10 11 16");
        GYXEL_REFUSES(ops_.run("geodesic_distance", inputs, "metric=squared"), "5-7-11");
    }

    void aPathTooLongForItsTypeIsRefused() {
        cv::Mat seeds = cv::Mat::zeros(1, 70000, CV_8U);
        seeds.at<std::uint8_t>(0) = 255;
        const std::vector<Value> inputs{Image::mask(seeds), Image::mask(cv::Mat(seeds.size(), CV_8U, 255))};
        QCOMPARE(sampleAt(ops_.image("geodesic_distance", inputs).pixels(), {69999, 0}), 349995.0);
        GYXEL_REFUSES(ops_.run("geodesic_distance", inputs, "metric=40000-56000"), "smaller weights");
    }

    void travelTimesAreThoseOfRelaxation() {
        const cv::Mat costs = reference::randomLevels({25, 20}, CV_8U, 12, 1);
        const cv::Mat seeds = randomMask(costs.size(), 0.01, 5);
        for (const MoveCost moveCost : {MoveCost::PerPixel, MoveCost::Difference}) {
            cv::Mat expected;
            relaxed(seeds, costs, moveCost).convertTo(expected, CV_32F);
            GYXEL_SAME_VALUES(travelTimes(seeds, Field(costs, moveCost, Connectivity::Eight), progress_), expected);
        }
    }

    void negativeAndNanCostsAreRefused() {
        const Image seeds = Image::mask(maskOf("#."));
        GYXEL_REFUSES(ops_.run("weighted_distance", {seeds, Image::grey(numbersOf("1 -2", CV_32F))}), "(1, 0) is -2");
        GYXEL_REFUSES(ops_.run("weighted_distance", {seeds, Image::grey(cv::Mat1f(1, 2, std::nanf("")))}), "NaN");
    }

    void weightedFiltersTakeTheExtremumWithinReach() {
        const cv::Mat costs = reference::randomLevels({11, 9}, CV_8U, 12, 2);
        const cv::Mat1f pixels = reference::randomLevels(costs.size(), CV_32F, 30, 3);
        for (const MoveCost moveCost : {MoveCost::PerPixel, MoveCost::Difference}) {
            const Field field(costs, moveCost, Connectivity::Eight);
            for (const double time : {0.0, 116.0, 300.0}) {
                const cv::Mat1f dilated = dilateInField(pixels, field, time, progress_);
                const cv::Mat1f eroded = erodeInField(pixels, field, time, progress_);
                for (int i = 0; i < 99; ++i) {
                    cv::Mat1b seed(costs.size(), 0);
                    seed(i / 11, i % 11) = 255;
                    double low = 0;
                    double high = 0;
                    cv::minMaxLoc(pixels, &low, &high, nullptr, nullptr, relaxed(seed, costs, moveCost) <= time);
                    QCOMPARE(dilated(i / 11, i % 11), high);
                    QCOMPARE(eroded(i / 11, i % 11), low);
                }
            }
        }
    }

    void aTallPictureIsFilteredAsItsMirrorImageIs() {
        // Only the tall one is cut into bands of rows, and a free column reaches across all of them.
        const cv::Mat pixels = reference::randomLevels({64, 2100}, CV_16U, 5000, 6);
        for (const bool hasFreeColumn : {false, true}) {
            cv::Mat costs = reference::randomLevels(pixels.size(), CV_8U, 3, 7) / 64 + 1;
            if (hasFreeColumn)
                costs.col(9) = 0;
            const auto dilated = [&](const cv::Mat& image, const cv::Mat& field) {
                return dilateInField(image, {field, MoveCost::PerPixel, Connectivity::Eight}, 5, progress_);
            };
            GYXEL_SAME_VALUES(dilated(pixels, costs), cv::Mat(dilated(pixels.t(), costs.t()).t()));
        }
    }

    void aCostlyPixelShortensTheReach() {
        // The moves along the row take 1, 1, 3 and 3.
        const std::vector<Value> inputs{Image::grey(numbersOf("4 4 9 1 6")), Image::grey(numbersOf("1 1 1 5 1"))};
        QCOMPARE(listed(ops_.image("weighted_dilate", inputs, "time=2").pixels()), "9 9 9 1 6");
        QCOMPARE(listed(ops_.image("weighted_erode", inputs, "time=3").pixels()), "4 4 1 1 1");
    }

    void theReciprocalOfThePerspectiveScaleIsLinear() {
        QCOMPARE(listed(ops_.image("perspective_scale", {Image::grey(numbersOf("0/0/0"))}, "top=6 bottom=2").pixels()),
                 "6/3/2");
    }

    void weightedOpeningsAndClosingsAreFilters() {
        const Image costs = Image::grey(reference::randomLevels({50, 40}, CV_8U, 200, 4));
        const Image image = Image::grey(reference::randomLevels(costs.size(), CV_16U, 500, 5));
        const Image opened = ops_.image("weighted_open", {image, costs}, "time=250");
        const Image closed = ops_.image("weighted_close", {image, costs}, "time=250");
        QCOMPARE(cv::countNonZero((opened.pixels() > image.pixels()) | (closed.pixels() < image.pixels())), 0);
        QVERIFY(opened != image && closed != image);
        QVERIFY(ops_.image("weighted_open", {opened, costs}, "time=250") == opened);
        QVERIFY(ops_.image("weighted_close", {closed, costs}, "time=250") == closed);
    }

    void theShortestPathGoesAroundWalls() {
        const Image start = Image::mask(maskOf("#../.../..."));
        const Image goal = Image::mask(maskOf("..#/.../..."));
        const std::vector<Value> maze{start, goal, Image::mask(maskOf("#.#/#.#/###"))};
        QCOMPARE(drawn(ops_.image("shortest_path", maze).pixels()), "#.#/#.#/.#.");
        QCOMPARE(
            drawn(ops_.image("shortest_path", {start, goal, Image::grey(numbersOf("1 0 1/1 0 1/1 1 1"))}).pixels()),
            "#.#/#.#/.#.");
        QCOMPARE(ops_.table("shortest_path", {start, goal, Image::grey(cv::Mat1b(3, 3, 5))}).column("time").text(2),
                 "10");
        QCOMPARE(ops_.table("shortest_path", maze, "connectivity=4").column("time").text(6), "6");
        QCOMPARE(
            drawn(ops_.image("shortest_path", {start, goal, Image::grey(numbersOf("1 9 1/9 1 9/9 9 9"))}).pixels()),
            "#.#/.#./...");
        QCOMPARE(ops_.table("shortest_path", {start, goal, Image::mask(maskOf("#.#/#.#/#.#"))}).rowCount(), 0U);
    }
};

GYXEL_SUITE(TravelTest)
#include "travel_test.moc"
