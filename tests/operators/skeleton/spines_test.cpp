#include "core/values/spines.h"
#include "operators/skeleton/family.h"
#include "operators/skeleton/spines/gyxels.h"
#include "operators/skeleton/spines/merging.h"
#include "operators/skeleton/spines/polygons.h"
#include "operators/skeleton/spines/simplification.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/operators/skeleton/shapes.h"
#include "tests/reference/skeletons.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::skeleton;
using namespace gyxel::test;

class SpinesTest : public QObject {
    Q_OBJECT

    Progress progress_;

    /// One branch through `vertices`, as a polygon whose corners all last long.
    static Graph chainOf(std::vector<Vertex> vertices) {
        Graph graph{.vertices = std::move(vertices), .size = {200, 200}, .tolerance = 1.5};
        graph.branches.resize(1);
        for (Vertex& vertex : graph.vertices) {
            vertex.deviation = 10;
            graph.branches[0].vertices.push_back(static_cast<int>(&vertex - graph.vertices.data()));
        }
        return graph;
    }

    static std::string corners(const Graph& graph, int level = 0) {
        std::string text;
        for (const Spine& spine : spinesAt(graph, level)) {
            for (const int vertex : {spine.from, spine.to})
                text += cv::format("%g,%g ", graph.vertices[vertex].x, graph.vertices[vertex].y);
        }
        return text;
    }

    static std::string parts(const Graph& graph) {
        std::string text;
        for (const Spine& spine : spinesAt(graph))
            text += std::to_string(spine.part);
        return text;
    }

    static double awayFromSegment(const Vertex& p, const Vertex& a, const Vertex& b) {
        double nearest = 1e9;
        for (int i = 0; i <= 400; ++i) {
            const double t = i / 400.0;
            nearest = std::min(nearest, std::hypot(a.x + t * (b.x - a.x) - p.x, a.y + t * (b.y - a.y) - p.y,
                                                   a.radius + t * (b.radius - a.radius) - p.radius));
        }
        return nearest;
    }

private slots:
    void everyPixelLiesWithinTheToleranceOfItsPolygon() {
        const Graph graph = graphOfShape(blobMask({160, 160}, 6, 1));
        const Graph polygons = polygonize(graph, 1.5, progress_);
        QVERIFY(polygons.vertices.size() * 5 < graph.vertices.size());
        const std::vector<Spine> spines = spinesAt(polygons);
        for (int index = 0; index < std::ssize(graph.branches); ++index) {
            for (const int vertex : graph.branches[index].vertices) {
                QVERIFY(std::ranges::any_of(spines, [&](const Spine& spine) {
                    return spine.branch == index &&
                           awayFromSegment(graph.vertices[vertex], polygons.vertices[spine.from],
                                           polygons.vertices[spine.to]) < 1.51;
                }));
            }
        }
    }

    void eachLevelIsThePolygonOfItsTolerance() {
        const Graph graph = graphOfShape(blobMask({300, 300}, 7, 2));
        const Graph polygons = polygonize(graph, 1.5, progress_);
        const std::vector<double> tolerances = levelTolerances(polygons);
        QVERIFY(tolerances.size() >= 5);
        QVERIFY((std::vector(tolerances.begin(), tolerances.begin() + 5) == std::vector{1.5, 2.5, 4.0, 6.0, 8.0}));
        for (int level = 1; level < std::ssize(tolerances); ++level) {
            QCOMPARE(corners(polygons, level), corners(polygonize(graph, tolerances[level], progress_)));
            QVERIFY(spinesAt(polygons, level).size() < spinesAt(polygons, level - 1).size());
        }
        QCOMPARE(corners(polygons, 1000), corners(polygonize(graph, 1e6, progress_)));
    }

    void theDirectionOfABranchDoesNotMatter() {
        Graph graph = graphOfShape(blobMask({200, 200}, 5, 3), "d4");
        const Graph forwards = polygonize(graph, 1.5, progress_);
        for (Branch& branch : graph.branches)
            std::ranges::reverse(branch.vertices);
        Graph backwards = polygonize(graph, 1.5, progress_);
        for (Branch& branch : backwards.branches)
            std::ranges::reverse(branch.vertices);
        QCOMPARE(corners(backwards), corners(forwards));
    }

