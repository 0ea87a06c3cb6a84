#include "operators/skeleton/family.h"
#include "operators/skeleton/graph/branch_measures.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/operators/skeleton/shapes.h"
#include "tests/reference/components.h"
#include "tests/reference/skeletons.h"

#include <opencv2/imgproc.hpp>

#include <numeric>

using namespace gyxel;
using namespace gyxel::skeleton;
using namespace gyxel::test;

class GraphTest : public QObject {
    Q_OBJECT

    Operators ops_{skeleton::declareOperators};

    Graph graphOfLine(const cv::Mat& line) const {
        return std::get<Graph>(ops_.run("skeleton_graph", {Image::mask(line)})[0]);
    }

    static std::string terminations(const Graph& graph) {
        std::vector<int> degrees = vertexDegrees(graph);
        std::ranges::sort(degrees);
        std::string text;
        for (const int degree : degrees)
            text += degree > 0 ? std::to_string(degree) : "";
        return text;
    }

    static reference::Topology topologyOfGraph(const Graph& graph) {
        std::vector<int> groups(graph.vertices.size());
        std::iota(groups.begin(), groups.end(), 0);
        const auto root = [&](int vertex) {
            while (groups[vertex] != vertex)
                vertex = groups[vertex] = groups[groups[vertex]];
            return vertex;
        };
        reference::Topology topology{static_cast<int>(groups.size()), 0};
        for (const Branch& branch : graph.branches) {
            for (std::size_t i = 1; i < branch.vertices.size(); ++i) {
                const int from = root(branch.vertices[i - 1]);
                const int to = root(branch.vertices[i]);
                topology.holes += from == to ? 1 : 0;
                topology.components -= from == to ? 0 : 1;
                groups[from] = to;
            }
        }
        return topology;
    }

private slots:
    void theGraphHasTheTopologyOfTheMaskAndNoFalseJunction() {
        for (const NamedMask& shape : noiseMasks()) {
            for (const char* metric : {"d8", "5-7-11"}) {
                const Graph graph = graphOfShape(shape.mask, metric, 0);
                QVERIFY2(topologyOfGraph(graph) == shape.topology, shape.name.c_str());
                const std::vector<int> degrees = vertexDegrees(graph);
                for (const Branch& branch : graph.branches) {
                    if (branch.vertices.front() != branch.vertices.back())
                        QVERIFY(degrees[branch.vertices.front()] != 2 && degrees[branch.vertices.back()] != 2);
                }
            }
        }
    }

    void ringsClustersAndPointsGiveValidBranches() {
        const cv::Mat ring = maskOf(".#./#.#/.##");
        for (const Graph& graph : {graphOfLine(ring), graphOfShape(ring)}) {
            QCOMPARE(graph.branches.size(), 1);
            QCOMPARE(terminations(graph), "2");
            QCOMPARE(branchTable(graph).column("ends").number(0), 0.0);
            QCOMPARE(branchTable(graph).column("chord").number(0), 0.0);
        }
        QCOMPARE(terminations(graphOfLine(maskOf("##../.##./..##"))), "11");
        QCOMPARE(terminations(graphOfLine(maskOf("..#../..#../#####/..#../..#.."))), "11114");
        QCOMPARE(terminations(graphOfLine(maskOf("..#.../..#.../######/...#../...#.."))), "11114");
        const Graph saltire = graphOfLine(maskOf("#....#/.#..#./..##../..##../.#..#./#....#"));
        QCOMPARE(terminations(saltire), "11114");
        QVERIFY(std::ranges::count(saltire.vertices, Vertex{2.5, 2.5, 1}) == 1);
        QCOMPARE(graphOfLine(maskOf("#.#")).branches.size(), 2);
        QCOMPARE(branchTable(graphOfLine(maskOf("..."))).rowCount(), 0);
    }

    void straightLinesHaveTheirLengthAtEverySlope() {
        for (int rise = 0; rise <= 200; ++rise) {
            cv::Mat1b line(201, 201, std::uint8_t{0});
            cv::line(line, {0, 0}, {200, rise}, 255);
            const Graph graph = graphOfLine(line);
            QCOMPARE(graph.branches.size(), 1);
            const double error = branchTable(graph).column("length").number(0) / std::hypot(200, rise) - 1;
            QVERIFY2(std::abs(error) < 0.003, (std::to_string(rise) + ": " + std::to_string(error)).c_str());
        }
    }

