#include "core/operator/invoke.h"
#include "operators/distance/design/chamfer_error.h"
#include "operators/distance/design/chamfer_search.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/metrics/distance_formula.h"
#include "tests/operators/distance/samples.h"

using namespace gyxel;
using namespace gyxel::distance;
using namespace gyxel::test;

class DesignTest : public QObject {
    Q_OBJECT

    Operators ops_{distance::declareOperators};

    Table report(const std::string& metric) const { return ops_.table("chamfer_report", {}, "metric=" + metric); }
    Table search(const char* arguments) const { return ops_.table("chamfer_search", {}, arguments); }
    static double figure(const Table& table, const char* column) { return table.column(column).number(0); }

    static std::string forbidden(int size, Rounding rounding) {
        std::string list;
        for (int a = 1; a <= 255; ++a) {
            if (!distanceProblem(*euclideanMask(size, a, rounding, 1)).empty())
                list += (list.empty() ? "" : " ") + std::to_string(a);
        }
        return list;
    }

private slots:
    void errorsAreThoseOfTheThesis() {
        const std::vector<std::pair<std::string, std::array<double, 4>>> published{
            {"3-4", {-5.719, 5.409, 2.9954, 5.573}},
            {"5-7-11", {-1.613, 1.980, 5.0092, 1.793}},
            {"17-24-38", {-0.173, 2.731, 17.2174, 1.434}},
            {"12-17-27-38", {0, 1.721, 12.1033, 0.853}},
            {"62-88-139-196-224", {-0.031, 1.292, 62.391, 0.658}},
            {fullMask, {-0.211, 0.270, 68.0199, 0.241}},
            {"68-96-152-215-245-280-340-346-0-0-413", {-0.211, 0.270, 68.0199, 0.241}}};
        for (const auto& [metric, values] : published) {
            const Table row = report(metric);
            QCOMPARE(figure(row, "is_distance") + figure(row, "is_norm"), 2);
            int i = 0;
            for (const char* column : {"error_min", "error_max", "best_scale", "best_error"})
                QVERIFY2(std::abs(figure(row, column) - values.at(i++)) < 6e-4, (metric + " " + column).c_str());
        }
        QCOMPARE(figure(report("5-7-9"), "is_distance"), 0);
        QCOMPARE(report("5-7-9").column("problem").text(0), "it breaks 2a ≤ c (10 > 9)");
        QCOMPARE(figure(report("12-17-0-38"), "is_distance"), 1);
        QCOMPARE(figure(report("12-17-0-38"), "is_norm"), 0);
        QCOMPARE(figure(report("squared"), "best_error"), 0);
    }

    void errorsAreThoseOfLongMoves() {
        for (const Metric& metric : allMetrics()) {
            if (metric.family() == Metric::Family::Squared)
                continue;
            const DistanceFormula ruler(metric);
            const double aspect = aspectOf(metric);
            std::vector<double> scales;
            for (int i = 0; i <= 2 * 5040; ++i) {
                const ChamferMove move{std::min(2 * 5040 - i, 5040) * 200, std::min(i, 5040) * 200, 0};
                scales.push_back(ruler.value(move.x, move.y) / std::hypot(move.x, move.y * aspect));
                if (i % 100 == 0)
                    QVERIFY(std::abs(scaleAt(limitCones(metric), aspect, angleOf(move, aspect)) / scales.back() - 1) <
                            1e-5);
            }
            const ScaleRange range = scaleRange(limitCones(metric), aspect);
            QVERIFY2(std::abs(range.lowest / std::ranges::min(scales) - 1) < 1e-5, metric.text().c_str());
            QVERIFY2(std::abs(range.highest / std::ranges::max(scales) - 1) < 1e-5, metric.text().c_str());
        }
    }

    void forbiddenValuesOfAAreThoseOfFigure27() {
        QCOMPARE(forbidden(3, Rounding::Rounded), "");
        QCOMPARE(forbidden(5, Rounding::Rounded), "2");
        QCOMPARE(forbidden(7, Rounding::Rounded), "1 2 3 4 6 7 9 15");
        QCOMPARE(forbidden(9, Rounding::Rounded), "1 2 3 4 6 7 9 10 11 15 16 19 23");
        QCOMPARE(forbidden(3, Rounding::Truncated) + forbidden(5, Rounding::Truncated), "");
        QCOMPARE(forbidden(7, Rounding::Truncated), "2 4 7 12");
        QCOMPARE(forbidden(9, Rounding::Truncated), "1 2 3 4 6 7 8 9 11 12 13 14 16 18 19 21 23 24 26 28 31 33 36 41");
    }

    void theSearchFindsTheMasksOfTheThesis() {
        const auto best = [&](const char* arguments) { return search(arguments).column("metric").text(0); };
        QCOMPARE(best("size=5 criterion=integer_scale"), "72-102-161");
        QCOMPARE(figure(search("size=5 criterion=integer_scale"), "scale"), 73);
        QVERIFY(std::abs(figure(search("size=5 criterion=integer_scale"), "error") - 1.370) < 6e-4);
        QCOMPARE(best("size=7 criterion=best_scale"), "185-262-414-585-667");
        QCOMPARE(best("size=13"), fullMask);
        QCOMPARE(best("size=13 criterion=best_scale"), "233-330-521-737-840-961-1165-1188-1255-1359-1417-1492-1820");
        QCOMPARE(best("size=13 points=lightened"), "68-96-152-215-245-280-340-346-0-0-413");
        QCOMPARE(figure(search("size=13 points=lightened"), "neighbours"), 64);
        QCOMPARE(search("size=9 max_a=4").rowCount(), 0);
    }

    void theSearchServesOblongPixels() {
        const Table found = search("size=7 aspect=1.5 points=lightened weights=rounded");
        QCOMPARE(found.rowCount(), 20);
        for (std::size_t row = 0; row < found.rowCount(); ++row) {
            const Table checked = report(found.column("metric").text(row) + " aspect=1.5");
            QCOMPARE(figure(checked, "is_norm"), 1);
            QCOMPARE(figure(checked, "error_max"), found.column("error_max").number(row));
            QVERIFY(found.column("error").number(row) < 3);
        }
    }

    void aSearchThatFindsNothingWarns() {
        const auto warnings = [&](std::int64_t largestA) {
            Progress progress;
            const Arguments arguments{{"size", std::string("9")}, {"max_a", largestA}};
            return gyxel::invoke(*ops_.registry().get("chamfer_search"), {}, arguments, progress).diagnostics.warnings;
        };
        QCOMPARE(warnings(4).size(), 1);
        QVERIFY(warnings(5).empty());
        QCOMPARE(search("count=1").column("error").unit, "%");
        QCOMPARE(report("3-4").column("best_error").unit, "%");
    }
};

GYXEL_SUITE(DesignTest)
#include "design_test.moc"