    void aChangeOfWidthMakesACorner() {
        const Graph waist = chainOf({{0, 0, 9}, {10, 0, 6}, {20, 0, 3}, {30, 0, 6}, {40, 0, 9}});
        QCOMPARE(corners(polygonize(waist, 1.5, progress_)), "0,0 20,0 20,0 40,0 ");
    }

    void aRingStaysARingAtEveryLevel() {
        const cv::Mat ring = discMask({80, 80}, {40, 40}, 33) - discMask({80, 80}, {40, 40}, 27);
        const Graph polygons = simplifySpines(polygonize(graphOfShape(ring), 1e6, progress_), 1e6, progress_);
        QVERIFY(spinesAt(polygons, 1000).size() >= 4);
        QCOMPARE(sampleAt(restoreShape(polygons, 1000, progress_), {40, 40}), 0.0);
    }

    void shortAndRedundantSpinesAreRemoved() {
        const auto simplified = [&](const Graph& graph) { return corners(simplifySpines(graph, 4, progress_)); };
        // Where the neighbours meet, at a corner; not at all, where they line up; and off the end.
        QCOMPARE(simplified(chainOf({{10, 10, 3}, {48, 10, 3}, {50, 12, 3}, {50, 50, 3}})), "10,10 50,10 50,10 50,50 ");
        QCOMPARE(simplified(chainOf({{10, 10, 3}, {48, 10, 3}, {50, 12, 3}, {90, 12, 3}})), "10,10 90,12 ");
        QCOMPARE(simplified(chainOf({{10, 10, 3}, {48, 10, 3}, {50, 12, 2}})), "10,10 48,10 ");
        // The same bevel is superfluous in a thick shape, and not in a thin one.
        QCOMPARE(simplified(chainOf({{10, 10, 9}, {42, 10, 9}, {50, 18, 9}, {50, 50, 9}})), "10,10 50,10 50,10 50,50 ");
        QCOMPARE(simplified(chainOf({{10, 10, 3}, {42, 10, 3}, {50, 18, 3}, {50, 50, 3}})),
                 "10,10 42,10 42,10 50,18 50,18 50,50 ");
    }

    void twoCrossingRodsHaveFourParts() {
        for (int degrees = 0; degrees < 90; degrees += 6) {
            cv::Mat1b cross(200, 200, std::uint8_t{0});
            for (const int turn : {0, 65}) {
                const cv::Mat rod = reference::rodMask(160, 15, degrees + turn);
                cv::Mat area = cross(cv::Rect({100 - rod.cols / 2, 100 - rod.rows / 2}, rod.size()));
                area |= rod;
            }
            // An acute crotch can shut in a pixel of background, and the skeleton would rightly go round it.
            cv::floodFill(cross, {0, 0}, 1);
            const Graph simple = simplifySpines(polygonize(graphOfShape(cross != 1), 1.5, progress_), 4, progress_);
            QCOMPARE(std::ranges::max(spinesAt(mergeSpines(simple, 0.25, progress_)), {}, &Spine::part).part, 4);
        }
    }

    void spinesMergeWhileTheirChordIsNear() {
        const Graph bent = chainOf({{0, 0, 2}, {20, 2, 2}, {40, 0, 2}, {40, 30, 2}, {42, 60, 2}});
        QCOMPARE(parts(bent), "1234");
        QCOMPARE(parts(mergeSpines(bent, 0.25, progress_)), "1122");
        QCOMPARE(parts(mergeSpines(bent, 0.04, progress_)), "1233");
        QCOMPARE(parts(mergeSpines(mergeSpines(bent, 1, progress_), 0, progress_)), "1234");
        std::vector<Vertex> halfCircle;
        for (int i = 0; i <= 8; ++i)
            halfCircle.push_back({100 + 80 * std::cos(i * CV_PI / 8), 100 + 80 * std::sin(i * CV_PI / 8), 2});
        QCOMPARE(parts(mergeSpines(chainOf(halfCircle), 0.25, progress_)), "11222233");
    }

