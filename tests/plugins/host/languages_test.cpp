#include "core/files/atomic_file.h"
#include "plugins/host/project/project.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/plugins/fixture/plugin_fixture.h"

#include <set>

using namespace gyxel;
using namespace gyxel::test;

class PluginLanguagesTest : public QObject {
    Q_OBJECT

    static void installPython(PluginFixture& fixture, const std::string& body) {
        fixture.put("in_python", manifestText(starterManifest("in_python", Language::Python)));
        writeBytes(fixture.plugins() / "in_python" / "plugin.py",
                   "import os\nimport numpy as np\ndef run(call):\n    image = call.image('image')\n    " + body +
                       "\n");
        fixture.load();
    }

private slots:
    void eachBindingReachesTheWholeInterface_data() {
        QTest::addColumn<QString>("source");
        QTest::newRow("c++") << "plugin.cpp.in";
        QTest::newRow("fortran") << "plugin.f90";
        QTest::newRow("pascal") << "plugin.pas";
        QTest::newRow("python") << "plugin.py";
    }

    void eachBindingReachesTheWholeInterface() {
        QFETCH(QString, source);
        PluginFixture fixture;
        Manifest manifest = readManifest(samplePlugin("bindings"));
        manifest.language = parseLanguage(QTest::currentDataTag());
        writeBytes(writeProject(fixture.place("bindings"), manifest),
                   textOfFile(samplePlugin("bindings") / source.toStdString()));
        remove(fixture.place("bindings") / "test.json");
        QCOMPARE(refusalOf([&] { fixture.build(fixture.place("bindings")); }), "");

        const Image mask = Image::mask(maskOf(".../.#./...")).withCalibration({0.25, 0.25, "µm"});
        const Table rows(
            {{"n", Column::Integers{1, 1LL << 40}}, {"x", Column::Reals{1, 0.1}}, {"t", Column::Texts{"", "é"}}});
        double fraction = 0;
        Progress progress([&](double reported) { fraction = reported; });
        const Outcome outcome = invoke(*fixture.registry().get("bindings"), {share(mask), share(rows)}, {}, progress);
        QCOMPARE(fraction, 0.5);
        QCOMPARE(outcome.diagnostics.notes, std::vector<std::string>{"µ \"m\""});
        const auto& map = std::get<Image>(*outcome.values[0]);
        QCOMPARE(listed(map.pixels()), "0 1 0/1 2 1/0 1 0");
        QVERIFY(map.kind() == Kind::Distance && map.calibration() == mask.calibration());
        QVERIFY(std::get<Image>(*outcome.values[1]) ==
                Image::labels(numbersOf("0 7", CV_32S)).withCalibration({0.5, 3, "µm"}));
        const auto& facts = std::get<Table>(*outcome.values[2]);
        for (const Column& column : rows.columns())
            QCOMPARE(facts.column(column.name).text(0), column.text(1));
        GYXEL_HOLDS(facts.column("why").text(0), "no operator 'absent'");
        QCOMPARE(fixture.ops().table("bindings", {mask, rows, mask}).column("n").number(0), 0x1p40 + 1);

        QCOMPARE(facts.column("depth").number(0), 0);
        QCOMPARE(facts.column("slices").number(0), 1);

        const Axes axes{{"DAPI", "GFP"}, 3, 2};
        const Image stack =
            mask.withPages(std::vector(12, mask.pixels()), axes).withCalibration({0.25, 0.25, "µm", 1.5, 0.1});
        const Outcome pages = invoke(*fixture.registry().get("bindings"), {share(stack), share(rows)}, {}, progress);
        QCOMPARE(pages.diagnostics.warningSentences(), std::vector<std::string>{"Pages 7 to 12: Late."});
        QVERIFY(as<Image>(pages.values[0])->calibration() == stack.calibration());
        QVERIFY(as<Image>(pages.values[1])->axes() == axes);
        QVERIFY((as<Image>(pages.values[1])->calibration() == Calibration{0.5, 3, "µm", 1.5, 0.1}));
        std::string seen;
        for (const char* column : {"slices", "time", "stain", "depth", "interval"})
            seen += as<Table>(pages.values[2])->column(column).text(7) + " ";
        QCOMPARE(seen, "3 1 GFP 1.5 0.1 ");

        const DetailedError failure = fixture.failureOf("bindings", {mask, rows}, "fails=true word=no");
        QCOMPARE(failure.what(), "plugin bindings: no");
        GYXEL_HOLDS(failure.details(), "running");
    }

    void eachExampleBuildsAndPassesItsTest() {
        PluginFixture fixture;
        std::set<Language> languages;
        create_directories(fixture.place(""));
        for (const auto& example : std::filesystem::directory_iterator(sourceFolder() / "plugins" / "examples")) {
            const auto project = fixture.place(example.path().filename().string());
            copy(example.path(), project);
            std::string log;
            QCOMPARE(refusalOf([&] { log = fixture.build(project); }), "");
            GYXEL_HOLDS(log, "Passed: ");
            languages.insert(*readManifest(project).language);
        }
        QCOMPARE(languages.size(), allLanguages.size());
    }

