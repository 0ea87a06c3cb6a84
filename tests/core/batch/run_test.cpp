#include "core/batch/shard_journal.h"
#include "tests/core/batch/batch_fixture.h"

#include <QCryptographicHash>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include <thread>

using namespace gyxel;
using namespace gyxel::test;

class RunTest : public QObject {
    Q_OBJECT

    static void fill(const BatchFixture& scene, int count) {
        for (int i = 1; i <= count; ++i)
            scene.put("in/" + std::to_string(100 + i) + ".png", i);
    }

    static QJsonDocument manifestOf(const BatchFixture& scene) {
        return QJsonDocument::fromJson(QByteArray::fromStdString(scene.read("out/manifest.json")));
    }

private slots:
    void oneBadFileCostsOnlyItselfAndTheManifestTells() {
        const BatchFixture scene;
        fill(scene, 3);
        writeBytes(scene.at("in/102.png"), "damaged");
        std::string told;
        scene.run(scene.order(), {.listener = [&](const TaskReport& news) { told += news.failure; }});
        QVERIFY(told.starts_with(scene.at("in/102.png") + ": "));
        QCOMPARE(scene.sums(), "file,sum 101.png,1 103.png,3");
        QVERIFY(readValue(scene.at("out/same/103.tif")).value == readValue(scene.at("in/103.png")).value);

        const QJsonDocument manifest = manifestOf(scene);
        QCOMPARE(manifest["parameters"]["add"], 0);
        QCOMPARE(manifest["files"][0]["outcome"], "done");
        QCOMPARE(manifest["files"][1]["outcome"], "failed");
        QCOMPARE(manifest["files"][1]["inputs"]["image"]["sha256"].toString(),
                 QCryptographicHash::hash("damaged", QCryptographicHash::Sha256).toHex());
    }

    void jobsAndShardsChangeNoByte() {
        const BatchFixture scene;
        fill(scene, 23);
        scene.run(scene.order());
        scene.run(scene.order({{"in"}}, "jobs"), {.jobs = 7});
        const BatchRequest sharded = scene.order({{"in"}}, "shards");
        QCOMPARE(scene.run(sharded, {.shard = {2, 3}}).merged.unfinishedShards, (std::vector{1, 3}));
        QCOMPARE(shardsToResume(planBatch(sharded), 3), (std::vector{1, 3}));
        {
            const std::jthread other([&] { scene.run(sharded, {.shard = {1, 3}}); });
            scene.run(sharded, {.shard = {3, 3}});
        }
        QCOMPARE(scene.runs.load(), 3 * 23);
        for (const std::string file : {"/sums.csv", "/manifest.json"}) {
            QCOMPARE(scene.read("jobs" + file), scene.read("out" + file));
            QCOMPARE(scene.read("shards" + file), scene.read("out" + file));
        }
        QVERIFY(!mergeShards(planBatch(sharded), 4, {}).unfinishedShards.empty());
        QCOMPARE(scene.sums("shards"), scene.sums());
    }

    void resumeRedoesOnlyWhatIsMissingOrOutOfDate() {
        BatchFixture scene;
        fill(scene, 5);
        BatchRequest order = scene.order();
        const auto redone = [&] {
            scene.runs = 0;
            scene.run(order, {.resume = true});
            return scene.runs.load();
        };
        QCOMPARE(redone(), 5);
        scene.put("in/101.png", 1);
        QCOMPARE(redone(), 0);
        const auto time = std::filesystem::last_write_time(scene.at("in/102.png"));
        scene.put("in/102.png", 9);
        std::filesystem::last_write_time(scene.at("in/102.png"), time);
        std::filesystem::remove(scene.at("out/same/103.tif"));
        writeBytes(scene.at("out/same/104.tif"), "changed");
        std::filesystem::remove(scene.at("in/105.png"));
        std::filesystem::remove(scene.at("out/sums.csv"));
        QCOMPARE(redone(), 3);
        QCOMPARE(scene.sums(), "file,sum 101.png,1 102.png,9 103.png,3 104.png,4");
        order.settings["add"] = std::int64_t{1};
        QCOMPARE(redone(), 4);
        order.environment = "another plugin";
        QCOMPARE(redone(), 4);
        QCOMPARE(scene.run(order).tally.done, 4U);
    }

    void aJournalCutAnywhereLosesOnlyItsTail() {
        const BatchFixture scene;
        fill(scene, 3);
        scene.run(scene.order());
        const std::filesystem::path journal = finishedJournal(scene.at("out"), {});
        const std::string whole = readBytes(journal, 1 << 20);
        for (std::size_t length = 1; length < whole.size(); length += 53) {
            writeBytes(journal, whole.substr(0, length));
            QCOMPARE(scene.run(scene.order(), {.resume = true}).tally.upToDate, 3 * length / whole.size());
            QCOMPARE(scene.sums(), "file,sum 101.png,1 102.png,2 103.png,3");
        }
    }

    void aCancelledRunLeavesNoTableAndGoesOn() {
        const BatchFixture scene;
        fill(scene, 4);
        Progress progress;
        const BatchOptions options{.listener = [&](const TaskReport&) {
            QCOMPARE(manifestOf(scene)["complete"], false);
            progress.cancel();
        }};
        QVERIFY(runBatch(planBatch(scene.order()), options, progress).cancelled);
        QVERIFY(!std::filesystem::exists(scene.at("out/sums.csv")));
        QCOMPARE(manifestOf(scene)["complete"], false);
        QCOMPARE(manifestOf(scene)["files"][1]["outcome"], "pending");
        QCOMPARE(scene.run(scene.order(), {.resume = true}).tally.done, 3U);
        QCOMPARE(manifestOf(scene)["complete"], true);
    }

    void sweepsGiveAColumnAndAFolderEach() {
        const BatchFixture scene;
        fill(scene, 1);
        BatchRequest order = scene.order();
        order.sweeps = {parseSweep("add=10,-1", *order.op), parseSweep("note=x,../y", *order.op)};
        scene.run(order, {.jobs = 2});
        QCOMPARE(scene.sums(), "file,add,note,sum 101.png,10,x,11 101.png,10,../y,11 101.png,-1,x,0 101.png,-1,../y,0");
        QVERIFY(std::filesystem::exists(scene.at("out/same/add=-1,note=..%2Fy/101.tif")));
    }

    void stacksAndSinglePagesShareATable() {
        const BatchFixture scene;
        scene.put("in/a,\"\n.png", 1);
        scene.put("in/b.tif", 2, 2);
        scene.run(scene.order());
        QCOMPARE(scene.sums(), "file,page,sum \"a,\"\"\n.png\",1,1 b.tif,1,2 b.tif,2,2");
    }

    void anyFileNameIsProcessedAndStaysText() {
        const BatchFixture scene;
        for (const char* name : {"=1+1.png", "a b;$(c).png", "-o.png", "côté 细胞.TIF", "\xE9.png"})
            scene.put(std::string("in/") + name, 1);
        QCOMPARE(scene.run(scene.order()).tally.done, 5U);
        QVERIFY(
            scene.read("out/sums.csv")
                .starts_with(
                    "\xEF\xBB\xBF"
                    "file,sum\r\n'-o.png,1\r\n'=1+1.png,1\r\n\"a b;$(c).png\",1\r\ncôté 细胞.TIF,1\r\né.png,1\r\n"));
        QCOMPARE(manifestOf(scene)["files"].toArray().size(), 5);
        QCOMPARE(scene.run(scene.order(), {.resume = true}).tally.upToDate, 5U);
    }
};

GYXEL_SUITE(RunTest)
#include "run_test.moc"
