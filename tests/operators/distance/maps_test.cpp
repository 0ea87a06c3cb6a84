#include "core/values/pixels.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/maps/euclidean.h"
#include "operators/distance/maps/reverse_distance.h"
#include "tests/operators/distance/samples.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::distance;
using namespace gyxel::test;

class MapsTest : public QObject {
    Q_OBJECT

    Operators ops_{distance::declareOperators};
    Progress progress_;

    static Image lineWithBackgroundAtTheStart(cv::Size size) {
        cv::Mat1b line(size, 255);
        line(0, 0) = 0;
        return Image::mask(line);
    }

private slots:
    void equalsExhaustiveSearchOnEveryTarget() {
        for (const Metric& metric : allMetrics()) {
            for (const cv::Mat& mask : sampleMasks()) {
                for (const Border border : {Border::Background, Border::Ignore}) {
                    const cv::Mat expected = reference::distances(mask, costsOf(metric), border);
                    forEachVectorTarget([&](const char* target) {
                        GYXEL_SAME_FOR(metric.text() + " " + target, distanceMap(mask, metric, border, progress_),
                                       expected);
                    });
                }
            }
        }
    }

    void equalsExhaustiveSearchOnEveryShortRow() {
        const Metric metric = Metric::parse("5-7-11");
        for (const int width : {1, 2, 3, 7, 67}) {
            const int varied = std::min(width, 7);
            for (int pattern = 0; pattern + 1 < 1 << varied; ++pattern) {
                cv::Mat1b row(1, width, 255);
                for (int i = 0; i < varied; ++i)
                    row(0, width - 1 - i) = (pattern >> i & 1) != 0 ? 255 : 0;
                const cv::Mat expected = reference::distances(row, costsOf(metric), Border::Ignore);
                forEachVectorTarget([&](const char* target) {
                    GYXEL_SAME_FOR(target, distanceMap(row, metric, Border::Ignore, progress_), expected);
                });
            }
        }
    }

    void equalsExhaustiveSearchForRandomWeights() {
        for (int seed = 0; seed < 60; ++seed) {
            const Metric metric = randomChamfer(seed);
            const cv::Mat mask = randomMask({40, seed % 4 == 0 ? 2 : 30}, 0.995, seed);
            mask.row(0).col(seed % 40) = 0;
            const Border border = seed % 5 == 0 ? Border::Background : Border::Ignore;
            GYXEL_SAME_FOR(metric.text(), distanceMap(mask, metric, border, progress_),
                           reference::distances(mask, reference::moveCosts(metric, 44), border));
        }
    }

    void euclideanLengthsAreExactOnOblongPixels() {
        for (const cv::Size2d pixel : {cv::Size2d(1, 1), {0.31, 0.31}, {0.5, 1.7}, {3, 0.1}}) {
            for (const cv::Mat& mask : sampleMasks()) {
                for (const Border border : {Border::Background, Border::Ignore}) {
                    const cv::Mat1d expected = reference::lengths(mask, border, pixel);
                    cv::Mat rounded;
                    expected.convertTo(rounded, CV_32F);
                    forEachVectorTarget([&](const char* target) {
                        GYXEL_SAME_FOR(target, euclideanMap(mask, border, pixel, progress_), rounded);
                        const auto [dx, dy] = nearestBackground(mask, border, pixel, progress_);
                        for (int i = 0; i < mask.rows * mask.cols; ++i) {
                            const cv::Point at(i % mask.cols, i / mask.cols);
                            const cv::Point move(dx.at<int>(at), dy.at<int>(at));
                            QVERIFY(cv::Rect({}, mask.size()).contains(at + move) ? mask.at<uchar>(at + move) == 0
                                                                                  : border == Border::Background);
                            QVERIFY(std::abs(std::hypot(move.x * pixel.width, move.y * pixel.height) - expected(at)) <
                                    1e-9);
                        }
                    });
                }
            }
        }
    }

    void largeImagesAgreeWithOpenCvOnAnyNumberOfThreads() {
        const cv::Mat mask = blobMask({700, 900}, 20, 7);
        cv::Mat precise;
        cv::Mat cityBlock;
        cv::distanceTransform(mask, precise, cv::DIST_L2, cv::DIST_MASK_PRECISE);
        cv::distanceTransform(mask, cityBlock, cv::DIST_L1, 3);
        for (const int threads : {1, 2}) {
            const WithThreads scope(threads);
            QVERIFY(cv::norm(euclideanMap(mask, Border::Ignore, {1, 1}, progress_), precise, cv::NORM_INF) < 1e-3);
            GYXEL_SAME_VALUES(distanceMap(mask, Metric::parse("d4"), Border::Ignore, progress_), cityBlock);
        }
    }