    void arraysBecomeImagesWithoutLoss() {
        PluginFixture fixture;
        const Image image = Image::grey(numbersOf("1 2 3/4 5 6"));
        for (const auto& [expression, expected] : std::vector<std::pair<std::string, Image>>{
                 {"image.T[::-1]", Image::grey(numbersOf("3 6/2 5/1 4"))},
                 {"image > 3", Image::mask(maskOf(".../###"))},
                 {"image[:1] / 2", Image::grey(numbersOf("0.5 1 1.5", CV_32F))},
                 {"np.array([[-70000]])", Image::grey(numbersOf("-70000", CV_32S))},
                 {"np.array([[700]], '>u2')", Image::grey(numbersOf("700", CV_16U))},
                 {"image[np.newaxis, :1]", Image::colour(cv::Mat(1, 1, CV_8UC3, cv::Scalar(1, 2, 3)))},
             }) {
            installPython(fixture, "call.give('result', " + expression + ")");
            QVERIFY2(fixture.ops().image("in_python", {image}) == expected, expression.c_str());
        }
    }

    void tablesPassThroughPythonUnchanged() {
        PluginFixture fixture;
        fixture.put("echo", R"({"gyxel_plugin": 1, "id": "echo", "language": "python",
            "inputs": [{"name": "rows", "type": "table"}], "outputs": [{"name": "rows", "type": "table"}]})");
        writeBytes(fixture.plugins() / "echo" / "plugin.py",
                   "def run(call):\n    call.give('rows', call.table('rows'))\n");
        fixture.load();
        // CBOR changes its form at these lengths.
        for (const int length : {0, 1, 23, 24, 255, 256, 65535, 65536}) {
            Column::Texts texts(length, "µ");
            if (length > 1)
                texts[1] = std::string(std::min(length, 256), 'x');
            const Table rows(
                {{"z", Column::Integers(length, INT64_MIN)}, {"a", Column::Reals(length, NAN)}, {"t", texts}});
            QVERIFY(fixture.ops().table("echo", {rows}) == rows);
        }
    }

    void aNewUnitMakesTheDepthUnknown() {
        PluginFixture fixture;
        installPython(fixture, "call.give('result', image, calibration=(2, 2, 'mm'))");
        const Image image = Image::grey(numbersOf("1")).withCalibration({1, 1, "µm", 3, 60});
        QVERIFY((fixture.ops().image("in_python", {image}).calibration() == Calibration{2, 2, "mm", {}, 60}));
    }

    void warningsOfCalledOperatorsReachTheUser() {
        PluginFixture fixture;
        fixture.registry().add({.id = "doubt", .outputs = {ports::table("none")}, .run = [](Call& call) {
                                    call.warn("Too dark.");
                                    return results(Table());
                                }});
        installPython(fixture, "for n in range(30): call.notice(str(n)); call.warning('Again.')\n"
                               "    call.run('doubt'); call.give('result', image)");
        Progress progress;
        const Outcome outcome =
            invoke(*fixture.registry().get("in_python"), {share(Image::mask(maskOf("#")))}, {}, progress);
        QCOMPARE(outcome.diagnostics.warningSentences(), (std::vector<std::string>{"Again.", "Too dark."}));
    }

    void pythonFaultsFailTheCall() {
        PluginFixture fixture;
        const Image image = Image::grey(numbersOf("1"));
        for (const auto& [body, cause] : std::map<std::string, std::string>{
                 {"call.give('result', np.array([[2**40]]))", "int32 cannot hold"},
                 {"call.give('result', np.zeros(4))", "shape (4,)"},
                 {"call.give('result', {'a': [1], 'b': [1, 2]})", "differ in length"},
                 {"image[0, 0] = 2", "read-only"},
                 {"os.abort()", "crashed"},
                 {"raise SystemExit(4)", "status 4"},
                 {"pass", "did not give"},
             }) {
            installPython(fixture, body);
            GYXEL_HOLDS(fixture.failureOf("in_python", {image}, "").what(), cause);
        }
        installPython(fixture, "1 / 0");
        GYXEL_HOLDS(fixture.failureOf("in_python", {image}, "").details(), "plugin.py\", line 5");
    }

    void pythonUnwindsWhenCancelled() {
        PluginFixture fixture;
        // The loop has a function of its own: Python 3.11 can skip the `finally` of a `try` that begins with one.
        installPython(fixture, "def spin():\n        while True: call.progress(0.5)\n"
                               "    try:\n        spin()\n    finally:\n        open('noticed', 'w')");
        Progress progress([&](double) { progress.cancel(); });
        QVERIFY_THROWS_EXCEPTION(
            Cancelled, invoke(*fixture.registry().get("in_python"), {share(Image::mask(maskOf("#")))}, {}, progress));
        QVERIFY(exists(fixture.plugins() / "in_python" / "noticed"));
    }
};

GYXEL_SUITE(PluginLanguagesTest)
#include "languages_test.moc"
