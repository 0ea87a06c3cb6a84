#include "core/values/pixels.h"
#include "tests/operators/distance/samples.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::distance;
using namespace gyxel::test;

class ApplicationsTest : public QObject {
    Q_OBJECT

    Operators ops_{distance::declareOperators};

private slots:

    void voronoiGivesANearestLabel() {
        cv::Mat1i seeds(31, 40);
        cv::RNG(5).fill(seeds, cv::RNG::UNIFORM, 1, 7);
        seeds.setTo(0, randomMask(seeds.size(), 0.985, 6));
        seeds(cv::Rect(5, 20, 12, 2)).setTo(7);
        for (const Metric& metric : allMetrics()) {
            const cv::Mat1i zones = ops_.image("voronoi", {Image::labels(seeds)}, "metric=" + metric.text()).pixels();
            const cv::Mat nearest = reference::distances(seeds == 0, costsOf(metric), Border::Ignore);
            QCOMPARE(cv::countNonZero(zones), 31 * 40);
            for (int label = 1; label <= 7; ++label) {
                const cv::Mat isNearest =
                    reference::distances(seeds != label, costsOf(metric), Border::Ignore) == nearest;
                QVERIFY2(cv::countNonZero((zones == label) & ~isNearest) == 0, metric.text().c_str());
                if (metric.family() == Metric::Family::Chamfer)
                    QVERIFY2(cv::countNonZero((zones > label) & isNearest) == 0, metric.text().c_str());
            }
        }
    }

    void voronoiLabelsAMaskFirst() {
        QCOMPARE(listed(ops_.image("voronoi", {Image::mask(maskOf("....#/#...."))}).pixels()), "2 2 1 1 1/2 2 2 1 1");
        QCOMPARE(listed(ops_.image("voronoi", {Image::mask(maskOf(".."))}).pixels()), "0 0");
        QCOMPARE(listed(ops_.image("voronoi", {Image::mask(maskOf("#"))}).pixels()), "1");
    }

    void matchScoresAreMeanDistances() {
        const cv::Mat edges = randomMask({40, 30}, 0.02, 1);
        for (const cv::Size size : {cv::Size(3, 2), cv::Size(14, 13)}) {
            const cv::Mat pattern = randomMask(size, 0.6, 2);
            std::vector<cv::Point> points;
            cv::findNonZero(pattern, points);
            cv::Mat between;
            cv::copyMakeBorder(~edges, between, 7, 7, 7, 7, cv::BORDER_CONSTANT, 255);
            for (const char* text : {"5-7-11", "squared", "euclidean"}) {
                const Metric metric = Metric::parse(text);
                const cv::Mat1d map = metric.family() == Metric::Family::Euclidean
                                          ? reference::lengths(between, Border::Ignore, {1, 1})
                                          : cv::Mat1d(reference::distances(between, costsOf(metric), Border::Ignore));
                cv::Mat1d sums(edges.size(), 0.0);
                for (const cv::Point point : points)
                    sums += map(cv::Rect(point + cv::Point(7 - size.width / 2, 7 - size.height / 2), edges.size()));
                const cv::Mat1f scores =
                    ops_.image("chamfer_match", {Image::mask(edges), Image::mask(pattern)}, "metric=" + metric.text())
                        .pixels();
                for (auto at = sums.begin(); at != sums.end(); ++at)
                    QVERIFY(std::abs(scores(at.pos()) - metric.length(*at / static_cast<double>(points.size()))) <
                            2e-4);
            }
        }
    }

    void matchFindsEachCopyOfTheTemplate() {
        cv::Mat ring = cv::Mat::zeros(21, 21, CV_8U);
        cv::circle(ring, {10, 10}, 9, 255);
        cv::Mat edges = randomMask({120, 90}, 0.003, 3);
        edges(cv::Rect(70, 12, 21, 21)).setTo(255, ring);
        edges(cv::Rect(15, 50, 21, 21)).setTo(255, ring);
        const Image scene = Image::mask(edges).withCalibration({0.5, 0.5, "mm"});
        const Table found = ops_.table("chamfer_match", {scene, Image::mask(ring)}, "count=3");
        const auto row = [&](int i) {
            return found.column("x").text(i) + " " + found.column("y").text(i) + " " + found.column("score").text(i);
        };
        QCOMPARE(row(0), "40 11 0");
        QCOMPARE(row(1), "12.5 30 0");
        QVERIFY(found.column("score").number(2) > 1);
        QCOMPARE(found.column("unit").text(2), "mm");
        GYXEL_REFUSES(ops_.run("chamfer_match", {Image::mask(ring), scene}), "swap the inputs");
        GYXEL_REFUSES(ops_.run("chamfer_match", {scene, Image::mask(maskOf("."))}), "template is empty");
    }

    void oneTemplateIsMatchedInEveryPageOfAHyperstack() {
        const Axes axes{{"a", "b"}, 1, 2};
        const Calibration calibration{0.5, 0.5, "mm", 3, 10};
        const Image edges = Image(Kind::Mask, {maskOf("#..."), maskOf(".#.."), maskOf("..#."), maskOf("...#")})
                                .withAxes(axes)
                                .withCalibration(calibration);
        const auto values = ops_.run("chamfer_match", {edges, Image::mask(maskOf("#"))}, "count=1");
        QVERIFY(std::get<Image>(values[0]).axes() == axes);
        QVERIFY(std::get<Image>(values[0]).calibration() == calibration);
        const Column* x = std::get<Table>(values[1]).find(ColumnRole::X);
        QVERIFY((x && *x == Column{"x", Column::Reals{0, 0.5, 1, 1.5}}));
        QCOMPARE(x->unit, "mm");
    }
};

GYXEL_SUITE(ApplicationsTest)
#include "applications_test.moc"