    void reverseEqualsExhaustiveSearchOnEveryTarget() {
        for (const Metric& metric : allMetrics()) {
            int seed = 0;
            for (const cv::Mat& mask : sampleMasks()) {
                cv::Mat1i weights(mask.size());
                const int maxWeight = costsOf(metric)(3, ++seed % 3 == 0 ? 70 : 9);
                cv::RNG(seed).fill(weights, cv::RNG::UNIFORM, 1, maxWeight);
                weights.setTo(0, randomMask(mask.size(), 0.97, seed));
                const cv::Mat expected = reference::balls(weights, costsOf(metric));
                cv::Mat given;
                weights.convertTo(given, maxWeight < 65536 && seed % 2 == 0 ? CV_16U : CV_32S);
                forEachVectorTarget([&](const char* target) {
                    GYXEL_SAME_FOR(metric.text() + " " + target, reverseDistance(given, metric, progress_), expected);
                });
            }
        }
    }

    void squaredBallsAreExactAcrossBands() {
        const Metric metric = Metric::parse("squared");
        cv::Mat1i weights(150, 277);
        cv::RNG(1).fill(weights, cv::RNG::UNIFORM, 1, 3000);
        weights.setTo(0, randomMask(weights.size(), 0.998, 2));
        const cv::Mat given = weights.clone();
        GYXEL_SAME_VALUES(reverseDistance(given, metric, progress_), reference::balls(weights, costsOf(metric)));
        GYXEL_SAME_VALUES(given, weights);
    }

    void reverseTakesAnyWeightThatIsARadius() {
        const auto reverse = [&](const char* weights, int type, const char* arguments) {
            return listed(ops_.image("reverse_distance", {Image::grey(numbersOf(weights, type))}, arguments).pixels());
        };
        QCOMPARE(reverse("0 0 2.5 0 0 0", CV_32F, "metric=d4"), "1 2 3 2 1 0");
        QCOMPARE(reverse("0 65535", CV_16U, "metric=3-4"), "65532 65535");
        QCOMPARE(reverse("2147483647 0 0", CV_32S, "metric=squared"), "2147483647 2147483646 2147483643");
        QCOMPARE(reverse("2147483647 0 5", CV_32S, "metric=oct-4-8"), "2147483647 2147483646 2147483645");
        GYXEL_REFUSES(reverse("0 -1", CV_32S, "metric=d4"), "is not a valid radius");
        GYXEL_REFUSES(reverse("0 1", CV_8U, ""), "name one");
        GYXEL_REFUSES(reverse("0 3000", CV_16U, "metric=euclidean"), "metric=squared");
        GYXEL_REFUSES(reverseDistance(cv::Mat1f(1, 2, std::nanf("")), Metric::parse("d8"), progress_), "NaN");
    }

    void aFullMaskNeedsItsBorder() {
        const Image full = Image::mask(maskOf("###/###/###"));
        const Image map = ops_.image("distance", {full}, "metric=d8");
        QCOMPARE(listed(map.pixels()), "1 1 1/1 2 1/1 1 1");
        QVERIFY((map.rule() == DistanceRule{Metric::parse("d8"), Border::Background, Support::Map}));
        for (const Metric& metric : allMetrics())
            GYXEL_REFUSES(ops_.run("distance", {full}, "border=ignore metric=" + metric.text()), "no background");
        GYXEL_REFUSES(ops_.run("euclidean_distance", {full}, "border=ignore"), "no background");
    }

    void stripesStayExactToTheLastColumn() {
        cv::Mat stripes;
        cv::repeat(numbersOf("0 1"), 4, 2500, stripes);
        GYXEL_SAME_VALUES(ops_.image("euclidean_distance", {Image::grey(stripes)}, "border=ignore").pixels(), stripes);
    }

