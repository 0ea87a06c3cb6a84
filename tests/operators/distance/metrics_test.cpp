#include "core/values/pixels.h"
#include "operators/distance/metrics/ball.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/metrics/distance_formula.h"
#include "tests/operators/distance/samples.h"

using namespace gyxel;
using namespace gyxel::distance;
using namespace gyxel::test;

class MetricsTest : public QObject {
    Q_OBJECT

    Operators ops_{distance::declareOperators};

private slots:
    void spellingsAreCanonical() {
        for (const auto& [given, canonical] :
             std::vector<std::pair<const char*, const char*>>{{" D4 ", "d4"},
                                                              {"5 - 7 - 011-0-0", "5-7-11"},
                                                              {"5-7-11/5-11", "5-7-11"},
                                                              {"3-5-0/4-0", "3-5/4"},
                                                              {"5-7-11/5", "5-7-11/5"},
                                                              {"octagonal", "oct-4-8"},
                                                              {"oct-8-8", "d8"},
                                                              {"3-4-0-10", "3-4-0-10"}}) {
            QCOMPARE(Metric::parse(given).text(), canonical);
            QCOMPARE(Metric::parse(canonical).text(), canonical);
        }
        for (const char* wrong : {"", "8", "0-1", "3-4.5", "3--4", "-3-4", "3-70000", "3-4/", "3-4/0", "3-4/3/3",
                                  "oct-", "oct-4-6", "1-1-2-3-3-4-4-5-5-5-6-5-6-7"})
            GYXEL_REFUSES(Metric::parse(wrong), "is no metric");
        QCOMPARE(Metric::parse("5-7-11").length(11), 2.2);
        QCOMPARE(Metric::parse("10-22-28/20-41").weight(1, 2), 41);
    }

    void theDirectFormulaEqualsTheCheapestPath() {
        std::vector<Metric> metrics = allMetrics();
        for (int seed = 0; seed < 40; seed += 2)
            metrics.push_back(randomChamfer(seed));
        for (const Metric& metric : metrics) {
            const DistanceFormula ruler(metric);
            const cv::Mat1i& costs = costsOf(metric);
            cv::Mat1i direct(costs.size());
            for (int y = 0; y < costs.rows; ++y) {
                for (int x = 0; x < costs.cols; ++x)
                    direct(y, x) = static_cast<int>(ruler.raw(y % 2 == 0 ? x : -x, x % 2 == 0 ? y : -y));
            }
            GYXEL_SAME_FOR(metric.text(), direct, costs);
        }
        QCOMPARE(DistanceFormula(Metric::parse("squared")).raw(69999, 0), 4899860001);
        QCOMPARE(DistanceFormula(Metric::parse("euclidean"), {1.5, 2}).value(2, -2), 5.0);
    }

    void aNormIsAMaskWhoseCostsAreHomogeneous() {
        for (int seed = 0; seed < 80; ++seed) {
            const Metric metric = randomChamfer(seed);
            const cv::Mat1i costs = reference::moveCosts(metric, 42);
            bool homogeneous = true;
            for (int i = 0; i < 49 * 6; ++i) {
                const int times = 2 + i / 49;
                homogeneous =
                    homogeneous && costs(times * (i % 7), times * (i / 7 % 7)) == times * costs(i % 7, i / 7 % 7);
            }
            QVERIFY2(homogeneous == normProblem(metric).empty(), metric.text().c_str());
        }
    }

    void ballsHoldThePixelsUpToTheirRadius() {
        QCOMPARE(drawn(ballMask(Metric::parse("d4"), 2)), ".#./###/.#.");
        QCOMPARE(ballValue(Metric::parse("5-7-11"), 2.2), 12);
        QCOMPARE(listed(ops_.image("ball", {}, "radius=2 distances=to_centre").pixels()),
                 "0 0 10 0 0/0 7 5 7 0/10 5 0 5 10/0 7 5 7 0/0 0 10 0 0");
        QCOMPARE(listed(ops_.image("ball", {}, "radius=1 metric=d8").pixels()), "1 1 1/1 2 1/1 1 1");
        QCOMPARE(cv::countNonZero(ops_.image("ball", {}, "metric=14-20-31-44 value=351").pixels()), 1953);
        GYXEL_SAME_VALUES(nonZero(ops_.image("ball", {}, "metric=euclidean radius=21").pixels()),
                          discMask({43, 43}, {21, 21}, 21));
        QCOMPARE(ops_.image("ball", {}, "metric=3-7/6 radius=4").size(), cv::Size(9, 5));
        GYXEL_REFUSES(ops_.run("ball", {}, "value=2000000000"), "smaller");
    }
};

GYXEL_SUITE(MetricsTest)
#include "metrics_test.moc"
