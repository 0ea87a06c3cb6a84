#include "tests/harness/pictures.h"
#include "tests/operators/detection/scenes.h"

using namespace gyxel;
using namespace gyxel::test;

class SummaryTest : public QObject {
    Q_OBJECT

    Detectors ops_;

private slots:
    void countsAndMeasuresInsideTheRegion() {
        const Image labels =
            Image::labels(numbersOf("1 1 0 7/0 0 0 7/3 0 0 7", CV_32S)).withCalibration({0.5, 2, "µm"});
        const Outcome whole = ops_.run("summarize_objects", {labels});
        QCOMPARE(summaryCell(whole, "count"), 3.0);
        QCOMPARE(summaryCell(whole, "sample_area"), 12.0);
        QCOMPARE(summaryCell(whole, "covered"), 0.5);
        QCOMPARE(summaryCell(whole, "median_area"), 2.0);
        const Outcome part = ops_.run("summarize_objects", {labels, Image::mask(maskOf("####/####/...."))});
        QCOMPARE(summaryCell(part, "count"), 2.0);
        QCOMPARE(summaryCell(part, "sample_area"), 8.0);
    }

    void takesAWeightedSizeFromATable() {
        const Table table({{"width", Column::Reals{2, 4, 9}}, {"length", Column::Reals{1, 1, 5}}});
        const Outcome outcome =
            ops_.run("summarize_objects", {Image::mask(maskOf("#.")), Image::mask(maskOf("##")), table},
                     {{"column", "width"}, {"weight", "length"}});
        QCOMPARE(summaryCell(outcome, "count"), 3.0);
        QCOMPARE(summaryCell(outcome, "median_width"), 9.0);
    }

    void eachFrameHasItsRowAndItsOwnWarning() {
        const Image frames = Image(Kind::Grey, {photographed(discsOn(200, 30, 800)), photographed(discsOn(200, 0, 0)),
                                                photographed(discsOn(200, 7, 800)), photographed(discsOn(800, 7, 200))})
                                 .withAxes({.frames = 4});
        const Outcome outcome = ops_.run("count_cells", {frames});
        const Table& summary = *as<Table>(outcome.values[4]);
        QCOMPARE(summary.rowCount(), 4U);
        for (const auto& [row, count] : {std::pair(0U, 30.0), {1U, 0.0}, {2U, 7.0}}) {
            QCOMPARE(summaryCell(outcome, "count", row), count);
            QCOMPARE(summaryCell(outcome, "frame", row), row + 1.0);
            QCOMPARE(summary.column("warning").text(row), "");
        }
        QVERIFY(summary.column("warning").text(3).find("objects=dark") != std::string::npos);
    }
};

GYXEL_SUITE(SummaryTest)
#include "summary_test.moc"
