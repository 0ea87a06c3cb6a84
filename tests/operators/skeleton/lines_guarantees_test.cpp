#include "operators/distance/axis/medial_axis.h"
#include "operators/distance/maps/reverse_distance.h"
#include "operators/skeleton/lines/skeleton.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"
#include "tests/operators/skeleton/shapes.h"
#include "tests/reference/components.h"
#include "tests/reference/skeletons.h"

using namespace gyxel;
using namespace gyxel::skeleton;
using namespace gyxel::test;

class LinesGuaranteesTest : public QObject {
    Q_OBJECT

    static bool boundsLoss(const std::string& metric) {
        return metric == "3-4" || metric == "5-7-11" || metric == "squared";
    }

    /// The promises that a skeleton of `shape` breaks, in words.
    static QString broken(const NamedMask& shape, const std::string& spelling, double prune,
                          Border border = Border::Background) {
        Progress progress;
        const Metric metric = Metric::parse(spelling);
        const cv::Mat map = mapImageOf(shape.mask, spelling, border).pixels();
        const cv::Mat line = weightedSkeleton(map, metric, border, prune, progress);
        std::string faults;
        if (reference::topologyOf(line) != shape.topology)
            faults += " topology";
        if (reference::spareBlockPixels(line) != 0)
            faults += " thickness";
        if (cv::norm(line, map, cv::NORM_INF, nonZero(line)) != 0)
            faults += " values";
        if (spelling == "5-7-11" && !samePixels(line, weightedSkeleton(map, metric, border, prune, progress)))
            faults += " bytes";
        if (boundsLoss(spelling)) {
            const double loss = reference::deepestLoss(shape.mask, distance::reverseDistance(line, metric, progress));
            if (loss > prune + 3)
                faults += " loss " + std::to_string(loss);
        }
        const std::string label = shape.name + ", " + spelling + ", prune " + std::to_string(prune) + ":";
        return QString::fromStdString(faults.empty() ? "" : label + faults);
    }

private slots:
    void holdOnNoise() {
        for (const NamedMask& shape : noiseMasks()) {
            for (const char* metric : {"d4", "d8", "3-4", "5-7-11", "14-20-31-44", "3-5/4", "squared"}) {
                for (const double prune : {0.0, 2.0, 7.0, 1e6})
                    QCOMPARE(broken(shape, metric, prune), "");
                QCOMPARE(broken(shape, metric, 2, Border::Ignore), "");
            }
        }
    }

    void theLossesOfSpursDoNotAddUp() {
        const NamedMask molar{"molar", maskOf("#####....##/#####..####/###########/###########/.##########/"
                                              "..#####.###/.###.....##/.###......./####....###/.###...####")};
        for (const char* metric : {"3-4", "5-7-11", "squared"})
            QCOMPARE(broken(molar, metric, 0), "");
        Progress progress;
        const Metric metric = Metric::parse("squared");
        const cv::Mat unpruned = skeletonImageOf(molar.mask, "squared", 0).pixels();
        const cv::Mat line = beautifySkeleton(unpruned, {}, metric, 1, progress);
        QVERIFY(cv::countNonZero(line) < cv::countNonZero(unpruned));
        QVERIFY(reference::deepestLoss(molar.mask, distance::reverseDistance(line, metric, progress)) <= 3);
    }

    void holdOnThePublicMasks() {
        GYXEL_NEEDS_DATA();
        QCOMPARE(publicMasks().size(), 70 + 25 + 6 + 7 + 2 * 10);
        for (const NamedMask& shape : publicMasks()) {
            for (const char* metric : {"d4", "d8", "3-4", "5-7-11", "squared"})
                QCOMPARE(broken(shape, metric, 2), "");
            QCOMPARE(broken(shape, "5-7-11", 0), "");
            QCOMPARE(broken(shape, "3-4", 40), "");
        }
    }

    void pruningTheSilhouettesAgainTakesNextToNothing() {
        GYXEL_NEEDS_DATA();
        Progress progress;
        const Metric metric = Metric::parse("5-7-11");
        int once = 0;
        int twice = 0;
        for (const NamedMask& shape : publicMasks()) {
            if (!shape.name.starts_with("mpeg7"))
                continue;
            const cv::Mat line = medialLine(mapImageOf(shape.mask).pixels(), metric, Border::Background, progress);
            const cv::Mat pruned = pruneSkeleton(reduceLine(line, progress), metric, 2, progress);
            once += cv::countNonZero(pruned);
            twice += cv::countNonZero(pruneSkeleton(pruned, metric, 2, progress));
        }
        QVERIFY2(once - twice < once / 1000, (std::to_string(once) + ", then " + std::to_string(twice)).c_str());
    }

