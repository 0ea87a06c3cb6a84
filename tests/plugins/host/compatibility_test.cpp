#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/plugins/fixture/plugin_fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class PluginCompatibilityTest : public QObject {
    Q_OBJECT

private slots:
    void aPluginBuiltAgainstTheFrozenHeaderRuns() {
        PluginFixture fixture;
        fixture.compile("version_one", sourceFolder() / "tests" / "compatibility" / "plugin_v1", {"-std=c99"});
        QCOMPARE(fixture.load().entries.at(0).problem, "");

        const Image image =
            Image::grey(numbersOf("0 2 4 6/8 10 12 14/16 18 20 1000", CV_16U)).withCalibration({0.5, 2, "µm"});
        const Table rows({{"n", Column::Integers{INT64_MIN, 7}},
                          {"x", Column::Reals{NAN, 0.1}},
                          {"t", Column::Texts{"", "a \"µ\"\n"}}});
        std::vector<double> fractions;
        Progress progress([&](double fraction) { fractions.push_back(fraction); });
        const Outcome outcome = invoke(*fixture.registry().get("version_one"), {share(image), share(rows)},
                                       {{"offset", std::int64_t{3}}, {"remark", "Done."}}, progress);

        const auto& transposed = std::get<Image>(*outcome.values[0]);
        QCOMPARE(listed(transposed.pixels()), "3 7 11/4 8 12/5 9 13/6 10 503");
        QVERIFY((transposed.calibration() == Calibration{2, 0.5, "µm"}));
        const auto& map = std::get<Image>(*outcome.values[1]);
        QCOMPARE(listed(map.pixels()), "0 1 1 1/1 2 2 1/1 1 1 1");
        QCOMPARE(map.rule()->metric.text(), "d4");
        QVERIFY(map.calibration() == image.calibration());
        QVERIFY(std::get<Table>(*outcome.values[2]) == rows);
        const auto& facts = std::get<Table>(*outcome.values[3]);
        GYXEL_HOLDS(facts.column("refusal").text(0), "not '-2.5'");
        QCOMPARE(facts.column("has_extra").number(0), 0);
        QCOMPARE(facts.column("corner").number(0), 1000);
        QCOMPARE(outcome.diagnostics.notes, std::vector<std::string>{"Done."});
        QCOMPARE(fractions.at(1), 1.0 / 3);

        GYXEL_REFUSES(fixture.ops().run("version_one", {Image::grey(numbersOf("1")), rows}), "16 bits only");
        const Parameter gain = fixture.registry().get("version_one")->parameter("gain");
        QVERIFY(gain.applies({{"scaled", true}}) && !gain.applies({{"scaled", false}}));
    }
};

GYXEL_SUITE(PluginCompatibilityTest)
#include "compatibility_test.moc"
