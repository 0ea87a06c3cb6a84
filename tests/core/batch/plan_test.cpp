#include "core/base/sha256.h"
#include "core/batch/plan/settings_hash.h"
#include "tests/core/batch/batch_fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class PlanTest : public QObject {
    Q_OBJECT

    static std::string stemsOf(const BatchRequest& request) {
        std::vector<std::string> stems;
        for (const BatchItem& item : planBatch(request).items)
            stems.push_back(item.stem);
        return join(stems, " ");
    }

private slots:
    void subFoldersAreMirroredAndClashingStemsKeepTheirExtension() {
        const BatchFixture fixture;
        for (const char* name : {"in/b.png", "in/a.png", "in/a.tif", "in/a.png.tif", "in/sub/a.png", "in/.hidden.png"})
            fixture.put(name, 1);
        writeBytes(fixture.at("in/notes.txt"), "no image");
        std::filesystem::create_directory_symlink("..", fixture.at("in/sub/loop"));
        QCOMPARE(stemsOf(fixture.request()), "a.png a.png.tif a.tif b sub/a");
        QCOMPARE(stemsOf(fixture.request({{"in/b.png", "in/sub", "in/./b.png"}})), "b a");
        QCOMPARE(stemsOf(fixture.request({{"in/a.png", "in/sub"}})), "a sub/a");
    }

    void patternsPickFiles() {
        const BatchFixture fixture;
        for (const char* name : {"in/a1.png", "in/a2.tif", "in/é3.png", "in/p/q/a4.png", "in/[x].png"})
            fixture.put(name, 1);
        QCOMPARE(stemsOf(fixture.request({{"in/a*"}})), "a1 a2");
        QCOMPARE(stemsOf(fixture.request({{"in/?[!1-2].png"}})), "é3");
        QCOMPARE(stemsOf(fixture.request({{"in/**/a?.png"}})), "a1 p/q/a4");
        QCOMPARE(stemsOf(fixture.request({{"in/[x].png"}})), "[x]");
        QCOMPARE(fixture.run(fixture.request({{"in/*.jpg", "in/a1.png"}})).tally.failed, 1U);
        QVERIFY(!matchesWildcards("*a*a*a*a*a*a*a*a*a*a*a*a*b", std::string(200, 'a')));
    }

    void inputsArePairedByName() {
        const BatchFixture fixture;
        fixture.put("in/a.png", 1);
        fixture.put("in/b.png", 2);
        fixture.put("in/c.png", 3);
        fixture.put("masks/a.tif", 4);
        fixture.put("masks/aa.tif", 5);
        fixture.put("masks/c.png", 6);
        const BatchPlan plan = planBatch(fixture.request({{"in"}, {"masks"}}));
        QVERIFY(plan.items.at(1).error.find("b.png: no file for the input 'other'") != std::string::npos);
        QVERIFY(plan.notes.at(0).find("aa.tif: left out") != std::string::npos);
        QCOMPARE(fixture.run(plan.request).tally.failed, 1U);
        QCOMPARE(fixture.sums(), "file,sum a.png,401 c.png,603");

        fixture.run(fixture.request({{"in"}, {"masks/aa.tif"}}));
        QCOMPARE(fixture.sums(), "file,sum a.png,501 b.png,502 c.png,503");

        fixture.put("wells/w1_dapi.png", 7);
        fixture.put("wells/w1_gfp.tif", 8);
        fixture.run(fixture.request({{"wells/*_dapi.png"}, {"wells/*_gfp.tif"}}));
        QCOMPARE(fixture.sums(), "file,sum w1_dapi.png,807");
    }

    void resultsAreNeverTakenForInputs() {
        const BatchFixture fixture;
        fixture.put("in/a.png", 1);
        for (const char* out : {"in/first", "in/first", "in/second", "in", "in"})
            QCOMPARE(fixture.run(fixture.request({{"in"}}, out)).tally.total, 1U);
    }

    void theUsersFilesAreNeverOverwritten() {
        const BatchFixture fixture;
        fixture.put("out/same/a.tif", 1);
        GYXEL_REFUSES(planBatch(fixture.request({{"out/same"}})), "would overwrite this input");
        std::filesystem::create_directory_symlink("out/same", fixture.at("alias"));
        GYXEL_REFUSES(planBatch(fixture.request({{"alias"}})), "would overwrite this input");
        writeBytes(fixture.at("out/same/m.gxmodel"), "an earlier model");
        GYXEL_REFUSES(planBatch(fixture.request({{"out/same/m.gxmodel"}})), "would overwrite this input");
        fixture.put("in/b.png", 1);
        writeBytes(fixture.at("out/manifest.json"), R"({ "mine": 1 })");
        GYXEL_REFUSES(planBatch(fixture.request()), "Gyxel did not write this file");
    }

    void aMistypedNameLeavesEarlierResults() {
        const BatchFixture fixture;
        fixture.put("in/a.png", 1);
        fixture.run(fixture.request());
        GYXEL_REFUSES(fixture.run(fixture.request({{"inn"}})), "inn: there is no such file or folder");
        GYXEL_REFUSES(fixture.run(fixture.request({{"in/*.jpg"}})), "*.jpg: there is no such");
        GYXEL_REFUSES(fixture.run(fixture.request({{"in"}, {"flat.tif"}})), "flat.tif: there is no such");
        QCOMPARE(fixture.sums(), "file,sum a.png,1");
    }

    void workOfRelease1IsRecognisedUnlessItUsesWhatWasAddedSince() {
        Operator op{.id = "absolute", .inputs = {ports::image("image")}, .outputs = {ports::image("result")}};
        const std::string released = sha256("1.0.0" + sha256("absolute(image) → result"));
        op.inputs.push_back(ports::mask("region").optional());
        op.parameters.push_back(parameters::boolean("newer", false));
        QCOMPARE(SettingsHasher(op, "").release1Hash({{"newer", false}}), released);
        QCOMPARE(SettingsHasher(op, "").release1Hash({{"newer", true}}), "");
        op.outputs.push_back(ports::table("summary"));
        QCOMPARE(SettingsHasher(op, "").release1Hash({{"newer", false}}), "");
    }

    void wrongRequestsAreRefused() {
        const BatchFixture fixture;
        BatchRequest request = fixture.request();
        GYXEL_REFUSES(parseSweep("ad=1,2", *request.op), "did you mean 'add'");
        GYXEL_REFUSES(parseSweep("add=1,x", *request.op), "whole number");
        GYXEL_REFUSES(parseSweep("add=1,1.0", *request.op), "twice");
        GYXEL_REFUSES(parseSweep("add", *request.op), "name=a,b,c");
        for (const char* shard : {"0/2", "3/2", "1", "1/2/3", "a/b", "1/0"})
            GYXEL_REFUSES(Shard::parse(shard), "K/N");
        std::filesystem::create_directory(fixture.at("in"));
        GYXEL_REFUSES(planBatch(request), "no file here suits");
        request.settings["add"] = std::int64_t{1};
        request.sweeps = {parseSweep("add=1,2", *request.op)};
        GYXEL_REFUSES(planBatch(request), "swept and given again");
        QVERIFY(!exists(request.folder));
    }
};

GYXEL_SUITE(PlanTest)
#include "plan_test.moc"
