#include "tests/operators/measure/measuring.h"

using namespace gyxel;
using namespace gyxel::test;

class StatisticsTest : public QObject {
    Q_OBJECT

    static Table binnedValues(const Column::Reals& values, std::string_view arguments = "") {
        return measuring().table("histogram", {Table({{"width", values}})}, arguments);
    }

private slots:
    void binsHoldTheirLowerEdgeAndTheLastItsUpper() {
        const Table table = binnedValues({-1, 0, 0.1, 0.3, 0.35, 0.4, 0.5, NAN}, "min=0 max=0.4 bins=4");
        QCOMPARE(cellsOf(table, "count"), "1 1 0 3");
        QCOMPARE(cellsOf(table, "width"), "0.05 0.15 0.25 0.35");
        QCOMPARE(cellsOf(table, "cumulative"), "0.2 0.4 0.4 1");
        QVERIFY((table.plot() == Plot{Plot::Style::Bars, "width", "count"}));
    }

    void automaticBinsLoseNothing() {
        for (const Column::Reals& values : {Column::Reals{2.5},
                                            {0, 0},
                                            {1e-320, 0},
                                            {-3.7, 0.3, 1e6},
                                            {0.1, 0.7},
                                            {1e15, 1e15 + 1},
                                            {0.1 + 0.2, 0.3},
                                            {1, 500}}) {
            const Table table = binnedValues(values);
            const auto& counts = std::get<Column::Integers>(table.column("count").cells);
            QCOMPARE(std::reduce(counts.begin(), counts.end()), std::ssize(values));
            QVERIFY(table.rowCount() < 20 && cellOf(table, "from") < cellOf(table, "to"));
        }
        QCOMPARE(binnedValues({}).rowCount(), 0U);
    }

    void rowsCanBeWeighted() {
        const Table fibres({{"width", Column::Integers{1, 2, 2}}, {"length", Column::Reals{6, 1, 1}}});
        QCOMPARE(cellsOf(measuring().table("histogram", {fibres}, "weight=length"), "fraction"), "0.75 0.25");
        GYXEL_REFUSES(measuring().run("histogram", {fibres}, "column=girth"), "width, length");
    }

    void imagesCountEachValueWithinTheMask() {
        const Table table =
            measuring().table("histogram", {Image::grey(numbersOf("3 5 5 200")), Image::mask(maskOf("###."))});
        QCOMPARE(cellsOf(table, "value") + "/" + cellsOf(table, "count"), "3 4 5/1 0 2");
    }

    void wideSamplesAreBinnedAndSummarizedAsTheirColumnIs() {
        for (const int depth : {CV_32F, CV_32S}) {
            cv::Mat pixels(500, 600, depth);
            cv::RNG(1).fill(pixels, cv::RNG::NORMAL, 0, 1e5);
            pixels.rowRange(0, 9) = 0;
            if (depth == CV_32F)
                pixels.row(9) = NAN;
            Column::Reals cells;
            pixels.reshape(1, 1).convertTo(cells, CV_64F);
            const Table column({{"value", cells}});
            for (const char* bins : {"", "bins=7", "min=0 max=3e4", "max=-1e4"})
                QVERIFY2(measuring().table("histogram", {Image::grey(pixels)}, bins) ==
                             measuring().table("histogram", {column}, bins),
                         bins);
            QVERIFY(measuring().table("summarize", {Image::grey(pixels)}) == measuring().table("summarize", {column}));
        }
    }

    void summariesAgreeWithTheDefinitions() {
        const Table values({{"label", Column::Integers{1, 2, 3, 4, 5}}, {"area", Column::Reals{7, 1, NAN, 2, 2}}});
        for (const Value& input : {Value(values), Value(Image::grey(numbersOf("7 1 2 2")))}) {
            const Table summary = measuring().table("summarize", {input});
            std::string cells;
            for (const char* column : {"count", "mean", "min", "q1", "median", "q3", "max", "sum"})
                cells += cellsOf(summary, column) + " ";
            QCOMPARE(cells, "4 3 1 1.75 2 3.25 7 12 ");
            QCOMPARE(cellOf(summary, "sd"), std::sqrt(22 / 3.0));
        }
    }

