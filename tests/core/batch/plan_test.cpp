#include "tests/core/batch/batch_fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class PlanTest : public QObject {
    Q_OBJECT

    static std::string stemsOf(const BatchRequest& order) {
        std::vector<std::string> stems;
        for (const BatchItem& item : planBatch(order).items)
            stems.push_back(item.stem);
        return join(stems, " ");
    }

private slots:
    void subFoldersAreMirroredAndClashingStemsKeepTheirExtension() {
        const BatchFixture scene;
        for (const char* name : {"in/b.png", "in/a.png", "in/a.tif", "in/a.png.tif", "in/sub/a.png", "in/.hidden.png"})
            scene.put(name, 1);
        writeBytes(scene.at("in/notes.txt"), "no image");
        std::filesystem::create_directory_symlink("..", scene.at("in/sub/loop"));
        QCOMPARE(stemsOf(scene.order()), "a.png a.png.tif a.tif b sub/a");
        QCOMPARE(stemsOf(scene.order({{"in/b.png", "in/sub", "in/./b.png"}})), "b a");
        QCOMPARE(stemsOf(scene.order({{"in/a.png", "in/sub"}})), "a sub/a");
    }

    void patternsPickFiles() {
        const BatchFixture scene;
        for (const char* name : {"in/a1.png", "in/a2.tif", "in/é3.png", "in/p/q/a4.png", "in/[x].png"})
            scene.put(name, 1);
        QCOMPARE(stemsOf(scene.order({{"in/a*"}})), "a1 a2");
        QCOMPARE(stemsOf(scene.order({{"in/?[!1-2].png"}})), "é3");
        QCOMPARE(stemsOf(scene.order({{"in/**/a?.png"}})), "a1 p/q/a4");
        QCOMPARE(stemsOf(scene.order({{"in/[x].png"}})), "[x]");
        QCOMPARE(scene.run(scene.order({{"in/*.jpg", "in/a1.png"}})).tally.failed, 1U);
        QVERIFY(!matchesWildcards("*a*a*a*a*a*a*a*a*a*a*a*a*b", std::string(200, 'a')));
    }

    void inputsArePairedByName() {
        const BatchFixture scene;
        scene.put("in/a.png", 1);
        scene.put("in/b.png", 2);
        scene.put("in/c.png", 3);
        scene.put("masks/a.tif", 4);
        scene.put("masks/aa.tif", 5);
        scene.put("masks/c.png", 6);
        const BatchPlan plan = planBatch(scene.order({{"in"}, {"masks"}}));
        QVERIFY(plan.items.at(1).fault.find("b.png: no file for the input 'other'") != std::string::npos);
        QVERIFY(plan.notices.at(0).find("aa.tif: left out") != std::string::npos);
        QCOMPARE(scene.run(plan.order).tally.failed, 1U);
        QCOMPARE(scene.sums(), "file,sum a.png,401 c.png,603");

        scene.run(scene.order({{"in"}, {"masks/aa.tif"}}));
        QCOMPARE(scene.sums(), "file,sum a.png,501 b.png,502 c.png,503");

        scene.put("wells/w1_dapi.png", 7);
        scene.put("wells/w1_gfp.tif", 8);
        scene.run(scene.order({{"wells/*_dapi.png"}, {"wells/*_gfp.tif"}}));
        QCOMPARE(scene.sums(), "file,sum w1_dapi.png,807");
    }

    void resultsAreNeverTakenForInputs() {
        const BatchFixture scene;
        scene.put("in/a.png", 1);
        for (const char* out : {"in/first", "in/first", "in/second", "in", "in"})
            QCOMPARE(scene.run(scene.order({{"in"}}, out)).tally.total, 1U);
    }

    void nothingOfTheUsersIsOverwritten() {
        const BatchFixture scene;
        scene.put("out/same/a.tif", 1);
        GYXEL_REFUSES(planBatch(scene.order({{"out/same"}})), "would overwrite this input");
        std::filesystem::create_directory_symlink("out/same", scene.at("alias"));
        GYXEL_REFUSES(planBatch(scene.order({{"alias"}})), "would overwrite this input");
        scene.put("in/b.png", 1);
        writeBytes(scene.at("out/manifest.json"), R"({ "mine": 1 })");
        GYXEL_REFUSES(planBatch(scene.order()), "Gyxel did not write this file");
    }

    void aSlipInANameLeavesEarlierResults() {
        const BatchFixture scene;
        scene.put("in/a.png", 1);
        scene.run(scene.order());
        GYXEL_REFUSES(scene.run(scene.order({{"inn"}})), "inn: there is no such file or folder");
        GYXEL_REFUSES(scene.run(scene.order({{"in/*.jpg"}})), "*.jpg: there is no such");
        GYXEL_REFUSES(scene.run(scene.order({{"in"}, {"flat.tif"}})), "flat.tif: there is no such");
        QCOMPARE(scene.sums(), "file,sum a.png,1");
    }

    void wrongOrdersAreRefused() {
        const BatchFixture scene;
        BatchRequest order = scene.order();
        GYXEL_REFUSES(parseSweep("ad=1,2", *order.op), "did you mean 'add'");
        GYXEL_REFUSES(parseSweep("add=1,x", *order.op), "whole number");
        GYXEL_REFUSES(parseSweep("add=1,1.0", *order.op), "twice");
        GYXEL_REFUSES(parseSweep("add", *order.op), "name=a,b,c");
        for (const char* shard : {"0/2", "3/2", "1", "1/2/3", "a/b", "1/0"})
            GYXEL_REFUSES(Shard::parse(shard), "K/N");
        std::filesystem::create_directory(scene.at("in"));
        GYXEL_REFUSES(planBatch(order), "no file here suits");
        order.settings["add"] = std::int64_t{1};
        order.sweeps = {parseSweep("add=1,2", *order.op)};
        GYXEL_REFUSES(planBatch(order), "swept and given again");
        QVERIFY(!exists(order.folder));
    }
};

GYXEL_SUITE(PlanTest)
#include "plan_test.moc"
