#include "core/files/value_file.h"
#include "operators/catalogue.h"
#include "tests/app/workbench/driver.h"
#include "tests/harness/operators.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

/// Opens workspaces that release 1.0 saved, as a user would.
class ReleasedWorkspacesTest : public QObject {
    Q_OBJECT

    static std::filesystem::path release() { return sourceFolder() / "tests/compatibility/release_1"; }

    /// Throws unless every node of the workspace has its value.
    static std::map<std::string, Value> valuesByName(const Driver& user) {
        std::map<std::string, Value> values;
        for (const auto& [id, node] : user.chain().data)
            values.emplace(node.name, user.valueOf(id));
        return values;
    }

private slots:
    void sourcesAndResultsAreThoseOfTheRelease_data() {
        QTest::addColumn<QString>("scene");
        for (const char* scene : {"stack", "channels", "hyperstack", "colour"})
            QTest::newRow(scene) << scene;
    }
    void sourcesAndResultsAreThoseOfTheRelease() {
        const std::string scene = QTest::currentDataTag();
        const auto saved = [&](const std::string& name) {
            return readValue(release() / "inputs" / (scene + "." + name)).value;
        };
        Driver user;
        user.drop(release() / "workspaces" / (scene + ".gxw"));
        const std::map<std::string, Value> values = valuesByName(user);
        // Where `split` cuts has been corrected; tests/compatibility holds it to the rest of its results.
        const Operators ops{registerBuiltInOperators};
        const Image corrected = ops.image("split", {saved("mask.tif")}, "weights=pores");

        for (const std::string name : {"image", "skeleton", "axis", "mask", "labels"}) {
            const auto& image = std::get<Image>(values.at(name));
            const auto expected = name == "labels" ? corrected : std::get<Image>(saved(name + ".tif"));
            QCOMPARE(image.pageCount(), expected.pageCount());
            for (int page = 0; page < image.pageCount(); ++page)
                GYXEL_SAME_VALUES(image.pixels(page), expected.pixels(page));
            QVERIFY(image.kind() == expected.kind() && image.rule() == expected.rule());
            QVERIFY(image.calibration().pixelSize() == expected.calibration().pixelSize());
            QCOMPARE(image.calibration().unit, expected.calibration().unit);
        }
        QVERIFY(values.at("skeleton") == saved("skeleton.tif"));
        for (const std::string name : {"graph", "polygons"}) {
            const auto& graph = std::get<Graph>(values.at(name));
            const auto expected = std::get<Graph>(saved(name + ".json"));
            QVERIFY(graph.vertices == expected.vertices && graph.branches == expected.branches);
        }
        const auto& table = std::get<Table>(values.at("table"));
        const Table expected = ops.table("measure", {corrected});
        QCOMPARE(table.rowCount(), expected.rowCount());
        for (std::size_t row = 0; row < table.rowCount(); ++row)
            QCOMPARE(table.column("area").number(row), expected.column("area").number(row));
        QVERIFY(std::get<Table>(values.at("cells")).rowCount() > 0);
    }

    void theDemosOfTheReleaseComputeEveryValue() {
        for (const std::string demo : {"analyse_pores", "count_cells", "gyxels", "measure_fibres", "medial_axis"}) {
            Driver user;
            user.drop(release() / "workspaces" / (demo + ".gxw"));
            QVERIFY2(valuesByName(user).size() >= 3, demo.c_str());
        }
    }

    void aChainClickedOnAMicrographGivesItsTable() {
        GYXEL_NEEDS_DATA();
        Driver user;
        user.drop(dataFolder() / "release-1" / "clicked.gxw");
        const std::map<std::string, Value> values = valuesByName(user);
        QCOMPARE(values.size(), 5);
        QCOMPARE(std::get<Table>(values.at("measures")).rowCount(), 71);
    }
};

GYXEL_SUITE(ReleasedWorkspacesTest)
#include "released_workspaces_test.moc"