    void thePartsTileTheRestoredShapeWhichIsNearTheMask() {
        for (const NamedMask& shape : noiseMasks()) {
            const Graph polygons = polygonize(graphOfShape(shape.mask), 1.5, progress_);
            const cv::Mat restored = restoreShape(polygons, 0, progress_);
            QVERIFY(reference::deepestLoss(shape.mask, restored) <= 5 + 1.5 * std::sqrt(2));
            QVERIFY(reference::deepestLoss(restored, shape.mask) <= 1 + 1.5 * std::sqrt(2));
            const Graph simple = simplifySpines(polygons, 4, progress_);
            const Graph merged = mergeSpines(simple, 0.25, progress_);
            QCOMPARE(merged.branches.size(), polygons.branches.size());
            GYXEL_SAME_VALUES(nonZero(gyxelLabels(merged, 0, progress_)), restoreShape(simple, 0, progress_));
        }
    }

    void eachGyxelGetsItsOwnSideOfTheCorner() {
        const cv::Mat labels = gyxelLabels(chainOf({{20, 20, 8}, {80, 20, 8}, {80, 80, 8}}), 0, progress_);
        QCOMPARE(sampleAt(labels, {14, 20}), 1.0);
        QCOMPARE(sampleAt(labels, {74, 24}), 1.0);
        QCOMPARE(sampleAt(labels, {76, 26}), 2.0);
        QCOMPARE(sampleAt(labels, {86, 80}), 2.0);
        QCOMPARE(sampleAt(labels, {50, 50}), 0.0);
    }

    void aGyxelIsTheHullOfTwoBallsOfTheMetric() {
        Graph graph = chainOf({{50, 50, 10.5}, {90, 50, 10.5}});
        const auto area = [&] {
            const std::vector<cv::Point2d> outline = gyxelOutline(graph, spinesAt(graph)[0]);
            return cv::contourArea(std::vector<cv::Point2f>(outline.begin(), outline.end()));
        };
        QVERIFY(std::abs(area() - (800 + 100 * CV_PI)) < 2);
        graph.metric = Metric::parse("d4");
        QCOMPARE(area(), 800.0 + 200);
        graph.metric = Metric::parse("d8");
        QCOMPARE(area(), 800.0 + 400);
        graph.vertices[0].radius = graph.vertices[1].radius = 11;
        const cv::Mat restored = restoreShape(graph, 0, progress_);
        cv::Mat inner;
        cv::erode(restored, inner, cv::Mat());
        GYXEL_SAME_VALUES(nonZero(gyxelOutlines(graph, 0, progress_)), restored - inner);
    }

    void theOperatorsCutABentBarIntoItsTwoArms() {
        const Operators ops{skeleton::declareOperators};
        const Graph pixels = chainOf({{20, 20, 5}, {50, 20, 5}, {78, 20, 5}, {80, 22, 5}, {80, 50, 5}, {80, 80, 5}});
        const auto polygons = ops.run("polygonize", {pixels});
        const auto simple = ops.run("simplify_spines", polygons);
        QCOMPARE(corners(std::get<Graph>(simple[0])), "20,20 80,20 80,20 80,80 ");
        QCOMPARE(parts(std::get<Graph>(ops.run("merge_spines", simple)[0])), "12");
        QCOMPARE(parts(std::get<Graph>(ops.run("merge_spines", simple, "tolerance=0.6")[0])), "11");
        const cv::Mat labels = ops.image("draw_gyxels", simple).pixels();
        QCOMPARE(listed(labels(cv::Rect(50, 14, 1, 4))), "0/0/1/1");
        QCOMPARE(listed(labels(cv::Rect(83, 50, 4, 1))), "2 2 0 0");
        GYXEL_SAME_VALUES(nonZero(labels), ops.image("restore_shape", simple).pixels());
        QCOMPARE(sampleAt(ops.image("draw_gyxels", simple, "style=outlines").pixels(), {50, 20}), 0.0);
    }
};

GYXEL_SUITE(SpinesTest)
#include "spines_test.moc"
