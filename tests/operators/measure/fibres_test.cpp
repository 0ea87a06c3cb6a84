#include "tests/operators/measure/measuring.h"

#include <numbers>

using namespace gyxel;
using namespace gyxel::test;

class FibresTest : public QObject {
    Q_OBJECT

    static Table traced(int side, const std::vector<reference::KnownFibre>& fibres) {
        return measuring().table("fibres", {Image::mask(reference::maskOfFibres(side, fibres))});
    }

private slots:
    void barsHaveTheirWidth() {
        for (int width = 1; width <= 6; ++width) {
            cv::Mat mask = cv::Mat::zeros(20, 120, CV_8U);
            mask(cv::Rect(10, 7, 100, width)) = 255;
            for (const cv::Mat& turned : {mask, cv::Mat(mask.t())}) {
                const Table bar = measuring().table("fibres", {Image::mask(turned)});
                QCOMPARE(bar.rowCount(), 1U);
                GYXEL_WITHIN(cellOf(bar, "width"), width, 0.01);
                GYXEL_WITHIN(cellOf(bar, "length"), 100.0, 0.1);
                QCOMPARE(cellsOf(bar, "touches_border"), "0");
            }
        }
    }

    void aBeadShowsInTheLocalWidths() {
        cv::Mat mask = cv::Mat::zeros(60, 420, CV_8U);
        mask(cv::Rect(10, 26, 400, 8)) = 255;
        mask(cv::Rect(110, 18, 100, 24)) = 255;
        const auto outputs = measuring().run("fibres", {Image::mask(mask).withCalibration({0.5, 0.5, "µm"})});
        GYXEL_WITHIN(cellOf(std::get<Table>(outputs[0]), "width"), 4.0, 0.1);
        const auto& local = std::get<Table>(outputs[3]);
        double length = 0;
        double beadLength = 0;
        for (std::size_t row = 0; row < local.rowCount(); ++row) {
            const double x = cellOf(local, "x", row) / 0.5;
            const bool inBead = x > 109.5 && x < 209.5;
            QCOMPARE(cellOf(local, "fibre", row), 1.0);
            GYXEL_WITHIN(cellOf(local, "position", row), (x - 9.5) * 0.5, 0.25);
            GYXEL_WITHIN(cellOf(local, "width", row), inBead ? 12.0 : 4.0, 0.25);
            length += cellOf(local, "length", row);
            beadLength += inBead ? cellOf(local, "length", row) : 0;
        }
        GYXEL_WITHIN(length, 200.0, 12);
        GYXEL_WITHIN(beadLength / length, 0.25, 0.02);
    }

    void crossingsAreLeftOutOfTheLocalWidths() {
        const cv::Mat mask = reference::maskOfFibres(200, {{{100, 100}, 20, 170, 6}, {{100, 100}, -60, 170, 14}});
        const auto outputs = measuring().run("fibres", {Image::mask(mask)});
        const auto& local = std::get<Table>(outputs[3]);
        QVERIFY(local.rowCount() > 200);
        for (std::size_t row = 0; row < local.rowCount(); ++row) {
            const auto fibre = static_cast<std::size_t>(cellOf(local, "fibre", row)) - 1;
            GYXEL_WITHIN(cellOf(local, "width", row), cellOf(std::get<Table>(outputs[0]), "width", fibre), 1.5);
            if (row > 0 && cellOf(local, "fibre", row - 1) == cellOf(local, "fibre", row))
                QVERIFY(cellOf(local, "position", row) > cellOf(local, "position", row - 1));
        }
    }

    void rodsAtAllAngles() {
        double widthErrors = 0;
        int rods = 0;
        for (double width = 3; width <= 25; width += 2) {
            for (double angle = -88 + width / 3; angle < 90; angle += 13, ++rods) {
                const Table rod = traced(230, {{{114.3, 115.1}, angle, 200, width}});
                QCOMPARE(rod.rowCount(), 1U);
                GYXEL_WITHIN(cellOf(rod, "width"), width, 0.75);
                GYXEL_WITHIN(cellOf(rod, "length"), 200.0, 4);
                GYXEL_WITHIN(cellOf(rod, "orientation"), angle, 0.3);
                QVERIFY(cellOf(rod, "curl") < 0.005 && cellOf(rod, "curvature") < 0.0015);
                widthErrors += std::abs(cellOf(rod, "width") - width);
            }
        }
        QVERIFY(widthErrors / rods < 0.15);
    }