    void everyFourByFourPatternKeepsItsTopology() {
        cv::Mat1b patterns(5 * 256, 5 * 256, std::uint8_t{0});
        for (int pattern = 0; pattern < 65536; ++pattern) {
            for (int bit = 0; bit < 16; ++bit)
                patterns(pattern / 256 * 5 + bit / 4, pattern % 256 * 5 + bit % 4) = (pattern >> bit & 1) * 255;
        }
        std::vector<cv::Mat> lines;
        for (const char* metric : {"d4", "d8", "3-4", "5-7-11", "squared"})
            lines.push_back(nonZero(skeletonImageOf(patterns, metric).pixels()));
        for (int pattern = 0; pattern < 65536; ++pattern) {
            const cv::Rect cell(pattern % 256 * 5, pattern / 256 * 5, 4, 4);
            const reference::Topology expected = reference::topologyOf(patterns(cell));
            for (std::size_t i = 0; i < lines.size(); ++i) {
                if (i == 0 || !samePixels(lines[i](cell), lines[i - 1](cell)))
                    QVERIFY2(reference::topologyOf(lines[i](cell)) == expected, std::to_string(pattern).c_str());
            }
        }
    }

    void theMedialLineHoldsTheAxisAndRestoresTheShape() {
        Progress progress;
        for (const NamedMask& shape : noiseMasks()) {
            for (const char* spelling : {"d4", "d8", "3-4", "5-7-11", "62-88-139-196-224", "squared"}) {
                const Metric metric = Metric::parse(spelling);
                const cv::Mat map = mapImageOf(shape.mask, spelling).pixels();
                const cv::Mat line = medialLine(map, metric, Border::Background, progress);
                QVERIFY2(reference::topologyOf(line) == shape.topology, spelling);
                QCOMPARE(cv::countNonZero(distance::medialAxis(map, metric, Border::Background, progress) > line), 0);
                GYXEL_SAME_VALUES(nonZero(distance::reverseDistance(line, metric, progress)), shape.mask);
            }
        }
    }

    void aRodHasTwoEndsAtEveryAngle() {
        cv::RNG random(5);
        std::string faults;
        for (int width = 1; width <= 25; ++width) {
            for (int degrees = 0; degrees < 180; ++degrees) {
                const cv::Point2d shift(random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5));
                const cv::Mat rod = reference::rodMask(70, width, degrees, degrees % 2 == 0 ? shift : cv::Point2d());
                for (const char* metric : {"d4", "d8", "3-4", "5-7-11", "squared"}) {
                    if (reference::endsOf(skeletonImageOf(rod, metric).pixels()) != 2)
                        faults += metric + (" " + std::to_string(width)) + " at " + std::to_string(degrees) + "; ";
                }
            }
        }
        QVERIFY2(faults.empty(), faults.c_str());
    }

    void aSquareCutBarHasTwoEndsAsFarAsTheLossAllows() {
        cv::RNG random(6);
        std::string faults;
        for (int width = 2; width <= 25; ++width) {
            for (int degrees = width % 3; degrees < 180; degrees += 3) {
                const cv::Point2d shift(random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5));
                const NamedMask bar{"bar", reference::barMask(70, width, degrees, shift)};
                for (const char* metric : {"d4", "d8", "3-4", "5-7-11", "squared"}) {
                    if (width > 18)
                        faults += boundsLoss(metric) ? broken(bar, metric, 2).toStdString() : "";
                    else if (reference::endsOf(skeletonImageOf(bar.mask, metric).pixels()) != 2)
                        faults += metric + (" " + std::to_string(width)) + " at " + std::to_string(degrees) + "; ";
                }
            }
        }
        QVERIFY2(faults.empty(), faults.c_str());
    }

    void squaresAndNotchedEndsKeepTheirCorners() {
        const auto endsOf = [](const cv::Mat& mask, double prune = 2) {
            return reference::endsOf(skeletonImageOf(mask, "5-7-11", prune).pixels());
        };
        cv::Mat1b bar(19, 80, 255);
        QCOMPARE(endsOf(bar), 2);
        QCOMPARE(endsOf(bar, 0), 4);
        QCOMPARE(endsOf(bar.colRange(0, 19)), 4);
        for (int x = 0; x < 7; ++x)
            bar.col(x).rowRange(2 + x, 17 - x) = 0;
        QCOMPARE(endsOf(bar), 3);
    }

    void theBytesDependOnNeitherRunNorThreadsNorInstructions() {
        const cv::Mat mask = blobMask({333, 600}, 5, 1);
        for (const char* metric : {"5-7-11", "squared"}) {
            const Image first = skeletonImageOf(mask, metric);
            for (int run = 0; run < 20; ++run) {
                const WithThreads threads(1 + run % 2);
                QVERIFY(skeletonImageOf(mask, metric) == first);
            }
            forEachVectorTarget([&](const char* target) { QVERIFY2(skeletonImageOf(mask, metric) == first, target); });
        }
    }
};

GYXEL_SUITE(LinesGuaranteesTest)
#include "lines_guarantees_test.moc"
