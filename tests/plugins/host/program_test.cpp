#include "core/files/atomic_file.h"
#include "core/files/value_file.h"
#include "plugins/host/manifest/placeholders.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/plugins/fixture/plugin_fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class ProgramPluginTest : public QObject {
    Q_OBJECT

    const Image picture_ = Image::grey(numbersOf("1 2 3/4 5 6")).withCalibration({0.5, 0.25, "µm"});

    /// The operator `script`, which runs `body` with the input, the output, the parameter and the pixel width.
    static void declare(PluginFixture& yard, const std::string& body,
                        const std::string& output = R"("type": "image")") {
        yard.put("script", R"({"gyxel_plugin": 1, "id": "script",
            "command": ["./run", "{image}", "--extra={extra}", "{result}", "{word}", "{pixel.width}"],
            "inputs": [{"name": "image", "format": "png"}, {"name": "extra", "optional": true}],
            "parameters": [{"name": "word", "type": "text", "default": ""}],
            "outputs": [{"name": "result", )" +
                               output + "}]}");
        const auto program = yard.plugins() / "script" / "run";
        writeBytes(program, "#!/bin/sh\n" + body + "\n");
        permissions(program, std::filesystem::perms::owner_all);
        QCOMPARE(yard.load().entries.at(0).problem, "");
    }

private slots:
    void imagesTravelAsFilesThatAreThenRemoved() {
        PluginFixture yard;
        create_directories(yard.place("tmp"));
        const WithVariable temporary("TMPDIR", yard.place("tmp"));
        declare(yard, R"(test -f image.png && cp "$1" "$2")", R"("format": "png")");
        QVERIFY(yard.ops().image("script", {picture_}) == picture_);
        QVERIFY(is_empty(yard.place("tmp")));
    }

    void aForeignResultGetsItsDeclaredKindAndTheCalibration() {
        PluginFixture yard;
        declare(yard, R"(cp "$(dirname "$0")/made.tif" "$2")", R"("type": "labels")");
        writeValue(yard.plugins() / "script" / "made.tif", Image::grey(numbersOf("0 1")));
        QVERIFY(yard.ops().image("script", {picture_}) ==
                Image::labels(numbersOf("0 1", CV_32S)).withCalibration(picture_.calibration()));
    }

    void aGraphGivesItsCalibrationToo() {
        PluginFixture yard;
        yard.put("dot", R"({"gyxel_plugin": 1, "id": "dot", "command": ["sh", "-c", "echo P1 1 1 0 > {dot}"],
                            "inputs": [{"name": "graph", "type": "graph"}], "outputs": [{"name": "dot"}]})");
        yard.load();
        const Graph graph{.size = {1, 1}, .calibration = picture_.calibration()};
        QVERIFY(yard.ops().image("dot", {graph}).calibration() == graph.calibration);
    }

    void aParameterStaysOneArgumentWhateverItHolds() {
        PluginFixture yard;
        declare(yard, R"(echo gyxel:progress 0.5; printf 'gyxel:notice %s\n' "$3"; printf 'n,w\n%s,%s\n' $# $4 > "$2")",
                R"("type": "table")");
        const std::string word = "a b; $(echo c) `d` * \"e' {image}";
        double fraction = 0;
        Progress progress([&](double reported) { fraction = reported; });
        const Outcome outcome = invoke(*yard.registry().get("script"), {share(picture_)}, {{"word", word}}, progress);
        QCOMPARE(outcome.diagnostics.notes, std::vector{word});
        QCOMPARE(fraction, 0.5);
        QCOMPARE(std::get<Table>(*outcome.values[0]).column("n").number(0), 4);
        QCOMPARE(std::get<Table>(*outcome.values[0]).column("w").number(0), 0.5);
    }

    void aFailingProgramIsExplained() {
        for (const auto& [body, cause] : std::map<std::string, std::string>{
                 {"echo no licence >&2; exit 3", "ended with status 3: no licence"},
                 {"kill -SEGV $$", "crashed"},
                 {"cat", "did not write its output 'result'"},
                 {"mkfifo \"$2\"", "did not write"},
                 {"echo rubbish > \"$2\"", "output 'result' is malformed"},
                 {"cp \"$1\" \"$2\"", "is a grey image but is declared as mask"},
                 {"yes \"$PATH\"", "printed more than"},
             }) {
            PluginFixture yard;
            declare(yard, "echo first line\n" + body, R"("type": "mask", "format": "png")");
            const DetailedError failure = yard.failureOf("script", {picture_}, "");
            GYXEL_HOLDS(failure.what(), cause);
            QVERIFY(!failure.details().empty());
        }
    }

    void theTimeLimitOfTheManifestHolds() {
        PluginFixture yard;
        yard.put("slow", R"({"gyxel_plugin": 1, "id": "slow", "command": ["sleep", "600"], "time_limit": 0.1,
                             "outputs": [{"name": "never"}]})");
        yard.load();
        GYXEL_REFUSES(yard.ops().run("slow", {}), "time limit of 0.1 s");
    }

    void bracesThatNameNothingStay() {
        const Placeholders values{{"a", "{b}"}, {"b", "2"}};
        QCOMPARE(*fillPlaceholders("{a}x{b}", values), "{b}x2");
        QCOMPARE(*fillPlaceholders("{{a}} {print $1} {} {3} {a", values), "{a} {print $1} {} {3} {a");
    }
};

GYXEL_SUITE(ProgramPluginTest)
#include "program_test.moc"