    void arcsHaveTheirCurvatureAndCurl() {
        for (const double radius : {50.0, 80.0, 150.0, 300.0}) {
            for (const double width : {3.0, 8.0, 15.0}) {
                const Table arc = traced(220, {{{110.2, 109.6}, radius + width, 150, width, 1 / radius}});
                QCOMPARE(arc.rowCount(), 1U);
                GYXEL_WITHIN(cellOf(arc, "curvature") * radius, 1.0, 0.08);
                GYXEL_WITHIN(cellOf(arc, "length"), 150.0, 3);
                GYXEL_WITHIN(cellOf(arc, "width"), width, 0.15);
                GYXEL_WITHIN(cellOf(arc, "curl"), 75 / radius / std::sin(75 / radius) - 1, 0.1 * 50 / radius);
            }
        }
    }

    void aRingIsOneClosedFibre() {
        const cv::Mat mask = discMask({120, 120}, {60, 60}, 53) & ~discMask({120, 120}, {60, 60}, 47);
        const auto values = measuring().run("fibres", {Image::mask(mask)});
        const auto& ring = std::get<Table>(values[0]);
        QCOMPARE(ring.rowCount(), 1U);
        GYXEL_WITHIN(cellOf(ring, "length"), 100 * std::numbers::pi, 2);
        GYXEL_WITHIN(cellOf(ring, "curl"), std::numbers::pi - 1, 0.05);
        const std::vector<int>& vertices = std::get<Graph>(values[1]).branches.at(0).vertices;
        QCOMPARE(vertices.front(), vertices.back());
    }

    void crossingBarsStayTwo() {
        for (const double first : {0.0, 23.0}) {
            for (const double between : {90.0, 60.0, 40.0, 25.0, 15.0}) {
                const Table bars = traced(320, {{{160, 160}, first, 280, 11}, {{160, 160}, first + between, 280, 11}});
                QCOMPARE(cellsOf(bars, "crossings"), "1 1");
                for (std::size_t row = 0; row < 2; ++row) {
                    GYXEL_WITHIN(cellOf(bars, "width", row), 11.0, 0.15);
                    GYXEL_WITHIN(cellOf(bars, "length", row), 280.0, 3);
                    QVERIFY(cellOf(bars, "curl", row) < 0.003);
                }
            }
        }
    }

    void threeThroughOnePointAndOneThatEndsInAnother() {
        const Table star =
            traced(220, {{{110, 110}, 10, 200, 6}, {{110, 110}, 70, 200, 9}, {{110, 110}, 130, 200, 12}});
        QCOMPARE(cellsOf(star, "crossings"), "1 1 1");
        const Table tee = traced(220, {{{110, 30}, 0, 200, 15}, {{110, 80}, 90, 100, 7}});
        QCOMPARE(cellsOf(tee, "crossings"), "1 0");
        GYXEL_WITHIN(cellOf(tee, "length", 1), 100.0, 2);
    }

    void aStubBeyondACrossingCounts() {
        const Table pair = traced(220, {{{110, 30}, 0, 200, 15}, {{110, 76}, 90, 120, 9}});
        GYXEL_WITHIN(cellOf(pair, "length", 0), 120.0, 2);
    }

    void aFibreCutByTheFrameRunsUpToIt() {
        for (const double angle : {0.0, 20.0, 35.0}) {
            const Table bar = traced(200, {{{99.5, 100}, angle, 400, 13}});
            QCOMPARE(cellsOf(bar, "touches_border"), "1");
            GYXEL_WITHIN(cellOf(bar, "length"), 200 / std::cos(angle * std::numbers::pi / 180), 2);
            GYXEL_WITHIN(cellOf(bar, "width"), 13.0, 0.15);
        }
    }