    void pagesAndAxesAreNotMeasures() {
        const Column::Integers numbers{1, 2};
        const Column speed{"speed", Column::Reals{3, 5}};
        const Table byRole({{"time", numbers, ColumnRole::Axis}, {"cell", numbers, ColumnRole::ObjectKey}, speed});
        const Table fromCsv({{"page", numbers}, {"channel", numbers}, {"slice", numbers}, {"frame", numbers}, speed});
        for (const Table& table : {byRole, fromCsv}) {
            QCOMPARE(cellsOf(measuring().table("summarize", {table}), "measure"), "speed");
            QCOMPARE(measuring().table("histogram", {table}).plot()->x, "speed");
        }
        QCOMPARE(cellsOf(measuring().table("summarize", {fromCsv}, "column=frame"), "max"), "2");
        // Without `page`, the table did not come from a stack, and its names mean nothing special.
        QCOMPARE(cellsOf(measuring().table("summarize", {Table({{"slice", numbers}})}), "measure"), "slice");
    }

    void eachGroupHasItsRowAndItsUnit() {
        const Table table({{"file", Column::Texts{"b", "a", "b"}},
                           {"frame", Column::Integers{10, 9, 9}},
                           {"area", Column::Reals{1, 5, 3}},
                           {"unit", Column::Texts{"µm", "px", "µm"}}});
        const Table byFile = measuring().table("summarize", {table}, "column=area by=file");
        QCOMPARE(cellsOf(byFile, "file") + "/" + cellsOf(byFile, "mean") + "/" + cellsOf(byFile, "unit"),
                 "b a/2 5/µm px");
        const Table byBoth = measuring().table("summarize", {table}, "by=frame,file");
        QCOMPARE(cellsOf(byBoth, "frame") + "/" + cellsOf(byBoth, "sum"), "9 9 10/3 5 1");
        QCOMPARE(diagnosticsOf("summarize", {table}).warnings.size(), 1U);
    }

    void orientationsAreAveragedAsAngles() {
        const auto summary = [](Column::Reals angles) {
            return measuring().table("summarize", {Table({{"orientation", std::move(angles)}})});
        };
        const Table upright = summary({85, -85, 88, -88});
        QCOMPARE(cellsOf(upright, "mean") + " " + cellsOf(upright, "min") + " " + cellsOf(upright, "max"), "90 85 95");
        GYXEL_WITHIN(cellOf(upright, "sd"), std::sqrt((25 + 4) / 2.0), 0.01);
        QCOMPARE(cellsOf(summary({-10, -30}), "mean"), "-20");
        QCOMPARE(cellsOf(summary({85.0002, -85}), "mean"), "90");
        QCOMPARE(cellsOf(summary({0, 90}), "mean"), "");
    }

    void aColumnIsFoundInAnyCapitalsAndItsOddCellIsNamed() {
        const Table capitals(
            {{"LABEL", Column::Integers{1}}, {"N", Column::Integers{4}}, {"AREA", Column::Reals{2.5}}});
        QCOMPARE(cellsOf(measuring().table("summarize", {capitals}, "column=area"), "sum"), "2.5");
        QCOMPARE(cellsOf(measuring().table("summarize", {capitals}), "measure"), "N AREA");
        QCOMPARE(measuring().table("histogram", {capitals}).plot()->x, "AREA");
        const Table odd({{"n", Column::Integers{1, 2, 3}}, {"area", Column::Texts{"1,5", "", "#DIV/0!"}}});
        GYXEL_REFUSES(measuring().run("summarize", {odd}, "column=area"), "row 3 has '#DIV/0!'");
        GYXEL_REFUSES(measuring().run("histogram", {odd}), "row 3 has '#DIV/0!'");
    }

    void aGraphIsRefused() { GYXEL_REFUSES(measuring().run("summarize", {Graph{.size = {4, 4}}}), "graph"); }

    void profilesInterpolateAndAreCalibrated() {
        const Image ramp = Image::grey(numbersOf("0 10 20/1 11 21/2 12 22")).withCalibration({0.5, 2, "mm"});
        const Table row = measuring().table("profile", {ramp});
        QCOMPARE(cellsOf(row, "value") + "/" + cellsOf(row, "distance"), "1 11 21/0 0.5 1");
        const Table slant = measuring().table("profile", {ramp}, "x1=0 y1=0 x2=2 y2=2");
        QCOMPARE(cellOf(slant, "value", 1), 22 / 3.0);
        QCOMPARE(cellOf(slant, "distance", 3), std::hypot(1, 4));
        QCOMPARE(cellsOf(measuring().table("profile", {ramp}, "y1=0 width=3"), "value"), "0.5 10.5 20.5");
        GYXEL_REFUSES(measuring().run("profile", {ramp}, "x2=3"), "at most 2");
    }
};

GYXEL_SUITE(StatisticsTest)
#include "statistics_test.moc"
