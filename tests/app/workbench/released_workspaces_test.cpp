#include "core/files/value_file.h"
#include "operators/catalogue.h"
#include "tests/app/workbench/driver.h"
#include "tests/harness/operators.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

/// Opens workspaces that earlier releases saved, as a user would.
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

    void theValuesLinksAndCorrectionsOfRelease2AreKept() {
        const std::filesystem::path folder = sourceFolder() / "tests/compatibility/release_2/inputs";
        Driver user;
        user.drop(folder / "everything.gxw");
        const std::map<std::string, Value> values = valuesByName(user);
        for (const std::string name :
             {"axes.tif", "volume.tif", "volume.distance.tif", "volume.json", "regions.geojson", "cells.gxmodel"})
            QVERIFY2(values.at(name) == readValue(folder / name).value, name.c_str());
        const auto& solids = std::get<Table>(values.at("volume.csv"));
        QVERIFY((std::get<Column::Reals>(solids.column("volume").cells) == Column::Reals{1242, 1026}));
        QCOMPARE(solids.column("volume").unit, "nm³");
        QVERIFY(solids.column("z").role == ColumnRole::Z);
        const ChannelDisplay second{0xff8000, std::pair(0.0, 30000.0), false};
        QVERIFY(user.chain().displayOf(Id{1}).channel(1) == second);

        // The linked picture is no longer at its saved path, but lies beside the workspace.
        QVERIFY(values.at("part") == readValue(folder / "picture.tif#x=0:40").value);
        for (const auto& [id, node] : user.chain().data)
            QVERIFY2(!node.source || node.source->warnings().empty(), node.name.c_str());

        // Of the regions in that part, the corrections delete all but a box of 10 × 6 pixels of 0.5 µm.
        const auto& sizes = std::get<Table>(values.at("sizes"));
        QCOMPARE(sizes.rowCount(), 1);
        QCOMPARE(sizes.column("area").number(0), 15.0);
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
