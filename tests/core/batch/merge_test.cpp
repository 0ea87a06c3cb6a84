#include "core/batch/records/merged_table.h"
#include "tests/core/batch/batch_fixture.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include <sstream>

using namespace gyxel;
using namespace gyxel::test;

class MergeTest : public QObject {
    Q_OBJECT

    static QJsonDocument manifestOf(const BatchFixture& fixture) {
        return QJsonDocument::fromJson(QByteArray::fromStdString(fixture.read("out/manifest.json")));
    }

    /// A stack of single pixels.
    static Image stackOf(const std::vector<int>& values, const Axes& axes) {
        std::vector<cv::Mat> pages(values.size());
        std::ranges::transform(values, pages.begin(),
                               [](int value) { return cv::Mat(1, 1, CV_8U, cv::Scalar(value)); });
        return Image(Kind::Grey, pages).withAxes(axes);
    }

private slots:
    void filesWithDifferentAxesShareATableInAnyOrder() {
        const BatchFixture fixture;
        writeValue(fixture.at("c.tif"), stackOf({1, 2}, {.channels = {"x", "y"}}));
        writeValue(fixture.at("p.tif"), stackOf({3}, {}));
        writeValue(fixture.at("t.tif"), stackOf({4, 5}, {.frames = 2}));
        writeValue(fixture.at("z.tif"), stackOf({6, 7}, {.slices = 2}));
        const std::map<std::string, std::string> rows{{"c.tif", " c.tif,1,1,1,1,1 c.tif,2,2,2,1,1"},
                                                      {"p.tif", " p.tif,1,3,1,1,1"},
                                                      {"t.tif", " t.tif,1,4,1,1,1 t.tif,2,5,1,1,2"},
                                                      {"z.tif", " z.tif,1,6,1,1,1 z.tif,2,7,1,2,1"}};
        std::vector<std::string> files{"c.tif", "p.tif", "t.tif", "z.tif"};
        do {
            std::string expected = "file,page,sum,channel,slice,frame";
            for (const std::string& file : files)
                expected += rows.at(file);
            fixture.run(fixture.request({files}), {.resume = true});
            QCOMPARE(fixture.sums(), expected);
        } while (std::ranges::next_permutation(files).found);
    }

    void aSweptParameterIsNotMixedWithAnAxisOfItsName() {
        const BatchFixture fixture;
        fixture.put("in/a.tif", 1);
        writeValue(fixture.at("in/b.tif"), stackOf({2, 3}, {.frames = 2}));
        BatchRequest request = fixture.request();
        request.sweeps = {parseSweep("frame=9", *request.op)};
        fixture.run(request);
        QCOMPARE(fixture.sums(), "file,frame,page,sum,frame_2 a.tif,9,1,1,1 b.tif,9,1,2,1 b.tif,9,2,3,2");
    }

    void warningsAndReadingsAreKeptForEachPageAndSurviveResuming() {
        const BatchFixture fixture;
        writeValue(fixture.at("in/a.tif"), stackOf({5, 0, 7}, {.slices = 3}));
        fixture.put("in/b.tif", 1);
        for (const bool resume : {false, true}) {
            std::vector<std::string> warnings;
            const auto collect = [&](const TaskReport& task) {
                std::ranges::copy(task.warnings, std::back_inserter(warnings));
            };
            const BatchReport report = fixture.run(fixture.request(), {.resume = resume, .listener = collect});
            QCOMPARE(warnings, std::vector<std::string>{"a.tif: Page 2: It is empty."});
            QCOMPARE(report.tally.withWarnings, 1U);
            QCOMPARE(report.tally.withNotes, 0U);
            QCOMPARE(report.merged.withWarnings, 1U);
            const QJsonValue files = manifestOf(fixture)["files"];
            QCOMPARE(files[0]["warning"], "Page 2: It is empty.");
            QCOMPARE(files[0]["found"]["add"], "5");
            QCOMPARE(files[0]["found_by_page"]["add"].toArray(), (QJsonArray{"5", "0", "7"}));
            QVERIFY(files[1]["warning"].isUndefined() && files[1]["found_by_page"].isUndefined());
        }
        QCOMPARE(fixture.runs.load(), 4);
    }

    void differentUnitsGiveAWarningAlsoAcrossShards() {
        const BatchFixture fixture;
        writeValue(fixture.at("in/a.tif"), stackOf({1}, {}).withCalibration({2, 2, "µm"}));
        writeValue(fixture.at("in/b.tif"), stackOf({1}, {}).withCalibration({3, 3, "µm"}));
        QCOMPARE(fixture.run(fixture.request()).merged.warning, "");
        fixture.put("in/c.tif", 1);
        QCOMPARE(fixture.run(fixture.request(), {.shard = {2, 2}}).merged.warning, "");
        const std::string warning = fixture.run(fixture.request(), {.shard = {1, 2}}).merged.warning;
        QVERIFY2(warning.find("(px in c.tif; µm in a.tif and 1 more)") != std::string::npos, warning.c_str());
        QCOMPARE(manifestOf(fixture)["warning"].toString().toStdString(), warning);
    }

    void aRecordKeepsAnyBytesAndIsNeverReadInPart() {
        const std::string odd("\0\xE9\n7:", 5);
        const TaskRecord record{odd,
                                {"", "h"},
                                "s",
                                "f",
                                {odd},
                                {"w"},
                                {{"level", {{0, "1"}, {3, "2"}}}},
                                "µm",
                                {{odd, "h"}},
                                {{"sums", odd, {"page"}}}};
        const std::string bytes = encodeRecord(record);
        QVERIFY(decodeRecord(bytes) == record);
        for (std::size_t length = 0; length < bytes.size(); ++length)
            QVERIFY(!decodeRecord(bytes.substr(0, length)));
    }

    void aRecordOfRelease1IsReadAndItsPagesGetNoFalseAxes() {
        const std::string bytes =
            "2:id1:1:h1:s0:1:4:Note1:5:level2:671:5:a.tif1:f1:4:sums22:file,page,sum\r\na,2,5\r\n";
        const TaskRecord expected{
            .identity = "id",
            .inputHashes = {"h"},
            .inputStamp = "s",
            .notes = {"Note", "Release 1.0 computed this file. Run without --resume for newer columns and warnings."},
            .readings = {{"level", {{everyPage, "67"}}}},
            .files = {{"a.tif", "f"}},
            .tables = {{"sums", "file,page,sum\r\na,2,5\r\n"}},
            .lacksAxes = true};
        QVERIFY(decodeRecord(bytes) == expected);
        for (std::size_t length = 0; length < bytes.size(); ++length)
            QVERIFY(!decodeRecord(bytes.substr(0, length)));

        const std::vector<TaskTable> parts{expected.tables[0],
                                           {"sums", "file,page,sum,slice\r\nb,2,6,2\r\n", {"page", "slice"}}};
        MergedTable merged;
        std::ostringstream out;
        for (const TaskTable& part : parts)
            merged.addColumnsOf(part);
        for (const TaskTable& part : parts)
            merged.writeRowsOf(part, out);
        QCOMPARE(out.str(), "a,2,5,\r\nb,2,6,2\r\n");
    }
};

GYXEL_SUITE(MergeTest)
#include "merge_test.moc"