    void circlesHaveTheirLength() {
        for (const double radius : {8.0, 20.0, 90.0}) {
            const cv::Mat ring =
                discMask({200, 200}, {99.3, 99.6}, radius + 3) - discMask({200, 200}, {99.3, 99.6}, radius - 3);
            const Graph graph = graphOfShape(ring);
            QCOMPARE(graph.branches.size(), 1);
            double meanRadius = 0;
            for (const Vertex& vertex : graph.vertices)
                meanRadius += std::hypot(vertex.x - 99.3, vertex.y - 99.6) / static_cast<double>(graph.vertices.size());
            QVERIFY(std::abs(meanRadius - radius) < 0.2);
            const double error = branchTable(graph).column("length").number(0) / (2 * CV_PI * meanRadius) - 1;
            QVERIFY2(std::abs(error) < 0.01, std::to_string(error).c_str());
        }
    }

    void rodsHaveTheirWidthAndLength() {
        for (const double width : {5.0, 12.0, 21.0}) {
            for (int degrees = 0; degrees < 90; degrees += 7) {
                const Table rod = branchTable(graphOfShape(reference::rodMask(150, width, degrees, {0.2, 0.3})));
                QCOMPARE(rod.rowCount(), 1);
                QVERIFY2(std::abs(rod.column("mean_width").number(0) - width) < 0.9,
                         rod.column("mean_width").text(0).c_str());
                QVERIFY2(std::abs(rod.column("length").number(0) - 150) < 5, rod.column("length").text(0).c_str());
                QVERIFY2(rod.column("tortuosity").number(0) < 1.015, rod.column("tortuosity").text(0).c_str());
                QCOMPARE(rod.column("ends").number(0), 2.0);
            }
        }
    }

    void measuresComeInTheUnitOfTheImage() {
        const Image line = skeletonImageOf(maskOf("#######/......./#....../#....../#......"));
        const auto values = ops_.run("skeleton_graph", {line.withCalibration({0.5, 3, "µm"})});
        const auto& table = std::get<Table>(values[1]);
        QVERIFY((table.column("length") == Column{"length", Column::Reals{3, 6}}));
        QVERIFY((table.column("mean_width") == Column{"mean_width", Column::Reals{4.5, 0.75}}));
        QCOMPARE(table.column("unit").text(1), "µm");
        QCOMPARE(std::get<Graph>(values[0]).calibration.unit, "µm");
    }

    void aStackKeepsItsPagesApart() {
        const Image stack(Kind::Mask, {maskOf("###/.../###"), maskOf(".../.../..."), maskOf("#../#../#..")});
        const Graph graph = std::get<Graph>(ops_.run("skeleton_graph", {stack})[0]);
        QCOMPARE(graph.pageCount(), 3);
        for (int page = 0; page < 3; ++page)
            QVERIFY(graph.page(page) == graphOfLine(stack.pixels(page)));
        QVERIFY(ops_.image("restore_shape", {ops_.run("polygonize", {graph})[0]}) == stack);
    }

    void aHyperstackKeepsItsAxesThroughTheGraph() {
        const Axes axes{{"a", "b"}, 2, 3};
        const Calibration calibration{0.5, 0.5, "µm", 2, 30};
        std::vector<cv::Mat> pages;
        for (int page = 0; page < 12; ++page)
            pages.emplace_back(cv::Mat::zeros(3, 16, CV_8U))(cv::Rect(0, 1, page + 3, 1)) = 255;
        const Image stack = Image(Kind::Mask, pages).withAxes(axes).withCalibration(calibration);
        std::vector<Value> values = ops_.run("skeleton_graph", {stack});
        const Table table = std::get<Table>(values[1]);
        QCOMPARE(table.rowCount(), 12);
        QCOMPARE(table.column("length").number(9), 5.5);
        QCOMPARE(table.column("length").unit, "µm");
        QCOMPARE(table.column("frame").number(9), 3.0);
        QCOMPARE(table.column("slice").number(9), 1.0);
        QCOMPARE(table.column("branch").role, ColumnRole::BranchKey);
        for (const char* id : {"polygonize", "simplify_spines", "merge_spines"}) {
            values = ops_.run(id, {values[0]});
            QVERIFY2(std::get<Graph>(values[0]).axes == axes, id);
        }
        QVERIFY(ops_.image("restore_shape", values) == stack);
        QVERIFY(ops_.image("draw_gyxels", values).axes() == axes);
    }

    void onlyALineWithoutDistancesGetsAWarning() {
        const auto warnings = [&](const Image& line) {
            Progress progress;
            return gyxel::invoke(*ops_.registry().get("skeleton_graph"), {share(line)}, {}, progress)
                .diagnostics.warnings;
        };
        QCOMPARE(warnings(Image::mask(maskOf("####"))).size(), 1);
        QVERIFY(warnings(skeletonImageOf(maskOf("####"))).empty());
    }
};

GYXEL_SUITE(GraphTest)
#include "graph_test.moc"
