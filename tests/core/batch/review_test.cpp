#include "core/review/preview.h"
#include "core/review/report/methods.h"
#include "core/review/report/report.h"
#include "tests/core/batch/batch_fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class ReviewTest : public QObject {
    Q_OBJECT

    static BatchReview reviewOf(const BatchRequest& request) {
        Progress progress;
        return reviewBatch(readBatchManifest(request.folder), request.op, progress);
    }

    static BatchReview runAndReview(const BatchRequest& request) {
        BatchFixture::run(request);
        return reviewOf(request);
    }

    static void fillPlate(const BatchFixture& batch) {
        for (const auto& [name, value] :
             {std::pair("a", 100), {"b", 104}, {"c", 97}, {"d", 20}, {"e", 101}, {"f", 0}, {"g", 240}, {"h", 95}})
            batch.put("in/" + std::string(name) + ".tif", value);
    }

    static std::string titlesOf(const BatchReview& review) {
        std::vector<std::string> titles;
        titles.reserve(review.order.size());
        for (const std::size_t file : review.order)
            titles.push_back(review.files[file].title);
        return join(titles, " ");
    }

private slots:
    void theUsualRangeFollowsItsDefinition() {
        const auto usual = usualRangeOf({10, 20, 30, 40, 1000}, false);
        QCOMPARE(usual->median, 30.0);
        QCOMPARE(usual->tolerance, 3.5 * 1.4826 * 10 * 5 / 4.2);
        QVERIFY(!usualRangeOf({10, 20, 30, 1000}, false));
        QVERIFY(usualRangeOf({100, 100, 100, 100, 100, 101}, false)->scoreOf(101) < 1);
        QVERIFY(usualRangeOf({2, 2, 2, 2, 2, 2, 2, 5}, true)->scoreOf(5) < 1);
        QVERIFY(usualRangeOf({0, 0, 0, 0, 0, 0, 9}, false)->scoreOf(9) > 1);
        QCOMPARE(usualRangeOf({0, 0, 0, 0, 0}, false)->scoreOf(0), 0.0);
    }

    void soundValuesSeldomStandOutAndManyBadOnesCannotHide() {
        cv::RNG random(1);
        int alarms = 0;
        for (int batch = 0; batch < 200; ++batch) {
            std::vector<double> values(24);
            std::ranges::generate(values, [&] { return 100 + random.gaussian(12); });
            const UsualRange sound = *usualRangeOf(values, false);
            alarms += static_cast<int>(std::ranges::count_if(values, [&](double v) { return sound.scoreOf(v) > 1; }));
            std::fill_n(values.begin(), 7, 400);
            QVERIFY(usualRangeOf(values, false)->scoreOf(400) > 1);
        }
        QVERIFY2(alarms < 200 * 24 / 200, qPrintable(QString::number(alarms)));
    }

    void failuresThenWarningsThenOutliersComeFirst() {
        const BatchFixture batch;
        fillPlate(batch);
        writeBytes(batch.at("in/torn.tif"), "damaged");
        batch.put("in/i.tif", 99);
        const BatchReview review = runAndReview(batch.request());
        QCOMPARE(titlesOf(review), "torn.tif f.tif g.tif d.tif a.tif b.tif c.tif e.tif h.tif i.tif");
        QCOMPARE(review.headline(), "4 of 10 files need a look: 1 failed, 1 with a warning, 2 outliers.");
        QCOMPARE(review.files[3].reasons.front(), "The sum is 20, far below the usual 99.");
        QCOMPARE(review.files[5].reasons.front(), "It is empty.");
        QCOMPARE(review.files[0].summary, "Sum 100");
        QVERIFY(review.warnings.empty());
    }

    void eachSweptValueIsJudgedAlone() {
        const BatchFixture batch;
        for (int i = 0; i < 6; ++i)
            batch.put("in/" + std::to_string(i) + ".tif", 100 + i);
        BatchRequest request = batch.request();
        request.sweeps = {parseSweep("note=7,=x", *request.op), parseSweep("add=0,1,900", *request.op)};
        const BatchReview review = runAndReview(request);
        QCOMPARE(review.headline(), "36 runs, with no failure, warning or outlier.");
        QCOMPARE(review.files[11].title, "1.tif (add=900, note==x)");
        QCOMPARE(review.files[11].summary, "Sum 1001");
        QVERIFY(methodsParagraph(review).find("total (add = 0 / 1 / 900, note = 7 / =x, frame = 0)") !=
                std::string::npos);
    }

    void oddNamesKeepTheirOwnNumbersAndPictures() {
        const BatchFixture batch;
        const std::vector<std::string> names{"'=1", "12", "=a,b", "a\"b\nc", "caf\xE9 1", "caf\xE9 2", "\xC3\xA9"};
        for (std::size_t i = 0; i < names.size(); ++i)
            batch.put("in/" + names[i] + ".tif", 100 + static_cast<int>(i));
        const BatchReview review = runAndReview(batch.request());
        QVERIFY(review.warnings.empty());
        MemoryGate gate;
        for (std::size_t i = 0; i < names.size(); ++i) {
            QCOMPARE(review.files[i].summary, "Sum " + std::to_string(100 + i));
            QCOMPARE(*locateInput(review.manifest, review.manifest.entries[i].inputs.at("image")),
                     batch.at("in/" + names[i] + ".tif"));
            QCOMPARE(int{previewOf(review, i, 8, gate).at<cv::Vec3b>(4, 4)[0]}, 100 + static_cast<int>(i));
        }
        batch.put("in/caf\xE8 2.tif", 50);
        const BatchReview doubtful = runAndReview(batch.request());
        QCOMPARE(doubtful.warnings.size(), 1U);
        QCOMPARE(std::ranges::count(doubtful.files, "", &FileReview::summary), 2);
        for (const char* folder : {"in", "out"})
            std::filesystem::remove_all(batch.at(folder)); // Qt cannot remove such names.
    }

    void tablesOfAnotherRunGiveNoNumbers() {
        const BatchFixture batch;
        fillPlate(batch);
        BatchFixture::run(batch.request());
        writeBytes(batch.at("out/sums.csv"), "file,sum\r\nb.tif,104\r\na.tif,100\r\n");
        const BatchReview sorted = reviewOf(batch.request());
        QVERIFY(sorted.measures.empty() && sorted.files[1].summary.empty());
        QVERIFY(sorted.warnings.at(0).find("sums.csv") != std::string::npos);
        std::filesystem::remove(batch.at("out/sums.csv"));
        QVERIFY(reviewOf(batch.request()).warnings.at(0).find("sums.csv: the table is missing") != std::string::npos);

        BatchFixture::run(batch.request());
        Progress stopped;
        stopped.cancel();
        runBatch(planBatch(batch.request()), {}, stopped);
        const BatchReview interrupted = reviewOf(batch.request());
        QVERIFY(interrupted.measures.empty());
        QCOMPARE(interrupted.countOf(Concern::Pending), 8U);
    }

    void theMethodsSayHowTheImagesWereOpened() {
        const BatchFixture batch;
        batch.put("in/a.tif", 5, 3);
        BatchRequest request = batch.request();
        request.openOptions = OpenOptions::parse("z=1:2");
        const std::string methods = methodsParagraph(runAndReview(request));
        QVERIFY2(methods.find("the options z=1:2. Its one step was total (add = 0, frame = 0).") != std::string::npos,
                 methods.c_str());
    }

    void aDamagedManifestIsRefused() {
        const BatchFixture batch;
        GYXEL_REFUSES(readBatchManifest(batch.at("out")), "no results of a batch");
        const std::string start = "{\"gyxel\": \"manifest 1\", \"complete\": true, \"files\": ";
        for (const std::string& rest :
             {std::string("[{"), std::string("[3]}"), std::string(100'000, '[') + std::string(100'000, ']') + "}"}) {
            writeBytes(batch.at("out/manifest.json"), start + rest);
            GYXEL_REFUSES(readBatchManifest(batch.at("out")), "damaged");
        }
    }

    void thePreviewOutlinesTheObjectsOverTheirOwnInput() {
        const BatchFixture batch;
        cv::Mat1b grey(40, 80, 10);
        grey(cv::Rect(20, 10, 40, 20)) = 90;
        writeValue(batch.at("in/a.tif"), Image::grey(grey).withCalibration({.pixelHeight = 2, .unit = "µm"}));
        BatchRequest request = batch.request();
        request.op = std::make_shared<const Operator>(Operator{
            .id = "bright", .inputs = {ports::image("image")}, .outputs = {ports::mask("mask")}, .run = [](Call& call) {
                return results(Image::mask(call.pixels() > 50));
            }});
        const BatchReview review = runAndReview(request);
        MemoryGate gate;
        const cv::Mat3b picture = previewOf(review, 0, 160, gate);
        QVERIFY(picture.size() == cv::Size(160, 160));
        QVERIFY(picture(80, 80) == cv::Vec3b(255, 255, 255) && picture(80, 20) == cv::Vec3b(0, 0, 0));
        QVERIFY(picture(80, 39)[0] > picture(80, 39)[2] + 100 && picture(39, 80)[0] > picture(39, 80)[2] + 100);
        // Outlines over another picture would mislead, so the mask shows alone.
        writeValue(batch.at("in/a.tif"), Image::grey(cv::Mat1b(40, 80, 77)));
        const cv::Mat3b alone = previewOf(review, 0, 160, gate);
        QVERIFY(alone(80, 80) == cv::Vec3b(255, 255, 255) && alone(80, 39) == cv::Vec3b(0, 0, 0));
    }

    void aReportKnowsItsManifestAndSparesOtherFiles() {
        const BatchFixture batch;
        fillPlate(batch);
        Progress progress;
        writeReport(runAndReview(batch.request()), progress);
        QVERIFY(!holdsOutdatedReport(batch.at("out")));
        batch.put("in/a.tif", 103);
        const BatchReview review = runAndReview(batch.request());
        QVERIFY(holdsOutdatedReport(batch.at("out")));
        writeBytes(batch.at("out/report.html"), "mine");
        GYXEL_REFUSES(writeReport(review, progress), "did not write this file");
        QCOMPARE(batch.read("out/report.html"), "mine");
    }
};

GYXEL_SUITE(ReviewTest)
#include "review_test.moc"
