#include "core/values/pixels.h"
#include "operators/distance/axis/norm_tables.h"
#include "operators/distance/metrics/conditions.h"
#include "tests/operators/distance/samples.h"

using namespace gyxel;
using namespace gyxel::distance;
using namespace gyxel::test;

class AxisTablesTest : public QObject {
    Q_OBJECT

    Operators ops_{distance::declareOperators};
    Progress progress_;

    Table tables(const std::string& arguments) const { return ops_.table("medial_axis_table", {}, arguments); }

    static QString rowsOf(const Table& table) {
        std::string text;
        for (std::size_t row = 0; row < table.rowCount(); ++row) {
            for (const Column& column : table.columns())
                text += (&column == table.columns().data() ? (row == 0 ? "" : "/") : " ") + column.text(row);
        }
        return QString::fromStdString(text);
    }

    QString vectors(const char* arguments) const {
        return rowsOf(std::get<Table>(ops_.run("medial_axis_table", {}, arguments)[1]));
    }

private slots:
    void tablesAreThoseOfFigure49() {
        QCOMPARE(rowsOf(tables("metric=3-4 value=13")),
                 "3 4 5/4 7 8/6 8 9/7 10 11/8 11 12/9 12 13/10 13 14/11 14 15/12 15 16/13 16 17");
        QCOMPARE(rowsOf(tables("value=21")), "5 6 8 12/7 11 12 17/10 12 15 19/11 16 17 22/14 17 19 23/15 19 22 26/"
                                             "16 21 22 27/18 22 23 28/20 23 26 30/21 26 27 32");
        QCOMPARE(rowsOf(tables("metric=12-17-27-38 value=50")),
                 "12 13 18 28 39/17 25 28 39 51/24 28 35 45 55/27 37 39 51 63/34 39 45 55 66/36 45 52 62 72/"
                 "38 49 52 63 75/44 51 55 66 77/48 55 62 72 82/50 61 63 75 87");
    }

    void entriesOtherThanValuePlusWeightAreThoseOfFigure47() {
        const Table table = tables("entries=possible radius=30");
        for (const auto& [name, weight, expected] : std::vector<std::tuple<const char*, int, const char*>>{
                 {"a", 5, "5:7 7:11 10:14 14:18 18:22 25:28 29:33 35:39 40:44 "},
                 {"b", 7,
                  "5:10 10:15 14:20 16:22 20:26 21:27 25:30 27:33 31:37 32:38 35:41 38:44 39:45 42:48 46:52 "
                  "49:55 53:59 60:66 "},
                 {"c", 11, "5:14 10:20 18:28 20:30 25:35 35:45 "}}) {
            std::string found;
            for (std::size_t row = 0; row < table.rowCount(); ++row) {
                if (table.column(name).number(row) != table.column("value").number(row) + weight)
                    found += table.column("value").text(row) + ":" + table.column(name).text(row) + " ";
            }
            QCOMPARE(found, expected);
        }
    }

    void testVectorsAppearWherePublished() {
        QCOMPARE(vectors("metric=14-20-31-44 radius=30"),
                 "a 1 0 14 0/b 1 1 20 0/c 2 1 31 0/d 3 1 44 0/v4_2 4 2 62 350/v5_2 5 2 75 370");
        QCOMPARE(vectors("metric=squared value=1400"), "a 1 0 1 0/b 1 1 2 0/v2_1 2 1 5 101/v3_1 3 1 10 146/"
                                                       "v3_2 3 2 13 424/v4_1 4 1 17 848/v5_1 5 1 26 1370");
        QCOMPARE(vectors("radius=100"), "a 1 0 5 0/b 1 1 7 0/c 2 1 11 0");
        GYXEL_REFUSES(tables("metric=squared radius=1000"), "smaller radius");
        GYXEL_REFUSES(tables("value=2000000000"), "smaller radius");
        GYXEL_REFUSES(tables("metric=12-17-0-38"), "not a norm");
    }

    void smallMasksNeedOnlyTheirOwnMoves() {
        for (int i = 0; i < 9 * 20 * 30; ++i) {
            const int a = 1 + i / 600;
            const Metric metric =
                Metric::chamfer({{1, 0, a}, {0, 1, a}, {1, 1, 1 + i / 30 % 20}, {2, 1, i % 30}, {1, 2, i % 30}});
            if (normProblem(metric).empty() && NormTables::of(metric, 64, progress_)->settledFrom() <= 64)
                QVERIFY2(tables("radius=32 metric=" + metric.text()).columns().size() == (i % 30 == 0 ? 3 : 4),
                         metric.text().c_str());
        }
    }

    void theSidesOfABallGiveThielsTables() {
        for (const Metric& metric : norms()) {
            if (metric.moves().empty())
                continue;
            const auto values = ops_.run("medial_axis_table", {}, "radius=25 metric=" + metric.text());
            const auto& entries = std::get<Table>(values[0]).columns();
            const auto& moves = std::get<Table>(values[1]);
            const auto sides = NormTables::of(metric, 25 * metric.weight(1, 0), progress_);
            for (std::size_t i = 0; i < moves.rowCount(); ++i) {
                const cv::Point move(cv::Point2d(moves.column("x").number(i), moves.column("y").number(i)));
                for (std::size_t row = 0; row < entries[0].size(); ++row)
                    QCOMPARE(sides->covering(cvRound(entries[0].number(row)), move.x, move.y),
                             cvRound(entries[i + 1].number(row)));
            }
        }
    }
};

GYXEL_SUITE(AxisTablesTest)
#include "axis_tables_test.moc"
