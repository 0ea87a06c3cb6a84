#include "core/base/limits.h"
#include "core/files/value_file.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/plugins/fixture/plugin_fixture.h"

#include <QProcess>
#include <QScopeGuard>

#include <fstream>
#include <future>

using namespace gyxel;
using namespace gyxel::test;

class IsolationTest : public QObject {
    Q_OBJECT

    std::unique_ptr<PluginFixture> fixture_;
    const Image picture_ = Image::grey(numbersOf("1 2 3/4 5 6")).withCalibration({0.5, 0.25, "µm"});

    std::filesystem::path mark(std::string_view name) const { return fixture_->plugins() / "faulty" / name; }

    Outcome runWith(const std::string& fault, Progress& progress) {
        return invoke(*fixture_->registry().get("faulty"), {share(picture_)}, {{"fault", fault}}, progress);
    }

    void cancelWhileRunning(const std::string& fault) {
        Progress progress([&](double fraction) {
            QCOMPARE(fraction, 0.25);
            progress.cancel();
        });
        QVERIFY_THROWS_EXCEPTION(Cancelled, runWith(fault, progress));
    }

    /// A process that has ended has no command line, even before it is reaped.
    bool helperRuns() const { return std::ifstream("/proc/" + textOfFile(mark("helper")) + "/cmdline").get() != EOF; }

private slots:
    void initTestCase() {
        fixture_ = std::make_unique<PluginFixture>();
        fixture_->compile("faulty", samplePlugin("faulty"));
        QCOMPARE(fixture_->load().entries.at(0).problem, "");
    }

    void cleanupTestCase() { fixture_.reset(); }

    void noCodeRunsUntilACallAndThenInAnotherProcess() {
        QVERIFY(!exists(mark("loaded")));
        QVERIFY(fixture_->ops().image("faulty", {picture_}) == picture_);
        QVERIFY(std::stoll(textOfFile(mark("loaded"))) != QCoreApplication::applicationPid());
    }

    void everyKindAndTypeComesBackUnchanged() {
        const cv::Mat wide = numbersOf("1 2 3 4/5 6 7 70000", CV_32S);
        const Image mask = Image::mask(maskOf("###/###/##."));
        for (const Image& image :
             {mask, Image::labels(wide.colRange(1, 4)), Image::colour(numbersOf("1 2 3", CV_8UC3)),
              Image::grey(numbersOf("-0.5", CV_32F)), Image::grey(numbersOf("700/9", CV_16U)).withPalette({{1, 2, 3}}),
              Image(Kind::Mask, {maskOf("#."), maskOf(".#")}), fixture_->ops().image("distance", {mask})})
            QVERIFY(fixture_->ops().image("faulty", {image}) == image);
    }

    void aFaultFailsTheCallAndNothingElse_data() {
        QTest::addColumn<QString>("cause");
        for (const auto& [fault, cause] : std::map<std::string, const char*>{
                 {"crash", "crashed (segmentation fault)"},
                 {"exit", "ended with status 0 before it gave its results"},
                 {"fail", "plugin faulty: two lines"},
                 {"garbage", "malformed message"},
                 {"wrong_fields", "malformed message"},
                 {"write_input", "crashed"},
                 {"outside", "pixel (3, 0)"},
                 {"undeclared", "'gain', which is not declared"},
                 {"huge", "1048576"},
                 {"negative_size", "-1"},
                 {"float_mask", "masks are uint8"},
                 {"calibration", "impossible calibration"},
                 {"released", "released"},
                 {"recurse", "16 deep"},
                 {"table", "is a table but is declared as image"},
                 {"ragged", "differ in length"},
                 {"latin1", "not UTF-8"},
                 {"negative_label", "negative labels"},
                 {"nothing", "did not give its output 'result'"},
             })
            QTest::newRow(fault.c_str()) << cause;
    }