    void fibresThatCrossAtTheFrameStayTwo() {
        for (const double angle : {45.0, 55.0, 65.0}) {
            const Table pair = traced(200, {{{100, 199}, angle, 240, 11}, {{100, 199}, -angle, 240, 11}});
            QCOMPARE(cellsOf(pair, "touches_border"), "1 1");
            for (std::size_t row = 0; row < 2; ++row) {
                GYXEL_WITHIN(cellOf(pair, "length", row), 120.0, 6);
                GYXEL_WITHIN(std::abs(cellOf(pair, "orientation", row)), angle, 1);
            }
        }
    }

    void oblongPixelsGiveTrueSizes() {
        cv::Mat mask;
        cv::resize(reference::maskOfFibres(300, {{{150, 150}, 40, 260, 20}}), mask, {300, 150}, 0, 0,
                   cv::INTER_NEAREST);
        const Table rod = measuring().table("fibres", {Image::mask(mask).withCalibration({0.5, 1, "µm"})});
        QCOMPARE(rod.rowCount(), 1U);
        QCOMPARE(columnWith(rod, ColumnRole::BranchKey) + " " + rod.column("curvature").unit, "fibre 1/µm");
        GYXEL_WITHIN(cellOf(rod, "width"), 10.0, 0.15);
        GYXEL_WITHIN(cellOf(rod, "length"), 130.0, 2.6);
        GYXEL_WITHIN(cellOf(rod, "orientation"), 40.0, 0.5);
    }

    void mostFibresOfAMatAreFollowedFromTipToTip() {
        int whole = 0;
        for (int seed = 0; seed < 4; ++seed) {
            const auto truth = reference::fibreMat(512, 15, seed);
            const auto values = measuring().run("fibres", {Image::mask(reference::maskOfFibres(512, truth))});
            const auto& table = std::get<Table>(values[0]);
            const auto& graph = std::get<Graph>(values[1]);
            QCOMPARE(graph.branches.size(), table.rowCount());
            for (std::size_t row = 0; row < table.rowCount(); ++row) {
                if (const auto* fibre = reference::fibreTracedBy(truth, graph, row)) {
                    ++whole;
                    GYXEL_WITHIN(cellOf(table, "width", row), fibre->width, 0.75);
                }
            }
        }
        QVERIFY2(whole >= 45, qPrintable(QString::number(whole)));
    }

    void aBranchWithTheRightTipsButAnotherPathIsNotWhole() {
        const std::vector<reference::KnownFibre> truth{{{100, 50}, 0, 160, 8}};
        for (const double offset : {0.0, 20.0}) {
            Graph graph;
            graph.size = {200, 100};
            graph.vertices = {{21, 50, 4}, {70, 50 + offset, 4}, {130, 50 + offset, 4}, {179, 50, 4}};
            graph.branches.emplace_back().vertices = {0, 1, 2, 3};
            QCOMPARE(reference::fibreTracedBy(truth, graph, 0) != nullptr, offset == 0);
        }
    }

    void noMaskGivesNaNOrLeavesTheFrame() {
        std::vector<cv::Mat> masks = awkwardMasks();
        masks.push_back(blobMask({300, 200}, 2, 1));
        for (const cv::Mat& mask : masks) {
            const auto values = measuring().run("fibres", {Image::mask(mask)}, "min_length=0 min_aspect=0");
            QCOMPARE(columnsNotFinite(std::get<Table>(values[0])), "");
            for (const Vertex& vertex : std::get<Graph>(values[1]).vertices)
                QVERIFY(cv::Rect2d(-1, -1, mask.cols + 1, mask.rows + 1).contains({vertex.x, vertex.y}));
            const WithThreads one(1);
            QVERIFY(measuring().run("fibres", {Image::mask(mask)}, "min_length=0 min_aspect=0") == values);
        }
    }
};

GYXEL_SUITE(FibresTest)
#include "fibres_test.moc"
