#include "core/values/pixels.h"
#include "operators/distance/axis/medial_axis.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/maps/reverse_distance.h"
#include "operators/distance/metrics/ball.h"
#include "operators/distance/metrics/conditions.h"
#include "tests/operators/distance/samples.h"

using namespace gyxel;
using namespace gyxel::distance;
using namespace gyxel::test;

class AxisTest : public QObject {
    Q_OBJECT

    Operators ops_{distance::declareOperators};
    Progress progress_;

    cv::Mat axisOf(const cv::Mat& mask, const Metric& metric, Border border = Border::Background) {
        return medialAxis(distanceMap(mask, metric, border, progress_), metric, border, progress_);
    }

private slots:
    void equalsItsDefinitionOnEveryTarget() {
        for (const Metric& metric : norms()) {
            for (const cv::Mat& mask : sampleMasks()) {
                for (const Border border : {Border::Background, Border::Ignore}) {
                    if (border == Border::Ignore && std::max(mask.rows, mask.cols) > 70)
                        continue;
                    const cv::Mat map = distanceMap(mask, metric, border, progress_);
                    const cv::Mat1i wide = map;
                    const cv::Mat expected = reference::maximalBalls(wide, costsOf(metric));
                    forEachVectorTarget([&](const char* target) {
                        const std::string label = metric.text() + " " + target;
                        GYXEL_SAME_FOR(label, medialAxis(map, metric, border, progress_), expected);
                        GYXEL_SAME_FOR(label, medialAxis(wide, metric, border, progress_), expected);
                    });
                }
            }
        }
    }

    void equalsItsDefinitionForRandomNorms() {
        int checked = 0;
        for (int seed = 0; seed < 60; ++seed) {
            const Metric metric = randomChamfer(seed);
            if (!normProblem(metric).empty())
                continue;
            const cv::Mat mask = discMask({44, 44}, {21.3, 20.6}, 19 + seed % 9) & randomMask({44, 44}, 0.999, seed);
            const Border border = seed % 4 == 0 ? Border::Ignore : Border::Background;
            GYXEL_SAME_FOR(metric.text(), axisOf(mask, metric, border),
                           reference::maximalBalls(distanceMap(mask, metric, border, progress_),
                                                   reference::moveCosts(metric, 130)));
            ++checked;
        }
        QVERIFY(checked >= 30);
    }

    void theAxisOfEveryBallIsItsCentre() {
        for (const Metric& metric : norms()) {
            const std::int64_t last = ballValue(metric, 45);
            for (std::int64_t value = 1; value < last; value += 1 + last / 400)
                QVERIFY2(cv::countNonZero(axisOf(ballMask(metric, value), metric)) == 1,
                         (metric.text() + " " + std::to_string(value)).c_str());
        }
    }

    void thielsCounterExampleLeavesTheCentreAlone() {
        const Metric metric = Metric::parse("14-20-31-44");
        const cv::Mat ball = ballMask(metric, 351);
        QCOMPARE(cv::countNonZero(ball), 1953);
        QCOMPARE(sampleAt(distanceMap(ball, metric, Border::Background, progress_), {25 + 4, 25 + 2}), 291);
        const cv::Mat axis = axisOf(ball, metric);
        QCOMPARE(cv::countNonZero(axis), 1);
        QVERIFY(sampleAt(axis, {25, 25}) >= 351);
    }

    void aBallOfRadius1000HasOneCentre() {
        for (const char* text : {"5-7-11", "14-20-31-44", fullMask, "squared"}) {
            const Metric metric = Metric::parse(text);
            QCOMPARE(cv::countNonZero(axisOf(ballMask(metric, ballValue(metric, 1000)), metric)), 1);
        }
    }

    void restoresTheShape() {
        const Image mask = Image::mask(blobMask({300, 260}, 9, 5)).withCalibration({0.31, 0.31, "µm"});
        for (const char* arguments : {"metric=5-7-11", "metric=squared", "metric=euclidean",
                                      "metric=3-5/4 border=ignore", "metric=euclidean border=ignore"}) {
            const Image axis = ops_.image("medial_axis", {ops_.image("distance", {mask}, arguments)});
            QCOMPARE(axis.rule()->support, Support::Axis);
            GYXEL_SAME_FOR(arguments, nonZero(ops_.image("reverse_distance", {axis}).pixels()), mask.pixels());
        }
        GYXEL_SAME_VALUES(nonZero(ops_.image("medial_axis", {ops_.image("euclidean_distance", {mask})}).pixels()),
                          nonZero(axisOf(mask.pixels(), Metric::parse("squared"))));
    }