    void aFaultFailsTheCallAndNothingElse() {
        QFETCH(QString, cause);
        const std::string fault = QTest::currentDataTag();
        const DetailedError failure = fixture_->failureOf("faulty", {picture_}, "fault=" + fault);
        GYXEL_HOLDS(failure.what(), cause.toStdString());
        QCOMPARE(std::string(failure.what()).find_first_of("\n\x1b\xff"), std::string::npos);
        QCOMPARE(failure.details(), "starting " + fault + "\n");
        QCOMPARE(listed(fixture_->ops().image("faulty", {picture_}).pixels()), "1 2 3/4 5 6");
    }

    void tooMuchOutputIsStoppedAndOnlyItsEndIsKept() {
        const DetailedError failure = fixture_->failureOf("faulty", {picture_}, "fault=flood");
        GYXEL_HOLDS(failure.what(), "printed more than");
        QVERIFY(failure.details().size() > 1000 && failure.details().size() < 20'000);
        Progress progress;
        QCOMPARE(runWith("notices", progress).diagnostics.notes.size(), 20U);
    }

    void aHangEndsAtTheTimeLimit() {
        const WithVariable limit("GYXEL_PLUGIN_TIME_LIMIT", "0.2");
        GYXEL_HOLDS(fixture_->failureOf("faulty", {picture_}, "fault=hang").what(), "time limit of 0.2 s");
    }

    void cancellingEndsAHangAndAllThatItStarted() {
        cancelWhileRunning("hang");
        QTRY_VERIFY(!helperRuns());
    }

    void aPluginNoticesCancellation() {
        cancelWhileRunning("patient");
        QVERIFY(exists(mark("noticed")));
    }

    void aPluginEndsWithAProgramThatIsKilled() {
        remove(mark("helper"));
        const std::string cli = buildFolder() / "bin" / "gyxel-cli";
        const std::string input = fixture_->place("in.tif");
        writeValue(input, picture_);
        QProcess process;
        process.start(cli.c_str(),
                      {"apply", "faulty", input.c_str(), "fault=hang", "-o", fixture_->place("o.tif").c_str()});
        QTRY_VERIFY_WITH_TIMEOUT(exists(mark("helper")) && file_size(mark("helper")) > 0, 30'000);
        QVERIFY(helperRuns());
        process.kill();
        process.waitForFinished();
        QTRY_VERIFY(!helperRuns());
    }

    void aCallInheritsNothingFromTheOneBefore() {
        for (int call = 0; call < 3; ++call)
            QCOMPARE(listed(fixture_->ops().image("faulty", {picture_}, "fault=count").pixels()), "1 2 3/4 5 6");
        QCOMPARE(listed(fixture_->ops().image("faulty", {picture_}, "fault=blank").pixels()), "0 0 0");
    }

    void clippingGivesAWarning() {
        Progress progress;
        const Outcome outcome = runWith("clip", progress);
        QCOMPARE(listed(std::get<Image>(*outcome.values[0]).pixels()), "255 2 3/4 5 6");
        GYXEL_HOLDS(outcome.diagnostics.warnings.at(0).text, "clipped");
    }

    void imagesCountAgainstTheBudgetUntilReleased() {
        const auto restore = qScopeGuard([before = memoryBudget()] { setMemoryBudget(before); });
        setMemoryBudget(8 << 20);
        QVERIFY(fixture_->ops().image("faulty", {picture_}, "fault=loop") == picture_);
        GYXEL_HOLDS(fixture_->failureOf("faulty", {picture_}, "fault=leak").what(), "holding its images");
    }

    void callsFromSeveralThreadsKeepTheirOwnPixels() {
        const auto copiesFaithfully = [this](int seed) {
            bool same = true;
            for (int round = 0; round < 10; ++round) {
                const Image mask = Image::mask(randomMask({50 + round, 90}, 0.5, seed + round));
                same = same && fixture_->ops().image("faulty", {mask}) == mask;
            }
            return same;
        };
        auto first = std::async(std::launch::async, copiesFaithfully, 100);
        auto second = std::async(std::launch::async, copiesFaithfully, 200);
        QVERIFY(copiesFaithfully(300) && first.get() && second.get());
    }
};

GYXEL_SUITE(IsolationTest)
#include "isolation_test.moc"
