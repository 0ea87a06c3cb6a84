#include "core/base/parallel.h"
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

    static void fill(const BatchFixture& fixture, int count) {
        for (int i = 1; i <= count; ++i)
            fixture.put("in/" + std::to_string(100 + i) + ".png", i);
    }

    static QJsonDocument manifestOf(const BatchFixture& fixture) {
        return QJsonDocument::fromJson(QByteArray::fromStdString(fixture.read("out/manifest.json")));
    }

private slots:
    void aBadFileDoesNotStopTheOthersAndIsInTheManifest() {
        const BatchFixture fixture;
        fill(fixture, 3);
        writeBytes(fixture.at("in/102.png"), "damaged");
        std::string failures;
        fixture.run(fixture.request(), {.listener = [&](const TaskReport& report) { failures += report.failure; }});
        QVERIFY(failures.starts_with(fixture.at("in/102.png") + ": "));
        QCOMPARE(fixture.sums(), "file,sum 101.png,1 103.png,3");
        QVERIFY(readValue(fixture.at("out/same/103.tif")).value == readValue(fixture.at("in/103.png")).value);

        const QJsonDocument manifest = manifestOf(fixture);
        QCOMPARE(manifest["parameters"]["add"], 0);
        QCOMPARE(manifest["files"][0]["outcome"], "done");
        QCOMPARE(manifest["files"][1]["outcome"], "failed");
        QCOMPARE(manifest["files"][1]["inputs"]["image"]["sha256"].toString(),
                 QCryptographicHash::hash("damaged", QCryptographicHash::Sha256).toHex());
    }

    void jobsAndShardsChangeNoByte() {
        const BatchFixture fixture;
        fill(fixture, 23);
        fixture.run(fixture.request());
        fixture.run(fixture.request({{"in"}}, "jobs"), {.jobs = 7});
        const BatchRequest sharded = fixture.request({{"in"}}, "shards");
        QCOMPARE(fixture.run(sharded, {.shard = {2, 3}}).merged.unfinishedShards, (std::vector{1, 3}));
        QCOMPARE(shardsToResume(planBatch(sharded), 3), (std::vector{1, 3}));
        {
            const std::jthread other([&] { fixture.run(sharded, {.shard = {1, 3}}); });
            fixture.run(sharded, {.shard = {3, 3}});
        }
        QCOMPARE(fixture.runs.load(), 3 * 23);
        for (const std::string file : {"/sums.csv", "/manifest.json"}) {
            QCOMPARE(fixture.read("jobs" + file), fixture.read("out" + file));
            QCOMPARE(fixture.read("shards" + file), fixture.read("out" + file));
        }
        QVERIFY(!mergeShards(planBatch(sharded), 4, {}).unfinishedShards.empty());
        QCOMPARE(fixture.sums("shards"), fixture.sums());
    }

    void jobsShareTheThreadsOnlyWhileSeveralRun() {
        BatchFixture fixture;
        const int threads = threadCount();
        std::atomic<int> seen = 0;
        fixture.whileRunning = [&](Call&) { seen = threadCount(); };
        for (const int files : {1, 2}) {
            fill(fixture, files);
            fixture.run(fixture.request(), {.jobs = 4, .dividesThreads = true});
            QCOMPARE(seen.load(), std::max(threads / files, 1));
            QCOMPARE(threadCount(), threads);
        }
    }

    void resumeRedoesOnlyWhatIsMissingOrOutOfDate() {
        BatchFixture fixture;
        fill(fixture, 5);
        BatchRequest request = fixture.request();
        const auto redone = [&] {
            fixture.runs = 0;
            fixture.run(request, {.resume = true});
            return fixture.runs.load();
        };
        QCOMPARE(redone(), 5);
        fixture.put("in/101.png", 1);
        QCOMPARE(redone(), 0);
        const auto time = std::filesystem::last_write_time(fixture.at("in/102.png"));
        fixture.put("in/102.png", 9);
        std::filesystem::last_write_time(fixture.at("in/102.png"), time);
        std::filesystem::remove(fixture.at("out/same/103.tif"));
        writeBytes(fixture.at("out/same/104.tif"), "changed");
        std::filesystem::remove(fixture.at("in/105.png"));
        std::filesystem::remove(fixture.at("out/sums.csv"));
        QCOMPARE(redone(), 3);
        QCOMPARE(fixture.sums(), "file,sum 101.png,1 102.png,9 103.png,3 104.png,4");
        request.settings["add"] = std::int64_t{1};
        QCOMPARE(redone(), 4);
        request.environment = "another plugin";
        QCOMPARE(redone(), 4);
        QCOMPARE(fixture.run(request).tally.done, 4U);
    }

    void aJournalCutAnywhereLosesOnlyItsTail() {
        const BatchFixture fixture;
        fill(fixture, 3);
        fixture.run(fixture.request());
        const std::filesystem::path journal = finishedJournal(fixture.at("out"), {});
        const std::string whole = readBytes(journal, 1 << 20);
        for (std::size_t length = 1; length < whole.size(); length += 53) {
            writeBytes(journal, whole.substr(0, length));
            QCOMPARE(fixture.run(fixture.request(), {.resume = true}).tally.upToDate, 3 * length / whole.size());
            QCOMPARE(fixture.sums(), "file,sum 101.png,1 102.png,2 103.png,3");
        }
    }

    void aCancelledRunLeavesNoTableAndCanBeResumed() {
        const BatchFixture fixture;
        fill(fixture, 4);
        Progress progress;
        const BatchOptions options{.listener = [&](const TaskReport&) {
            QCOMPARE(manifestOf(fixture)["complete"], false);
            progress.cancel();
        }};
        QVERIFY(runBatch(planBatch(fixture.request()), options, progress).cancelled);
        QVERIFY(!std::filesystem::exists(fixture.at("out/sums.csv")));
        QCOMPARE(manifestOf(fixture)["complete"], false);
        QCOMPARE(manifestOf(fixture)["files"][1]["outcome"], "pending");
        QCOMPARE(fixture.run(fixture.request(), {.resume = true}).tally.done, 3U);
        QCOMPARE(manifestOf(fixture)["complete"], true);
    }

    void sweepsGiveAColumnAndAFolderEach() {
        const BatchFixture fixture;
        fill(fixture, 1);
        BatchRequest request = fixture.request();
        request.sweeps = {parseSweep("add=10,-1", *request.op), parseSweep("note=x,../y", *request.op)};
        fixture.run(request, {.jobs = 2});
        QCOMPARE(fixture.sums(),
                 "file,add,note,sum 101.png,10,x,11 101.png,10,../y,11 101.png,-1,x,0 101.png,-1,../y,0");
        QVERIFY(std::filesystem::exists(fixture.at("out/same/add=-1,note=..%2Fy/101.tif")));
    }

    void stacksAndSinglePagesShareATable() {
        const BatchFixture fixture;
        fixture.put("in/a,\"\n.png", 1);
        fixture.put("in/b.tif", 2, 2);
        fixture.run(fixture.request());
        QCOMPARE(fixture.sums(), "file,page,sum,slice \"a,\"\"\n.png\",1,1,1 b.tif,1,2,1 b.tif,2,2,2");
    }

    void anyFileNameIsProcessedAndStaysText() {
        const BatchFixture fixture;
        for (const char* name : {"=1+1.png", "a b;$(c).png", "-o.png", "côté 细胞.TIF", "\xE9.png"})
            fixture.put(std::string("in/") + name, 1);
        QCOMPARE(fixture.run(fixture.request()).tally.done, 5U);
        QVERIFY(
            fixture.read("out/sums.csv")
                .starts_with(
                    "\xEF\xBB\xBF"
                    "file,sum\r\n'-o.png,1\r\n'=1+1.png,1\r\n\"a b;$(c).png\",1\r\ncôté 细胞.TIF,1\r\né.png,1\r\n"));
        QCOMPARE(manifestOf(fixture)["files"].toArray().size(), 5);
        QCOMPARE(fixture.run(fixture.request(), {.resume = true}).tally.upToDate, 5U);
    }
};

GYXEL_SUITE(RunTest)
#include "run_test.moc"