    void theTypeWidensBeforeAValueOverflows() {
        for (const cv::Size size : {cv::Size(70000, 1), cv::Size(1, 70000)}) {
            const Image line = lineWithBackgroundAtTheStart(size);
            const cv::Point last(size.width - 1, size.height - 1);
            QCOMPARE(sampleAt(ops_.image("distance", {line}, "border=ignore").pixels(), last), 349995);
            QCOMPARE(sampleAt(ops_.image("distance", {line}, "border=ignore metric=oct-4-8").pixels(), last), 69999);
            QCOMPARE(sampleAt(ops_.image("euclidean_distance", {line}, "border=ignore").pixels(), last), 69999);
            GYXEL_REFUSES(ops_.run("distance", {line}, "border=ignore metric=squared"), "32 bits");
            GYXEL_REFUSES(ops_.run("distance", {line}, "border=ignore metric=40000-56569"), "32 bits");
        }
        for (const int width : {13107, 13108, 13109, 26000}) {
            const Image line = lineWithBackgroundAtTheStart({width, 1});
            QCOMPARE(sampleAt(ops_.image("distance", {line}, "border=ignore").pixels(), {width - 1, 0}),
                     5 * (width - 1));
            QCOMPARE(sampleAt(ops_.image("distance", {line}, "border=ignore metric=squared").pixels(), {width - 1, 0}),
                     (width - 1) * (width - 1));
        }
    }

    void aMaskThatIsNotADistanceIsRefusedWithItsInequality() {
        const Image mask = Image::mask(maskOf("#."));
        GYXEL_REFUSES(ops_.run("distance", {mask}, "metric=5-7-9"), "2a ≤ c (10 > 9)");
        GYXEL_REFUSES(ops_.run("distance", {mask}, "metric=2-3-4"), "3b ≤ 2c (9 > 8)");
        GYXEL_REFUSES(ops_.run("distance", {mask}, "metric=3-8/4"), "b ≤ a + A (8 > 7)");
        GYXEL_REFUSES(ops_.run("distance", {mask}, "metric=oct-8-4"), "triangle inequality");
    }

    void lengthsComeInCalibratedUnits() {
        const Image mask = Image::mask(maskOf(".##/###"));
        const auto lengthAtTwoOne = [&](const Calibration& calibration, const std::string& metric) {
            const Image map =
                ops_.image("distance", {mask.withCalibration(calibration)}, "border=ignore metric=" + metric);
            return static_cast<float>(sampleAt(ops_.image("distance_length", {map}).pixels(), {2, 1}));
        };
        QCOMPARE(lengthAtTwoOne({}, "5-7-11"), 2.2F);
        QCOMPARE(lengthAtTwoOne({0.5, 0.5, "µm"}, "5-7-11"), 1.1F);
        QCOMPARE(lengthAtTwoOne({0.5, 0.5, "µm"}, "squared"), std::sqrt(1.25F));
        QCOMPARE(lengthAtTwoOne({1.5, 4, "µm"}, "euclidean"), 5.0F);
        QCOMPARE(lengthAtTwoOne({3, 4, "µm"}, "3-5/4"), 8.0F);
        GYXEL_REFUSES(lengthAtTwoOne({1, 2, "µm"}, "5-7-11"), "metric=euclidean");
    }

    void danielssonEndsOnTheBackgroundAndIsNearlyExact() {
        for (const cv::Mat& mask : sampleMasks()) {
            for (const Border border : {Border::Background, Border::Ignore}) {
                const cv::Mat1d exact = reference::lengths(mask, border, {1, 1});
                for (const std::string method : {"exact", "danielsson"}) {
                    const auto moves = ops_.run("nearest_background", {Image::mask(mask)},
                                                "method=" + method + " border=" + std::string(name(border)));
                    const cv::Mat1i dx = std::get<Image>(moves[0]).pixels();
                    const cv::Mat1i dy = std::get<Image>(moves[1]).pixels();
                    for (auto at = exact.begin(); at != exact.end(); ++at) {
                        const cv::Point move(dx(at.pos()), dy(at.pos()));
                        const cv::Point end = at.pos() + move;
                        QVERIFY(cv::Rect({}, mask.size()).contains(end) ? mask.at<uchar>(end) == 0
                                                                        : border == Border::Background);
                        QVERIFY(cv::norm(move) - *at < (method == "exact" ? 1e-9 : 0.1));
                    }
                }
            }
        }
    }

    void aFrameIntervalIsNotAPixelSize() {
        const Image mask = Image::mask(maskOf(".#")).withCalibration({.frameInterval = 2});
        const Image map = ops_.image("distance", {mask}, "metric=3-5/4");
        QCOMPARE(listed(ops_.image("distance_length", {map}).pixels()), "0 1");
    }
};

GYXEL_SUITE(MapsTest)
#include "maps_test.moc"
