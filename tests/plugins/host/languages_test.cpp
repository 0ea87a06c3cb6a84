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

    static void installPython(PluginFixture& yard, const std::string& body) {
        yard.put("snake", manifestText(starterManifest("snake", Language::Python)));
        writeBytes(yard.plugins() / "snake" / "plugin.py",
                   "import os\nimport numpy as np\ndef run(call):\n    image = call.image('image')\n    " + body +
                       "\n");
        yard.load();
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
        PluginFixture yard;
        Manifest manifest = readManifest(specimen("tour"));
        manifest.language = parseLanguage(QTest::currentDataTag());
        writeBytes(writeProject(yard.place("tour"), manifest), textOfFile(specimen("tour") / source.toStdString()));
        remove(yard.place("tour") / "test.json");
        QCOMPARE(refusalOf([&] { yard.build(yard.place("tour")); }), "");

        const Image mask = Image::mask(maskOf(".../.#./...")).withCalibration({0.25, 0.25, "µm"});
        const Table rows(
            {{"n", Column::Integers{1, 1LL << 40}}, {"x", Column::Reals{1, 0.1}}, {"t", Column::Texts{"", "é"}}});
        double fraction = 0;
        Progress progress([&](double reported) { fraction = reported; });
        const Outcome outcome = invoke(*yard.registry().get("tour"), {share(mask), share(rows)}, {}, progress);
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
        QCOMPARE(yard.ops().table("tour", {mask, rows, mask}).column("n").number(0), 0x1p40 + 1);

        const DetailedError failure = yard.failureOf("tour", {mask, rows}, "fails=true word=no");
        QCOMPARE(failure.what(), "plugin tour: no");
        GYXEL_HOLDS(failure.details(), "touring");
    }

    void eachExampleBuildsAndPassesItsTest() {
        PluginFixture yard;
        std::set<Language> languages;
        create_directories(yard.place(""));
        for (const auto& example : std::filesystem::directory_iterator(sourceFolder() / "plugins" / "examples")) {
            const auto project = yard.place(example.path().filename().string());
            copy(example.path(), project);
            std::string log;
            QCOMPARE(refusalOf([&] { log = yard.build(project); }), "");
            GYXEL_HOLDS(log, "Passed: ");
            languages.insert(*readManifest(project).language);
        }
        QCOMPARE(languages.size(), allLanguages.size());
    }

    void arraysBecomeImagesWithoutLoss() {
        PluginFixture yard;
        const Image image = Image::grey(numbersOf("1 2 3/4 5 6"));
        for (const auto& [expression, expected] : std::vector<std::pair<std::string, Image>>{
                 {"image.T[::-1]", Image::grey(numbersOf("3 6/2 5/1 4"))},
                 {"image > 3", Image::mask(maskOf(".../###"))},
                 {"image[:1] / 2", Image::grey(numbersOf("0.5 1 1.5", CV_32F))},
                 {"np.array([[-70000]])", Image::grey(numbersOf("-70000", CV_32S))},
                 {"np.array([[700]], '>u2')", Image::grey(numbersOf("700", CV_16U))},
                 {"image[np.newaxis, :1]", Image::colour(cv::Mat(1, 1, CV_8UC3, cv::Scalar(1, 2, 3)))},
             }) {
            installPython(yard, "call.give('result', " + expression + ")");
            QVERIFY2(yard.ops().image("snake", {image}) == expected, expression.c_str());
        }
    }

    void pythonFaultsFailTheCall() {
        PluginFixture yard;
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
            installPython(yard, body);
            GYXEL_HOLDS(yard.failureOf("snake", {image}, "").what(), cause);
        }
        installPython(yard, "1 / 0");
        GYXEL_HOLDS(yard.failureOf("snake", {image}, "").details(), "plugin.py\", line 5");
    }

    void pythonUnwindsWhenCancelled() {
        PluginFixture yard;
        // The loop has a function of its own: Python 3.11 can skip the `finally` of a `try` that begins with one.
        installPython(yard, "def spin():\n        while True: call.progress(0.5)\n"
                            "    try:\n        spin()\n    finally:\n        open('noticed', 'w')");
        Progress progress([&](double) { progress.cancel(); });
        QVERIFY_THROWS_EXCEPTION(
            Cancelled, invoke(*yard.registry().get("snake"), {share(Image::mask(maskOf("#")))}, {}, progress));
        QVERIFY(exists(yard.plugins() / "snake" / "noticed"));
    }
};

GYXEL_SUITE(PluginLanguagesTest)
#include "languages_test.moc"
