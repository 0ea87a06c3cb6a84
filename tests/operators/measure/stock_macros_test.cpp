#include "core/files/value_file.h"
#include "core/macro/macro_file.h"
#include "operators/catalogue.h"
#include "tests/harness/places.h"
#include "tests/operators/measure/measuring.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::test;

class StockMacrosTest : public QObject {
    Q_OBJECT

    Operators ops_{registerBuiltInOperators};

    static double sumOf(const Value& table, std::string_view column) {
        const auto& cells = std::get<Column::Reals>(std::get<Table>(table).column(column).cells);
        return std::reduce(cells.begin(), cells.end());
    }

private slots:
    void initTestCase() {
        for (const std::string name : {"count_cells", "measure_fibres", "analyse_pores"})
            ops_.registry().add(loadMacro(sourceFolder() / "resources/macros" / (name + ".gxm"), ops_.registry()));
    }

    void eachGivesATableAPlotAndAPictureOfAnyImage() {
        const std::array images{Image::grey(numbersOf("7")), Image::grey(cv::Mat(30, 40, CV_16U, 900)),
                                Image::colour(numbersOf("1 2 3 200 90 0", CV_8UC3)),
                                Image::mask(blobMask({60, 50}, 3, 1))};
        for (const char* macro : {"count_cells", "measure_fibres", "analyse_pores"}) {
            for (const Image& image : images) {
                const std::vector<Value> values = ops_.run(macro, {image});
                QVERIFY(std::get<Table>(values[0]).find("unit") && std::get<Table>(values[1]).plot());
                QVERIFY(std::get<Image>(values[2]).kind() == Kind::Colour);
            }
        }
    }

    void countsSyntheticCellsBrightOrDark() {
        for (const std::string seed : {"1", "2", "3"}) {
            const auto made = ops_.run("synthesize", {}, "picture=cells seed=" + seed);
            for (const auto& values : {ops_.run("count_cells", {made[0]}),
                                       ops_.run("count_cells", {ops_.image("invert", {made[0]})}, "objects=dark")}) {
                reference::ObjectMatches matches;
                matches.add(std::get<Image>(values[3]).pixels(), std::get<Image>(made[2]).pixels(), 0.75);
                QVERIFY2(matches.f1() > 0.9, qPrintable(QString::number(matches.f1())));
            }
        }
    }

    void measuresSyntheticFibres() {
        const auto made = ops_.run("synthesize", {}, "picture=fibres");
        const auto found = ops_.run("measure_fibres", {made[0]});
        const auto meanWidth = [](const Value& table) {
            return sumOf(table, "width") / static_cast<double>(std::get<Table>(table).rowCount());
        };
        GYXEL_WITHIN(sumOf(found[0], "length") / sumOf(made[1], "length"), 1.0, 0.06);
        GYXEL_WITHIN(meanWidth(found[0]) / meanWidth(made[1]), 1.0, 0.1);
    }

    void tracesMostFibresOfALayeredMatWhole() {
        int whole = 0;
        for (const std::string seed : {"1", "2", "3"}) {
            const auto made = ops_.run("synthesize", {}, "picture=mat seed=" + seed);
            const auto truth = reference::fibresOfMat(std::get<Table>(made[1]));
            const auto found = ops_.run("measure_fibres", {made[0]});
            const auto& table = std::get<Table>(found[0]);
            for (std::size_t row = 0; row < table.rowCount(); ++row) {
                if (const auto* fibre = reference::fibreTracedBy(truth, std::get<Graph>(found[5]), row)) {
                    ++whole;
                    GYXEL_WITHIN(cellOf(table, "width", row), fibre->width, 1.5);
                }
            }
        }
        QVERIFY2(whole >= 68, qPrintable(QString::number(whole)));
    }

    void measuresRealRodsThatTouchOrHaveBrightRims() {
        GYXEL_NEEDS_DATA();
        // The widths of the outlines that people drew. The rods of the first are dark.
        for (const auto& [name, width] : {std::pair("5f42a8d4a9.png", 31.0), {"c88cae3e95.png", 55.3}}) {
            const Image image = publicImage(std::string("objects/rods_emps/train/") + name).withCalibration({});
            const Table rods = ops_.table("measure_fibres", {image}, width < 40 ? "objects=dark" : "");
            GYXEL_WITHIN(sumOf(rods, "width") / static_cast<double>(rods.rowCount()) / width, 1.0, 0.1);
        }
    }

    void leavesOutTheRimOfADeeperFibre() {
        // A whole fibre 12 wide, and a dim one of which the threshold catches only a rim 4 wide.
        cv::Mat1b picture(160, 300, 10);
        picture.rowRange(30, 42) = 200;
        picture.rowRange(90, 120) = 85;
        picture.rowRange(90, 94) = 110;
        const Image image = Image::grey(picture);
        QCOMPARE(ops_.table("measure_fibres", {image}, "level=85 blur=0.5 edge=0").rowCount(), 2U);
        const Table kept = ops_.table("measure_fibres", {image}, "level=85 blur=0.5");
        QCOMPARE(kept.rowCount(), 1U);
        GYXEL_WITHIN(kept.column("width").number(0), 12.0, 0.2);
    }

    void leavesOutADataBarAndNothingElse() {
        for (const std::string name : {"cells", "fibres", "foam", "silhouette"}) {
            const Image plain = ops_.image("synthesize", {}, "picture=" + name);
            QCOMPARE(ops_.image("crop_data_bar", {plain}).height(), 512);
        }
        cv::Mat lettered = ops_.image("synthesize", {}, "picture=fibres").pixels() * 0.8;
        cv::putText(lettered, "10.0 kV  4000x  WD 10.5 mm  10 um", {8, 502}, cv::FONT_HERSHEY_SIMPLEX, 0.7, 255, 2);
        const int top = cv::boundingRect(lettered == 255).y;
        GYXEL_WITHIN(ops_.image("measure_fibres", {Image::grey(lettered)}).height(), top, 2.0);
    }

    void findsTheDataBarsOfRealMicrographs() {
        GYXEL_NEEDS_DATA();
        const auto rowsKept = [&](const char* file) {
            return ops_.image("crop_data_bar", {readValue(dataFolder() / file).value}).height();
        };
        // The FEI tags of this file give the picture 884 rows. On the others, the lettering begins at about these
        // rows.
        GYXEL_WITHIN(rowsKept("fibres/sem/gelatin_10pct.tif"), 884.0, 2.0);
        GYXEL_WITHIN(rowsKept("fibres/sem/PLGA-1500_1.tif"), 910.0, 20.0);
        GYXEL_WITHIN(rowsKept("fibres/sem/cellulose_K1.jpg"), 910.0, 20.0);
    }

    void describesSyntheticFoam() {
        const auto made = ops_.run("synthesize", {}, "picture=foam");
        const auto found = ops_.run("analyse_pores", {made[0]});
        GYXEL_WITHIN(sumOf(found[0], "area") / sumOf(made[1], "area"), 1.0, 0.03);
        GYXEL_WITHIN(cellOf(std::get<Table>(found[4]), "pores") / std::get<Table>(made[1]).rowCount(), 1.0, 0.1);
    }
};

GYXEL_SUITE(StockMacrosTest)
#include "stock_macros_test.moc"