    void takesACroppedOrAlteredMapExactlyIfItIsStillTrue() {
        const cv::Mat mask = blobMask({90, 40}, 3, 8);
        cv::RNG random(9);
        int taken = 0;
        for (const Metric& metric : norms()) {
            for (int trial = 0; trial < 16; ++trial) {
                const Border border = trial % 2 == 0 ? Border::Background : Border::Ignore;
                cv::Mat map = distanceMap(mask, metric, border, progress_);
                if (trial % 3 == 0)
                    map.convertTo(map, CV_32S);
                const int x = random.uniform(0, 90);
                const int y = random.uniform(0, 40);
                if (trial % 4 < 2)
                    map = map(cv::Rect(x / 30, y / 10, 90 - x / 30, 30));
                else
                    map(cv::Rect(x, y, 1, 1)).setTo(std::max(sampleAt(map, {x, y}) + (trial % 8 < 4 ? 1 : -1), 0.0));
                const bool isTrue =
                    firstDifference(map, reference::distances(nonZero(map), costsOf(metric), border)).empty();
                taken += isTrue ? 1 : 0;
                forEachVectorTarget([&](const char*) {
                    if (isTrue)
                        GYXEL_SAME_VALUES(medialAxis(map, metric, border, progress_),
                                          axisOf(nonZero(map), metric, border));
                    else
                        GYXEL_REFUSES(medialAxis(map, metric, border, progress_), "run distance");
                });
            }
        }
        QVERIFY(taken > 0);
    }

    void refusesWhatItCannotDoExactly() {
        const Image mask = Image::mask(blobMask({30, 30}, 5, 1));
        const auto axisUnder = [&](const Image& image, const char* arguments) {
            return ops_.image("medial_axis", {ops_.image("distance", {image}, arguments)});
        };
        GYXEL_REFUSES(axisUnder(mask, "metric=12-17-0-38"), "leaves out the point (2, 1)");
        GYXEL_REFUSES(axisUnder(mask, "metric=oct-4-8"), "not a norm");
        GYXEL_REFUSES(axisUnder(mask.withCalibration({1, 2, "mm"}), "metric=euclidean"), "oblong");
        GYXEL_REFUSES(ops_.run("medial_axis", {axisUnder(mask, "")}), "not a whole distance map");
        const Image stale = Image::distance(numbersOf("4 4", CV_32S), {Metric::parse("squared")});
        GYXEL_REFUSES(ops_.run("medial_axis", {stale}), "run distance");
    }

    void noBallOfTheMinimalAxisIsRedundant() {
        const Image mask = Image::mask(blobMask({44, 36}, 3, 11));
        for (const char* arguments : {"metric=d4", "metric=d8", "metric=5-7-11", "metric=3-5/4", "metric=squared",
                                      "metric=euclidean", "metric=14-20-31-44 border=ignore"}) {
            const Image map = ops_.image("distance", {mask}, arguments);
            const Image axis = ops_.image("medial_axis", {map});
            const Image minimal = ops_.image("minimal_axis", {axis});
            QVERIFY(ops_.image("minimal_axis", {map}) == minimal);
            GYXEL_SAME_FOR(arguments, nonZero(ops_.image("reverse_distance", {minimal}).pixels()), mask.pixels());
            std::vector<cv::Point> centres;
            cv::findNonZero(minimal.pixels(), centres);
            for (const cv::Point centre : centres) {
                QCOMPARE(sampleAt(minimal.pixels(), centre), sampleAt(axis.pixels(), centre));
                cv::Mat fewer = minimal.pixels().clone();
                fewer(cv::Rect(centre, cv::Size(1, 1))).setTo(0);
                QVERIFY(cv::countNonZero(ops_.image("reverse_distance", {minimal.withPixels(fewer)}).pixels()) <
                        cv::countNonZero(mask.pixels()));
            }
        }
    }
};

GYXEL_SUITE(AxisTest)
#include "axis_test.moc"
